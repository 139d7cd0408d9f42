//! What the rules tell a player to show.

use std::borrow::Cow;
use std::ops::Range;

use crate::ending::Ending;
use crate::instructions::Op;
use crate::speech::Piece;
use crate::story::{ActionId, ItemKind, Site};
use crate::value::Value;
use crate::variables::Variables;

/// What the rules need from the world around them.
pub trait Host {
    /// Fails only with [`Ending::Left`], once nothing more can be shown.
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending>;

    /// An offer to show actions straight from the story, with no events. The host takes as many as it
    /// likes from the start of `run`, of those that [only show](crate::story::ActionKind::only_shows),
    /// and says how many.
    fn show_run(&mut self, _run: Range<ActionId>, _values: &[Value]) -> Result<u32, Ending> {
        Ok(0)
    }

    /// A random number for this action, below `bound`, which is at least 1.
    fn draw(&mut self, action: ActionId, bound: u64) -> u64;
}

#[derive(Debug)]
pub enum Event<'a> {
    Speech(Speech<'a>),
    /// One argument for each of the instruction's parameters; for `LoadScene`, any number.
    Stage {
        op: Op,
        args: &'a [Given<'a>],
    },
    Break,
    /// Milliseconds.
    Pause(u32),
    Notice(Notice<'a>),
    /// How the time left is to be shown; `None` for a timer that has no frame.
    TimerSet {
        format: Option<&'a str>,
    },
}

/// An argument, read and converted to its parameter's type.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Given<'a> {
    #[default]
    Absent,
    Text(Cow<'a, str>),
    Number(i32),
    Boolean(bool),
}

#[derive(Debug)]
pub struct Speech<'a> {
    pub action: ActionId,
    pub site: Site,
    /// Empty for narration.
    pub speaker: &'a str,
    pub pieces: &'a [Piece],
    /// What [`Piece::Insert`] indexes. Show one with [`Value::spoken`].
    pub values: &'a [Value],
    pub manner: &'a Manner<'a>,
}

#[derive(Debug)]
pub struct Manner<'a> {
    pub still: bool,
    pub typewriter: bool,
    pub keep: bool,
    pub silent: bool,
    pub position: Cow<'a, str>,
}

impl Manner<'_> {
    pub const USUAL: Manner<'static> = Manner {
        still: false,
        typewriter: false,
        keep: false,
        silent: false,
        position: Cow::Borrowed("Center"),
    };
}

#[derive(Clone, Copy, Debug)]
pub enum Notice<'a> {
    Added(Item<'a>),
    Removed(Item<'a>),
    Health(i32),
    Psyche(i32),
    Badges(i32),
    GameOver,
}

/// An item of the court record.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: ItemKind,
    /// As the script spells it.
    pub name: &'a str,
    /// As players see it, in notices and prompts.
    pub display: &'a str,
    pub description: Option<&'a str>,
}

/// What a player may show beside a prompt.
#[derive(Debug)]
pub struct Status<'a> {
    pub health: i32,
    pub psyche: i32,
    pub badges: i32,
    /// Evidence, then profiles.
    pub record: Vec<Item<'a>>,
    /// Milliseconds left, if the timer is running.
    pub timer: Option<u32>,
    /// In a testimony: the place of its statement among the visible ones, from 1, and their count.
    pub statement: Option<[usize; 2]>,
    pub variables: &'a Variables,
}
