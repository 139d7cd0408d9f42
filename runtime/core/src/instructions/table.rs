//! The table. A row is a name, its aliases, its parameters and, for a game instruction, its effects.
//!
//! A parameter is `name: Type`, then `(default)`, `(?)` if it is optional or `(..)` if it repeats,
//! then `as` and its role, unless that is `Setting`.

use serde::{Deserialize, Serialize};

use super::arguments::{Arg, TextArg};
use super::effects::Bar::*;
use super::effects::Effect::*;
use super::effects::List::*;
use super::effects::Question;
use super::parameters::AssetKind::*;
use super::parameters::ParameterRole::*;
use super::parameters::Trigger::*;
use super::parameters::{Parameter, ParameterType, Presence, Preset};
use super::row::{Instruction, Kind};
use crate::ids::ContainerKind::*;
use crate::ids::ItemKind::*;
use crate::value::Value;

macro_rules! parameter {
    (@presence $ty:ident) => { Presence::Required };
    (@presence $ty:ident ?) => { Presence::Optional };
    (@presence $ty:ident ..) => { Presence::Repeated };
    (@presence $ty:ident $default:literal) => { Presence::Default(Preset::$ty($default)) };
    ($name:ident $ty:ident [$($presence:tt)?] $($role:expr)?) => {
        Parameter {
            name: stringify!($name),
            ty: ParameterType::$ty,
            presence: parameter!(@presence $ty $($presence)?),
            role: [$($role,)? Setting][0],
        }
    };
}

/// The Rust type in which a rule gets an argument, and how the argument is read as that.
macro_rules! typed {
    ($s:lifetime Text $($presence:tt)?) => { TextArg<$s> };
    ($s:lifetime Number ?) => { Option<i32> };
    ($s:lifetime Number $($default:literal)?) => { i32 };
    ($s:lifetime Boolean ?) => { Option<bool> };
    ($s:lifetime Boolean $($default:literal)?) => { bool };
    ($arg:ident $values:ident Text $($presence:tt)?) => { TextArg($arg) };
    ($arg:ident $values:ident Number ?) => { $arg.number($values) };
    ($arg:ident $values:ident Number $($default:literal)?) => { $arg.number($values).unwrap_or(0) };
    ($arg:ident $values:ident Boolean ?) => { $arg.boolean($values) };
    ($arg:ident $values:ident Boolean $($default:literal)?) => { $arg.boolean($values).unwrap_or(false) };
}

