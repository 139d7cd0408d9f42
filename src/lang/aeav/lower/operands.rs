//! Operands and arithmetic.

use aacs_core::ir::{BinaryOp, Callee, Exit, Literal, Slot, UnaryOp};
use aacs_core::story::ActionKind;
use aacs_core::value::spelled_number;

use super::Lowering;
use crate::diagnostic::quoted;
use crate::lang::aeav::ast::{Operand, Part};
use crate::lang::strict::Spanned;

/// An operand of arithmetic, known by now to be a number.
#[derive(Clone, Copy)]
enum Checked {
    Number(Slot),
    /// A Number, or a String that spells one.
    Spelled(Slot),
}

impl Lowering<'_> {
    pub(super) fn number(&mut self, number: i32) -> Slot {
        self.out.program.constant(Literal::Number(number))
    }

    /// Where an operand's value is, until the end of the statement. Never a temporary.
    pub(super) fn value(&mut self, operand: &Operand<'_>) -> Slot {
        match operand {
            Operand::Number(number) => self.number(*number),
            Operand::Variable(name) | Operand::Bracketed(name) => self.read(name),
            Operand::Text(parts) if let [Part::Literal(text)] = parts[..] => self.out.text(text),
            _ => {
                if self.scratch_in_use == self.scratch.len() {
                    self.scratch.push(self.out.program.hidden(Literal::Number(0)));
                }
                let slot = self.scratch[self.scratch_in_use];
                self.scratch_in_use += 1;
                self.assign(slot, operand);
                slot
            }
        }
    }

    /// The slots whose text, joined, is the operand's text.
    pub(super) fn parts(&mut self, operand: &Operand<'_>) -> Vec<Slot> {
        let Operand::Text(parts) = operand else { return vec![self.value(operand)] };
        let slots = parts.iter().map(|part| match part {
            Part::Literal(text) => self.out.text(text),
            Part::Variable(name) => self.read(name.value),
        });
        slots.collect()
    }

    pub(super) fn assign(&mut self, target: Slot, operand: &Operand<'_>) {
        match *operand {
            Operand::Text(_) => {
                let parts = self.parts(operand);
                self.out.join(target, &parts);
            }
            Operand::Random((first, second)) => {
                self.out.perform(ActionKind::Draw {
                    into: target,
                    low: first.min(second),
                    high: first.max(second),
                });
            }
            Operand::Input => self.read_line(target),
            Operand::Length(ref inner) => {
                let inner = self.value(&inner.value);
                self.out.unary(UnaryOp::Length, target, inner);
            }
            Operand::Number(_) | Operand::Variable(_) | Operand::Bracketed(_) => {
                let value = self.value(operand);
                self.out.copy(target, value);
            }
        }
    }

    fn read_line(&mut self, into: Slot) {
        let action = self.out.program.action(self.out.site, ActionKind::ReadLine { into });
        self.out.body.call(Callee::Action(action), self.out.site);
        let (is_text, after) = (self.spells_no_number(into), self.out.body.new_block());
        let is_number = self.out.branch(is_text);
        self.out.body.end(Exit::Jump(after), is_number);
        self.out.unary(UnaryOp::ToNumber, into, into);
        self.out.unary(UnaryOp::NumberOrZero, into, into);
        self.out.enter(after);
    }

    fn spells_no_number(&mut self, value: Slot) -> Slot {
        let (number, undefined) =
            (self.as_number(Checked::Spelled(value), 0), self.out.program.constant(Literal::Undefined));
        self.out.temporary_result(BinaryOp::Equal, number, undefined)
    }

    fn as_number(&mut self, operand: Checked, temporary: usize) -> Slot {
        match operand {
            Checked::Number(number) => number,
            Checked::Spelled(value) => {
                let temporary = self.out.program.temporary(temporary);
                self.out.unary(UnaryOp::ToNumber, temporary, value)
            }
        }
    }

    /// All checks come first, so that the arithmetic is one block and can use temporaries. The
    /// optimiser drops the checks on variables that it knows to be Numbers.
    pub(super) fn calculate(
        &mut self,
        target: Slot,
        first: &Operand<'_>,
        rest: &[(BinaryOp, Spanned<Operand<'_>>)],
        purpose: &str,
    ) {
        let first = self.checked(first, purpose);
        let rest: Vec<_> = (rest.iter())
            .map(|(op, operand)| {
                let operand = self.checked(&operand.value, purpose);
                self.check_domain(*op, operand);
                (*op, operand)
            })
            .collect();
        let mut result = self.as_number(first, 0);
        for (op, operand) in rest {
            let right = self.as_number(operand, 1);
            result = self.out.temporary_result(op, result, right);
        }
        // It is a Number already; this tells the optimiser so.
        self.out.unary(UnaryOp::NumberOrZero, target, result);
    }

    fn checked(&mut self, operand: &Operand<'_>, purpose: &str) -> Checked {
        let value = self.value(operand);
        if matches!(operand, Operand::Number(_) | Operand::Random(_) | Operand::Length(_)) {
            return Checked::Number(value);
        }
        if let Some(Literal::Text(text)) = self.out.literal(value)
            && let Some(number) = spelled_number(text)
        {
            return Checked::Number(self.number(number));
        }
        let culprit =
            operand.variable().map_or("it was given".to_owned(), |name| format!("{} is", quoted(name)));
        let start = self.out.text(&format!("{purpose} needs a whole number, but {culprit} \""));
        let (end, is_text) = (self.out.text("\""), self.spells_no_number(value));
        self.out.fail_if(is_text, &[start, value, end]);
        Checked::Spelled(value)
    }

    /// Stops the program at a zero divisor or a negative power.
    fn check_domain(&mut self, op: BinaryOp, right: Checked) {
        let (test, message) = match op {
            BinaryOp::Divide | BinaryOp::Remainder => (BinaryOp::Equal, "division by zero"),
            BinaryOp::Power => (BinaryOp::Less, "a negative power has no whole result"),
            _ => return,
        };
        if let Checked::Number(slot) = right
            && let Some(&Literal::Number(number)) = self.out.literal(slot)
            && test.on_numbers(number, 0) == false.into()
        {
            return;
        }
        let (right, zero, message) = (self.as_number(right, 0), self.number(0), self.out.text(message));
        let is_outside = self.out.temporary_result(test, right, zero);
        self.out.fail_if(is_outside, &[message]);
    }
}
