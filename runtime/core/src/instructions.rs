//! The one table of regular instructions, which feeds checking, lowering, events and the docs.

use serde::{Deserialize, Serialize};

use Preset::{Boolean, Number, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Changes only what is seen or heard, and so becomes an event.
    Stage,
    /// Changes the state or the flow.
    Game,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterType {
    Text,
    Number,
    Boolean,
}

/// A parameter's default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preset {
    Text(&'static str),
    Number(i32),
    Boolean(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Required,
    Optional,
    Default(Preset),
    /// Takes all the remaining arguments.
    Repeated,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub ty: ParameterType,
    pub presence: Presence,
}

#[derive(Debug)]
pub struct Instruction {
    pub op: Op,
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub kind: Kind,
    pub parameters: &'static [Parameter],
}

impl Op {
    pub fn describe(self) -> &'static Instruction {
        &INSTRUCTIONS[self as usize]
    }
}

const fn required(name: &'static str, ty: ParameterType) -> Parameter {
    Parameter { name, ty, presence: Presence::Required }
}

const fn text(name: &'static str) -> Parameter {
    required(name, ParameterType::Text)
}

const fn number(name: &'static str) -> Parameter {
    required(name, ParameterType::Number)
}

const fn boolean(name: &'static str) -> Parameter {
    required(name, ParameterType::Boolean)
}

impl Parameter {
    const fn or(self, preset: Preset) -> Self {
        Parameter { presence: Presence::Default(preset), ..self }
    }

    const fn optional(self) -> Self {
        Parameter { presence: Presence::Optional, ..self }
    }

    const fn repeated(self) -> Self {
        Parameter { presence: Presence::Repeated, ..self }
    }
}

macro_rules! instructions {
    ($($name:ident $aliases:tt $kind:ident $parameters:tt)*) => {
        /// Names a row of [`INSTRUCTIONS`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Op { $($name),* }

        pub static INSTRUCTIONS: &[Instruction] = &[$(Instruction {
            op: Op::$name,
            name: stringify!($name),
            aliases: &$aliases,
            kind: Kind::$kind,
            parameters: &$parameters,
        }),*];
    };
}

instructions! {
    AddBadges ["Add"] Game [number("amount").or(Number(1))]
    Break [] Game []
    BreakLock [] Stage [boolean("all").or(Boolean(false))]
    ButtonChoice ["BC"] Game [text("label1").optional(), text("label2").optional(), text("label3").optional(), text("label4").optional(), text("frame1").optional(), text("frame2").optional(), text("frame3").optional(), text("frame4").optional()]
    ChangeTextBox ["CTB"] Stage [text("name").optional()]
    ClearPopup ["CP"] Stage []
    DecreaseHealth ["Damage"] Game [number("amount").or(Number(0))]
    DestroyBadges [] Game [number("amount").or(Number(1))]
    DisplayBadgeHealth ["DBH"] Stage [boolean("slide").or(Boolean(false))]
    DisplayEvidence ["DE"] Stage [text("name"), number("mode").or(Number(1))]
    DisplayHealth ["DH"] Stage [boolean("slide").or(Boolean(false))]
    DisplayPopup ["DP"] Stage [text("name"), boolean("loop").or(Boolean(false))]
    DisplayPopupWait ["DPW"] Stage [text("name")]
    DisplayText ["DT"] Game [text("speaker").optional(), text("speech"), boolean("still").or(Boolean(false)), boolean("typewriter").or(Boolean(false)), boolean("keep").or(Boolean(false)), boolean("silent").or(Boolean(false)), text("position").or(Text("Center"))]
    FadeInBackground ["FinBg"] Stage [number("duration").or(Number(1000))]
    FadeInCharacter ["FinChar"] Stage [number("duration").or(Number(1000)), text("position").or(Text("Center"))]
    FadeInForeground ["FinFront"] Stage [number("duration").or(Number(1000))]
    FadeInMusic ["FinM"] Stage [number("duration").or(Number(1000))]
    FadeInScene ["FinScene"] Stage [number("duration").or(Number(1000))]
    FadeOutBackground ["FoutBg"] Stage [number("duration").or(Number(1000))]
    FadeOutCharacter ["FoutChar"] Stage [number("duration").or(Number(1000)), text("position").or(Text("Center"))]
    FadeOutForeground ["FoutFront"] Stage [number("duration").or(Number(1000))]
    FadeOutMusic ["FoutM"] Stage [number("duration").or(Number(1000))]
    FadeOutScene ["FoutScene"] Stage [number("duration").or(Number(1000)), text("color").or(Text("#000000"))]
    FinishAllInvestigation [] Game []
    FinishCrossExam ["FinCE"] Game []
    FinishInvestigation ["FinINV"] Game [text("id")]
    FinishMoodMatrix ["FinMM", "EndMoodMatrix"] Game []
    FinishTask [] Game [text("list"), number("index")]
    FlashBadgeHealth ["FBH"] Stage [number("amount").or(Number(1))]
    FlashHealth ["FH"] Stage [number("amount")]
    FlashScene ["Flash"] Stage [number("duration").or(Number(200)), boolean("fade_in").or(Boolean(false))]
    GameOver [] Game []
    GenerateRandom ["RNG"] Game [text("variable"), number("first").or(Number(0)), number("second").optional()]
    HideBadgeHealth ["HBH"] Stage [boolean("slide").or(Boolean(false))]
    HideEvidence ["HE"] Stage []
    HideHealth ["HH"] Stage [boolean("slide").or(Boolean(false))]
    HideMoodInterface ["HMI"] Stage []
    HideMoodStatement [] Game [text("id"), number("index")]
    HideMove [] Game [text("id"), number("index")]
    HideProfile ["HP"] Game [text("name")]
    HideRecord ["HR"] Game [text("name")]
    HideStatement [] Game [text("id"), number("index")]
    HideTextBox ["HTB"] Stage [boolean("fade").or(Boolean(true))]
    HideTopic [] Game [text("id"), number("index")]
    IncreaseHealth ["Heal"] Game [number("amount")]
    LoadCharacter ["LC"] Stage [text("position").or(Text("Center")), number("x").or(Number(0)), number("y").or(Number(0)), text("name").optional(), text("emote").optional(), boolean("play_pre").optional(), boolean("wait_for_pre").optional()]
    LoadLocation ["LL"] Stage [text("name"), number("x").or(Number(0)), number("y").or(Number(0))]
    LoadScene ["LS"] Stage [text("args").repeated()]
    LockChapter [] Game [number("chapter")]
    MakeTaskList [] Game [text("list"), number("count").or(Number(1)), text("frame")]
    MoveCharacter ["MoveChar"] Stage [text("position").or(Text("Center")), number("x"), number("y").or(Number(0)), number("duration").or(Number(0)), boolean("wait").or(Boolean(false))]
    PanCamera ["Cam"] Stage [number("x"), number("y").or(Number(0)), number("duration").or(Number(0)), boolean("linear").or(Boolean(false)), boolean("wait").or(Boolean(false))]
    Pause [] Game [number("duration").or(Number(10))]
    PickEvidence ["PE"] Game [text("name").optional(), number("mode").or(Number(0)), text("right").optional(), text("wrong").optional()]
    PlayBackgroundAnimation ["PlayBackAnim"] Stage []
    PlayCrossExam ["CE"] Game [text("id")]
    PlayFrame ["Frame"] Game [text("id").repeated()]
    PlayInvestigation ["INV"] Game [text("id")]
    PlayMoodMatrix ["PlayMM"] Game [text("id")]
    PlayMusic ["PM"] Stage [text("name")]
    PlaySound ["PS"] Stage [text("name"), number("delay").or(Number(0)), boolean("loop").or(Boolean(false)), number("loop_delay").or(Number(0))]
    PrepareBackgroundAnimation ["PrepareBackAnim"] Stage [text("name"), boolean("loop").or(Boolean(true))]
    PsycheDamage ["PsyD"] Game [number("amount")]
    PsycheDisplayHealth ["PsyDH"] Stage [boolean("slide").or(Boolean(false))]
    PsycheFlash ["PsyF"] Stage [number("amount")]
    PsycheHeal ["PsyH"] Game [number("amount")]
    PsycheHideHealth ["PsyHH"] Stage [boolean("slide").or(Boolean(false))]
    PsycheLock ["PL"] Stage [number("mode").or(Number(1))]
    PulsateEmoji ["Pulsate"] Stage [text("emotion"), number("diameter")]
    RevealMoodStatement [] Game [text("id"), number("index")]
    RevealMove [] Game [text("id"), number("index")]
    RevealProfile ["RP"] Game [text("name")]
    RevealRecord ["RR"] Game [text("name")]
    RevealStatement [] Game [text("id"), number("index")]
    RevealTopic [] Game [text("id"), number("index")]
    SelectSpot ["Spot"] Game [number("x").optional(), number("y").optional(), number("offset").optional(), text("right").optional(), text("wrong").optional()]
    SetCharacter ["SetChar"] Stage [text("emote"), text("position").or(Text("Center")), text("name").optional(), boolean("play_pre").optional(), boolean("wait_for_pre").optional()]
    SetTimer ["Tmr"] Game [number("duration").or(Number(60000)), text("format").or(Text("SS")), text("frame").optional()]
    Shake [] Stage [number("intensity").or(Number(10)), number("duration").or(Number(200))]
    ShowMoodInterface ["SMI"] Stage []
    ShowNoise ["Noise"] Stage [number("from").or(Number(100)), number("to").or(Number(0))]
    SoundPause [] Stage [text("name")]
    StartInvestigation [] Game [text("id")]
    StopBackgroundAnimation ["StopBackAnim"] Stage []
    StopBadgeHealthFlash ["StopBH"] Stage []
    StopMusic ["SM"] Stage [number("delay").or(Number(0))]
    StopSound [] Stage [text("name")]
    StopTimer ["StpTmr"] Game []
    UnloadCharacter ["Snap"] Stage [text("position").or(Text("Center"))]
    UnlockChapter ["UC"] Game [number("chapter")]
}
