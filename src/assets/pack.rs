//! Reads an Attorney Online 2 pack as it is.

use aacs_core::assets::Gender;

use super::char_ini::{self, CharIni};
use super::entry::{Asset, EmoteFiles, FileRef, Repertoire};
use super::format::{Medium, split_extension};
use super::kind::Kind;
use super::listing::{ListedFile, Listing, PACK_BACKGROUNDS};
use super::names::{self, Claims, NameTable};
use crate::source::paths::folded;

const SOUNDS: &str = "sounds/general/";
const BLIPS: &str = "sounds/blips/";
const OLD_BLIPS: &str = "sounds/general/sfx-blip";
const MUSIC: &str = "sounds/music/";

/// The foreground of each background of a courtroom.
const DESKS: [(&str, &str); 8] = [
    ("defenseempty", "defensedesk"),
    ("prosecutorempty", "prosecutiondesk"),
    ("witnessempty", "stand"),
    ("judgestand", "judgedesk"),
    ("helperstand", "helperdesk"),
    ("prohelperstand", "prohelperdesk"),
    ("jurystand", "jurydesk"),
    ("seancestand", "seancedesk"),
];

/// Whether a file lies in one of our kinds' folders, but means something else in a pack.
pub fn has_own_rule_for(file: &ListedFile) -> bool {
    [SOUNDS, BLIPS, MUSIC].iter().any(|folder| file.key.starts_with(folder))
}

/// What a pack keeps elsewhere than we do.
pub fn assets<'a>(listing: &'a Listing<'a>, kind: Kind) -> Vec<(Claims, Asset<'a>)> {
    let sounds = |prefix: &str| {
        let named =
            |file: FileRef<'a>| Some((names::of_file(file.name.get(prefix.len()..)?), Asset::of(file)));
        Vec::from_iter(listing.starting_with(prefix).iter().filter_map(named))
    };
    match kind {
        Kind::Location => listing
            .starting_with(&format!("{PACK_BACKGROUNDS}/"))
            .iter()
            .map(|file| location(listing, file))
            .collect(),
        Kind::Sound => sounds(SOUNDS),
        Kind::Music => sounds(MUSIC),
        Kind::Blip => {
            let fallback = |([names, ..], asset): (Claims, _)| ([Vec::new(), Vec::new(), names], asset);
            sounds(BLIPS).into_iter().chain(sounds(OLD_BLIPS).into_iter().map(fallback)).collect()
        }
        _ => Vec::new(),
    }
}

fn location<'a>(listing: &'a Listing<'a>, file: FileRef<'a>) -> (Claims, Asset<'a>) {
    let (set, view) = split_extension(&file.key).0.rsplit_once('/').unwrap_or_default();
    let find = |name: &str| listing.find(&format!("{set}/{name}"), Medium::Picture);
    let desk = DESKS.iter().find(|(background, _)| *background == view).and_then(|(_, desk)| find(desk));
    let foreground = desk.or_else(|| find(&format!("{view}_overlay")));
    // Every set has the same views, so a view's name alone means none.
    let [names, ..] = names::of_file(file.name_below(1));
    ([names, Vec::new(), Vec::new()], Asset { main: Some(file), foreground, fit: true })
}

pub fn repertoire<'a>(listing: &'a Listing<'a>, ini: FileRef<'a>) -> Repertoire<'a> {
    let (CharIni { blips, gender, emotes }, failure) = match ini.text() {
        Ok(text) => (char_ini::parse(&text), None),
        Err(reason) => (CharIni::default(), Some(reason)),
    };
    let folder = ini.key.strip_suffix("char.ini").unwrap_or_default();
    let find = |start: &str, name: &str, medium| {
        listing.find(&resolved(&format!("{start}{name}"))?, medium).filter(|_| !name.is_empty())
    };
    let sprite = |prefix: &str, file: &str| {
        let starts = [format!("{folder}{prefix}"), format!("{folder}{prefix}/"), folder.to_owned()];
        starts.iter().find_map(|start| find(start, file, Medium::Picture))
    };
    let entries = emotes.iter().enumerate().map(|(index, emote)| {
        let in_pack = |name| [folder, SOUNDS].iter().find_map(|start| find(start, name, Medium::Sound));
        let files = EmoteFiles {
            idle: sprite("(a)", &emote.file),
            talk: sprite("(b)", &emote.file),
            pre: find(folder, &emote.pre, Medium::Picture),
            play_pre: Some(emote.plays_pre),
            sound: emote.sound.as_ref().map(|name| (name.clone(), in_pack(name))),
            sound_delay: emote.sound_delay,
        };
        let file_names =
            [emote.file.trim_start_matches(['/', '\\']), &emote.file].into_iter().filter(|name| *name != "-");
        // Where a number is repeated, Attorney Online takes the last.
        let is_last = emotes.get(index + 1).is_none_or(|next| next.number != emote.number);
        let number = Vec::from_iter(is_last.then(|| emote.number.to_string()));
        ([vec![emote.comment.clone()], file_names.map(str::to_owned).collect(), number], files)
    });
    Repertoire {
        emotes: NameTable::new(entries.collect()),
        gender: [&gender, &blips].into_iter().flatten().find_map(|name| Gender::named(name)),
        blip: blips.as_ref().or(gender.as_ref()).cloned(),
        failure: failure.or_else(|| emotes.is_empty().then(|| "lists nothing under `[Emotions]`".to_owned())),
    }
}

/// A path within the pack, with `..` and doubled slashes worked out. `None` if it leaves the pack.
fn resolved(path: &str) -> Option<String> {
    let (path, mut parts) = (folded(path), Vec::new());
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
