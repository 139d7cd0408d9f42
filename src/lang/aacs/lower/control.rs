//! Expressions, branches and loops.

use aacs_core::ir::{BinaryOp, BlockId, Exit, Inst, Literal, Site, Slot, UnaryOp};

use super::Lowerer;
use crate::lang::aacs::script::{Assignment, Block, Branch, CountedLoop, Expression, OperandKind};

impl<'a> Lowerer<'a> {
    pub(super) fn assignment(&mut self, assignment: &Assignment) {
        let site = self.site(assignment.span);
        let target = self.used_variable(assignment.target, site);
        let value = self.evaluate(&assignment.value, Some(target), site);
        if value != target {
            self.code.copy(target, value, site);
        }
    }

    /// Works in `target` unless a later operand needs its old value: so a string grows in place.
    fn evaluate(&mut self, expression: &Expression, target: Option<Slot>, site: Site) -> Slot {
        let operands: Vec<_> = expression.operands().map(|operand| self.operand(operand, site)).collect();
        let last_read = operands.iter().rposition(|&operand| Some(operand) == target).unwrap_or(0);
        let mut left = operands[0];
        for (place, step) in (1..).zip(&expression.steps) {
            let result = match target {
                Some(target) if place >= last_read => target,
                _ => self.program.temporary(0),
            };
            self.code.binary(step.operator, result, left, operands[place], site);
            left = result;
        }
        left
    }

    /// Goes on building where the condition holds, and gives the block for when it does not.
    fn test(&mut self, condition: &Expression) -> BlockId {
        let site = self.site(condition.first.span);
        let condition = self.evaluate(condition, None, site);
        let (then, otherwise) = (self.code.new_block(), self.code.new_block());
        self.code.end(Exit::Branch { condition, then, otherwise }, then);
        self.code.mark_condition(site);
        otherwise
    }

    pub(super) fn chain(&mut self, branches: &'a [Branch], otherwise: &'a Block) {
        if let ([only], []) = (branches, &otherwise[..]) {
            let after = self.test(&only.condition);
            self.block(&only.block);
            return self.code.end(Exit::Jump(after), after);
        }
        let after = self.code.new_block();
        for branch in branches {
            let next = self.test(&branch.condition);
            self.block(&branch.block);
            self.code.end(Exit::Jump(after), next);
        }
        self.block(otherwise);
        self.code.end(Exit::Jump(after), after);
    }

    pub(super) fn while_loop(&mut self, branch: &'a Branch) {
        let header = self.code.new_block();
        self.code.end(Exit::Jump(header), header);
        self.code.mark_loop(self.site(branch.condition.first.span));
        let after = self.test(&branch.condition);
        self.block(&branch.block);
        self.code.end(Exit::Jump(header), after);
    }

    /// The hidden count of rounds goes up at the start of each, so that it can share a register with
    /// the author's counter.
    pub(super) fn counted_loop(&mut self, counted: &'a CountedLoop) {
        let site = self.site(counted.count.span);
        let count = self.operand(counted.count, site);
        let [before_first, one] = [-1, 1].map(|number| self.program.constant(Literal::Number(number)));
        let round = self.program.counter();
        let (last, is_read) = match counted.count.kind {
            OperandKind::Number(count) => (self.program.constant(Literal::Number(count.max(0) - 1)), false),
            _ => (self.program.counter(), true),
        };
        let [setup, body, after] = [(); 3].map(|()| self.code.new_block());
        let condition = self.program.temporary(0);

        // The body is built first, because the setup depends on whether it calls anything.
        self.code.end(Exit::Jump(setup), body);
        let calls_before = self.calls;
        self.code.binary(BinaryOp::Add, round, round, one, site);
        let counter = self.used_variable(counted.counter, site);
        self.code.copy(counter, round, site);
        self.block(&counted.block);
        self.code.mark_loop(site);
        self.code.binary(BinaryOp::Less, condition, round, last, site);
        self.code.end(Exit::Branch { condition, then: body, otherwise: after }, setup);
        let may_be_reentered = self.calls > calls_before;
        let saved: Vec<_> =
            is_read.then_some(last).into_iter().chain([round]).filter(|_| may_be_reentered).collect();

        saved.iter().for_each(|&slot| self.code.push(Inst::Save(slot)));
        self.code.copy(round, before_first, site);
        if is_read {
            let (zero, has_rounds) = (self.program.constant(Literal::Number(0)), self.code.new_block());
            self.code.unary(UnaryOp::NumberOrZero, last, count, site);
            self.code.binary(BinaryOp::Greater, condition, last, zero, site);
            self.code.end(Exit::Branch { condition, then: has_rounds, otherwise: after }, has_rounds);
            self.code.binary(BinaryOp::Subtract, last, last, one, site);
        }
        let is_skipped = matches!(counted.count.kind, OperandKind::Number(..=0));
        self.code.end(Exit::Jump(if is_skipped { after } else { body }), after);
        saved.iter().rev().for_each(|&slot| self.code.push(Inst::Restore(slot)));
    }
}
