//! Picks, from a chapter's asset folders, the files that its script can name.

use std::collections::BTreeSet;

use aacs_core::assets::{AssetSet, FileIndex, Location, NamedFile};

use super::entry::{Asset, FileRef};
use super::format::{Medium, without_extension};
use super::kind::Kind;
use super::library::Library;
use super::missing::{self, Missing};
use super::store::Store;
use super::uses::{Need, Uses};
use crate::diagnostic::Findings;
use crate::source::paths::folded;

pub struct Selection<'s, 'a> {
    /// In the order that they are searched.
    pub libraries: Vec<&'s Library<'a>>,
    /// What is taken from each library, and then a set for characters who are in none.
    pub sets: Vec<AssetSet>,
    pub missing: &'s mut Missing,
    pub findings: &'s mut Findings,
    store: &'s mut Store<'a>,
    /// Each entry that is in a set, by library, kind and index.
    taken: BTreeSet<(usize, Kind, usize)>,
}

impl<'s, 'a> Selection<'s, 'a> {
    pub fn new(
        libraries: Vec<&'s Library<'a>>,
        store: &'s mut Store<'a>,
        missing: &'s mut Missing,
        findings: &'s mut Findings,
    ) -> Selection<'s, 'a> {
        let sets = vec![AssetSet::default(); libraries.len() + 1];
        Selection { libraries, sets, missing, findings, store, taken: BTreeSet::new() }
    }

    pub fn into_sets(self, chapter: Option<u32>) -> impl Iterator<Item = AssetSet> + use<> {
        self.sets
            .into_iter()
            .filter(|set| *set != AssetSet::default())
            .map(move |set| AssetSet { chapter, ..set })
    }

    pub fn add_files(&mut self, uses: &Uses) {
        let has_kind = Kind::ALL.map(|kind| self.libraries.iter().any(|library| library.has(kind)));
        let mut reported = BTreeSet::new();
        for (kind, name, need) in &uses.files {
            let is_needed = *need == Need::Required || *need == Need::LikeOthers && has_kind[*kind as usize];
            if !self.take(*kind, &name.text) && is_needed && reported.insert((kind, folded(&name.text))) {
                self.missing.in_script(self.findings, || missing::file(*kind, name, &self.libraries));
            }
        }
        for &kind in &uses.open_kinds {
            self.take_own(kind);
            uses.values.iter().for_each(|value| _ = self.take(kind, value));
        }
    }

    /// Takes all of a kind from the case's own folders.
    pub fn take_own(&mut self, kind: Kind) {
        for library in self.libraries.clone().into_iter().filter(|library| library.is_own()) {
            let assets = library.table(kind).entries.iter().filter(|(_, asset)| asset.is_media());
            assets.filter_map(|(names, _)| names.first()).for_each(|name| _ = self.take(kind, name));
        }
    }

    /// Puts what a name means in a set, and says whether it means anything.
    pub fn take(&mut self, kind: Kind, name: &str) -> bool {
        let Some((library, index)) = self.find(kind, name) else { return false };
        if self.taken.insert((library, kind, index)) {
            let (names, asset) = &self.libraries[library].table(kind).entries[index];
            self.add_to_set(library, kind, names.clone(), asset);
        }
        if kind == Kind::TextBox {
            let stem = without_extension(name);
            if !stem.to_ascii_lowercase().ends_with("_noname") {
                self.take(kind, &format!("{stem}_NoName"));
            }
        }
        true
    }

    /// The library that has this name first, and the entry's index there.
    pub fn find(&self, kind: Kind, name: &str) -> Option<(usize, usize)> {
        let mut libraries = self.libraries.iter().enumerate();
        libraries.find_map(|(place, library)| Some((place, library.table(kind).index_of(name)?)))
    }

    /// Whether the blip of this name is in a case's own `Assets`.
    pub fn is_own_blip(&self, name: &str) -> bool {
        self.find(Kind::Blip, name).is_some_and(|(library, _)| self.libraries[library].is_own())
    }

    /// The file of a sound, a blip or the like.
    pub fn file_named(&self, kind: Kind, name: &str) -> Option<FileRef<'a>> {
        self.find(kind, name)
            .and_then(|(library, index)| self.libraries[library].table(kind).entries[index].1.main)
    }

    /// Puts a file in the game, unless it cannot be used.
    pub fn store(&mut self, file: Option<FileRef<'a>>, medium: Medium) -> Option<FileIndex> {
        self.store.add(file?, medium, self.findings)
    }

    fn add_to_set(&mut self, library: usize, kind: Kind, names: Vec<String>, asset: &Asset<'a>) {
        let [main, foreground] = [asset.main, asset.foreground].map(|file| self.store(file, kind.medium()));
        let set = &mut self.sets[library];
        let list = match kind {
            Kind::Location => {
                let location = Location { names, background: main, foreground, fit: asset.fit };
                return set.locations.extend(main.or(foreground).map(|_| location));
            }
            Kind::Popup => &mut set.popups,
            Kind::Evidence => &mut set.evidence,
            Kind::Profile => &mut set.profiles,
            Kind::Music => &mut set.music,
            Kind::Sound => &mut set.sounds,
            Kind::Blip => &mut set.blips,
            Kind::Animation => &mut set.misc,
            Kind::TextBox => &mut set.ui,
        };
        list.extend(main.map(|file| NamedFile { names, file }));
    }
}
