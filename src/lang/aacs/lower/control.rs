//! Expressions, branches and loops.

use super::Lowerer;
use crate::ir::{BinaryOp, BlockId, Exit, Inst, Literal, Site, Slot, UnaryOp};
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
        let condition = self.evaluate(condition, None, self.site(condition.first.span));
        let (then, otherwise) = (self.code.new_block(), self.code.new_block());
        self.code.end(Exit::Branch { condition, then, otherwise }, then);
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

    pub(super) fn counted_loop(&mut self, counted: &'a CountedLoop) {
        let site = self.site(counted.count.span);
        let count = self.operand(counted.count, site);
        let [zero, one] = [0, 1].map(|number| self.program.constant(Literal::Number(number)));
        let round = self.program.hidden(Literal::Number(0));
        let read_count = match counted.count.kind {
            OperandKind::Number(_) => None,
            _ => Some(self.program.hidden(Literal::Number(0))),
        };
        let [setup, header, body] = [(); 3].map(|()| self.code.new_block());

        // The body is built first, because the setup depends on whether it calls anything.
        self.code.end(Exit::Jump(setup), body);
        let calls_before = self.calls;
        let counter = self.used_variable(counted.counter, site);
        self.code.copy(counter, round, site);
        self.block(&counted.block);
        self.code.binary(BinaryOp::Add, round, round, one, site);
        let may_be_reentered = self.calls > calls_before;
        let saved: Vec<_> = read_count.into_iter().chain([round]).filter(|_| may_be_reentered).collect();

        self.code.end(Exit::Jump(header), setup);
        saved.iter().for_each(|&slot| self.code.push(Inst::Save(slot)));
        if let Some(limit) = read_count {
            self.code.unary(UnaryOp::NumberOrZero, limit, count, site);
        }
        self.code.copy(round, zero, site);

        self.code.end(Exit::Jump(header), header);
        self.code.mark_loop(site);
        let (condition, after) = (self.program.temporary(0), self.code.new_block());
        self.code.binary(BinaryOp::Less, condition, round, read_count.unwrap_or(count), site);
        self.code.end(Exit::Branch { condition, then: body, otherwise: after }, after);
        saved.iter().rev().for_each(|&slot| self.code.push(Inst::Restore(slot)));
    }
}
