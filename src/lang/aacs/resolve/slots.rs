//! Slots: the places in a sequence that each hold one instruction.

use aacs_core::instructions::Op;

use super::Resolver;
use crate::lang::aacs::script::{Block, Statement};
use crate::lang::aacs::syntax::ast::{self, Content};
use crate::lang::aacs::syntax::forms::Context;
use crate::source::Span;

impl Resolver<'_> {
    /// The slots that the cross-examination's statement `label` fills, of its three.
    pub(super) fn statement_slots(&mut self, label: Span, statements: ast::Block) -> Vec<Block> {
        let mut slots = Vec::new();
        self.fill_slots(&mut slots, Some(label), statements);
        slots
    }

    /// A slot of a hybrid.
    pub(super) fn single_slot(&mut self, statement: ast::Statement) -> Block {
        let mut slots = Vec::new();
        self.fill_slots(&mut slots, None, vec![statement]);
        slots.pop().unwrap_or_default()
    }

    /// Adds a slot for each statement, up to three if they have a `label` and else one.
    fn fill_slots(&mut self, slots: &mut Vec<Block>, label: Option<Span>, statements: ast::Block) {
        let mut statements = statements.into_iter();
        while slots.len() < if label.is_some() { 3 } else { 1 }
            && let Some(statement) = statements.next()
        {
            let mut slot = match statement {
                ast::Statement::Include(include) => {
                    self.in_fragment(include, Context::Field, |resolver, content| {
                        if let Content::Block(included) = content {
                            resolver.fill_slots(slots, label, included);
                        }
                    });
                    continue;
                }
                ast::Statement::Compound(span, _) => {
                    self.errors.unfit_for_slot(span);
                    Vec::new()
                }
                simple => self.statements(vec![simple]),
            };
            if slots.len() == 2
                && let Some(span) = other_than_pick(&slot)
            {
                slot.clear();
                let lost = statements.by_ref().fold(span, |lost, later| lost.to(later.span()));
                self.errors.unfit_for_third_slot(span, lost);
            }
            slots.push(slot);
        }
        match (statements.map(|statement| statement.span()).reduce(Span::to), label) {
            (Some(extra), Some(label)) => self.errors.extra_slots(label, extra),
            (Some(extra), None) => self.errors.extra_instructions(extra),
            (None, _) => {}
        }
    }
}

/// Where a slot's instruction is, unless it is `PickEvidence`.
fn other_than_pick(slot: &[Statement]) -> Option<Span> {
    match slot {
        [Statement::Instruction(other)] if other.op != Op::PickEvidence => Some(other.span),
        [Statement::Set(assignment)] => Some(assignment.span),
        _ => None,
    }
}
