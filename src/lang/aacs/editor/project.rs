//! Works out which case a file belongs to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::case::{Case, File};
use crate::assets::settings::OWN_FOLDER;
use crate::lang::aacs::project::settings::FILE_NAME as SETTINGS_FILE;
use crate::lang::aacs::project::{self, CHAPTERS_FOLDER, PRELUDE};
use crate::lang::{self, Analysis, Goal, Language};
use crate::source::{FileSystem, Sources, paths};

/// How many folders above a file its case may start.
const MAX_HEIGHT: usize = 6;
/// How many scripts of one folder are searched for an `@Include` of the file.
const MAX_NEIGHBOURS: usize = 200;

/// Checks the nearest case that reads `path`, which is canonical, or else that file alone.
pub fn analyse_case_of(file_system: &dyn FileSystem, path: &Path) -> (Analysis, Case) {
    let analyse = |input: PathBuf| {
        let analysis = lang::analyse(file_system, &input, None, Goal::Check, &[]);
        let files = files_of(file_system, &analysis.sources);
        (analysis, Case { files, settings: project::all_settings(file_system, &input) })
    };
    let reads_it = |(_, case): &(Analysis, Case)| case.files.iter().any(|file| file.source.path == path);
    let folders = || path.ancestors().skip(1).take(MAX_HEIGHT);
    let is_settings = paths::name_of(path).eq_ignore_ascii_case(SETTINGS_FILE);
    if Language::of(path).is_some_and(|language| language != Language::Aacs) {
        return analyse(path.to_owned());
    }
    let mut roots = Vec::from_iter(
        folders().enumerate().filter_map(|(height, folder)| case_root(file_system, folder, height)),
    );
    roots.dedup();
    let found = roots.into_iter().map(analyse).find(reads_it).or_else(|| {
        // Without a prelude, the first script is the one that includes the most.
        let neighbours = folders().take(2).flat_map(|folder| scripts_in(file_system, folder));
        let firsts =
            neighbours.filter(|script| script != path && (is_settings || has_include(file_system, script)));
        firsts.map(analyse).filter(reads_it).max_by_key(|(_, case)| case.files.len())
    });
    let (analysis, case) = found.unwrap_or_else(|| match is_settings {
        true => (Analysis::default(), Case::default()),
        false => analyse(path.to_owned()),
    });
    // Here, rather than while an editor waits for a completion.
    case.files.iter().for_each(|file| _ = file.index());
    (analysis, case)
}

/// What to give `aacsc` to build the case that `folder` is, or is a chapter of.
fn case_root(file_system: &dyn FileSystem, folder: &Path, height: usize) -> Option<PathBuf> {
    let has = |folder: &Path, name| paths::find(file_system, folder, name).is_some();
    let is_marked =
        |folder: &Path| [SETTINGS_FILE, OWN_FOLDER, CHAPTERS_FOLDER].iter().any(|name| has(folder, name));
    if !has(folder, PRELUDE) {
        // Chapters may share a script that lies beside their folders, or in a folder beside them.
        return (height < 2 || is_marked(folder)).then(|| folder.to_owned());
    }
    let parent = folder.parent().filter(|parent| !has(parent, PRELUDE));
    let root = match parent {
        Some(parent) if paths::name_of(parent).eq_ignore_ascii_case(CHAPTERS_FOLDER) => parent.parent(),
        // Neighbouring folders with nothing in common are as likely to be separate games.
        parent => parent.filter(|parent| is_marked(parent)),
    };
    Some(root.unwrap_or(folder).to_owned())
}

fn scripts_in(file_system: &dyn FileSystem, folder: &Path) -> Vec<PathBuf> {
    let entries = paths::entries(file_system, folder).into_iter();
    let scripts =
        entries.filter(|path| Language::of(path) == Some(Language::Aacs) && file_system.is_file(path));
    scripts.take(MAX_NEIGHBOURS).collect()
}

fn has_include(file_system: &dyn FileSystem, script: &Path) -> bool {
    let mut sources = Sources::default();
    sources.read(file_system, script).is_ok()
        && sources.texts().any(|text| text.contains("@I") || text.contains("@i"))
}

fn files_of(file_system: &dyn FileSystem, sources: &Sources) -> Vec<Arc<File>> {
    let mut files = Vec::<Arc<File>>::new();
    for (path, text) in sources.paths().zip(sources.texts()) {
        let path = file_system.canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if files.iter().all(|file| file.source.path != path) {
            files.push(File::new(path, text.to_owned()));
        }
    }
    files
}
