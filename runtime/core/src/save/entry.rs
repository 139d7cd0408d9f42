//! What a save holds.

use std::collections::BTreeMap;

use crate::ids::{ContainerKind, ItemKind};
use crate::prompt::{Command, PromptKind};
use crate::story::{Digest, Fingerprint};
use crate::wording::shortened;

pub(super) const HEADER: &str = "aacsc save ";
pub(super) const VERSION: u64 = 2;

/// Its `Display` is the text of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Save {
    /// `None` in a save of version 1, which any game takes.
    pub game: Option<GameId>,
    pub seed: u64,
    /// The landmarks of each group that the entries refer to, as the game had them then.
    pub outlines: BTreeMap<Group, Vec<Fingerprint>>,
    pub entries: Vec<Entry>,
    pub bookmark: Option<Bookmark>,
}

/// What tells one game from another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GameId {
    pub name: String,
    /// From `case.toml`.
    pub id: Option<String>,
    /// Samples of its speech and of its containers' IDs.
    pub speech: Vec<Digest>,
    pub containers: Vec<Digest>,
}

/// The speech that was being read: how many had begun since the last answer, and its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bookmark {
    pub count: usize,
    pub words: Digest,
}

/// Landmarks that are numbered together, from 0 in written order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group {
    pub kind: GroupKind,
    /// The sequence's ID; empty for the kinds that span the game.
    pub id: Box<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum GroupKind {
    Choices,
    Draws,
    Chapters,
    CrossExamination,
    MoodMatrix,
    /// An investigation itself, which has no landmarks of its own.
    Investigation,
    Topics,
    Moves,
    Points,
}

impl GroupKind {
    pub(super) const NAMES: [(&'static str, GroupKind); 9] = [
        ("choices", GroupKind::Choices),
        ("draws", GroupKind::Draws),
        ("chapters", GroupKind::Chapters),
        ("cross-examination", GroupKind::CrossExamination),
        ("mood-matrix", GroupKind::MoodMatrix),
        ("investigation", GroupKind::Investigation),
        ("topics", GroupKind::Topics),
        ("moves", GroupKind::Moves),
        ("points", GroupKind::Points),
    ];

    pub(super) fn has_id(self) -> bool {
        !matches!(self, GroupKind::Choices | GroupKind::Draws | GroupKind::Chapters)
    }

    pub(super) fn is_testimony(self) -> bool {
        matches!(self, GroupKind::CrossExamination | GroupKind::MoodMatrix)
    }

    pub(super) fn of_testimony(kind: ContainerKind) -> GroupKind {
        if kind == ContainerKind::MoodMatrix { GroupKind::MoodMatrix } else { GroupKind::CrossExamination }
    }

    pub(super) fn with(self, id: &str) -> Group {
        Group { kind: self, id: id.into() }
    }
}

/// One thing that happened in a play. Each is a line of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Draws(Draws),
    /// A prompt was shown.
    Prompt {
        id: PromptId,
        cue: Option<Cue>,
    },
    /// To the prompt before it. With none, as in version 1, it goes to whichever prompt comes.
    Answer(SavedAnswer),
}

/// Which of a choice's [cues](crate::story::Landmark::cues) was heard last, and how many it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cue {
    pub words: Digest,
    pub of: usize,
}

/// Random numbers that were drawn one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Draws {
    /// The landmark that drew them, or `None` if they are for any that asks.
    pub by: Option<usize>,
    /// The first one's position in the seed's sequence.
    pub first: u64,
    pub count: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PromptId {
    pub kind: PromptKind,
    pub group: Group,
    /// Which choice or statement of the group. Other prompts list the group's members as options.
    pub member: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SavedAnswer {
    pub pick: Pick,
    /// The point by which the option was picked, if it was typed or clicked.
    pub point: Option<(i32, i32)>,
    /// Milliseconds at the prompt that counted against the timer.
    pub waited: u32,
}

/// An option's identity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pick {
    Command(Command),
    /// The `nth`, from 0, `of` the buttons that play this frame.
    Button {
        label: String,
        frame: String,
        nth: usize,
        of: usize,
    },
    Item(ItemKind, String),
    Emotion(String),
    /// A member of the prompt's group; `None` if it is no longer in the game. The label is for people.
    Member(Option<usize>, String),
    /// The one spot of a `SelectSpot`.
    Spot,
    /// Any point, given beside it.
    Anywhere,
    /// The option with this label, after `earlier` others that have the same.
    Label {
        label: String,
        earlier: usize,
    },
    /// Read as the plain player reads a line.
    Typed(String),
}

impl SavedAnswer {
    /// For messages.
    pub fn label(&self) -> String {
        match (&self.pick, self.point) {
            (_, Some((x, y))) => format!("{x},{y}"),
            (Pick::Command(command), _) => command.label().to_owned(),
            (Pick::Spot | Pick::Anywhere, _) => "the spot".to_owned(),
            (
                Pick::Button { label, .. }
                | Pick::Label { label, .. }
                | Pick::Item(_, label)
                | Pick::Emotion(label)
                | Pick::Member(_, label)
                | Pick::Typed(label),
                _,
            ) => shortened(label),
        }
    }
}

impl Entry {
    /// The group whose outline it takes to understand this entry.
    pub fn group(&self) -> Option<Group> {
        match self {
            Entry::Draws(Draws { by: Some(_), .. }) => Some(GroupKind::Draws.with("")),
            Entry::Prompt { id, .. } if id.group.kind != GroupKind::Investigation => Some(id.group.clone()),
            _ => None,
        }
    }
}

impl Save {
    pub fn answers(&self) -> impl DoubleEndedIterator<Item = &SavedAnswer> {
        answers(&self.entries)
    }

    /// Whether this play has all the answers of `other`, and so could replace it with nothing lost.
    pub fn continues(&self, other: &Save) -> bool {
        let mut own = self.answers();
        self.seed == other.seed && other.answers().all(|answer| own.next() == Some(answer))
    }
}

pub(super) fn answers(entries: &[Entry]) -> impl DoubleEndedIterator<Item = &SavedAnswer> {
    entries.iter().filter_map(|entry| if let Entry::Answer(answer) = entry { Some(answer) } else { None })
}
