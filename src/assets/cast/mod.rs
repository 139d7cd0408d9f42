//! Picks the characters, emotes and voices that a chapter's script can name.

mod entries;

use std::collections::{BTreeMap, BTreeSet};

use aacs_core::assets::Gender;
use rustc_hash::FxHashMap;

use super::character::CharacterFolder;
use super::kind::Kind;
use super::selection::Selection;
use super::settings::{CharacterSettings, EmoteSettings};
use super::uses::{EmoteName, EmoteUse, Name, Uses};
use super::{missing, report};
use crate::source::paths::folded;

/// What the stage shows of a character who is given no emote; failing these, the first.
const RESTING_EMOTES: [&str; 4] = ["normal", "neutral", "idle", "default"];

/// A character's folder: the library that has it, and its index there. Several libraries may have one character.
type FolderId = (usize, usize);

struct Cast<'c, 's, 'a> {
    selection: &'c mut Selection<'s, 'a>,
    /// By folded name.
    settings: FxHashMap<String, Vec<&'c CharacterSettings>>,
    /// Who is in the game, with the indexes of their emotes that are.
    members: BTreeMap<FolderId, BTreeSet<usize>>,
    /// The folded names of those in the game who have settings but no folder.
    voices: BTreeSet<String>,
}

pub fn add_characters(selection: &mut Selection, all_settings: &[CharacterSettings], uses: &Uses) {
    let mut settings = FxHashMap::<_, Vec<_>>::default();
    all_settings
        .iter()
        .for_each(|character| settings.entry(folded(&character.name.text)).or_default().push(character));
    let mut cast = Cast { selection, settings, members: BTreeMap::new(), voices: BTreeSet::new() };
    uses.speakers.iter().for_each(|speaker| cast.add(speaker));
    for name in &uses.characters {
        cast.add(&name.text);
        if cast.folders(&name.text).is_empty() {
            let Selection { missing, findings, libraries, .. } = cast.selection;
            missing.in_script(findings, || missing::character(name, libraries));
        }
    }
    let mut guessed = Vec::new();
    if uses.has_variable_character || uses.has_variable_speaker {
        guessed
            .extend(uses.values.iter().map(String::as_str).filter(|value| !cast.folders(value).is_empty()));
        cast.add_unknown(&guessed, all_settings, uses.has_variable_character);
    }
    uses.emotes.iter().for_each(|emote| cast.add_emote(emote, &guessed));
    all_settings.iter().for_each(|character| cast.check_settings(character));
    cast.fill_sets(uses);
}

impl<'c, 's, 'a> Cast<'c, 's, 'a> {
    fn folders(&self, name: &str) -> Vec<FolderId> {
        let libraries = self.selection.libraries.iter().enumerate();
        libraries.filter_map(|(place, library)| Some((place, library.characters.index_of(name)?))).collect()
    }

