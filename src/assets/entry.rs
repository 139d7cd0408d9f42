//! What a name can mean: the files of a location, a sound or an emote.

use aacs_core::assets::Gender;

use super::listing::ListedFile;
use super::names::NameTable;

pub type FileRef<'a> = &'a ListedFile<'a>;

/// Anything but a character.
pub struct Asset<'a> {
    /// Only a location can do without, if it has a foreground.
    pub main: Option<FileRef<'a>>,
    pub foreground: Option<FileRef<'a>>,
    /// Whether it is a pack's location, which is scaled to the screen.
    pub fit: bool,
}

impl<'a> Asset<'a> {
    pub fn of(file: FileRef<'a>) -> Asset<'a> {
        Asset { main: Some(file), foreground: None, fit: false }
    }

    pub fn is_media(&self) -> bool {
        self.main.or(self.foreground).is_some_and(ListedFile::is_media)
    }
}

/// A character's emotes and voice, as its folder gives them.
pub struct Repertoire<'a> {
    pub emotes: NameTable<EmoteFiles<'a>>,
    /// The name of its blip.
    pub blip: Option<String>,
    pub gender: Option<Gender>,
    /// What is wrong with its `char.ini`, worded to follow that file's name.
    pub failure: Option<String>,
}

#[derive(Default)]
pub struct EmoteFiles<'a> {
    pub idle: Option<FileRef<'a>>,
    pub talk: Option<FileRef<'a>>,
    pub pre: Option<FileRef<'a>>,
    pub play_pre: Option<bool>,
    /// Its name, and its file if the pack itself has that.
    pub sound: Option<(String, Option<FileRef<'a>>)>,
    pub sound_delay: u32,
}

impl EmoteFiles<'_> {
    pub fn is_media(&self) -> bool {
        [self.idle, self.talk, self.pre].into_iter().flatten().any(ListedFile::is_media)
    }
}
