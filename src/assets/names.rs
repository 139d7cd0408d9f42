//! A table of things that each have several names, where names may clash.

use std::collections::hash_map;

use rustc_hash::FxHashMap;

use super::format::{claimed_by, split_extension};
use crate::source::paths::folded;

/// The names that an entry asks for, by rank. A name goes to the first entry that has it in the lowest rank.
pub type Claims = [Vec<String>; 3];

pub struct NameTable<T> {
    /// Each with the names that it was given.
    pub entries: Vec<(Vec<String>, T)>,
    /// By folded name.
    indexes: FxHashMap<String, usize>,
}

impl<T> NameTable<T> {
    pub fn new(claimants: Vec<(Claims, T)>) -> NameTable<T> {
        let (mut claims, mut entries): (Vec<_>, Vec<_>) =
            claimants.into_iter().map(|(claims, value)| (claims, (Vec::new(), value))).unzip();
        let mut indexes = FxHashMap::default();
        for rank in 0..Claims::default().len() {
            for (index, claims) in claims.iter_mut().enumerate() {
                for name in claims[rank].drain(..).filter(|name| !name.is_empty()) {
                    if let hash_map::Entry::Vacant(free) = indexes.entry(folded(&name)) {
                        free.insert(index);
                        entries[index].0.push(name);
                    }
                }
            }
        }
        NameTable { entries, indexes }
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.indexes.get(&folded(name)).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().flat_map(|(names, _)| names).map(String::as_str)
    }
}

/// A file's path without and with its extension, and then the same without its folders.
pub fn of_file(path: &str) -> Claims {
    let stem = split_extension(path).0;
    let mut names = vec![stem.to_owned(), path.to_owned()];
    // Windows hides extensions, so people type a second one.
    if claimed_by(stem).is_some() {
        names.insert(0, split_extension(stem).0.to_owned());
    }
    with_last_parts(names)
}

/// These paths, and then their last parts alone.
pub fn with_last_parts(paths: Vec<String>) -> Claims {
    let last_parts = paths.iter().filter_map(|path| Some(path.rsplit_once('/')?.1.to_owned())).collect();
    [paths, last_parts, Vec::new()]
}
