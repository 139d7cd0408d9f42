//! The court record that a chapter starts with.

use std::borrow::Cow;
use std::collections::BTreeMap;

use aacs_core::instructions::{Effect, ParameterRole, Question};
use aacs_core::story::ItemKind;
use rustc_hash::FxHashSet;

use super::{Chapter, Project};
use crate::lang::aacs::script::{Body, EntryKind, Instruction, Operand, Statement};
use crate::source::Sources;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecordUse {
    Reveal,
    /// Asking for it, or hiding it: either way the script counts on its being there.
    Expect,
}

/// A place where the script names an item.
pub struct Mention {
    pub name: Operand,
    pub usage: RecordUse,
    pub says_profile: bool,
}

/// Calls `visit` for each item that `statement` itself names.
pub fn record_mention(statement: &Statement, sources: &Sources, mut visit: impl FnMut(Mention)) {
    match statement {
        Statement::Instruction(instruction) if !instruction.is_free_pick() => {
            let row = instruction.op.describe();
            let usage = match row.question() {
                _ if row.has(Effect::AddsItem) => RecordUse::Reveal,
                _ if row.has(Effect::RemovesItem) => RecordUse::Expect,
                Some(Question::Item) => RecordUse::Expect,
                _ => return,
            };
            if let Some((name, kind)) = named_item(instruction, sources) {
                visit(Mention { name, usage, says_profile: kind == Some(ItemKind::Profile) });
            }
        }
        Statement::Define(definition) => {
            let Body::Investigation(investigation) = &definition.body else { return };
            for entry in &investigation.entries {
                if let kind @ (EntryKind::Evidence | EntryKind::Profile) = entry.form.kind {
                    let says_profile = kind == EntryKind::Profile;
                    visit(Mention { name: entry.values[0], usage: RecordUse::Expect, says_profile });
                }
            }
        }
        _ => {}
    }
}

/// The item that an instruction names, and its kind if the instruction or a literal mode gives one.
pub fn named_item(instruction: &Instruction, sources: &Sources) -> Option<(Operand, Option<ItemKind>)> {
    let (row, arguments) = (instruction.op.describe(), &instruction.arguments);
    let of_mode = || ItemKind::of_mode(row.with_role(ParameterRole::ItemMode, arguments)?.number(sources)?);
    (0..arguments.len()).find_map(|index| match row.role_at(index) {
        ParameterRole::Item(kind) => Some((instruction.argument(index)?, kind.or_else(of_mode))),
        _ => None,
    })
}

/// The items of `case.toml` in its order, then the others that the script expects but never reveals.
pub fn starting_record(project: &Project, chapter: &Chapter, sources: &Sources) -> Vec<(ItemKind, Box<str>)> {
    let mut revealed = FxHashSet::default();
    let mut expected = BTreeMap::<Cow<str>, bool>::new();
    project.walk(chapter, |statement| {
        record_mention(statement, sources, |mention| match (mention.name.text(sources), mention.usage) {
            (None, _) => {}
            (Some(name), RecordUse::Reveal) => drop(revealed.insert(name)),
            (Some(name), RecordUse::Expect) => *expected.entry(name).or_default() |= mention.says_profile,
        });
    });
    let mut record = Vec::new();
    for item in &chapter.settings.items {
        expected.remove(&*item.name);
        if item.start.unwrap_or(!revealed.contains(&*item.name)) {
            record.push((item.kind, item.name.as_str().into()));
        }
    }
    let unlisted = expected.into_iter().filter(|(name, _)| !revealed.contains(name));
    let kind = |is_profile| if is_profile { ItemKind::Profile } else { ItemKind::Evidence };
    record.extend(unlisted.map(|(name, is_profile)| (kind(is_profile), name.into())));
    record
}
