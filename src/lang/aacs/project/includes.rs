//! Follows `@Include`s. Each file is read once, and its size when expanded is summed, not built.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Chapter, Settings};

use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::limits::Size;
use crate::lang::aacs::resolve;
use crate::lang::aacs::script::Unit;
use crate::lang::aacs::syntax::{lexer, too_deep};
use crate::lang::{MAX_NESTING, files};
use crate::source::{FileId, Sources, Span, paths};

pub struct Loader<'a> {
    sources: &'a mut Sources,
    findings: &'a mut Findings,
    units: FxHashMap<FileId, Unit>,
    /// By canonical path; `None` for a file that was refused.
    read: FxHashMap<PathBuf, Option<FileId>>,
    /// What has been taken in so far, by all chapters.
    size: Size,
    past_a_limit: bool,
}

/// One chapter's way through its files.
#[derive(Default)]
struct Trail {
    entry_folder: PathBuf,
    files: Vec<FileId>,
    includes: FxHashMap<Span, FileId>,
    /// The files that are being followed, outermost first.
    open: Vec<FileId>,
    measured: FxHashMap<FileId, Extent>,
    /// What a path names, from the file that has it.
    found: FxHashMap<(FileId, String), Option<FileId>>,
}

/// A file with all that it includes.
#[derive(Clone, Copy)]
struct Extent {
    size: Size,
    depth: usize,
}

impl<'a> Loader<'a> {
    pub fn new(sources: &'a mut Sources, findings: &'a mut Findings) -> Loader<'a> {
        let (units, read, size) = Default::default();
        Loader { sources, findings, units, read, size, past_a_limit: false }
    }

    pub fn into_units(self) -> FxHashMap<FileId, Unit> {
        self.units
    }

    pub fn chapter(&mut self, entry: &Path) -> Option<Chapter> {
        if self.past_a_limit {
            return None;
        }
        let folder = paths::folder_of(entry);
        let mut trail = Trail { entry_folder: folder.to_owned(), ..Trail::default() };
        let file = self.read(entry, None)?;
        self.take_in(self.units[&file].size, Span::new(file, 0, 0))?;
        self.follow(file, 0, &mut trail)?;
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Some(Chapter { name, files: trail.files, includes: trail.includes, settings: Settings::default() })
    }

    fn read(&mut self, path: &Path, asked_at: Option<Span>) -> Option<FileId> {
        let key = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&known) = self.read.get(&key) {
            return known;
        }
        let file = files::load(path, asked_at, self.sources, self.findings).and_then(|file| {
            self.units.insert(file, resolve::unit(file, self.sources, self.findings)?);
            Some(file)
        });
        self.read.insert(key, file);
        file
    }

    /// Follows the includes of `file`, which lies `level` blocks and files deep. `None` past a limit.
    fn follow(&mut self, file: FileId, level: usize, trail: &mut Trail) -> Option<Extent> {
        let size_before = self.size;
        let mut depth = self.units[&file].depth;
        trail.files.push(file);
        trail.open.push(file);
        for (include, blocks) in self.units[&file].includes.clone() {
            let Some(target) = self.target(include, trail) else { continue };
            let inner_level = level + blocks + 1;
            let inner_depth = if let Some(&extent) = trail.measured.get(&target) {
                self.take_in(extent.size, include)?;
                extent.depth
            } else if let Some(start) = trail.open.iter().position(|&open| open == target) {
                self.findings.push(self.cycle(include, &trail.open[start..]));
                continue;
            } else if inner_level > MAX_NESTING {
                0
            } else {
                self.take_in(self.units[&target].size, include)?;
                self.follow(target, inner_level, trail)?.depth
            };
            if inner_level + inner_depth > MAX_NESTING {
                return self.refuse(too_deep(include));
            }
            depth = depth.max(blocks + 1 + inner_depth);
            trail.includes.insert(include, target);
        }
        trail.open.pop();
        let extent = Extent { size: self.units[&file].size.plus(self.size).minus(size_before), depth };
        trail.measured.insert(file, extent);
        Some(extent)
    }

    fn take_in(&mut self, size: Size, at: Span) -> Option<()> {
        self.size = self.size.plus(size);
        self.size.excess(at).map_or(Some(()), |error| self.refuse(error))
    }

    fn refuse<T>(&mut self, error: Diagnostic) -> Option<T> {
        if !std::mem::replace(&mut self.past_a_limit, true) {
            self.findings.push(error);
        }
        None
    }

    fn target(&mut self, include: Span, trail: &mut Trail) -> Option<FileId> {
        let (written, _) = lexer::split_include(self.sources.text(include))?;
        let key = (include.file, written.replace('\\', "/"));
        if let Some(&known) = trail.found.get(&key) {
            return known;
        }
        if !self.findings.has_room_for(Code::MissingInclude) {
            return None;
        }
        let own_folder = paths::folder_of(&self.sources.file(include.file).path);
        let target = match locate(Path::new(&key.1), [own_folder, &trail.entry_folder]) {
            Ok(path) => self.read(&path, Some(include)),
            Err(help) => {
                let message = format!("cannot find the file {} to include", quoted(written));
                self.findings.push(Diagnostic::new(Code::MissingInclude, include, message).help(help));
                None
            }
        };
        trail.found.insert(key, target);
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

/// Fails with advice for the author.
fn locate(relative: &Path, folders: [&Path; 2]) -> Result<PathBuf, String> {
    if let Some(exact) = folders.iter().map(|folder| folder.join(relative)).find(|path| path.is_file()) {
        return Ok(exact);
    }
    for folder in folders {
        let mut similar = paths::in_any_case(folder, relative);
        similar.retain(|path| path.is_file());
        match &similar[..] {
            [] => {}
            [only] => return Ok(only.clone()),
            [one, another, ..] => {
                let (one, another) = (one.display(), another.display());
                return Err(format!("`{one}` and `{another}` differ only in letter case: spell one exactly"));
            }
        }
    }
    if folders.iter().any(|folder| folder.join(relative).exists()) {
        return Err("that is a folder or a device: name a script".to_owned());
    }
    let rule = "a path starts from the folder of the file that has it, or else from that of the first script";
    Err(files::misspelled(relative, &folders).unwrap_or_else(|| rule.to_owned()))
}
