//! From checked statements to the IR. A number variable only ever holds a Float, and a string
//! variable a String.

use aacs_core::ir::*;
use aacs_core::value::{self, Value};

use super::ast::{Comparison, Condition, Expression, Statement, Type};
use super::check::Types;
use crate::lang::files;
use crate::lang::strict::{Emitter, Spanned};
use crate::source::Sources;

/// Comparisons use the temporaries before this one.
const FIRST_SCRATCH: usize = 2;

pub fn lower(
    statements: &[Spanned<Statement<'_>>],
    types: &Types<'_>,
    sources: &Sources,
    out: Emitter,
) -> Program {
    let mut lowering =
        Lowering { out, types, open_blocks: Vec::new(), hidden_scratch: Vec::new(), may_fail: false };
    let main = lowering.out.program.declare("main".to_owned(), Site { file: 0, line: 1 });
    for statement in statements {
        lowering.out.site = files::site(sources, statement.span);
        lowering.statement(&statement.value);
    }
    lowering.out.define(main);
    lowering.out.program.finish(main)
}

struct Lowering<'a> {
    out: Emitter,
    types: &'a Types<'a>,
    open_blocks: Vec<OpenBlock>,
    /// Hidden variables that replace temporaries when a divisor is checked: the check ends the basic
    /// block, and a temporary lives only within one.
    hidden_scratch: Vec<Slot>,
    /// Whether the arithmetic being emitted has such a check.
    may_fail: bool,
}

