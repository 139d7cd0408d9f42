//! The keys of `case.toml` that concern pictures and sound.

use aacs_core::assets::Gender;

use super::reader::{Key, SettingsReader, Value, integer};
use crate::assets::settings::{CharacterSettings, EmoteSettings};
use crate::assets::uses::Name;

const MAX_SCREEN_SIDE: u32 = 16_384;

impl SettingsReader<'_> {
    pub fn screen(&mut self, key: &Key, value: &Value) -> Option<[u32; 2]> {
        let side =
            |side| u32::try_from(integer(side)?).ok().filter(|side| (1..=MAX_SCREEN_SIDE).contains(side));
        let size = match value.get_ref().as_array().map(|sides| &sides[..]) {
            Some([width, height]) => side(width).zip(side(height)).map(Into::into),
            _ => None,
        };
        self.expect(
            key,
            value,
            &format!("a width and a height from 1 to {MAX_SCREEN_SIDE}, like `[960, 540]`"),
            size,
        )
    }

    /// One folder may be given without the brackets of a list.
    pub fn folder_names(&mut self, key: &Key, value: &Value) -> Vec<Name> {
        let entries = value.get_ref().as_array().map_or(std::slice::from_ref(value), |entries| &entries[..]);
        let name = |entry: &Value| {
            let text =
                self.expect(key, entry, "a list of folders, like `[\"../pack\"]`", entry.get_ref().as_str())?;
            Some(Name { text: text.to_owned(), span: self.span(entry.span()) })
        };
        entries.iter().filter_map(name).collect()
    }

    pub fn characters(&mut self, key: &Key, value: &Value) -> Vec<CharacterSettings> {
        let wanted = "a table: start each character with a line `[characters.NAME]`";
        self.entries(key, value, wanted).map(|(name, value)| self.character(name, value, wanted)).collect()
    }

    fn character(&mut self, name: &Key, value: &Value, wanted: &str) -> CharacterSettings {
        let mut character =
            CharacterSettings { name: self.key_name(name), blip: None, gender: None, emotes: Vec::new() };
        for (key, value) in self.entries(name, value, wanted) {
            match &**key.get_ref() {
                "blip" => character.blip = self.name(key, value),
                "gender" => {
                    let gender = value.get_ref().as_str().and_then(Gender::named);
                    character.gender = self.expect(key, value, "`\"male\"` or `\"female\"`", gender);
                }
                "emotes" => {
                    let wanted = "a table: start each emote with a line `[characters.NAME.emotes.EMOTE]`";
                    let emotes = self.entries(key, value, wanted);
                    character.emotes = emotes.map(|(name, value)| self.emote(name, value, wanted)).collect();
                }
                _ => self.unknown(key, &["blip", "gender", "emotes"]),
            }
        }
        character
    }

    fn emote(&mut self, name: &Key, value: &Value, wanted: &str) -> EmoteSettings {
        let mut emote =
            EmoteSettings { name: self.key_name(name), blip: None, play_pre: None, wait_for_pre: None };
        for (key, value) in self.entries(name, value, wanted) {
            match &**key.get_ref() {
                "blip" => emote.blip = self.name(key, value),
                "play_pre" => emote.play_pre = self.boolean(key, value),
                "wait_for_pre" => emote.wait_for_pre = self.boolean(key, value),
                _ => self.unknown(key, &["play_pre", "wait_for_pre", "blip"]),
            }
        }
        emote
    }

    fn name(&mut self, key: &Key, value: &Value) -> Option<Name> {
        Some(Name { text: self.text(key, value)?, span: self.span(value.span()) })
    }

    fn key_name(&self, key: &Key) -> Name {
        Name { text: key.get_ref().to_string(), span: self.span(key.span()) }
    }
}
