//! Which instruction a name means, or was meant to.

use std::sync::LazyLock;

use aacs_core::instructions::{Op, ParameterRole, Trigger};
use aacs_core::story::ContainerKind;
use rustc_hash::FxHashMap;

use super::token::Token;
use crate::diagnostic::suggest::closest;

/// Names from older scripts.
const RENAMED: [(&str, Op); 2] =
    [("RemoveCharacter", Op::UnloadCharacter), ("FadeOutMessageBox", Op::HideTextBox)];
/// The keywords that begin a statement, but for `Frame`, which is an instruction's alias too.
pub const OTHER_BEGINNINGS: [&str; 7] =
    ["Set", "If", "Else", "Loop", "CrossExamination", "MoodMatrix", "Investigation"];
/// What other tools call some instructions.
const FOREIGN_NAMES: [(&[&str], Op); 7] = [
    (&["Say", "Print", "Speak", "Text", "ShowText", "Dialogue"], Op::DisplayText),
    (&["Goto", "Jump", "Call", "Play"], Op::PlayFrame),
    (&["Wait", "Sleep", "Delay"], Op::Pause),
    (&["Choice", "Menu"], Op::ButtonChoice),
    (&["Random"], Op::GenerateRandom),
    (&["AddEvidence", "RevealEvidence", "AddRecord"], Op::RevealRecord),
    (&["RemoveEvidence", "RemoveRecord"], Op::HideRecord),
];
const LONGEST_NAME: usize = 32;

fn names() -> impl Iterator<Item = (&'static str, Op)> {
    Op::all()
        .into_iter()
        .flat_map(|op| op.describe().aliases.iter().chain([&op.describe().name]).map(move |&name| (name, op)))
}

pub fn look_up(name: &str) -> Option<Op> {
    static BY_LOWER_CASE: LazyLock<FxHashMap<Vec<u8>, Op>> = LazyLock::new(|| {
        names().chain(RENAMED).map(|(name, op)| (name.as_bytes().to_ascii_lowercase(), op)).collect()
    });
    let mut buffer = [0; LONGEST_NAME];
    let lower_case = buffer.get_mut(..name.len())?;
    lower_case.copy_from_slice(name.as_bytes());
    lower_case.make_ascii_lowercase();
    BY_LOWER_CASE.get(&*lower_case).copied()
}

/// What a call of `count` arguments means when the first is a number: the instruction, and how many of its
/// first parameters the call leaves out.
pub fn overload_for_number(op: Op, name: &str, count: usize) -> (Op, usize) {
    match (op, count) {
        (Op::LoadCharacter, 1) if name.len() == "LC".len() => (Op::LockChapter, 0),
        (Op::MoveCharacter, _) | (Op::PickEvidence, 1) => (op, 1),
        _ => (op, 0),
    }
}

/// The instruction or keyword that `name` probably stands for.
pub fn nearest(name: &str) -> Option<&'static str> {
    if let Some((_, op)) =
        FOREIGN_NAMES.iter().find(|(names, _)| names.iter().any(|foreign| foreign.eq_ignore_ascii_case(name)))
    {
        return Some(op.describe().name);
    }
    let rows = Op::all().into_iter().map(Op::describe);
    let (full, aliases) = (rows.clone().map(|row| row.name), rows.flat_map(|row| row.aliases));
    closest(name, OTHER_BEGINNINGS.into_iter().chain(full).chain(aliases.copied()))
}

/// Whether it is an instruction's former name.
pub fn is_renamed(name: &str) -> bool {
    RENAMED.iter().any(|(old, _)| old.eq_ignore_ascii_case(name))
}

/// The instruction that plays the kind of sequence that `keyword` defines.
pub fn player_of(keyword: &str) -> Option<&'static str> {
    let kind = Token::keyword(keyword)?.container_kind().filter(|&kind| kind != ContainerKind::Frame)?;
    let mut rows = Op::all().into_iter().map(Op::describe);
    rows.find(|row| row.role_at(0) == ParameterRole::Plays(kind, Trigger::Now)).map(|row| row.name)
}
