//! What a case says about its assets outside the script.

use std::path::{Path, PathBuf};

use aacs_core::assets::Gender;

use super::uses::Name;
use crate::source::{FileSystem, Span, paths};

/// The folder of a case's own assets.
pub const OWN_FOLDER: &str = "Assets";

#[derive(Clone, Default)]
pub struct AssetSettings {
    /// In the order that they are searched.
    pub folders: Vec<AssetFolder>,
    /// Where several say the same thing of one character, the first counts.
    pub characters: Vec<CharacterSettings>,
}

impl AssetSettings {
    /// Whether they leave a game with no assets, whatever its script says.
    pub fn is_empty(&self) -> bool {
        self.folders.is_empty() && self.characters.is_empty()
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct AssetFolder {
    pub path: PathBuf,
    /// Where `case.toml` lists it; `None` for a case's own `Assets`.
    pub listed_at: Option<Span>,
}

impl AssetFolder {
    /// The `Assets` in `folder`.
    pub fn own(file_system: &dyn FileSystem, folder: &Path) -> Option<AssetFolder> {
        let path = paths::find(file_system, folder, OWN_FOLDER).filter(|path| file_system.is_folder(path))?;
        Some(AssetFolder { path, listed_at: None })
    }

    /// An entry of `assets` in the `case.toml` of `folder`. It need not exist.
    pub fn listed(file_system: &dyn FileSystem, folder: &Path, entry: &Name) -> AssetFolder {
        let relative = entry.text.replace('\\', "/");
        let path = paths::find(file_system, folder, &relative).unwrap_or_else(|| folder.join(relative));
        AssetFolder { path, listed_at: Some(entry.span) }
    }

    pub fn is_own(&self) -> bool {
        self.listed_at.is_none()
    }
}

#[derive(Clone)]
pub struct CharacterSettings {
    pub name: Name,
    pub blip: Option<Name>,
    pub gender: Option<Gender>,
    pub emotes: Vec<EmoteSettings>,
}

#[derive(Clone)]
pub struct EmoteSettings {
    pub name: Name,
    pub blip: Option<Name>,
    pub play_pre: Option<bool>,
    pub wait_for_pre: Option<bool>,
}
