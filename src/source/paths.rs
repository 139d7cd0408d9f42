//! Finding files as Windows would, and naming them.

use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::file_system::FileSystem;

/// The folder that holds `file`; empty for the current one.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// What a folder holds, sorted; nothing if it cannot be read.
pub(crate) fn entries(file_system: &dyn FileSystem, folder: &Path) -> Vec<PathBuf> {
    let mut entries =
        Vec::from_iter(file_system.list(folder).into_iter().flatten().map(|name| folder.join(name)));
    entries.sort();
    entries
}

/// Everything at `relative` from `folder`, if letter case is ignored.
pub(crate) fn in_any_case(file_system: &dyn FileSystem, folder: &Path, relative: &Path) -> Vec<PathBuf> {
    // Links can make the candidates multiply, and more than one is already too many.
    const MAX_CANDIDATES: usize = 16;
    let folded = |name: &OsStr| name.to_string_lossy().to_lowercase();
    let mut found = vec![folder.to_owned()];
    for component in relative.components() {
        if let Component::Normal(name) = component {
            let name = Some(folded(name));
            let inside = found.iter().flat_map(|folder| entries(file_system, folder));
            found = inside.filter(|path| path.file_name().map(folded) == name).take(MAX_CANDIDATES).collect();
        } else {
            found.iter_mut().for_each(|path| path.push(component));
        }
    }
    found
}

/// `name` in `folder`, or else the only thing there that differs from it in letter case alone.
pub(crate) fn find(file_system: &dyn FileSystem, folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if file_system.exists(&exact) {
        return Some(exact);
    }
    <[PathBuf; 1]>::try_from(in_any_case(file_system, folder, Path::new(name))).ok().map(|[only]| only)
}

/// `path` relative to `root` with `/` between folders, or its last part if it was reached another way.
pub(crate) fn name_within(root: &Path, path: &Path) -> String {
    let relative = path.strip_prefix(root).ok().filter(|relative| relative.is_relative());
    let parts = relative.or(path.file_name().map(Path::new)).unwrap_or(path).iter();
    parts.filter(|&part| part != ".").map(OsStr::to_string_lossy).collect::<Vec<_>>().join("/")
}

/// An error in words, without the system's number for it.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
