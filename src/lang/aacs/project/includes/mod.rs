//! Follows `@Include`s. Each file is read once, and its size when expanded is summed, not built.

mod fragments;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::chapter::Chapter;
use super::settings::Settings;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::limits::{Size, too_deep};
use crate::lang::aacs::resolve::Fragments;
use crate::lang::aacs::script::Unit;
use crate::lang::aacs::syntax::lexer;
use crate::lang::{MAX_NESTING, files};
use crate::source::{FileId, FileSystem, Sources, Span, paths};

pub struct Loader<'a> {
    file_system: &'a dyn FileSystem,
    sources: &'a mut Sources,
    findings: &'a mut Findings,
    units: FxHashMap<FileId, Unit>,
    /// By canonical path; `None` for a file that could not be read.
    read: FxHashMap<PathBuf, Option<FileId>>,
    /// Those with which each script was resolved; `None` for one that could not be.
    fragments: FxHashMap<FileId, Option<Fragments>>,
    /// The expanded size of all chapters so far.
    size: Size,
    past_a_limit: bool,
}

/// The state of the depth-first walk through one chapter's includes.
#[derive(Default)]
struct Traversal {
    entry_folders: Vec<PathBuf>,
    files: Vec<FileId>,
    includes: FxHashMap<Span, FileId>,
    /// The files that are being followed, outermost first.
    open: Vec<FileId>,
    expansions: FxHashMap<FileId, Expansion>,
    /// The results of [`Loader::script`].
    scripts: FxHashMap<FileId, Option<FileId>>,
    /// The target of each path already looked up, by the file that includes it.
    found: FxHashMap<(FileId, String), Option<FileId>>,
}

/// The size and nesting depth of a file with its includes expanded.
#[derive(Clone, Copy, Default)]
struct Expansion {
    size: Size,
    depth: usize,
}

