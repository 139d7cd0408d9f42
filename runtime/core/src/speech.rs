//! Speech codes: `#Red`, `#[200]`, `#(Name)`, `\NL` and the rest.

use serde::{Deserialize, Serialize};
use unicode_normalization::char::is_combining_mark;

use crate::ids::Slot;

/// The most spaces that `#<n>` may ask for.
pub const MAX_SPACES: u32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Color {
    Green,
    Red,
    Blue,
    White,
    Yellow,
    Purple,
}

impl Color {
    pub const NAMES: [(&'static str, Color); 6] = [
        ("Green", Color::Green),
        ("Red", Color::Red),
        ("Blue", Color::Blue),
        ("White", Color::White),
        ("Yellow", Color::Yellow),
        ("Purple", Color::Purple),
    ];
}

/// A stretch of speech. Codes that only stand for characters have become text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Piece {
    Text(Box<str>),
    /// A variable's value.
    Insert(Slot),
    /// The colour from here on; `None` is the usual one.
    Color(Option<Color>),
    /// Milliseconds to wait.
    Wait(u32),
    /// Milliseconds for each letter from here on.
    Speed(u32),
    WordByWord,
}

/// Letters and digits of any script, `_`, and the combining marks that scripts such as Thai need.
pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_combining_mark(character)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpeechCode<'a> {
    Color(Color),
    Wait(u32),
    Speed(u32),
    Spaces(u32),
    Variable(&'a str),
    Character(char),
    WordByWord,
}

/// The well-formed code that `text` starts with, if any, and its length in bytes.
pub fn code_at(text: &str) -> Option<(SpeechCode<'_>, usize)> {
    if let Some(rest) = text.strip_prefix('\\') {
        return match rest.as_bytes() {
            [b'N', b'L', ..] => Some((SpeechCode::Character('\n'), 3)),
            [b'Q', ..] => Some((SpeechCode::Character('"'), 2)),
            [b'P', ..] => Some((SpeechCode::Character('|'), 2)),
            [b'W', ..] => Some((SpeechCode::WordByWord, 2)),
            _ => None,
        };
    }
    let rest = text.strip_prefix('#')?;
    let enclosed = |allowed: fn(char) -> bool, close: char| {
        let end = rest[1..].find(|character| !allowed(character))? + 1;
        (end > 1 && rest[end..].starts_with(close)).then(|| &rest[1..end])
    };
    let amount = |close, code: fn(u32) -> SpeechCode<'static>| {
        let digits = enclosed(|character| character.is_ascii_digit(), close)?;
        Some((code(digits.parse().ok()?), digits.len() + 3))
    };
    match rest.as_bytes().first()? {
        b'[' => amount(']', SpeechCode::Wait),
        b'{' => amount('}', SpeechCode::Speed),
        b'<' => amount('>', SpeechCode::Spaces)
            .filter(|(code, _)| matches!(code, SpeechCode::Spaces(0..=MAX_SPACES))),
        b'(' => enclosed(is_name_character, ')').map(|name| (SpeechCode::Variable(name), name.len() + 3)),
        _ => {
            let (name, color) = Color::NAMES.iter().find(|(name, _)| rest.starts_with(name))?;
            Some((SpeechCode::Color(*color), name.len() + 1))
        }
    }
}

/// Splits speech at its codes. `insert` gives the piece that stands for a variable.
pub fn scan(mut speech: &str, mut insert: impl FnMut(&str) -> Piece) -> Vec<Piece> {
    let mut pieces = Pieces::default();
    let mut colored = false;
    while let Some(at) = memchr::memchr2(b'#', b'\\', speech.as_bytes()) {
        pieces.text.push_str(&speech[..at]);
        speech = &speech[at..];
        let Some((code, length)) = code_at(speech) else {
            pieces.text.push_str(&speech[..1]);
            speech = &speech[1..];
            continue;
        };
        // A colour lasts until the next `#` code of any kind.
        if speech.starts_with('#') {
            let sets_color = matches!(code, SpeechCode::Color(_));
            if colored && !sets_color {
                pieces.push(Piece::Color(None));
            }
            colored = sets_color;
        }
        speech = &speech[length..];
        match code {
            SpeechCode::Color(color) => pieces.push(Piece::Color(Some(color))),
            SpeechCode::Wait(time) => pieces.push(Piece::Wait(time)),
            SpeechCode::Speed(time) => pieces.push(Piece::Speed(time)),
            SpeechCode::Spaces(count) => pieces.text.extend(std::iter::repeat_n(' ', count as usize)),
            SpeechCode::Variable(name) => pieces.push(insert(name)),
            SpeechCode::Character(character) => pieces.text.push(character),
            SpeechCode::WordByWord => pieces.push(Piece::WordByWord),
        }
    }
    pieces.text.push_str(speech);
    pieces.close_text();
    pieces.done
}

/// Gathers neighbouring text into one piece.
#[derive(Default)]
struct Pieces {
    done: Vec<Piece>,
    text: String,
}

impl Pieces {
    fn push(&mut self, piece: Piece) {
        self.close_text();
        self.done.push(piece);
    }

    fn close_text(&mut self) {
        if !self.text.is_empty() {
            self.done.push(Piece::Text(std::mem::take(&mut self.text).into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scanned(speech: &str) -> Vec<Piece> {
        scan(speech, |name| Piece::Insert(Slot::new(name.len())))
    }

    fn text(text: &str) -> Piece {
        Piece::Text(text.into())
    }

    #[test]
    fn a_color_ends_at_the_next_hash_code_but_not_at_a_backslash_code() {
        assert_eq!(
            scanned(r"#Reda\Qb#(xy)c"),
            [
                Piece::Color(Some(Color::Red)),
                text("a\"b"),
                Piece::Color(None),
                Piece::Insert(Slot(2)),
                text("c")
            ]
        );
    }

    #[test]
    fn what_is_not_a_code_is_text() {
        for speech in
            ["#", "#red", "#[]", "#[1", "#[é]", "#<1001>", "#(a b)", "#()", r"\n\", "#[99999999999]"]
        {
            assert_eq!(scanned(speech), [text(speech)]);
        }
    }
}
