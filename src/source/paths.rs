//! Finding files as Windows would, and naming them.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::file_system::FileSystem;

/// What is left of a name when letter case, Unicode normalisation and the kind of slash are ignored.
pub(crate) fn folded(name: &str) -> String {
    let lower = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        String::from_iter(name.nfc()).to_lowercase()
    };
    lower.replace('\\', "/")
}

/// The last part of `path`; empty if it has none.
pub(crate) fn name_of(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// The folder that holds `file`, and then, if it is a symbolic link, the folder that holds its target.
pub(crate) fn homes_of(file_system: &dyn FileSystem, file: &Path) -> Vec<PathBuf> {
    let folder = folder_of(file);
    let real_folder = file_system.canonicalize(folder).ok();
    let of_target = file_system.canonicalize(file).ok().filter(|_| file_system.is_file(file));
    let of_target = of_target.map(|target| folder_of(&target).to_owned());
    std::iter::once(folder.to_owned())
        .chain(of_target.filter(|home| Some(home) != real_folder.as_ref()))
        .collect()
}

/// The folder that holds `file`; empty for the current one.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// What a folder holds, sorted; nothing if it cannot be read.
pub(crate) fn entries(file_system: &dyn FileSystem, folder: &Path) -> Vec<PathBuf> {
    let mut entries =
        Vec::from_iter(file_system.list(folder).into_iter().flatten().map(|(name, _)| folder.join(name)));
    entries.sort();
    entries
}

/// Everything at `relative` from `folder`, if names are compared as [`folded`].
pub(crate) fn in_any_case(file_system: &dyn FileSystem, folder: &Path, relative: &Path) -> Vec<PathBuf> {
    // Links can make the candidates multiply, and more than one is already too many.
    const MAX_CANDIDATES: usize = 16;
    let mut found = vec![folder.to_owned()];
    for component in relative.components() {
        if let Component::Normal(name) = component {
            let name = folded(&name.to_string_lossy());
            let inside = found.iter().flat_map(|folder| entries(file_system, folder));
            found = inside.filter(|path| folded(&name_of(path)) == name).take(MAX_CANDIDATES).collect();
        } else {
            found.iter_mut().for_each(|path| path.push(component));
        }
    }
    found
}

/// `name` in `folder`, or else the only thing there that [`in_any_case`] finds.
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
    if error.get_ref().is_some() {
        // Our own wording, which may hold a file's name.
        return text;
    }
    text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_lowercase()
}
