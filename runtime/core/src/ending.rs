//! The ways in which play stops.

use std::fmt;

use crate::ids::{ContainerKind, Site};
use crate::value::TextError;
use crate::wording::shortened;

/// How deep plays may nest. Only those that can lead back to their own frame count, and not when
/// they come last in it.
pub const MAX_DEPTH: u32 = 250_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// The script reached its end.
    Finished,
    GameOver,
    Error(Box<RunError>),
    /// Input ended at a prompt.
    InputEnded,
    /// The player left, or can no longer be written to; it knows which.
    Left,
    /// The player wants the game from its start, to load a save or undo an answer.
    Restart,
}

impl Ending {
    /// Whether the script brought it about, by ending or by a game over.
    pub fn is_end_of_game(&self) -> bool {
        matches!(self, Ending::Finished | Ending::GameOver)
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Ending::Finished | Ending::GameOver | Ending::Left | Ending::Restart => 0,
            Ending::Error(_) => 1,
            Ending::InputEnded => 3,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RunError {
    pub site: Site,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    Unbound {
        kind: ContainerKind,
        id: String,
    },
    NothingToDo {
        investigation: String,
    },
    TooDeep,
    StringTooLong,
    OutOfMemory,
    /// An error of the language's own, worded by its front end.
    Raised(String),
}

impl Fault {
    pub fn at(self, site: Site) -> Ending {
        Ending::Error(Box::new(RunError { site, fault: self }))
    }

    /// How the author might fix it.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Fault::Unbound { .. } => Some(
                "check the spelling and letter case; a definition inside a block counts only once play has run past it",
            ),
            Fault::NothingToDo { .. } => Some(
                "give it an entry under Examining, Moving, Talking or Presenting, or finish it in an entrance",
            ),
            Fault::TooDeep => Some(
                "look for something that plays itself without end; a play that comes last in its frame has no limit",
            ),
            Fault::StringTooLong | Fault::OutOfMemory => {
                Some("look for a loop that keeps making a string longer")
            }
            Fault::Raised(_) => None,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Unbound { kind, id } => {
                write!(f, "there is no {} \"{}\" to play", kind.noun(), id)
            }
            Fault::NothingToDo { investigation } => {
                write!(f, "investigation \"{}\" leaves the player nothing to do", shortened(investigation))
            }
            Fault::TooDeep => write!(f, "plays are nested too deeply: the limit is a depth of {MAX_DEPTH}"),
            Fault::StringTooLong => {
                write!(
                    f,
                    "this string would be too long: the limit is {} MiB",
                    crate::value::MAX_TEXT_BYTES >> 20
                )
            }
            Fault::OutOfMemory => f.write_str("there is no memory left for this string"),
            Fault::Raised(message) => f.write_str(message),
        }
    }
}

impl From<TextError> for Fault {
    fn from(error: TextError) -> Fault {
        match error {
            TextError::TooLong => Fault::StringTooLong,
            TextError::OutOfMemory => Fault::OutOfMemory,
        }
    }
}
