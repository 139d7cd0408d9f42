//! What the files of one asset folder are, and the names that mean them.

use std::collections::BTreeMap;

use super::character::{CharacterFolder, Layout};
use super::entry::Asset;
use super::format::{Medium, preference, split_extension};
use super::kind::{CHARACTERS_FOLDER, Kind};
use super::listing::{ListedFile, Listing};
use super::names::{self, Claims, NameTable};
use super::pack;
use crate::source::paths::folded;

pub struct Library<'a> {
    pub listing: &'a Listing<'a>,
    /// In the order of [`Kind::ALL`].
    tables: [NameTable<Asset<'a>>; Kind::ALL.len()],
    pub characters: NameTable<CharacterFolder<'a>>,
}

impl<'a> Library<'a> {
    pub fn new(listing: &'a Listing<'a>) -> Library<'a> {
        Library {
            listing,
            tables: Kind::ALL.map(|kind| table(listing, kind)),
            characters: characters(listing),
        }
    }

    pub fn table(&self, kind: Kind) -> &NameTable<Asset<'a>> {
        &self.tables[kind as usize]
    }

    pub fn is_own(&self) -> bool {
        self.listing.folder.is_own()
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.table(kind).entries.iter().any(|(_, asset)| asset.is_media())
    }

    pub fn has_assets(&self) -> bool {
        Kind::ALL.into_iter().any(|kind| self.has(kind)) || !self.characters.entries.is_empty()
    }
}

fn table<'a>(listing: &'a Listing<'a>, kind: Kind) -> NameTable<Asset<'a>> {
    let may_be_pack = !listing.folder.is_own();
    let files = listing.starting_with(&(folded(kind.folder()) + "/")).iter();
    let files = files.filter(|file| !(may_be_pack && pack::has_own_rule_for(file)));
    let mut assets = Vec::from_iter(files.map(|file| match kind {
        Kind::Location => location(listing, file),
        _ => (names::of_file(file.name_below(1)), Asset::of(file)),
    }));
    if may_be_pack {
        assets.extend(pack::assets(listing, kind));
    }
    assets.sort_by_cached_key(|(_, asset)| {
        asset.main.map_or((true, usize::MAX), |file| preference(&file.key, kind.medium()))
    });
    NameTable::new(assets)
}

/// `Lobby.png` or `Lobby/background.png`, with `Lobby/foreground.png` if there is one.
fn location<'a>(listing: &'a Listing<'a>, file: &'a ListedFile<'a>) -> (Claims, Asset<'a>) {
    let stem = split_extension(&file.name).0;
    let layer = stem.rsplit_once('/').filter(|(folder, _)| folder.contains('/'));
    let (folder, claims, main) = match layer.map(|(folder, layer)| (folder, layer.to_ascii_lowercase())) {
        Some((folder, layer)) if layer == "background" || layer == "foreground" => {
            let name = folder.split_once('/').map_or(folder, |(_, name)| name);
            (
                folder,
                names::with_last_parts(vec![name.to_owned()]),
                Some(file).filter(|_| layer == "background"),
            )
        }
        _ => (stem, names::of_file(file.name_below(1)), Some(file)),
    };
    (
        claims,
        Asset {
            main,
            foreground: listing.find(&format!("{folder}/foreground"), Medium::Picture),
            fit: false,
        },
    )
}

/// A folder with a `char.ini` is a pack's character at any depth. Any other at the top is one of ours.
fn characters<'a>(listing: &'a Listing<'a>) -> NameTable<CharacterFolder<'a>> {
    let files = listing.starting_with(&(folded(CHARACTERS_FOLDER) + "/"));
    let mut found = BTreeMap::new();
    for ini in files.iter().filter(|file| file.key.ends_with("/char.ini")) {
        if let Some((name, _)) = ini.name_below(1).rsplit_once('/') {
            found
                .entry(folded(name))
                .or_insert_with(|| (name, CharacterFolder::new(listing, Layout::Pack(ini))));
        }
    }
    for folder in files.chunk_by(|a, b| a.key.split('/').nth(1) == b.key.split('/').nth(1)) {
        if let Some((name, _)) = folder[0].name_below(1).split_once('/')
            && !folder.iter().any(|file| file.key.ends_with("/char.ini"))
            && folder.iter().any(ListedFile::is_media)
        {
            found.insert(folded(name), (name, CharacterFolder::new(listing, Layout::Named(folder))));
        }
    }
    let claimed = |(name, folder): (&str, _)| (names::with_last_parts(vec![name.to_owned()]), folder);
    NameTable::new(found.into_values().map(claimed).collect())
}
