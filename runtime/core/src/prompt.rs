//! A question to the player, and its answer. The rules say what is being asked and what each option
//! is; the words for those are in [`labels`](crate::labels), for players.

use std::borrow::Cow;

use crate::event::Item;
use crate::ids::{ActionId, DefinitionId, Site};

/// Gives each variant a name, which JSON and saves use, and which therefore never changes.
macro_rules! named {
    ($(#[$doc:meta])* pub enum $kind:ident { $($(#[$variant_doc:meta])* $variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $kind { $($(#[$variant_doc])* $variant),* }

        impl $kind {
            pub const ALL: &[$kind] = &[$($kind::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $($kind::$variant => $name),* }
            }
        }
    };
}

#[derive(Debug)]
pub struct Prompt<'a> {
    pub site: Site,
    pub kind: PromptKind,
    pub subject: Subject<'a>,
    pub options: Vec<PromptOption<'a>>,
}

named! {
    pub enum PromptKind {
        Choose "choose",
        Present "present",
        Point "point",
        /// A statement of a cross-examination or mood matrix.
        Statement "statement",
        Emotion "emotion",
        /// An investigation's main menu.
        Investigation "investigation",
        Examine "examine",
        Move "move",
        Talk "talk",
        Chapter "chapter",
        /// Any line of text, with no title, options or echo. The end of input answers it with "".
        Line "line",
    }
}

impl PromptKind {
    /// Whether any `X,Y` is an answer too.
    pub fn takes_point(self) -> bool {
        matches!(self, PromptKind::Point | PromptKind::Examine)
    }
}

/// The part of the story that asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject<'a> {
    Action(ActionId),
    /// `index` counts from 0 in written order, hidden statements too.
    Statement {
        testimony: DefinitionId,
        index: usize,
    },
    Investigation {
        definition: DefinitionId,
        id: &'a str,
    },
    Chapters,
}

/// Each `index` counts from 0 in written order, hidden entries too.
#[derive(Clone, Debug)]
pub enum PromptOption<'a> {
    Command(Command),
    Button { label: Cow<'a, str>, frame: Cow<'a, str> },
    Item(Item<'a>),
    Emotion(&'static str),
    Topic { index: usize, label: Cow<'a, str>, seen: bool },
    Move { index: usize, label: Cow<'a, str> },
    Spot { index: usize, spot: Spot, seen: bool },
    Chapter { index: usize, name: &'a str },
}

named! {
    /// An option that the game offers by itself.
    pub enum Command {
        Next "next",
        Back "back",
        Press "press",
        Present "present",
        Pinpoint "pinpoint",
        Examine "examine",
        Move "move",
        Talk "talk",
        Elsewhere "elsewhere",
        Nothing "nothing",
        Cancel "cancel",
        Quit "quit",
    }
}

impl From<Command> for PromptOption<'_> {
    fn from(command: Command) -> Self {
        PromptOption::Command(command)
    }
}

/// A square on the screen.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
    pub offset: i32,
}

impl Spot {
    pub fn contains(self, x: i32, y: i32) -> bool {
        i64::from(self.x.abs_diff(x).max(self.y.abs_diff(y))) <= self.offset.into()
    }
}

impl Prompt<'_> {
    /// Whether an answer is one that it can be given.
    pub fn takes(&self, answer: &Answer) -> bool {
        match answer {
            Answer::Option(index) => *index < self.options.len(),
            Answer::Point(..) => self.kind.takes_point(),
            Answer::Line(_) => self.kind == PromptKind::Line,
        }
    }

    /// The index of a command among the options.
    pub fn find(&self, command: Command) -> Option<usize> {
        self.options
            .iter()
            .position(|option| matches!(option, PromptOption::Command(found) if *found == command))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// An index into [`Prompt::options`].
    Option(usize),
    Point(i32, i32),
    Line(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    pub answer: Answer,
    /// Milliseconds spent at the prompt that count against the game's timer.
    pub waited: u32,
}