enum OpenBlock {
    /// `untaken` runs if no condition so far was true.
    If {
        untaken: BlockId,
        end: BlockId,
    },
    Loop {
        header: BlockId,
        end: BlockId,
        counter: Option<Slot>,
    },
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &Statement<'_>) {
        match statement {
            Statement::Declare(name, kind) => {
                let slot = self.out.program.variable(name.value);
                let initial =
                    if *kind == Type::Number { Literal::Float(0.0) } else { Literal::Text("".into()) };
                self.out.set_initial_value(slot, initial);
            }
            Statement::Assign(name, value) => {
                let target = self.out.program.variable(name.value);
                match self.types[name.value].value {
                    Type::Number => self.set_number(target, &value.value),
                    Type::String => self.set_string(target, Vec::new(), &value.value),
                }
            }
            Statement::Update(name, BinaryOp::Join, value) => {
                let target = self.out.program.variable(name.value);
                self.set_string(target, vec![target], &value.value);
            }
            Statement::Update(name, op, value) => {
                let target = self.out.program.variable(name.value);
                self.may_fail = may_fail(&value.value) || needs_zero_check(*op, &value.value);
                self.operate(*op, target, target, &value.value, 0);
            }
            Statement::Debug(text) => {
                let mut parts = Vec::new();
                self.gather_parts(&text.value, &mut parts);
                self.out.print(&parts, true);
            }
            Statement::Done => {
                let unreached = self.out.body.new_block();
                self.out.body.end(Exit::Return, unreached);
            }
            Statement::DoneIf(condition) => {
                let otherwise = self.branch(condition);
                self.out.body.end(Exit::Return, otherwise);
            }
            Statement::If(condition) => {
                let (untaken, end) = (self.branch(condition), self.out.body.new_block());
                self.open_blocks.push(OpenBlock::If { untaken, end });
            }
            Statement::ElseIf(condition) => {
                let end = self.end_branch();
                let untaken = self.branch(condition);
                self.open_blocks.push(OpenBlock::If { untaken, end });
            }
            Statement::Else => {
                let end = self.end_branch();
                self.open_blocks.push(OpenBlock::If { untaken: end, end });
            }
            Statement::EndIf => {
                let Some(OpenBlock::If { untaken, end }) = self.open_blocks.pop() else {
                    unreachable!("blocks are paired")
                };
                self.out.body.end(Exit::Jump(end), untaken);
                if untaken != end {
                    self.out.enter(end);
                }
            }
            Statement::While(condition) => {
                let header = self.header();
                let end = self.branch(condition);
                self.open_blocks.push(OpenBlock::Loop { header, end, counter: None });
            }
            Statement::For(counter, first, last) => self.start_for(counter.value, &first.value, &last.value),
            Statement::Loop | Statement::Next => self.end_loop(),
        }
    }

    /// Ends a branch and goes on in its `untaken` block. Returns the block after the whole `if`.
    fn end_branch(&mut self) -> BlockId {
        let Some(OpenBlock::If { untaken, end }) = self.open_blocks.pop() else {
            unreachable!("blocks are paired")
        };
        self.out.body.end(Exit::Jump(end), untaken);
        end
    }

    fn header(&mut self) -> BlockId {
        let header = self.out.body.new_block();
        self.out.enter(header);
        header
    }

    fn start_for(&mut self, counter: &str, first: &Expression<'_>, last: &Expression<'_>) {
        let counter = self.out.program.variable(counter);
        let limit = match literal_number(last) {
            Some(number) => self.float(number),
            None => {
                let limit = self.out.program.hidden(Literal::Float(0.0));
                self.set_number(limit, last);
                limit
            }
        };
        self.set_number(counter, first);
        let header = self.header();
        let condition = self.compare(counter, Comparison::AtMost, limit);
        let end = self.out.branch(condition);
        self.open_blocks.push(OpenBlock::Loop { header, end, counter: Some(counter) });
    }

    fn end_loop(&mut self) {
        let Some(OpenBlock::Loop { header, end, counter }) = self.open_blocks.pop() else {
            unreachable!("blocks are paired")
        };
        if let Some(counter) = counter {
            let one = self.float(1.0);
            self.out.binary(BinaryOp::Add, counter, counter, one);
        }
        self.out.body.end(Exit::Jump(header), end);
    }

    fn branch(&mut self, Condition { left, comparison, right }: &Condition<'_>) -> BlockId {
        self.may_fail = may_fail(&left.value) || may_fail(&right.value);
        let (left, right) = (self.number(&left.value, 0, None), self.number(&right.value, 1, None));
        let condition = self.compare(left, *comparison, right);
        self.out.branch(condition)
    }

    fn compare(&mut self, left: Slot, comparison: Comparison, right: Slot) -> Slot {
        let op = match comparison {
            Comparison::Equal => BinaryOp::Equal,
            Comparison::NotEqual => BinaryOp::NotEqual,
            Comparison::Less | Comparison::AtMost => BinaryOp::Less,
            Comparison::Greater | Comparison::AtLeast => BinaryOp::Greater,
        };
        let holds = self.out.temporary_result(op, left, right);
        if matches!(comparison, Comparison::AtMost | Comparison::AtLeast) {
            // Negating the opposite test would let NaN through. On Booleans, `Subtract` is "or".
            let equal = self.out.program.temporary(1);
            self.out.binary(BinaryOp::Equal, equal, left, right);
            self.out.binary(BinaryOp::Subtract, holds, holds, equal);
        }
        holds
    }

    fn float(&mut self, number: f64) -> Slot {
        self.out.program.constant(Literal::Float(number))
    }

    fn scratch(&mut self, depth: usize) -> Slot {
        if !self.may_fail {
            return self.out.program.temporary(FIRST_SCRATCH + depth);
        }
        while self.hidden_scratch.len() <= depth {
            self.hidden_scratch.push(self.out.program.hidden(Literal::Float(0.0)));
        }
        self.hidden_scratch[depth]
    }

    fn set_number(&mut self, target: Slot, value: &Expression<'_>) {
        self.may_fail = may_fail(value);
        let result = self.number(value, 0, Some(target));
        self.out.copy(target, result);
    }

    /// Uses the scratch variables from `depth` on. Only its last operation writes to `target`.
    fn number(&mut self, expression: &Expression<'_>, depth: usize, target: Option<Slot>) -> Slot {
        match expression {
            Expression::Variable(name) => {
                let slot = self.out.program.variable(name);
                if self.types[name].value == Type::Number {
                    return slot;
                }
                let target = target.unwrap_or_else(|| self.scratch(depth));
                self.out.unary(UnaryOp::ToFloat, target, slot)
            }
            Expression::Arithmetic(first, rest) => {
                let mut left = self.number(&first.value, depth, None);
                for (index, (op, right)) in rest.iter().enumerate() {
                    let result =
                        target.filter(|_| index + 1 == rest.len()).unwrap_or_else(|| self.scratch(depth));
                    left = self.operate(*op, result, left, &right.value, depth + 1);
                }
                left
            }
            literal => self.float(literal_number(literal).expect("a join is never taken as a number")),
        }
    }

    fn operate(
        &mut self,
        op: BinaryOp,
        target: Slot,
        left: Slot,
        right: &Expression<'_>,
        depth: usize,
    ) -> Slot {
        let operand = self.number(right, depth, None);
        if needs_zero_check(op, right) {
            let (zero, message) = (self.float(0.0), self.out.text("division by zero"));
            let is_zero = self.out.temporary_result(BinaryOp::Equal, operand, zero);
            self.out.fail_if(is_zero, &[message]);
        }
        self.out.binary(op, target, left, operand)
    }

    fn set_string(&mut self, target: Slot, mut parts: Vec<Slot>, value: &Expression<'_>) {
        self.gather_parts(value, &mut parts);
        self.out.join(target, &parts);
    }

    fn gather_parts(&mut self, expression: &Expression<'_>, parts: &mut Vec<Slot>) {
        match expression {
            Expression::Number(number) => parts.push(self.float(*number)),
            Expression::Text(text) => parts.push(self.out.text(text)),
            Expression::Variable(name) => parts.push(self.out.program.variable(name)),
            Expression::Join(all) => all.iter().for_each(|part| self.gather_parts(&part.value, parts)),
            Expression::Arithmetic(..) => unreachable!("arithmetic is never taken as a string"),
        }
    }
}

fn literal_number(expression: &Expression<'_>) -> Option<f64> {
    match *expression {
        Expression::Number(number) => Some(number),
        Expression::Text(text) => match value::evaluate_unary(UnaryOp::ToFloat, &Value::from(text)) {
            Ok(Value::Float(number)) => Some(number),
            _ => unreachable!("every text gives a Float"),
        },
        _ => None,
    }
}

/// Whether `op` divides by something that may be zero.
fn needs_zero_check(op: BinaryOp, right: &Expression<'_>) -> bool {
    matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
        && literal_number(right).is_none_or(|number| number == 0.0)
}

fn may_fail(expression: &Expression<'_>) -> bool {
    let Expression::Arithmetic(first, rest) = expression else { return false };
    may_fail(&first.value)
        || rest.iter().any(|(op, right)| needs_zero_check(*op, &right.value) || may_fail(&right.value))
}
