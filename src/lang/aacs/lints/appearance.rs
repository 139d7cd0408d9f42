//! Text that looks the same though its characters differ, and words for how it differs.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfkc};
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::quoted;

/// Characters that another keyboard layout or a word processor puts for the ASCII one beside them.
/// Unicode's list of confusables is too wide for a warning: it also pairs letters of one alphabet.
const HOMOGLYPHS: [(&str, &str); 3] = [
    ("аеорсухіјѕАВЕКМНОРСТХІЈЅ", "aeopcyxijsABEKMHOPCTXIJS"),
    ("οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "oABEZHIKMNOPTYX"),
    ("‘’ʼ‐‒–−", "'''----"),
];

/// Whether it is one of Unicode's default-ignorable code points, which are drawn as nothing.
pub fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f | 0x61c | 0x115f..=0x1160 | 0x17b4..=0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f
            | 0x202a..=0x202e | 0x2060..=0x206f | 0x3164 | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8
            | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}

pub fn is_blank(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || is_invisible(character))
}

/// Whether it is free of invisible characters and of unusual forms of the others.
pub fn is_canonical(text: &str) -> bool {
    !text.contains(is_invisible) && is_nfkc(text)
}

/// A key that is equal for texts that look alike.
pub fn skeleton(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let trimmed = text.trim_matches(|character: char| !character.is_ascii() && character.is_whitespace());
    let visible = trimmed.chars().filter(|&character| !is_invisible(character));
    visible.nfkd().map(|character| ascii_homoglyph(character).unwrap_or(character)).collect()
}

fn ascii_homoglyph(character: char) -> Option<char> {
    let mut pairs = HOMOGLYPHS.iter().flat_map(|(others, ascii)| others.chars().zip(ascii.chars()));
    pairs.find(|&(other, _)| other == character).map(|(_, ascii)| ascii)
}

/// The first way in which `own` differs from `other`, as a clause about `own`.
pub fn difference(own: &str, other: &str) -> String {
    let same: usize =
        own.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let [next, other_next] = [own, other].map(|text| text[same..].chars().next());
    for (subject, next, opposite) in [("this one", next, other_next), ("the other", other_next, next)] {
        let is_extra_space = |next: char| next.is_whitespace() && !opposite.is_some_and(char::is_whitespace);
        if let Some(extra) = next.filter(|&next| is_invisible(next) || is_extra_space(next)) {
            let position = match own[..same].graphemes(true).next_back() {
                Some(_) if opposite.is_none() => "at its end".to_owned(),
                Some(previous) => format!("after {}", quoted(previous)),
                None => "at its start".to_owned(),
            };
            return format!("{subject} has {} {position}", described(&extra.to_string()));
        }
    }
    let mut pairs = own.graphemes(true).chain([""]).zip(other.graphemes(true).chain([""]));
    let (own, other) = pairs.find(|(a, b)| a != b).unwrap_or_default();
    if own.nfc().eq(other.nfc()) {
        let (own_points, other_points) = (code_points(own), code_points(other));
        return format!(
            "they differ in Unicode normalisation, as this one stores {} as {own_points} and the other as {other_points}",
            quoted(own)
        );
    }
    format!("this one has {} where the other has {}", described(own), described(other))
}

/// Such as "an invisible zero-width space (U+200B)".
pub fn described(grapheme: &str) -> String {
    let name = match grapheme.chars().next().unwrap_or_default() {
        ' ' => "a space",
        '\u{a0}' | '\u{202f}' => "a no-break space",
        '\u{3000}' => "a full-width space",
        '\u{ad}' => "an invisible soft hyphen",
        '\u{200b}' => "an invisible zero-width space",
        '\u{200c}' => "an invisible zero-width non-joiner",
        '\u{200d}' => "an invisible zero-width joiner",
        '\u{feff}' => "an invisible byte-order mark",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            "an invisible direction mark"
        }
        first if is_invisible(first) => "an invisible character",
        first if first.is_whitespace() => "an unusual space",
        _ => &quoted(grapheme),
    };
    format!("{name} ({})", code_points(grapheme))
}

fn code_points(grapheme: &str) -> String {
    const MAX_LISTED: usize = 8;
    let points = grapheme.chars().take(MAX_LISTED).map(|character| format!("U+{:04X}", u32::from(character)));
    Vec::from_iter(points).join(" ")
}
