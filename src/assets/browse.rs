//! Lists what a case's asset folders offer, whether or not its script uses it.

use std::path::{Path, PathBuf};

use super::character::CharacterFolder;
use super::entry::{EmoteFiles, FileRef};
use super::format::{self, Medium};
use super::kind::Kind;
use super::library::Library;
use super::listing::Listing;
use super::settings::AssetFolder;
use crate::diagnostic::Findings;
use crate::source::FileSystem;

pub enum Query {
    Files(Kind),
    Characters,
    /// Those of this character, or else of everyone in the case's own folders.
    Emotes(Option<String>),
}

pub struct Found {
    /// The plainest first.
    pub names: Vec<String>,
    pub path: Option<PathBuf>,
}

/// In the order that the folders are searched.
pub fn browse(file_system: &dyn FileSystem, folders: &[AssetFolder], query: &Query) -> Vec<Found> {
    let bounds =
        Vec::from_iter(folders.iter().filter_map(|folder| file_system.canonicalize(&folder.path).ok()));
    let mut all = Vec::new();
    for folder in folders {
        let listing = Listing::read(file_system, folder, &bounds, &mut Findings::allowing(&[]));
        let library = Library::new(&listing);
        let characters = &library.characters;
        let mut add = |names: &Vec<String>, file: Option<FileRef>| {
            all.push(Found { names: names.clone(), path: file.map(|file| file.path.clone()) })
        };
        match query {
            Query::Files(kind) => {
                let assets = library.table(*kind).entries.iter().filter(|(_, asset)| asset.is_media());
                assets.for_each(|(names, asset)| add(names, asset.main.or(asset.foreground)));
            }
            Query::Characters => {
                // A pack may have thousands, and their pictures are known only once each `char.ini` is read.
                let has_pictures = characters.entries.len() <= 200;
                for (names, folder) in &characters.entries {
                    add(
                        names,
                        has_pictures
                            .then(|| emotes(folder).next())
                            .flatten()
                            .and_then(|(_, emote)| picture(emote)),
                    );
                }
            }
            Query::Emotes(character) => {
                let wanted = character.as_deref().map(|name| characters.index_of(name));
                let is_wanted = |index| wanted.map_or(library.is_own(), |wanted| wanted == Some(index));
                for (_, (_, folder)) in
                    characters.entries.iter().enumerate().filter(|(index, _)| is_wanted(*index))
                {
                    emotes(folder).for_each(|(names, emote)| add(names, picture(emote)));
                }
            }
        }
    }
    all
}

fn emotes<'f, 'a>(
    folder: &'f CharacterFolder<'a>,
) -> impl Iterator<Item = &'f (Vec<String>, EmoteFiles<'a>)> {
    folder.repertoire().emotes.entries.iter().filter(|(names, emote)| !names.is_empty() && emote.is_media())
}

fn picture<'a>(emote: &EmoteFiles<'a>) -> Option<FileRef<'a>> {
    emote.idle.or(emote.talk).or(emote.pre)
}

/// By its name.
pub fn is_picture(path: &Path) -> bool {
    format::claimed_by(&path.to_string_lossy()).is_some_and(|format| format.medium == Medium::Picture)
}
