//! The parts of sequences: what each is called, where it may stand, and what it holds.
//!
//! A *sequence* is a cross-examination, a mood matrix or an investigation. A *hybrid* is a part such
//! as `Topic:{…}`, whose fields are values and instructions.

use aacs_core::instructions::{Parameter, ParameterRole, ParameterType, Presence, Preset};
use aacs_core::story::{ContainerKind, ItemKind};

use super::token::Bracket;

/// Where a piece of text stands, and so what the grammar takes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Context {
    /// Among instructions.
    Block,
    /// In the slots of a cross-examination's statement, or in a field of a hybrid.
    Field,
    /// In the last field of a hybrid whose bracket is never closed.
    CutField,
    CrossExamination,
    MoodMatrix,
    Investigation,
    Section,
}

impl Context {
    pub fn inside(container: ContainerKind) -> Context {
        match container {
            ContainerKind::Frame => Context::Block,
            ContainerKind::CrossExamination => Context::CrossExamination,
            ContainerKind::MoodMatrix => Context::MoodMatrix,
            ContainerKind::Investigation => Context::Investigation,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum PartKind {
    /// `S1`, `S2` and so on.
    Statement,
    /// Runs after a testimony's last statement.
    AfterLast,
    WrongEvidence,
    WrongEmotion,
    FirstEntrance,
    SecondEntrance,
    Section(Section),
    Entry(&'static EntryForm),
}

impl PartKind {
    /// Every part with its label, in the order in which messages list them.
    pub fn all() -> impl Iterator<Item = (&'static str, PartKind)> {
        let plain = [
            (FIRST_STATEMENT, PartKind::Statement),
            ("SCO", PartKind::AfterLast),
            ("SEV", PartKind::WrongEvidence),
            ("SMF", PartKind::WrongEmotion),
            ("FirstEntrance", PartKind::FirstEntrance),
            ("SecondEntrance", PartKind::SecondEntrance),
        ];
        let sections = Section::ALL.map(|section| (section.name(), PartKind::Section(section)));
        plain
            .into_iter()
            .chain(sections)
            .chain(ENTRY_FORMS.iter().map(|form| (form.name, PartKind::Entry(form))))
    }

    pub fn named(label: &str) -> Option<PartKind> {
        if is_statement_label(label) {
            return Some(PartKind::Statement);
        }
        PartKind::all().find(|(name, _)| name.eq_ignore_ascii_case(label)).map(|(_, kind)| kind)
    }

    /// Whether it may stand in `context`. An entry must also be in its own section.
    pub fn belongs_in(self, context: Context) -> bool {
        match self {
            PartKind::Statement | PartKind::AfterLast => {
                matches!(context, Context::CrossExamination | Context::MoodMatrix)
            }
            PartKind::WrongEvidence => context == Context::CrossExamination,
            PartKind::WrongEmotion => context == Context::MoodMatrix,
            PartKind::FirstEntrance | PartKind::SecondEntrance | PartKind::Section(_) => {
                context == Context::Investigation
            }
            PartKind::Entry(_) => context == Context::Section,
        }
    }

    /// Whether it is a part of a cross-examination or a mood matrix.
    pub fn is_of_testimony(self) -> bool {
        self.belongs_in(Context::CrossExamination) || self.belongs_in(Context::MoodMatrix)
    }

    /// The brackets that the original engine wants around its content.
    pub(super) fn bracket(self, context: Context) -> Bracket {
        match (self, context) {
            (PartKind::Entry(_), _) | (PartKind::Statement, Context::MoodMatrix) => Bracket::Curly,
            _ => Bracket::Angle,
        }
    }
}

pub const FIRST_STATEMENT: &str = "S1";

pub(super) fn is_statement_label(word: &str) -> bool {
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    word.strip_prefix(['S', 's']).is_some_and(is_number)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Talking,
    Moving,
    Presenting,
    Examining,
}

impl Section {
    const ALL: [Section; 4] = [Section::Talking, Section::Moving, Section::Presenting, Section::Examining];

    pub fn name(self) -> &'static str {
        ["Talking", "Moving", "Presenting", "Examining"][self as usize]
    }

    pub(super) fn named(word: &str) -> Option<Section> {
        Section::ALL.into_iter().find(|section| section.name().eq_ignore_ascii_case(word))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Topic,
    Move,
    Evidence,
    Profile,
    DefaultEvidence,
    DefaultProfile,
    Point,
    PointDefault,
    AllExamined,
    AlreadyExamined,
}

/// A hybrid that stands in a section of an investigation.
#[derive(Debug)]
pub struct EntryForm {
    pub kind: EntryKind,
    pub name: &'static str,
    pub section: Section,
    pub fields: &'static [FieldForm],
}

impl EntryKind {
    /// Whether the original engine refuses it unless every field is given.
    pub fn needs_every_field(self) -> bool {
        matches!(self, EntryKind::Topic | EntryKind::Move | EntryKind::Point)
    }
}

/// A parameter of a hybrid.
#[derive(Clone, Copy, Debug)]
pub enum FieldForm {
    Value(Parameter),
    /// One instruction, or `-`.
    Slot,
}

const fn parameter(name: &'static str, ty: ParameterType, presence: Presence) -> Parameter {
    Parameter { name, ty, presence, role: ParameterRole::Setting }
}

pub const ID: Parameter = parameter("id", ParameterType::Text, Presence::Required);
pub const MODE: Parameter = parameter("mode", ParameterType::Number, Presence::Default(Preset::Number(0)));
pub const EMOTION: Parameter = parameter("emotion", ParameterType::Text, Presence::Optional);

/// The fields of a mood matrix's statement: what is said, its emotion, and what finding that runs.
pub const MOOD_STATEMENT: [FieldForm; 3] = [FieldForm::Slot, FieldForm::Value(EMOTION), FieldForm::Slot];

static ENTRY_FORMS: [EntryForm; 10] = {
    use FieldForm::{Slot, Value};
    use ParameterRole::{Coordinate, Item, Label};
    const fn text(name: &'static str, role: ParameterRole) -> FieldForm {
        Value(Parameter { role, ..parameter(name, ParameterType::Text, Presence::Required) })
    }
    const fn coordinate(name: &'static str) -> FieldForm {
        Value(Parameter { role: Coordinate, ..parameter(name, ParameterType::Number, Presence::Required) })
    }
    const HIDDEN: FieldForm =
        Value(parameter("hidden", ParameterType::Boolean, Presence::Default(Preset::Boolean(false))));
    macro_rules! forms {
        ($($section:ident $kind:ident $fields:tt)*) => {[$(EntryForm {
            kind: EntryKind::$kind,
            name: stringify!($kind),
            section: Section::$section,
            fields: &$fields,
        }),*]};
    }
    forms! {
        Talking Topic [text("label", Label), Slot, Slot, HIDDEN]
        Moving Move [text("label", Label), Slot, HIDDEN]
        Presenting Evidence [text("name", Item(Some(ItemKind::Evidence))), Slot, Slot]
        Presenting Profile [text("name", Item(Some(ItemKind::Profile))), Slot, Slot]
        Presenting DefaultEvidence [Slot]
        Presenting DefaultProfile [Slot]
        Examining Point [coordinate("x"), coordinate("y"), coordinate("offset"), Slot, Slot]
        Examining PointDefault [Slot]
        Examining AllExamined [Slot]
        Examining AlreadyExamined [Slot]
    }
};

/// The parameters of a hybrid that are not slots.
pub fn value_parameters(fields: &[FieldForm]) -> impl Iterator<Item = Parameter> {
    fields.iter().filter_map(|field| match field {
        FieldForm::Value(parameter) => Some(*parameter),
        FieldForm::Slot => None,
    })
}
