//! Speech as stretches of text that each have one style.

use crate::event::Speech;
use crate::speech::{Color, Piece};
use crate::value::Scratch;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Segment {
    /// Empty only where speech ends with a wait.
    pub text: String,
    pub color: Option<Color>,
    /// Milliseconds to wait before the text.
    pub wait: u32,
    /// Milliseconds for each letter, if the script says.
    pub speed: Option<u32>,
    pub word_by_word: bool,
}

/// Remembers the one style that a speech with `keep` takes over from the last.
#[derive(Default)]
pub struct Segmenter {
    word_by_word: bool,
}

impl Segmenter {
    pub fn segments(&mut self, speech: &Speech<'_>) -> Vec<Segment> {
        let mut scratch = Scratch::default();
        let mut done = Vec::new();
        let mut open =
            Segment { word_by_word: self.word_by_word && speech.manner.keep, ..Segment::default() };
        for piece in speech.pieces {
            if !matches!(piece, Piece::Text(_) | Piece::Insert(_)) && !open.text.is_empty() {
                let next = Segment { text: String::new(), wait: 0, ..open };
                done.push(std::mem::replace(&mut open, next));
            }
            match piece {
                Piece::Text(text) => open.text.push_str(text),
                Piece::Insert(slot) => open.text.push_str(speech.values[slot.index()].spoken(&mut scratch)),
                Piece::Color(color) => open.color = *color,
                Piece::Wait(time) => open.wait = open.wait.saturating_add(*time),
                Piece::Speed(time) => open.speed = Some(*time),
                Piece::WordByWord => open.word_by_word = true,
            }
        }
        self.word_by_word = open.word_by_word;
        if !open.text.is_empty() || open.wait > 0 {
            done.push(open);
        }
        done
    }
}