impl<'a> Loader<'a> {
    pub fn new(
        file_system: &'a dyn FileSystem,
        sources: &'a mut Sources,
        findings: &'a mut Findings,
    ) -> Loader<'a> {
        let (units, read, fragments, size) = Default::default();
        Loader { file_system, sources, findings, units, read, fragments, size, past_a_limit: false }
    }

    pub fn into_units(self) -> FxHashMap<FileId, Unit> {
        self.units
    }

    pub fn chapter(&mut self, entry: &Path, number: Option<i32>) -> Option<Chapter> {
        if self.past_a_limit {
            return None;
        }
        let mut walk =
            Traversal { entry_folders: paths::homes_of(self.file_system, entry), ..Traversal::default() };
        let file = self.read(entry, None).and_then(|file| self.script(file, &mut walk))?;
        self.add_size(self.units[&file].size, Span::new(file, 0, 0))?;
        self.follow(file, 0, &mut walk)?;
        let name = paths::name_of(paths::folder_of(entry)).into_owned();
        Some(Chapter {
            name,
            number,
            files: walk.files,
            includes: walk.includes,
            settings: Settings::default(),
        })
    }

    fn read(&mut self, path: &Path, asked_at: Option<Span>) -> Option<FileId> {
        let key = self.file_system.canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if let Some(&known) = self.read.get(&key) {
            return known;
        }
        let file = files::load(self.file_system, path, asked_at, self.sources, self.findings);
        self.read.insert(key, file);
        file
    }

    /// Follows the includes of `file`, which lies `level` blocks and files deep. `None` past a limit.
    fn follow(&mut self, file: FileId, level: usize, walk: &mut Traversal) -> Option<Expansion> {
        let size_before = self.size;
        let mut depth = self.units[&file].depth;
        walk.files.push(file);
        walk.open.push(file);
        for (include, blocks) in self.units[&file].includes.clone() {
            let Some(target) = self.target(include, walk).and_then(|file| self.script(file, walk)) else {
                continue;
            };
            let inner_level = level + blocks + 1;
            let inner_depth = if let Some(&expansion) = walk.expansions.get(&target) {
                self.add_size(expansion.size, include)?;
                expansion.depth
            } else if let Some(start) = walk.open.iter().position(|&open| open == target) {
                self.findings.push(self.cycle(include, &walk.open[start..]));
                continue;
            } else if inner_level > MAX_NESTING {
                0
            } else {
                self.add_size(self.units[&target].size, include)?;
                self.follow(target, inner_level, walk)?.depth
            };
            if inner_level + inner_depth > MAX_NESTING {
                return self.stop_at_limit(too_deep(include));
            }
            depth = depth.max(blocks + 1 + inner_depth);
            walk.includes.insert(include, target);
        }
        walk.open.pop();
        let expansion = Expansion { size: self.units[&file].size.plus(self.size).minus(size_before), depth };
        walk.expansions.insert(file, expansion);
        Some(expansion)
    }

    fn add_size(&mut self, size: Size, at: Span) -> Option<()> {
        self.size = self.size.plus(size);
        self.size.excess(at).map_or(Some(()), |error| self.stop_at_limit(error))
    }

    /// Reports only the first limit that is passed.
    fn stop_at_limit<T>(&mut self, error: Diagnostic) -> Option<T> {
        if !std::mem::replace(&mut self.past_a_limit, true) {
            self.findings.push(error);
        }
        None
    }

    fn target(&mut self, include: Span, walk: &mut Traversal) -> Option<FileId> {
        let (written, _) = lexer::split_include(self.sources.text(include))?;
        let key = (include.file, written.replace('\\', "/"));
        if let Some(&known) = walk.found.get(&key) {
            return known;
        }
        if !self.findings.has_room_for(Code::MissingInclude) {
            return None;
        }
        let own_folders = paths::homes_of(self.file_system, &self.sources.file(include.file).path);
        // Beside links themselves before beside their targets.
        let (own, entry) = (own_folders.split_at(1), walk.entry_folders.split_at(1));
        let folders =
            Vec::from_iter([own.0, entry.0, own.1, entry.1].into_iter().flatten().map(PathBuf::as_path));
        let target = match locate(self.file_system, Path::new(&key.1), &folders) {
            Ok(path) => self.read(&path, Some(include)),
            Err(help) => {
                let message = format!("cannot find the file {} to include", quoted(written));
                self.findings.push(Diagnostic::new(Code::MissingInclude, include, message).help(help));
                None
            }
        };
        walk.found.insert(key, target);
        target
    }

    fn cycle(&self, include: Span, files: &[FileId]) -> Diagnostic {
        let names =
            files.iter().chain(&files[..1]).map(|&file| self.sources.file(file).path.display().to_string());
        let message =
            format!("includes go round in a cycle: `{}`", names.collect::<Vec<_>>().join("` includes `"));
        Diagnostic::new(Code::IncludeCycle, include, message)
            .help("remove one of these includes: all files share their frames and variables anyway")
    }
}

/// The file that an include names, in the first of `folders` that has it. Fails with advice for the author.
fn locate(file_system: &dyn FileSystem, relative: &Path, folders: &[&Path]) -> Result<PathBuf, String> {
    if let Some(exact) =
        folders.iter().map(|folder| folder.join(relative)).find(|path| file_system.is_file(path))
    {
        return Ok(exact);
    }
    for folder in folders {
        let mut similar = paths::in_any_case(file_system, folder, relative);
        similar.retain(|path| file_system.is_file(path));
        match &similar[..] {
            [] => {}
            [only] => return Ok(only.clone()),
            [one, another, ..] => {
                let (one, another) = (one.display(), another.display());
                return Err(format!(
                    "`{one}` and `{another}` differ only in letter case or in how accents are stored: spell one exactly"
                ));
            }
        }
    }
    if folders.iter().any(|folder| file_system.exists(&folder.join(relative))) {
        return Err("that is a folder or a device: name a script".to_owned());
    }
    let rule = "a path starts from the folder of the file that has it, or else from that of the first script";
    Err(files::misspelled(file_system, relative, folders).unwrap_or_else(|| rule.to_owned()))
}
