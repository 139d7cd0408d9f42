//! A character's folder. Its emotes are worked out when first asked for, since a pack may have thousands of characters.

use std::cell::OnceCell;

use super::entry::{EmoteFiles, FileRef, Repertoire};
use super::format::{Medium, preference, split_extension};
use super::listing::{ListedFile, Listing};
use super::names::{self, NameTable};
use super::pack;

pub struct CharacterFolder<'a> {
    listing: &'a Listing<'a>,
    layout: Layout<'a>,
    repertoire: OnceCell<Repertoire<'a>>,
}

#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// These files are named after their emotes.
    Named(&'a [ListedFile<'a>]),
    /// This `char.ini` lists the emotes.
    Pack(FileRef<'a>),
}

impl<'a> CharacterFolder<'a> {
    pub fn new(listing: &'a Listing<'a>, layout: Layout<'a>) -> CharacterFolder<'a> {
        CharacterFolder { listing, layout, repertoire: OnceCell::new() }
    }

    /// Its `char.ini`, if it is from a pack.
    pub fn ini(&self) -> Option<FileRef<'a>> {
        if let Layout::Pack(ini) = self.layout { Some(ini) } else { None }
    }

    pub fn repertoire(&self) -> &Repertoire<'a> {
        self.repertoire.get_or_init(|| match self.layout {
            Layout::Named(files) => Repertoire {
                emotes: named_emotes(self.listing, files),
                blip: None,
                gender: None,
                failure: None,
            },
            Layout::Pack(ini) => pack::repertoire(self.listing, ini),
        })
    }
}

/// `Smile.png`, with `Smile.talk.gif` and `Smile.pre.gif` if they are there. Any one of them makes an emote.
fn named_emotes<'a>(listing: &'a Listing<'a>, files: &'a [ListedFile<'a>]) -> NameTable<EmoteFiles<'a>> {
    let mut emotes = Vec::from_iter(files.iter().map(|file| {
        let stem = split_extension(&file.name).0;
        let (base, part) = split_extension(stem);
        let is_part = part.eq_ignore_ascii_case("talk") || part.eq_ignore_ascii_case("pre");
        let base = if is_part { base } else { stem };
        let [talk, pre] =
            ["talk", "pre"].map(|part| listing.find(&format!("{base}.{part}"), Medium::Picture));
        let claims = match is_part {
            true => names::with_last_parts(base.splitn(3, '/').skip(2).map(str::to_owned).collect()),
            false => names::of_file(file.name_below(2)),
        };
        (claims, EmoteFiles { idle: Some(file).filter(|_| !is_part), talk, pre, ..EmoteFiles::default() })
    }));
    emotes.sort_by_cached_key(|(_, emote)| {
        emote.idle.map_or((true, usize::MAX), |file| preference(&file.key, Medium::Picture))
    });
    NameTable::new(emotes)
}
