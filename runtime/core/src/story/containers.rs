//! Frames and the three kinds of sequence, as data. Each slot that holds code is a function.

use serde::{Deserialize, Serialize};

use super::{ActionId, Arg, ContainerId, FunctionId, ItemKind, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum ContainerKind {
    Frame,
    CrossExamination,
    MoodMatrix,
    Investigation,
}

impl ContainerKind {
    pub fn noun(self) -> &'static str {
        match self {
            ContainerKind::Frame => "frame",
            ContainerKind::CrossExamination => "cross-examination",
            ContainerKind::MoodMatrix => "mood matrix",
            ContainerKind::Investigation => "investigation",
        }
    }
}

/// An ID that some definition has. No two in a story are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Container {
    pub kind: ContainerKind,
    pub id: Box<str>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub container: ContainerId,
    pub site: Site,
    pub body: Body,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Body {
    Frame(FunctionId),
    /// A cross-examination or a mood matrix.
    Testimony(Box<Testimony>),
    Investigation(Box<Investigation>),
}

/// A slot's code; `None` if it is missing or malformed, and so does nothing.
pub type Code = Option<FunctionId>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Testimony {
    /// A Number: 1 if pressing every statement ends it.
    pub mode: Arg,
    pub statements: Vec<Statement>,
    /// `SCO`.
    pub after_last: Code,
    /// `SEV` or `SMF`.
    pub on_miss: Code,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Statement {
    pub say: Code,
    pub press: Code,
    pub weakness: Option<Weakness>,
}

/// What can be held against a statement.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Weakness {
    /// A `PickEvidence` action, of either form, which the sequence reads rather than runs.
    Evidence(ActionId),
    Emotion {
        emotion: Arg,
        found: Code,
    },
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Investigation {
    pub first_entrance: Code,
    pub second_entrance: Code,
    /// Whether each section has any entry, and so a place in the menu.
    pub can_examine: bool,
    pub can_present: bool,
    pub topics: Vec<Topic>,
    pub moves: Vec<Move>,
    pub reactions: Vec<Reaction>,
    pub default_evidence: Code,
    pub default_profile: Code,
    pub points: Vec<Point>,
    pub point_default: Code,
    pub all_examined: Code,
    pub already_examined: Code,
}

/// The two slots of something that plays differently the first time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FirstAndLater {
    pub first: Code,
    pub later: Code,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Topic {
    pub label: Arg,
    pub slots: FirstAndLater,
    pub starts_hidden: Arg,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Move {
    pub label: Arg,
    pub slot: Code,
    pub starts_hidden: Arg,
}

/// An `Evidence` or `Profile` entry.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reaction {
    pub kind: ItemKind,
    pub name: Arg,
    pub slots: FirstAndLater,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    pub x: Arg,
    pub y: Arg,
    pub offset: Arg,
    pub slots: FirstAndLater,
}

impl Body {
    /// Every slot that this definition may run.
    pub fn functions(&self) -> Vec<FunctionId> {
        let mut slots = Vec::new();
        match self {
            Body::Frame(function) => slots.push(Some(*function)),
            Body::Testimony(testimony) => {
                slots.extend([testimony.after_last, testimony.on_miss]);
                for statement in &testimony.statements {
                    slots.extend([statement.say, statement.press]);
                    if let Some(Weakness::Emotion { found, .. }) = statement.weakness {
                        slots.push(found);
                    }
                }
            }
            Body::Investigation(room) => {
                slots.extend([
                    room.first_entrance,
                    room.second_entrance,
                    room.default_evidence,
                    room.default_profile,
                    room.point_default,
                    room.all_examined,
                    room.already_examined,
                ]);
                slots.extend(room.moves.iter().map(|entry| entry.slot));
                let pairs = (room.topics.iter().map(|topic| topic.slots))
                    .chain(room.reactions.iter().map(|reaction| reaction.slots))
                    .chain(room.points.iter().map(|point| point.slots));
                slots.extend(pairs.flat_map(|pair| [pair.first, pair.later]));
            }
        }
        slots.into_iter().flatten().collect()
    }
}
