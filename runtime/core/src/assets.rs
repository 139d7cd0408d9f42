//! Which pictures and sounds a game holds, and the names that mean them. Their bytes are kept elsewhere.
//!
//! As JSON, a [`Manifest`] is what the stage's page is given.

use serde::{Deserialize, Serialize};

/// An index into [`Manifest::files`].
pub type FileIndex = u32;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manifest {
    /// Width and height in pixels.
    pub screen: [u32; 2],
    pub files: Vec<AssetFile>,
    /// A name means its first match in the current chapter's sets, and then in those of no chapter.
    #[serde(rename = "assets")]
    pub sets: Vec<AssetSet>,
}

impl Manifest {
    pub const DEFAULT_SCREEN: [u32; 2] = [256, 192];

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a manifest is plain data")
    }
}

impl Default for Manifest {
    fn default() -> Manifest {
        Manifest { screen: Manifest::DEFAULT_SCREEN, files: Vec::new(), sets: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssetFile {
    /// Its path within the case, for messages.
    pub name: String,
    /// Such as `image/png`, by its content.
    #[serde(rename = "type")]
    pub media_type: String,
    /// In bytes.
    pub length: u64,
    /// Sound has no size, and an SVG need not state one.
    pub width: Option<u32>,
    pub height: Option<u32>,
}

/// What a chapter uses of one asset folder.
///
/// Each `names` has every spelling that means its entry. They are compared in NFC and lower case,
/// with `\` read as `/`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssetSet {
    /// An index into the story's chapters; `None` for all of them.
    pub chapter: Option<u32>,
    /// The language that it is for. Such a set comes before all others in that language.
    pub locale: Option<String>,
    pub locations: Vec<Location>,
    pub characters: Vec<Character>,
    pub popups: Vec<NamedFile>,
    pub evidence: Vec<NamedFile>,
    pub profiles: Vec<NamedFile>,
    pub music: Vec<NamedFile>,
    pub sounds: Vec<NamedFile>,
    pub blips: Vec<NamedFile>,
    /// Animated backgrounds.
    pub misc: Vec<NamedFile>,
    /// Text boxes.
    pub ui: Vec<NamedFile>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedFile {
    pub names: Vec<String>,
    pub file: FileIndex,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Location {
    pub names: Vec<String>,
    pub background: Option<FileIndex>,
    pub foreground: Option<FileIndex>,
    /// Whether it is scaled to the screen's height and centred, as a pack's pictures are.
    pub fit: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Character {
    pub names: Vec<String>,
    pub blip: Option<FileIndex>,
    pub gender: Option<Gender>,
    /// As [`Location::fit`].
    pub fit: bool,
    pub emotes: Vec<Emote>,
}

/// Picks the default blip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gender {
    Male,
    Female,
}

impl Gender {
    pub fn name(self) -> &'static str {
        match self {
            Gender::Male => "male",
            Gender::Female => "female",
        }
    }

    /// In any letter case.
    pub fn named(name: &str) -> Option<Gender> {
        [Gender::Male, Gender::Female].into_iter().find(|gender| gender.name().eq_ignore_ascii_case(name))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Emote {
    pub names: Vec<String>,
    pub idle: Option<FileIndex>,
    pub talk: Option<FileIndex>,
    /// The pre-animation.
    pub pre: Option<FileIndex>,
    pub play_pre: Option<bool>,
    pub wait_for_pre: Option<bool>,
    pub blip: Option<FileIndex>,
    /// Plays `sound_delay` milliseconds after the emote begins.
    pub sound: Option<FileIndex>,
    pub sound_delay: u32,
}
