//! Everything about a game in play that is not a variable or a call stack.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::story::{ActionId, ContainerId, DefinitionId, FunctionId, ItemKind, Site, Story};

/// Where health and psyche start, and the most they can be.
pub const FULL_BAR: i32 = 100;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Game {
    /// An index into [`Story::chapters`].
    pub chapter: usize,
    pub unlocked: BTreeSet<usize>,
    /// Bindings that differ from those that the chapter starts with.
    pub rebound: BTreeMap<ContainerId, DefinitionId>,
    /// Evidence, then profiles, each in the order added.
    pub record: Vec<Held>,
    pub health: i32,
    pub psyche: i32,
    pub badges: i32,
    pub task_lists: BTreeMap<Rc<str>, TaskList>,
    pub timer: Option<Timer>,
    pub marks: BTreeMap<Mark, bool>,
    /// The open investigations, the current one last.
    pub rooms: Vec<Room>,
    /// What is waiting for a function to return or for an answer, innermost last.
    pub activities: Vec<Activity>,
    pub game_over: GameOverPhase,
}

impl Game {
    pub fn new(story: &Story) -> Game {
        Game::at_chapter(story, 0, BTreeSet::from([0]))
    }

    pub fn at_chapter(story: &Story, chapter: usize, unlocked: BTreeSet<usize>) -> Game {
        let start = &story.chapters[chapter];
        let record = start
            .record_by_kind()
            .map(|(kind, name)| Held { kind: *kind, name: Rc::from(&**name) })
            .collect();
        Game {
            chapter,
            unlocked,
            rebound: BTreeMap::new(),
            record,
            health: FULL_BAR,
            psyche: FULL_BAR,
            badges: start.badges,
            task_lists: BTreeMap::new(),
            timer: None,
            marks: BTreeMap::new(),
            rooms: Vec::new(),
            activities: Vec::new(),
            game_over: GameOverPhase::NotOver,
        }
    }

    pub(super) fn mark(&self, container: ContainerId, kind: MarkKind, index: usize) -> Option<bool> {
        self.marks.get(&Mark { container, kind, index }).copied()
    }

    /// Sets a mark, and says whether that is the first time.
    pub(super) fn first_time(&mut self, container: ContainerId, kind: MarkKind, index: usize) -> bool {
        self.marks.insert(Mark { container, kind, index }, true).is_none()
    }
}

/// What the caller must do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    /// The action is over.
    Done,
    /// Run this function, then call [`Turn::resume`].
    Call(FunctionId),
    /// Run this function; the action is over when it returns.
    Finally(FunctionId),
    /// Show [`View::prompt`], then call [`Turn::answer`].
    Ask,
}

/// An item in the court record.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Held {
    pub kind: ItemKind,
    pub name: Rc<str>,
}

/// A list with a task still open.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TaskList {
    pub count: i32,
    pub finished: BTreeSet<i32>,
    pub frame: Rc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Timer {
    /// Milliseconds.
    pub left: u32,
    pub frame: Option<ContainerId>,
}

/// A lasting fact about one entry of a sequence. `index` counts from 0 in written order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Mark {
    pub container: ContainerId,
    pub kind: MarkKind,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum MarkKind {
    /// Present only while true.
    StatementHidden,
    /// These two override the entry's "starts hidden".
    TopicHidden,
    MoveHidden,
    Entered,
    TopicSeen,
    PointSeen,
    ReactionSeen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Room {
    pub container: ContainerId,
    /// Played since it was last entered.
    pub anew: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum GameOverPhase {
    NotOver,
    /// A game over waits until no more than `depth` activities are left, or for a prompt.
    Pending {
        depth: usize,
    },
    /// Frame `GameOver` is playing.
    Playing,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Activity {
    /// A single instruction's prompt.
    Question(ActionId),
    Testimony(TestimonyState),
    Visit(Visit),
    ChapterMenu(Site),
    GameOver,
    /// The timer's frame is playing, and this step comes after it.
    Interrupted(Step),
}

/// A cross-examination or mood matrix under way.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TestimonyState {
    pub definition: DefinitionId,
    /// The current statement.
    pub at: usize,
    /// The statements pressed so far, kept only if pressing them all ends it.
    pub pressed: Option<BTreeSet<usize>>,
    pub finished: bool,
    pub phase: TestimonyPhase,
}

/// What a testimony does once its slot has returned, or what it is asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TestimonyPhase {
    First,
    Next,
    Repeat,
    Pressed,
    End,
    AskStatement,
    /// For an item of the record, or an emotion.
    AskChallenge,
}

/// The loop that runs the open investigations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Visit {
    /// The investigation last entered.
    pub here: ContainerId,
    pub phase: VisitPhase,
}

/// What a visit does once its slot has returned, or what it is asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum VisitPhase {
    /// Enters the current investigation if that has changed, or else shows its menu.
    Continue,
    SecondEntrance,
    AllExamined,
    /// Offers the points, unless `AlreadyExamined` left the room.
    Examine,
    AskMenu,
    AskSubmenu(Submenu),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Submenu {
    Examine,
    Move,
    Talk,
    Present,
}