    fn entry(&self, (library, index): FolderId) -> &'s (Vec<String>, CharacterFolder<'a>) {
        &self.selection.libraries[library].characters.entries[index]
    }

    fn find_emote(&self, folders: &[FolderId], name: &str) -> Option<(FolderId, usize)> {
        folders.iter().find_map(|&id| Some((id, self.entry(id).1.repertoire().emotes.index_of(name)?)))
    }

    /// Every emote that has a name and a picture.
    fn emotes(&self, id: FolderId) -> impl Iterator<Item = (FolderId, usize)> + use<'s, 'a> {
        let entries = self.entry(id).1.repertoire().emotes.entries.iter().enumerate();
        entries
            .filter(|(_, (names, emote))| !names.is_empty() && emote.is_media())
            .map(move |(index, _)| (id, index))
    }

    fn take_emotes(&mut self, emotes: impl IntoIterator<Item = (FolderId, usize)>) {
        emotes.into_iter().for_each(|(id, index)| _ = self.members.entry(id).or_default().insert(index));
    }

    /// Puts someone in the game, with a voice but as yet no emote.
    fn add(&mut self, name: &str) {
        let folders = self.folders(name);
        if folders.is_empty() {
            self.selection.take(Kind::Blip, name);
            self.voices.extend(Some(folded(name)).filter(|key| self.settings.contains_key(key)));
        }
        folders.into_iter().for_each(|id| _ = self.members.entry(id).or_default());
    }

    /// Adds all whom a variable may name.
    fn add_unknown(&mut self, guessed: &[&str], settings: &[CharacterSettings], with_emotes: bool) {
        self.selection.take_own(Kind::Blip);
        guessed.iter().for_each(|name| self.add(name));
        settings.iter().for_each(|character| self.add(&character.name.text));
        for (place, library) in self.selection.libraries.clone().into_iter().enumerate() {
            for index in (0..library.characters.entries.len()).filter(|_| library.is_own()) {
                self.members.entry((place, index)).or_default();
                if with_emotes {
                    self.take_emotes(self.emotes((place, index)));
                }
            }
        }
    }

    fn add_emote(&mut self, usage: &EmoteUse, guessed: &[&str]) {
        let mut characters = Vec::from_iter(usage.characters.iter().flatten().map(String::as_str));
        if usage.characters.contains(&None) {
            characters.extend(guessed);
        }
        for folders in Vec::from_iter(characters.iter().map(|name| self.folders(name))) {
            let mut all = folders.iter().flat_map(|&id| self.emotes(id));
            let taken: Vec<_> = match &usage.emote {
                EmoteName::Literal(name) => self.find_emote(&folders, &name.text).into_iter().collect(),
                EmoteName::Resting => {
                    let usual = RESTING_EMOTES.iter().find_map(|name| self.find_emote(&folders, name));
                    usual.or_else(|| all.next()).into_iter().collect()
                }
                EmoteName::Variable => all.collect(),
            };
            self.take_emotes(taken);
        }
        match (&usage.emote, &usage.known_character) {
            (EmoteName::Literal(name), Some(known)) => self.check_emote(name, &[known]),
            (EmoteName::Literal(name), None) if !usage.characters.contains(&None) => {
                self.check_emote(name, &characters)
            }
            _ => {}
        }
    }

    /// Reports an emote that none of these characters has. One with no files at all takes any emote.
    fn check_emote(&mut self, name: &Name, characters: &[&str]) {
        let folders = Vec::from_iter(characters.iter().map(|name| self.folders(name)));
        let has_picture =
            |(id, index): (FolderId, usize)| self.entry(id).1.repertoire().emotes.entries[index].1.is_media();
        let may_have = |folders: &Vec<_>| {
            folders.iter().all(|&id| self.entry(id).1.repertoire().failure.is_some())
                || self.find_emote(folders, &name.text).is_some_and(has_picture)
        };
        if !folders.is_empty() && !folders.iter().any(may_have) {
            let folders = Vec::from_iter(folders.concat().into_iter().map(|id| &self.entry(id).1));
            self.selection
                .missing
                .in_script(self.selection.findings, || missing::emote(name, characters, &folders));
        }
    }

    /// Notes which of the names in a character's settings mean something in this chapter.
    fn check_settings(&mut self, character: &CharacterSettings) {
        let (name, ids) = (&character.name, self.folders(&character.name.text));
        let folders = Vec::from_iter(ids.iter().map(|&id| &self.entry(id).1));
        let is_known = !ids.is_empty() || self.voices.contains(&folded(&name.text));
        self.selection
            .missing
            .in_settings(name, is_known, || missing::character(name, &self.selection.libraries));
        for EmoteSettings { name: emote, .. } in character.emotes.iter().filter(|_| !ids.is_empty()) {
            let is_known = self.find_emote(&ids, &emote.text).is_some();
            self.selection
                .missing
                .in_settings(emote, is_known, || missing::emote(emote, &[&name.text], &folders));
        }
        for blip in character.emotes.iter().map(|emote| &emote.blip).chain([&character.blip]).flatten() {
            let is_known = self.selection.find(Kind::Blip, &blip.text).is_some();
            self.selection
                .missing
                .in_settings(blip, is_known, || missing::file(Kind::Blip, blip, &self.selection.libraries));
        }
    }

    fn fill_sets(mut self, uses: &Uses) {
        for (id, emotes) in std::mem::take(&mut self.members) {
            let (names, folder) = self.entry(id);
            report::check_ini(folder, self.selection.findings);
            let settings = names.iter().filter_map(|name| self.settings.get(&folded(name)));
            let settings = Vec::from_iter(settings.flatten().copied());
            let character = entries::character(self.selection, names, &settings, Some(folder), &emotes);
            self.selection.sets[id.0].characters.push(character);
        }
        for key in std::mem::take(&mut self.voices) {
            let settings = &self.settings[&key];
            let names = [settings[0].name.text.clone()];
            let character = entries::character(self.selection, &names, settings, None, &BTreeSet::new());
            self.selection.sets[self.selection.libraries.len()].characters.push(character);
        }
        // A case's own blips with these names replace the built-in ones.
        let has_female = self
            .selection
            .sets
            .iter()
            .flat_map(|set| &set.characters)
            .any(|character| character.gender == Some(Gender::Female));
        for (name, is_heard) in [
            (Gender::Male.name(), true),
            (Gender::Female.name(), has_female),
            ("typewriter", uses.has_typewriter),
        ] {
            if is_heard && self.selection.is_own_blip(name) {
                self.selection.take(Kind::Blip, name);
            }
        }
    }
}
