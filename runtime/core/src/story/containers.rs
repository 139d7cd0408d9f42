//! Frames and the three kinds of sequence, as data. Each slot that holds code is a function.

use serde::{Deserialize, Serialize};

use crate::ids::{ActionId, ContainerId, ContainerKind, FunctionId, ItemKind, Site};
use crate::instructions::Arg;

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

/// The code of a sequence's slot; `None` if it is missing or malformed, and so does nothing.
pub type Handler = Option<FunctionId>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Testimony {
    /// A Number: 1 if pressing every statement ends it.
    pub mode: Arg,
    pub statements: Vec<Statement>,
    /// `SCO`.
    pub after_last: Handler,
    /// `SEV` or `SMF`.
    pub on_miss: Handler,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Statement {
    pub say: Handler,
    pub press: Handler,
    pub weakness: Option<Weakness>,
}

/// What can be held against a statement.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Weakness {
    /// A `PickEvidence` action, of either form, which the sequence reads rather than runs.
    Evidence(ActionId),
    Emotion {
        emotion: Arg,
        found: Handler,
    },
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Investigation {
    pub first_entrance: Handler,
    pub second_entrance: Handler,
    /// Whether each section has any entry, and so a place in the menu.
    pub can_examine: bool,
    pub can_present: bool,
    pub topics: Vec<Topic>,
    pub moves: Vec<Move>,
    pub reactions: Vec<Reaction>,
    pub default_evidence: Handler,
    pub default_profile: Handler,
    pub points: Vec<Point>,
    pub point_default: Handler,
    pub all_examined: Handler,
    pub already_examined: Handler,
}

/// The two slots of something that plays differently the first time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FirstAndLater {
    pub first: Handler,
    pub later: Handler,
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
    pub slot: Handler,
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
