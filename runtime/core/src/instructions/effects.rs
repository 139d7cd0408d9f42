//! What an instruction may do to a game, for the parts that reason about it without running it.

use crate::ids::ContainerKind;

/// The frame that plays at a game over, if it is bound.
pub const GAME_OVER_FRAME: &str = "GameOver";
const PSYCHE_OVER_FRAME: &str = "PsycheOver";
/// The frames that the game plays by itself, though no parameter names them.
pub const SPECIAL_FRAMES: [&str; 2] = [GAME_OVER_FRAME, PSYCHE_OVER_FRAME];

/// What the one-parameter `PickEvidence` sets: two Strings and a Boolean, or all Undefined.
pub const SELECTED_RECORD_VARIABLES: [&str; 3] =
    ["Sys_SelectedRecord", "Sys_SelectedRecordDisplay", "Sys_SelectedRecordIsEvidence"];

/// What `SelectSpot` sets when it has no spot: two Numbers.
pub const SELECTED_POINT_VARIABLES: [&str; 2] = ["Sys_SelectedPointX", "Sys_SelectedPointY"];

/// The parameters that an effect acts on are found by their roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Prompts, and then plays the frame for the answer.
    Asks(Question),
    /// Plays the container that it names.
    PlaysNow,
    /// Ends the sequence that it names or, if it names none, those of this kind under way.
    Finishes(ContainerKind),
    /// Advances the timer, whose frame may then play.
    TakesTime,
    StartsTimer,
    StopsTimer,
    /// A negative amount does the opposite, so both of these may empty the bar.
    Raises(Bar),
    Lowers(Bar),
    LosesGame,
    AddsItem,
    RemovesItem,
    Hides(List),
    Reveals(List),
    MakesTasks,
    /// May play the frame of its task list.
    FinishesTask,
    UnlocksChapter,
    LocksChapter,
    /// Gives the variable that it names a random value.
    Randomises,
}

impl Effect {
    /// Whether it may prompt, play something or end the game. `timed` says whether the story ever
    /// sets a timer that has a frame.
    pub fn may_play(self, timed: bool) -> bool {
        use Effect::*;
        match self {
            Asks(_) | PlaysNow | Raises(_) | Lowers(_) | LosesGame | FinishesTask => true,
            TakesTime | StartsTimer => timed,
            Finishes(_) | StopsTimer | AddsItem | RemovesItem | Hides(_) | Reveals(_) | MakesTasks
            | UnlocksChapter | LocksChapter | Randomises => false,
        }
    }

    /// Which of [`SPECIAL_FRAMES`] it may play.
    pub fn special_frame(self) -> Option<&'static str> {
        match self {
            Effect::Raises(bar) | Effect::Lowers(bar) => Some(bar.frame_at_zero()),
            Effect::LosesGame => Some(GAME_OVER_FRAME),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Button,
    Item,
    Point,
}

impl Question {
    pub const ALL: [Question; 3] = [Question::Button, Question::Item, Question::Point];

    /// The variables that take the answer, when the instruction has no right answer of its own.
    pub fn variables(self) -> &'static [&'static str] {
        match self {
            Question::Button => &[],
            Question::Item => &SELECTED_RECORD_VARIABLES,
            Question::Point => &SELECTED_POINT_VARIABLES,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bar {
    Health,
    Psyche,
    Badges,
}

impl Bar {
    pub fn loses_at_zero(self) -> bool {
        self != Bar::Psyche
    }

    pub fn frame_at_zero(self) -> &'static str {
        if self.loses_at_zero() { GAME_OVER_FRAME } else { PSYCHE_OVER_FRAME }
    }
}

/// The entries of a sequence that can be hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum List {
    Statements,
    MoodStatements,
    Topics,
    Moves,
}

impl List {
    pub fn container(self) -> ContainerKind {
        match self {
            List::Statements => ContainerKind::CrossExamination,
            List::MoodStatements => ContainerKind::MoodMatrix,
            List::Topics | List::Moves => ContainerKind::Investigation,
        }
    }

    /// The number by which a script means the first entry.
    pub fn first_index(self) -> i32 {
        i32::from(matches!(self, List::Topics | List::Moves))
    }
}
