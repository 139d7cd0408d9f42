//! The files that the game holds, each once, however many chapters and names lead to it.

use std::path::{Path, PathBuf};

use aacs_core::assets::{AssetFile, FileIndex};
use rustc_hash::FxHashMap;

use super::format::Medium;
use super::listing::ListedFile;
use super::report;
use crate::diagnostic::Findings;
use crate::source::paths;

pub struct Store<'r> {
    root: &'r Path,
    pub files: Vec<AssetFile>,
    /// Where each of `files` is.
    pub paths: Vec<PathBuf>,
    /// `None` for a file that cannot be used so, and has been reported.
    indexes: FxHashMap<(PathBuf, Medium), Option<FileIndex>>,
}

impl<'r> Store<'r> {
    pub fn new(root: &'r Path) -> Store<'r> {
        Store { root, files: Vec::new(), paths: Vec::new(), indexes: FxHashMap::default() }
    }

    pub fn add(&mut self, file: &ListedFile, medium: Medium, findings: &mut Findings) -> Option<FileIndex> {
        file.is_used.set(true);
        *self.indexes.entry((file.path.clone(), medium)).or_insert_with(|| {
            let header = report::check_file(file, medium, findings)?;
            self.files.push(AssetFile {
                name: paths::name_within(self.root, &file.path),
                media_type: header.format.media_type.to_owned(),
                length: header.length,
                width: header.size.map(|[width, _]| width),
                height: header.size.map(|[_, height]| height),
            });
            self.paths.push(file.path.clone());
            Some(self.files.len() as FileIndex - 1)
        })
    }
}
