//! The identities of what a save refers to: choices, draws, statements, topics, moves, points and
//! chapters. Scripts give these no names, so each is known by several clues, most of which outlast
//! any one edit.

use serde::{Deserialize, Serialize};

use crate::ids::{ActionId, DefinitionId};
use crate::speech::Piece;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Landmark {
    pub anchor: Anchor,
    pub fingerprint: Fingerprint,
    /// For a choice in a frame that is played from elsewhere: what is said just before each play.
    /// These tell apart the questions that share one frame.
    pub cues: Box<[Digest]>,
}

/// Where a landmark is in this build of the story.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Anchor {
    Choice(ActionId),
    Draw(ActionId),
    Statement(DefinitionId, usize),
    Topic(DefinitionId, usize),
    Move(DefinitionId, usize),
    Point(DefinitionId, usize),
    Chapter(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fingerprint {
    /// What it plays or sets, sorted. Rewording leaves this alone.
    pub shape: Vec<Digest>,
    /// The container that a choice or a draw stands in.
    pub holder: Digest,
    /// The speech before a choice or after a draw; what a statement says; an entry's label.
    pub words: Digest,
    /// A choice's labels, a draw's range, a statement's press, or an entry's first slot.
    pub detail: Digest,
    /// The two speeches before a choice's `words`, the nearer first.
    pub earlier: [Digest; 2],
    /// Of `words`, where that is speech.
    pub sketch: Sketch,
}

/// A bit for each word of a speech, by its digest, so that a small rewording changes few bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sketch(pub u64);

impl Sketch {
    pub fn of_speech(pieces: &[Piece]) -> Sketch {
        let texts =
            pieces.iter().filter_map(|piece| if let Piece::Text(text) = piece { Some(text) } else { None });
        let words = texts.flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric()));
        Sketch(
            words
                .filter(|word| !word.is_empty())
                .fold(0, |bits, word| bits | 1 << (Digest::of(&word.to_lowercase()).0 % 64)),
        )
    }

    /// Whether the two share most words: half of them if words were only added or only removed.
    pub fn resembles(self, other: Sketch) -> bool {
        let (shared, all) = ((self.0 & other.0).count_ones(), (self.0 | other.0).count_ones());
        let is_within = shared == self.0.count_ones().min(other.0.count_ones());
        all > 0 && shared * 4 >= all * if is_within { 2 } else { 3 }
    }
}

/// A 32-bit FNV-1a hash. Saves hold these, so the function must never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Digest(pub u32);

impl Digest {
    /// Of no text at all.
    pub const NONE: Digest = Digest(0);

    pub fn of(text: &str) -> Digest {
        Digest::NONE.then(text)
    }

    /// Of the text so far and then this.
    pub fn then(self, text: &str) -> Digest {
        const BASIS: u32 = 0x811c_9dc5;
        let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        Digest(text.bytes().fold(self.0 ^ BASIS, step) ^ BASIS)
    }

    /// Of speech without its codes and variables.
    pub fn of_speech(pieces: &[Piece]) -> Digest {
        pieces.iter().fold(Digest::NONE, |digest, piece| match piece {
            Piece::Text(text) => digest.then(text),
            _ => digest,
        })
    }
}
