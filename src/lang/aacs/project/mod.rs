//! Everything that one game is made from: its chapters, their files and their settings.

mod chapter;
mod folders;
mod includes;
mod numbering;
mod record;
pub mod settings;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::script::{self, Statement, Unit};
use crate::diagnostic::Findings;
use crate::source::{FileId, FileSystem, Sources, Span, paths};
pub use chapter::Chapter;
pub use folders::{CHAPTERS_FOLDER, PRELUDE};
use includes::Loader;
pub use record::{RecordUse, named_item, record_mention, starting_record};
use settings::Settings;

pub struct Project {
    /// The folder that run-time errors name files from.
    pub root: PathBuf,
    pub title: Option<String>,
    /// See [`aacs_core::story::Story::folder`].
    pub folder: Option<String>,
    pub id: Option<String>,
    pub screen: Option<[u32; 2]>,
    /// Whether it is a folder of chapters, rather than one script.
    pub has_menu: bool,
    pub chapters: Vec<Chapter>,
    units: FxHashMap<FileId, Unit>,
}

/// The settings of all of a case's chapters together, as far as they can be read, whatever its scripts say.
pub fn all_settings(file_system: &dyn FileSystem, input: &Path) -> Settings {
    let (mut sources, mut findings) = (Sources::default(), Findings::allowing(&[]));
    let Ok(layout) = folders::layout(file_system, input, &mut findings) else { return Settings::default() };
    let homes = layout.entries.iter().map(|(entry, _)| paths::homes_of(file_system, entry));
    let all = layout.has_menu.then(|| vec![layout.root.clone()]).into_iter().chain(homes);
    all.fold(Settings::default(), |shared, folders| {
        Settings::load(file_system, &folders, &mut sources, &mut findings).over(&shared)
    })
}

impl Project {
    /// Reads a script or a folder. `None` after an error.
    pub fn load(
        file_system: &dyn FileSystem,
        input: &Path,
        sources: &mut Sources,
        findings: &mut Findings,
    ) -> Option<Project> {
        let layout =
            folders::layout(file_system, input, findings).map_err(|error| findings.push(error)).ok()?;
        let mut loader = Loader::new(file_system, sources, findings);
        let chapters = layout
            .entries
            .iter()
            .filter_map(|(entry, number)| Some((loader.chapter(entry, *number)?, entry)));
        let (mut chapters, entries): (Vec<_>, Vec<_>) = chapters.unzip();
        let units = loader.into_units();
        let mut load = |folders: &[PathBuf]| Settings::load(file_system, folders, sources, findings);
        let shared = match layout.has_menu {
            true => load(std::slice::from_ref(&layout.root)),
            false => load(&paths::homes_of(file_system, &layout.entries[0].0)),
        };
        for (chapter, entry) in chapters.iter_mut().zip(entries) {
            chapter.settings = match layout.has_menu {
                true => load(&paths::homes_of(file_system, entry)).over(&shared),
                false => shared.clone(),
            };
        }
        let is_prelude =
            |entry: &PathBuf| entry.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("Prelude"));
        let folder = file_system
            .canonicalize(&Path::new(".").join(&layout.root))
            .ok()
            .filter(|_| layout.entries.iter().all(|(entry, _)| is_prelude(entry)));
        // What holds for the whole game may also stand in its first chapter.
        let first = &chapters.first()?.settings;
        (!findings.has_errors()).then_some(Project {
            folder: folder.and_then(|folder| Some(folder.file_name()?.to_string_lossy().into_owned())),
            root: layout.root,
            title: shared.title.or(first.title.clone()),
            id: shared.id.or(first.id.clone()),
            screen: shared.screen.or(first.screen),
            has_menu: layout.has_menu,
            chapters,
            units,
        })
    }

    pub fn unit(&self, file: FileId) -> &Unit {
        &self.units[&file]
    }

    /// Each file once, in the order that they were read.
    pub fn units(&self) -> impl Iterator<Item = (FileId, &Unit)> {
        let mut units: Vec<_> = self.units.iter().map(|(file, unit)| (*file, unit)).collect();
        units.sort_by_key(|(file, _)| *file);
        units.into_iter()
    }

    /// Visits each statement of a chapter once, however often its file is included.
    pub fn walk<'p>(&'p self, chapter: &Chapter, mut visit: impl FnMut(&'p Statement)) {
        chapter.files.iter().for_each(|&file| script::walk(&self.unit(file).body, &mut visit));
    }

    /// The statements that an `@Include` stands for.
    pub fn included(&self, chapter: &Chapter, include: Span) -> &[Statement] {
        chapter.includes.get(&include).map_or(&[], |&file| &self.unit(file).body)
    }
}
