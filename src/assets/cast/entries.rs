//! A character's entry in the manifest, from its folder and from `case.toml`.

use std::collections::BTreeSet;

use aacs_core::assets::{Character, Emote, FileIndex};

use crate::assets::character::CharacterFolder;
use crate::assets::format::Medium;
use crate::assets::kind::Kind;
use crate::assets::selection::Selection;
use crate::assets::settings::{CharacterSettings, EmoteSettings};

/// `settings` are those of this character, the first to count first. `emotes` are indexes into its folder's.
pub fn character<'a>(
    selection: &mut Selection<'_, 'a>,
    names: &[String],
    settings: &[&CharacterSettings],
    folder: Option<&CharacterFolder<'a>>,
    emotes: &BTreeSet<usize>,
) -> Character {
    let repertoire = folder.map(CharacterFolder::repertoire);
    let set_blip = settings.iter().find_map(|character| character.blip.as_ref()).map(|blip| &blip.text);
    let own_blip = names.iter().find(|name| selection.is_own_blip(name));
    let blip = set_blip.or(own_blip).or(repertoire.and_then(|found| found.blip.as_ref())).or(names.first());
    let emote_settings = Vec::from_iter(settings.iter().flat_map(|character| &character.emotes));
    Character {
        names: names.to_vec(),
        blip: blip.and_then(|name| blip_file(selection, name)),
        gender: settings
            .iter()
            .find_map(|character| character.gender)
            .or(repertoire.and_then(|found| found.gender)),
        fit: folder.is_some_and(|folder| folder.ini().is_some()),
        emotes: emotes
            .iter()
            .filter_map(|&index| Some(emote(selection, folder?, index, &emote_settings)))
            .collect(),
    }
}

fn emote<'a>(
    selection: &mut Selection<'_, 'a>,
    folder: &CharacterFolder<'a>,
    index: usize,
    settings: &[&EmoteSettings],
) -> Emote {
    let table = &folder.repertoire().emotes;
    let (names, files) = &table.entries[index];
    let settings = || settings.iter().filter(|emote| table.index_of(&emote.name.text) == Some(index));
    let [idle, talk, pre] =
        [files.idle, files.talk, files.pre].map(|file| selection.store(file, Medium::Picture));
    let sound = files
        .sound
        .as_ref()
        .and_then(|(name, file)| file.or_else(|| selection.file_named(Kind::Sound, name)));
    Emote {
        names: names.clone(),
        idle,
        talk,
        pre,
        play_pre: settings().find_map(|emote| emote.play_pre).or(files.play_pre),
        wait_for_pre: settings().find_map(|emote| emote.wait_for_pre),
        blip: settings()
            .find_map(|emote| emote.blip.as_ref())
            .and_then(|blip| blip_file(selection, &blip.text)),
        sound: selection.store(sound, Medium::Sound),
        sound_delay: files.sound_delay,
    }
}

fn blip_file(selection: &mut Selection, name: &str) -> Option<FileIndex> {
    selection.store(selection.file_named(Kind::Blip, name), Medium::Sound)
}
