//! Files held in memory, as an editor holds unsaved text.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::{Component, Path, PathBuf};

use super::file_system::{EntryType, FileSystem, Metadata, OpenFile};

/// Its files hide those of the file system below. They need not exist there, and nor need their folders.
#[derive(Default)]
pub(crate) struct Overlay<'a> {
    /// With none, relative paths start from the root.
    below: Option<&'a dyn FileSystem>,
    /// By canonical path.
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl<'a> Overlay<'a> {
    pub fn over(below: &'a dyn FileSystem) -> Overlay<'a> {
        Overlay { below: Some(below), files: BTreeMap::new() }
    }

    pub fn with(mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Overlay<'a> {
        self.files.insert(self.key(path.as_ref()), contents.into());
        self
    }

    /// The canonical path that `path` has, or will have once it is saved.
    pub fn key(&self, path: &Path) -> PathBuf {
        let real = |path: PathBuf| self.below().and_then(|below| below.canonicalize(&path)).unwrap_or(path);
        path.components().fold(real(PathBuf::new()), |mut key, component| {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = key.pop(),
                _ => key.push(component),
            }
            real(key)
        })
    }

    /// The names in `folder` that are, or lead to, files held here.
    fn names_in(&self, folder: &Path) -> BTreeMap<OsString, EntryType> {
        let folder = self.key(folder);
        let entry = |path: &PathBuf| {
            let mut parts = path.strip_prefix(&folder).ok()?.iter();
            Some((parts.next()?.to_owned(), parts.next().map_or(EntryType::Other, |_| EntryType::Folder)))
        };
        self.files.keys().filter_map(entry).collect()
    }

    fn below(&self) -> io::Result<&'a dyn FileSystem> {
        self.below.ok_or(io::ErrorKind::NotFound.into())
    }
}

impl FileSystem for Overlay<'_> {
    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile + '_>> {
        match self.files.get(&self.key(path)) {
            Some(contents) => Ok(Box::new(Cursor::new(contents))),
            None => self.below()?.open(&self.key(path)),
        }
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        match self.files.get(&self.key(path)) {
            Some(contents) => Ok(Metadata::File { length: contents.len() as u64 }),
            None if !self.names_in(path).is_empty() => Ok(Metadata::Folder),
            None => self.below()?.metadata(&self.key(path)),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryType)>> {
        let mut names = self.names_in(folder);
        match self.below().and_then(|below| below.list(&self.key(folder))) {
            Err(error) if names.is_empty() => return Err(error),
            saved => names.extend(saved.into_iter().flatten()),
        }
        Ok(names.into_iter().collect())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.metadata(path).map(|_| self.key(path))
    }
}
