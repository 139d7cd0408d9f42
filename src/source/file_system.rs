//! The front ends' only way to files, so that an editor can hand them text that is not saved yet.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

/// Every method follows symbolic links. `list` and `canonicalize` take the empty path for the current folder.
pub(crate) trait FileSystem {
    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile + '_>>;

    fn metadata(&self, path: &Path) -> io::Result<Metadata>;

    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryType)>>;

    /// The one absolute path of a file or folder, with no link and no `..` in it.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;

    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    fn is_file(&self, path: &Path) -> bool {
        matches!(self.metadata(path), Ok(Metadata::File { .. }))
    }

    fn is_folder(&self, path: &Path) -> bool {
        matches!(self.metadata(path), Ok(Metadata::Folder))
    }
}

pub(crate) trait OpenFile: Read + Seek {}

impl<T: Read + Seek> OpenFile for T {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Metadata {
    File {
        length: u64,
    },
    Folder,
    /// A device, a pipe or a socket.
    Special,
}

/// What a folder's listing says of an entry, which costs far less than its [`Metadata`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EntryType {
    Folder,
    Link,
    Other,
}

/// The real file system.
pub(crate) struct Disk;

impl FileSystem for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile + '_>> {
        Ok(Box::new(fs::File::open(path)?))
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        Ok(match fs::metadata(path)? {
            file if file.is_file() => Metadata::File { length: file.len() },
            folder if folder.is_dir() => Metadata::Folder,
            _ => Metadata::Special,
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryType)>> {
        let described = |entry: fs::DirEntry| {
            let entry_type = match entry.file_type() {
                Ok(folder) if folder.is_dir() => EntryType::Folder,
                Ok(other) if !other.is_symlink() => EntryType::Other,
                _ => EntryType::Link,
            };
            (entry.file_name(), entry_type)
        };
        Ok(fs::read_dir(or_current_folder(folder))?.flatten().map(described).collect())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(or_current_folder(path))
    }
}

fn or_current_folder(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}
