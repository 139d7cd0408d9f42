//! Where a game starts, given a script or a folder.

use std::path::{Path, PathBuf};

use super::numbering::{natural_key, own_numbers};
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::lang::files::unreadable;
use crate::source::{FileSystem, paths};

pub const PRELUDE: &str = "Prelude.aacs";
pub const CHAPTERS_FOLDER: &str = "Chapters";

pub struct Layout {
    pub root: PathBuf,
    /// The entry file of each chapter, and its own number.
    pub entries: Vec<(PathBuf, Option<i32>)>,
    pub has_menu: bool,
}

pub fn layout(
    file_system: &dyn FileSystem,
    input: &Path,
    findings: &mut Findings,
) -> Result<Layout, Diagnostic> {
    let single = |entry: PathBuf| Layout {
        root: paths::folder_of(&entry).to_owned(),
        entries: vec![(entry, None)],
        has_menu: false,
    };
    if !file_system.is_folder(input) {
        return Ok(single(input.to_owned()));
    }
    file_system.list(input).map_err(|error| unreadable(file_system, input, &error))?;
    let mut prelude_in = |folder: &Path| find_or_warn(file_system, &[folder.to_owned()], PRELUDE, findings);
    if let Some(prelude) = prelude_in(input) {
        return Ok(single(prelude));
    }
    let parents = std::iter::once(input.to_owned()).chain(paths::find(file_system, input, CHAPTERS_FOLDER));
    let mut folders: Vec<_> = parents.flat_map(|parent| paths::entries(file_system, &parent)).collect();
    folders.retain(|folder| !paths::name_of(folder).starts_with('.'));
    folders.sort_by_cached_key(|folder| natural_key(&paths::name_of(folder)));
    let (names, entries): (Vec<_>, Vec<_>) =
        folders.iter().filter_map(|folder| Some((paths::name_of(folder), prelude_in(folder)?))).unzip();
    if entries.is_empty() {
        let message =
            format!("the folder `{}` has no `{PRELUDE}`, and no chapter folder with one", input.display());
        let help = format!("call the first script `{PRELUDE}`, or give the script instead of the folder");
        return Err(Diagnostic::about_file(Code::Unreadable, input, message).help(help));
    }
    let mut numbers = own_numbers(&names).into_iter().flatten();
    let entries = entries.into_iter().map(|entry| (entry, numbers.next())).collect();
    Ok(Layout { root: input.to_owned(), entries, has_menu: true })
}

/// The file `name` in the first of `folders` that has it. If none has, warns of any file that an
/// editor has given that name with another extension.
pub fn find_or_warn(
    file_system: &dyn FileSystem,
    folders: &[PathBuf],
    name: &str,
    findings: &mut Findings,
) -> Option<PathBuf> {
    if let Some(found) = folders.iter().find_map(|folder| paths::find(file_system, folder, name)) {
        return Some(found);
    }
    let wanted = paths::folded(name);
    let own_extension = wanted.rsplit('.').next().unwrap_or_default();
    for path in folders.iter().flat_map(|folder| paths::entries(file_system, folder)) {
        let actual = paths::folded(&paths::name_of(&path));
        let Some((stem, extension)) = actual.rsplit_once('.') else { continue };
        // A `case.txt` may well be the author's notes.
        let is_meant = stem == wanted || name == PRELUDE && actual == "prelude.txt";
        let help = match extension {
            _ if !is_meant => continue,
            "txt" => format!("rename it to `{name}`: Notepad adds `.txt`, and Windows may hide that"),
            "rtf" | "doc" | "docx" | "odt" => format!("save it as plain text, under the name `{name}`"),
            _ if extension == own_extension => {
                format!("rename it to `{name}`: Windows may hide the second extension")
            }
            _ => continue,
        };
        let message = format!("`{}` is ignored, because it is not called `{name}`", path.display());
        findings.push(Diagnostic::about_file(Code::IgnoredFile, &path, message).help(help));
    }
    None
}
