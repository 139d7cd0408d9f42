//! Text that looks the same though its characters differ, and words for how it differs.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfkc};
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::characters::{code_points, described, is_invisible};
use crate::diagnostic::quoted;

/// Characters that another keyboard layout or a word processor puts for the ASCII one beside them.
/// Unicode's list of confusables is too wide for a warning: it also pairs letters of one alphabet.
const HOMOGLYPHS: [(&str, &str); 3] = [
    ("аеорсухіјѕАВЕКМНОРСТХІЈЅ", "aeopcyxijsABEKMHOPCTXIJS"),
    ("οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "oABEZHIKMNOPTYX"),
    ("‘’ʼ‐‒–−", "'''----"),
];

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
