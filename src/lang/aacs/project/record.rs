//! The court record that a chapter starts with.

use std::borrow::Cow;
use std::collections::BTreeMap;

use aacs_core::instructions::Op;
use aacs_core::story::ItemKind;
use rustc_hash::FxHashSet;

use super::{Chapter, Project};
use crate::lang::aacs::script::{Body, EntryKind, Operand, Statement};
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
        Statement::Instruction(instruction) => {
            let mode = || instruction.argument(1)?.number(sources);
            let (usage, says_profile) = match instruction.op {
                Op::RevealRecord | Op::RevealProfile => {
                    (RecordUse::Reveal, instruction.op == Op::RevealProfile)
                }
                Op::HideRecord | Op::HideProfile => (RecordUse::Expect, instruction.op == Op::HideProfile),
                Op::PickEvidence if !instruction.is_free_pick() => (RecordUse::Expect, mode() == Some(2)),
                _ => return,
            };
            if let Some(name) = instruction.argument(0) {
                visit(Mention { name, usage, says_profile });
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
