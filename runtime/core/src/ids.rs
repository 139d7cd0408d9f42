//! How the parts of a program refer to one another: indexes, source lines, and kinds of ID.

use serde::{Deserialize, Serialize};

macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("the limit on source size keeps tables small"))
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indexes! {
    /// An index into a story's variables.
    Slot
    /// An index into a story's actions.
    ActionId
    /// An index into a story's containers.
    ContainerId
    /// An index into a story's definitions.
    DefinitionId
    /// A function of the program's code, which the rules ask for but never call.
    FunctionId
}

/// A line of source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Site {
    /// An index into a story's files.
    pub file: u32,
    /// From 1.
    pub line: u32,
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum ItemKind {
    Evidence,
    Profile,
}

impl ItemKind {
    /// The kind that a `mode` parameter asks for; `None` if either will do.
    pub fn of_mode(mode: i32) -> Option<ItemKind> {
        match mode {
            1 => Some(ItemKind::Evidence),
            2 => Some(ItemKind::Profile),
            _ => None,
        }
    }
}
