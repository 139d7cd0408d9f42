//! Works out whose emote is meant when an instruction names only a position.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::lang::aacs::script::Operand;

/// Where a character stands unless told otherwise, and what a position that was never made means.
pub const CENTER: &str = "Center";
/// Every position at once, in older scripts.
pub const ALL: &str = "All";

/// A name or a position; `None` if it may be any.
pub type Pattern<'s> = Option<Cow<'s, str>>;

#[derive(Default)]
pub struct Positions<'s> {
    /// Who is ever put at each position.
    occupants: BTreeMap<Pattern<'s>, BTreeSet<Pattern<'s>>>,
    /// Who is at each position now, as far as the statements just before show.
    known: FxHashMap<Cow<'s, str>, Cow<'s, str>>,
    /// The first of each change, by its position, who is known to be there, and its emote.
    changes: BTreeMap<[Pattern<'s>; 3], Operand>,
}

pub struct EmoteChange {
    pub emote: Operand,
    pub candidates: Vec<Option<String>>,
    pub known: Option<String>,
}

impl<'s> Positions<'s> {
    /// For where control may come from elsewhere, or characters leave.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    pub fn load(&mut self, position: Pattern<'s>, character: Pattern<'s>) {
        self.occupants.entry(position.clone()).or_default().insert(character.clone());
        match position.zip(character) {
            Some((position, character)) => _ = self.known.insert(position, character),
            None => self.forget(),
        }
    }

    /// As [`Positions::load`], for an instruction that makes no position, and so may mean the centre.
    pub fn replace(&mut self, position: Pattern<'s>, character: Pattern<'s>) {
        self.load(Some(CENTER.into()), character.clone());
        self.forget();
        self.load(position, character);
    }

    /// `name` is the text of `emote`.
    pub fn change_emote(&mut self, position: Pattern<'s>, name: Pattern<'s>, emote: Operand) {
        let known = position.as_ref().and_then(|position| self.known.get(position)).cloned();
        self.changes.entry([position, known, name]).or_insert(emote);
    }

    pub fn emote_changes(&self) -> impl Iterator<Item = EmoteChange> {
        self.changes.iter().map(|([position, known, _], &emote)| {
            let occupants = self.occupants.iter().filter(|(other, _)| {
                position.is_none() || *other == position || matches!(other.as_deref(), None | Some(CENTER))
            });
            let candidates = BTreeSet::from_iter(occupants.flat_map(|(_, names)| names));
            let owned = |name: &Pattern| name.as_deref().map(String::from);
            EmoteChange {
                emote,
                candidates: candidates.into_iter().map(owned).collect(),
                known: owned(known),
            }
        })
    }
}