macro_rules! table {
    (
        game {$(
            $game:ident $aliases:tt ($($field:ident: $ty:ident $(($presence:tt))? $(as $role:expr)?),* $(,)?)
                => $effects:tt
        )*}
        stage {$(
            $stage:ident $stage_aliases:tt
                ($($name:ident: $stage_ty:ident $(($stage_presence:tt))? $(as $stage_role:expr)?),* $(,)?)
        )*}
    ) => {
        /// Names a row of [`INSTRUCTIONS`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Op { $($game,)* $($stage,)* }

        impl Op {
            const IN_TABLE_ORDER: &[Op] = &[$(Op::$game,)* $(Op::$stage,)*];
        }

        pub static INSTRUCTIONS: &[Instruction] = &[
            $(Instruction {
                name: stringify!($game),
                aliases: &$aliases,
                kind: Kind::Game,
                parameters: &[$(parameter!($field $ty [$($presence)?] $($role)?)),*],
                effects: &$effects,
            },)*
            $(Instruction {
                name: stringify!($stage),
                aliases: &$stage_aliases,
                kind: Kind::Stage,
                parameters: &[$(parameter!($name $stage_ty [$($stage_presence)?] $($stage_role)?)),*],
                effects: &[],
            },)*
        ];

        /// A game instruction's arguments, by name and with their types, as its rule takes them.
        #[derive(Clone, Copy, Debug)]
        pub enum Arguments<'s> {
            $($game { $($field: typed!('s $ty $($presence)?)),* },)*
            /// Any stage instruction, whose arguments go to the player as they are.
            Stage,
        }

        impl<'s> Arguments<'s> {
            /// A variable that does not [fit](Instruction::fits) its parameter reads as 0 or false.
            #[inline(always)]
            pub fn read(op: Op, args: &'s [Arg], values: &[Value]) -> Arguments<'s> {
                match op {
                    $(Op::$game => {
                        let [$($field),*] = args else { unreachable!("each parameter has one argument") };
                        Arguments::$game { $($field: typed!($field values $ty $($presence)?)),* }
                    })*
                    $(Op::$stage)|* => Arguments::Stage,
                }
            }
        }
    };
}

impl Op {
    pub fn describe(self) -> &'static Instruction {
        &INSTRUCTIONS[self as usize]
    }

    /// Whether the original engine takes its name alone, as in `Break;`.
    pub fn may_drop_brackets(self) -> bool {
        self.describe().parameters.is_empty() || matches!(self, Op::HideTextBox | Op::BreakLock)
    }

    /// Every instruction, sorted by name.
    pub fn all() -> Vec<Op> {
        let mut all = Op::IN_TABLE_ORDER.to_vec();
        all.sort_unstable_by_key(|op| op.describe().name);
        all
    }
}

table! {
    game {
        AddBadges ["Add"] (amount: Number(1) as Amount) => [Raises(Badges)]
        Break [] () => []
        ButtonChoice ["BC"] (
            label1: Text(?) as Label, label2: Text(?) as Label, label3: Text(?) as Label,
            label4: Text(?) as Label,
            frame1: Text(?) as Plays(Frame, Picked("label1")),
            frame2: Text(?) as Plays(Frame, Picked("label2")),
            frame3: Text(?) as Plays(Frame, Picked("label3")),
            frame4: Text(?) as Plays(Frame, Picked("label4")),
        ) => [Asks(Question::Button)]
        DecreaseHealth ["Damage"] (amount: Number(0) as Amount) => [Lowers(Health)]
        DestroyBadges [] (amount: Number(1) as Amount) => [Lowers(Badges)]
        DisplayText ["DT"] (
            speaker: Text(?) as Speaker, speech: Text as Speech, still: Boolean(false),
            typewriter: Boolean(false), keep: Boolean(false), silent: Boolean(false),
            position: Text("Center") as Position,
        ) => [TakesTime]
        FinishAllInvestigation [] () => [Finishes(Investigation)]
        FinishCrossExam ["FinCE"] () => [Finishes(CrossExamination)]
        FinishInvestigation ["FinINV"] (id: Text as Names(Investigation)) => [Finishes(Investigation)]
        FinishMoodMatrix ["FinMM", "EndMoodMatrix"] () => [Finishes(MoodMatrix)]
        FinishTask [] (list: Text as TaskList, index: Number as TaskIndex) => [FinishesTask]
        GameOver [] () => [LosesGame]
        GenerateRandom ["RNG"] (
            variable: Text as VariableName, first: Number(0), second: Number(?),
        ) => [Randomises]
        HideMoodStatement [] (
            id: Text as Names(MoodMatrix), index: Number as Index(MoodStatements),
        ) => [Hides(MoodStatements)]
        HideMove [] (id: Text as Names(Investigation), index: Number as Index(Moves)) => [Hides(Moves)]
        HideProfile ["HP"] (name: Text as Item(Some(Profile))) => [RemovesItem]
        HideRecord ["HR"] (name: Text as Item(Some(Evidence))) => [RemovesItem]
        HideStatement [] (
            id: Text as Names(CrossExamination), index: Number as Index(Statements),
        ) => [Hides(Statements)]
        HideTopic [] (id: Text as Names(Investigation), index: Number as Index(Topics)) => [Hides(Topics)]
        IncreaseHealth ["Heal"] (amount: Number as Amount) => [Raises(Health)]
        LockChapter [] (chapter: Number as Chapter) => [LocksChapter]
        MakeTaskList [] (
            list: Text as TaskList, count: Number(1) as TaskCount,
            frame: Text as Plays(Frame, TasksDone),
        ) => [MakesTasks]
        Pause [] (duration: Number(10)) => [TakesTime]
        PickEvidence ["PE"] (
            name: Text(?) as Item(None), mode: Number(0) as ItemMode,
            right: Text(?) as Plays(Frame, Picked("name")), wrong: Text(?) as Plays(Frame, Outcome("wrong")),
        ) => [Asks(Question::Item)]
        PlayCrossExam ["CE"] (id: Text as Plays(CrossExamination, Now)) => [PlaysNow]
        PlayFrame ["Frame"] (id: Text(..) as Plays(Frame, Now)) => [PlaysNow]
        PlayInvestigation ["INV"] (id: Text as Plays(Investigation, Now)) => [PlaysNow]
        PlayMoodMatrix ["PlayMM"] (id: Text as Plays(MoodMatrix, Now)) => [PlaysNow]
        PsycheDamage ["PsyD"] (amount: Number as Amount) => [Lowers(Psyche)]
        PsycheHeal ["PsyH"] (amount: Number as Amount) => [Raises(Psyche)]
        RevealMoodStatement [] (
            id: Text as Names(MoodMatrix), index: Number as Index(MoodStatements),
        ) => [Reveals(MoodStatements)]
        RevealMove [] (id: Text as Names(Investigation), index: Number as Index(Moves)) => [Reveals(Moves)]
        RevealProfile ["RP"] (name: Text as Item(Some(Profile))) => [AddsItem]
        RevealRecord ["RR"] (name: Text as Item(Some(Evidence))) => [AddsItem]
        RevealStatement [] (
            id: Text as Names(CrossExamination), index: Number as Index(Statements),
        ) => [Reveals(Statements)]
        RevealTopic [] (id: Text as Names(Investigation), index: Number as Index(Topics)) => [Reveals(Topics)]
        SelectSpot ["Spot"] (
            x: Number(?) as Coordinate, y: Number(?) as Coordinate, offset: Number(?) as Coordinate,
            right: Text(?) as Plays(Frame, Outcome("the spot")),
            wrong: Text(?) as Plays(Frame, Outcome("elsewhere")),
        ) => [Asks(Question::Point)]
        SetTimer ["Tmr"] (
            duration: Number(60000), format: Text("SS"),
            frame: Text(?) as Plays(Frame, TimeUp),
        ) => [StartsTimer]
        StartInvestigation [] (id: Text as Plays(Investigation, Now)) => [PlaysNow]
        StopTimer ["StpTmr"] () => [StopsTimer]
        UnlockChapter ["UC"] (chapter: Number as Chapter) => [UnlocksChapter]
    }
    stage {
        BreakLock [] (all: Boolean(false))
        ChangeTextBox ["CTB"] (name: Text(?) as Asset(TextBox))
        ClearPopup ["CP"] ()
        DisplayBadgeHealth ["DBH"] (slide: Boolean(false))
        DisplayEvidence ["DE"] (name: Text as Item(None), mode: Number(1) as ItemMode)
        DisplayHealth ["DH"] (slide: Boolean(false))
        DisplayPopup ["DP"] (name: Text as Asset(Popup), loop: Boolean(false))
        DisplayPopupWait ["DPW"] (name: Text as Asset(Popup))
        FadeInBackground ["FinBg"] (duration: Number(1000))
        FadeInCharacter ["FinChar"] (duration: Number(1000), position: Text("Center") as Position)
        FadeInForeground ["FinFront"] (duration: Number(1000))
        FadeInMusic ["FinM"] (duration: Number(1000))
        FadeInScene ["FinScene"] (duration: Number(1000))
        FadeOutBackground ["FoutBg"] (duration: Number(1000))
        FadeOutCharacter ["FoutChar"] (duration: Number(1000), position: Text("Center") as Position)
        FadeOutForeground ["FoutFront"] (duration: Number(1000))
        FadeOutMusic ["FoutM"] (duration: Number(1000))
        FadeOutScene ["FoutScene"] (duration: Number(1000), color: Text("#000000"))
        FlashBadgeHealth ["FBH"] (amount: Number(1))
        FlashHealth ["FH"] (amount: Number)
        FlashScene ["Flash"] (duration: Number(200), fade_in: Boolean(false))
        HideBadgeHealth ["HBH"] (slide: Boolean(false))
        HideEvidence ["HE"] ()
        HideHealth ["HH"] (slide: Boolean(false))
        HideMoodInterface ["HMI"] ()
        HideTextBox ["HTB"] (fade: Boolean(true))
        LoadCharacter ["LC"] (
            position: Text("Center") as Position, x: Number(0), y: Number(0),
            name: Text(?) as Asset(Character), emote: Text(?) as Emote, play_pre: Boolean(?),
            wait_for_pre: Boolean(?),
        )
        LoadLocation ["LL"] (name: Text as Asset(Location), x: Number(0), y: Number(0))
        LoadScene ["LS"] (

            args: Text(..) as InOrder(&[Asset(Location), Asset(Character), Emote, Setting, Setting, Position]),
        )
        MoveCharacter ["MoveChar"] (
            position: Text("Center") as Position, x: Number, y: Number(0), duration: Number(0),
            wait: Boolean(false),
        )
        PanCamera ["Cam"] (
            x: Number, y: Number(0), duration: Number(0), linear: Boolean(false), wait: Boolean(false),
        )
        PlayBackgroundAnimation ["PlayBackAnim"] ()
        PlayMusic ["PM"] (name: Text as Asset(Music))
        PlaySound ["PS"] (
            name: Text as Asset(Sound), delay: Number(0), loop: Boolean(false), loop_delay: Number(0),
        )
        PrepareBackgroundAnimation ["PrepareBackAnim"] (name: Text as Asset(Animation), loop: Boolean(true))
        PsycheDisplayHealth ["PsyDH"] (slide: Boolean(false))
        PsycheFlash ["PsyF"] (amount: Number)
        PsycheHideHealth ["PsyHH"] (slide: Boolean(false))
        PsycheLock ["PL"] (mode: Number(1))
        PulsateEmoji ["Pulsate"] (emotion: Text as Emotion, diameter: Number)
        SetCharacter ["SetChar"] (
            emote: Text as Emote, position: Text("Center") as Position, name: Text(?) as Asset(Character),
            play_pre: Boolean(?), wait_for_pre: Boolean(?),
        )
        Shake [] (intensity: Number(10), duration: Number(200))
        ShowMoodInterface ["SMI"] ()
        ShowNoise ["Noise"] (from: Number(100), to: Number(0))
        SoundPause [] (name: Text as Asset(Sound))
        StopBackgroundAnimation ["StopBackAnim"] ()
        StopBadgeHealthFlash ["StopBH"] ()
        StopMusic ["SM"] (delay: Number(0))
        StopSound [] (name: Text as Asset(Sound))
        UnloadCharacter ["Snap"] (position: Text("Center") as Position)
    }
}
