//! A parameter of an instruction: its type, whether it must be given, and what it stands for.

use super::effects::List;
use crate::ids::{ContainerKind, ItemKind};

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub ty: ParameterType,
    pub presence: Presence,
    pub role: ParameterRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterType {
    Text,
    Number,
    Boolean,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Required,
    Optional,
    Default(Preset),
    /// Takes all the remaining arguments.
    Repeated,
}

/// A parameter's default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preset {
    Text(&'static str),
    Number(i32),
    Boolean(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterRole {
    /// Names nothing, and matters only to the instruction itself.
    Setting,
    /// Text that the player sees as it is written.
    Label,
    Speaker,
    /// Text that the player sees, in which speech codes work.
    Speech,
    /// The ID of a container that it plays, or has played later.
    Plays(ContainerKind, Trigger),
    /// The ID of a container that it changes. Without a definition, nothing happens.
    Names(ContainerKind),
    /// An entry of that container.
    Index(List),
    /// An item of the court record. With no kind here, the `ItemMode` parameter gives it.
    Item(Option<ItemKind>),
    /// See [`ItemKind::of_mode`].
    ItemMode,
    /// How much a bar changes.
    Amount,
    /// A variable's name, without `#( )`.
    VariableName,
    TaskList,
    TaskCount,
    TaskIndex,
    Chapter,
    /// Part of the spot to point at. Unless all are given, any point is taken.
    Coordinate,
    Emotion,
    /// A place on the stage where a character stands.
    Position,
    Asset(AssetKind),
    /// An emote of the character named beside it, or else of whoever is at the position.
    Emote,
    /// For a repeated parameter whose arguments have these roles, in order.
    InOrder(&'static [ParameterRole]),
}

/// When a container that a parameter names is played. The words label the edges of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Now,
    /// When the player picks what the parameter with this name names.
    Picked(&'static str),
    /// On another outcome of the instruction's prompt.
    Outcome(&'static str),
    /// When the last task of the list is finished.
    TasksDone,
    /// When the timer runs out, and only if the frame is bound by then.
    TimeUp,
}

/// The kinds of file that instructions name. An item's picture follows from its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssetKind {
    Location,
    Character,
    Popup,
    Music,
    Sound,
    Animation,
    TextBox,
}
