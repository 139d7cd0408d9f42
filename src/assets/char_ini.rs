//! Parses the `char.ini` of an Attorney Online 2 character.
//!
//! Libraries for INI files refuse these, or misread them: lines may lack a `=`, keys repeat, and
//! `#` never starts a comment.

use rustc_hash::FxHashMap;

/// The length of one tick of `[SoundT]`.
const TICK_MILLISECONDS: u32 = 60;

#[derive(Debug, Default, PartialEq)]
pub struct CharIni {
    pub blips: Option<String>,
    pub gender: Option<String>,
    /// In the order of their numbers. The file's own count of them is often wrong, and is ignored.
    pub emotes: Vec<IniEmote>,
}

#[derive(Debug, Default, PartialEq)]
pub struct IniEmote {
    pub number: u32,
    pub comment: String,
    pub pre: String,
    pub file: String,
    pub plays_pre: bool,
    pub sound: Option<String>,
    /// In milliseconds.
    pub sound_delay: u32,
}

pub fn parse(text: &str) -> CharIni {
    let (mut ini, mut section) = (CharIni::default(), String::new());
    let (mut sounds, mut ticks) = (FxHashMap::default(), FxHashMap::default());
    for line in text.lines().map(str::trim) {
        if let Some((name, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            section = name.trim().to_ascii_lowercase();
            continue;
        }
        let Some((key, value)) = line.split_once('=') else { continue };
        let (key, value) = (key.trim().to_ascii_lowercase(), unescaped(value.trim()));
        let word = || Some(before_comment(&value).to_owned()).filter(|word| !word.is_empty());
        match (&*section, &*key, key.parse::<u32>()) {
            ("options", "blips", _) => ini.blips = word(),
            ("options", "gender", _) => ini.gender = word(),
            ("emotions", _, Ok(number)) => ini.emotes.extend(emote(number, &value)),
            // `0` and `1` are the customary ways to say "none".
            ("soundn", _, Ok(number)) => {
                _ = sounds.insert(number, word().filter(|name| name != "0" && name != "1"))
            }
            ("soundt", _, Ok(number)) => {
                _ = ticks.insert(number, before_comment(&value).parse().unwrap_or(0))
            }
            _ => {}
        }
    }
    ini.emotes.sort_by_key(|emote| emote.number);
    for emote in &mut ini.emotes {
        emote.sound = sounds.get(&emote.number).cloned().flatten();
        emote.sound_delay =
            ticks.get(&emote.number).map_or(0, |&ticks| TICK_MILLISECONDS.saturating_mul(ticks));
    }
    ini
}

/// From `comment#preanim#file#modifier`.
fn emote(number: u32, value: &str) -> Option<IniEmote> {
    let mut fields = value.split('#').map(|field| field.trim().to_owned());
    let (comment, pre, file) = (fields.next()?, fields.next()?, fields.next()?);
    let plays_pre = fields.next().is_some_and(|modifier| matches!(before_comment(&modifier), "1" | "6"));
    Some(IniEmote { number, comment, pre, file, plays_pre, ..IniEmote::default() })
}

fn before_comment(value: &str) -> &str {
    value.split(';').next().unwrap_or_default().trim()
}

/// Undoes Qt's quotes and its escapes, which stand for UTF-16 units. Any other `\` separates folders.
fn unescaped(value: &str) -> String {
    let mut rest = value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value);
    let mut units = Vec::new();
    while let Some((before, after)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let digits = after
            .strip_prefix('x')
            .map_or(0, |hex| hex.bytes().take(4).take_while(u8::is_ascii_hexdigit).count());
        let (unit, length) = match after.bytes().next() {
            _ if digits >= 2 => (u16::from_str_radix(&after[1..=digits], 16).unwrap_or_default(), 1 + digits),
            Some(escaped @ (b'\\' | b'"')) => (escaped.into(), 1),
            _ => (b'\\'.into(), 0),
        };
        units.push(unit);
        rest = &after[length..];
    }
    String::from_utf16_lossy(&units) + rest
}
