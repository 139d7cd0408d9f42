//! The operator table for scalars, without branches or calls.
//!
//! One formula covers every mix of Numbers, Booleans and Undefined; what the types rule out folds
//! away as it is emitted.

use aacs_core::ir::{BinaryOp, Bounds, Divisor, Inst, InstTypes, Role, Types, UnaryOp};
use aacs_core::value::Value as RuntimeValue;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::division::step_to_remainder;
use super::scalar::{Condition, Int, Provenance, Scalar};
use super::translator::Translator;

impl Translator<'_> {
    /// The result of an instruction whose operands are scalars.
    pub fn scalar_operation(&mut self, inst: &Inst, types: InstTypes) -> Scalar {
        match *inst {
            Inst::Unary { op, operand, .. } => {
                let value = self.read(operand, types.left);
                self.scalar_unary(op, value, types.result)
            }
            Inst::Binary { op: BinaryOp::Add, target, left, right, .. }
                if self.hot
                    && target == left
                    && types.result == Types::NUMBER
                    && types.left | types.right == Types::NUMBER
                    && self.program.story.variables[target.index()].role == Role::Hidden =>
            {
                // Cranelift would fold a plain sum into what uses it, and so keep a loop's old count
                // alive beside the new one, at the price of a move and a jump in each round.
                let [count, step] = [left, right].map(|slot| {
                    let value = self.read(slot, Types::NUMBER);
                    self.register(value.payload)
                });
                Scalar::number(Int::In(self.builder.ins().sadd_overflow(count, step).0))
            }
            Inst::Binary { op, left, right, .. } if types.divisor != Divisor::Unknown => {
                self.divide_by_reciprocal(op, left, right, types)
            }
            Inst::Load { array, index, .. } => self.load_scalar_element(array, index, types),
            Inst::Binary { op, left, right, .. } => {
                let (left, right) = (self.read(left, types.left), self.read(right, types.right));
                self.scalar_binary(op, left, right, types.result, types.bounds)
            }
            _ => unreachable!("nothing else works on scalars"),
        }
    }

    fn scalar_unary(&mut self, op: UnaryOp, value: Scalar, result: Types) -> Scalar {
        match op {
            UnaryOp::NumberOrZero => {
                let is_number = self.is(value, Types::NUMBER);
                Scalar::number(self.choose(is_number, value.payload, Int::Known(0)))
            }
            UnaryOp::ToNumber if value.types.may_be(Types::BOOLEAN) => {
                let is_number = self.is(value, Types::NUMBER);
                Scalar::new(
                    result,
                    self.choose(is_number, Int::NUMBER_TAG, Int::UNDEFINED_TAG),
                    value.payload,
                )
            }
            _ => value,
        }
    }

    pub fn scalar_binary(
        &mut self,
        op: BinaryOp,
        left: Scalar,
        right: Scalar,
        result: Types,
        bounds: Bounds,
    ) -> Scalar {
        if left.types == Types::FLOAT {
            return self.on_floats(op, left, right);
        }
        match op {
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => self.combine(op, left, right, result),
            BinaryOp::Divide | BinaryOp::Remainder => self.divide(op, left, right, result, bounds),
            _ => self.comparison(op, left, right, result),
        }
    }

    /// The tag of an operation that needs two Numbers.
    pub fn number_if_both_are(&mut self, left: Scalar, right: Scalar) -> Int {
        if !(left.types | right.types).is_numeric() {
            let numbers = self.both_are(left, right, Types::NUMBER);
            return self.choose(numbers, Int::NUMBER_TAG, Int::UNDEFINED_TAG);
        }
        self.meet_tags(left.tag, right.tag)
    }

    /// Of two tags that are each Number or Undefined, Number if both are.
    pub fn meet_tags(&mut self, first: Int, second: Int) -> Int {
        match (first, second) {
            (Int::NUMBER_TAG, other) | (other, Int::NUMBER_TAG) => other,
            (Int::In(first), Int::In(second)) if first == second => Int::In(first),
            (Int::In(first), Int::In(second)) => Int::In(self.builder.ins().band(first, second)),
            _ => Int::UNDEFINED_TAG,
        }
    }

    fn both_are(&mut self, left: Scalar, right: Scalar, wanted: Types) -> Condition {
        if !left.types.may_be(wanted) || !right.types.may_be(wanted) {
            return Condition::Known(false);
        }
        let (first, second) = (self.is(left, wanted), self.is(right, wanted));
        self.both(first, second)
    }

    fn both_defined(&mut self, left: Scalar, right: Scalar) -> Condition {
        if (left.types | right.types).is_numeric() {
            let tag = self.meet_tags(left.tag, right.tag);
            return self.compare(IntCC::Equal, tag, Int::NUMBER_TAG);
        }
        if left.types == Types::UNDEFINED || right.types == Types::UNDEFINED {
            return Condition::Known(false);
        }
        let [first, second] = [left, right].map(|value| {
            let undefined = self.is(value, Types::UNDEFINED);
            self.not(undefined)
        });
        self.both(first, second)
    }

    /// A Number, or a Boolean as 1 or 0.
    fn as_int(&mut self, value: Scalar) -> Int {
        let is_boolean = self.is(value, Types::BOOLEAN);
        self.choose(is_boolean, value.tag, value.payload)
    }

    fn combine(&mut self, op: BinaryOp, left: Scalar, right: Scalar, result: Types) -> Scalar {
        if op == BinaryOp::Subtract
            && let Some(holds) = self.float_ordering_or_equal(left, right)
        {
            return self.boolean(holds);
        }
        let (a, b) = (self.as_int(left), self.as_int(right));
        let payload = if result.may_be(Types::NUMBER) { self.on_ints(op, a, b) } else { Int::Known(0) };
        let mut tag = if op == BinaryOp::Multiply || !(left.types | right.types).may_be(Types::BOOLEAN) {
            self.number_if_both_are(left, right)
        } else {
            let defined = self.both_defined(left, right);
            self.choose(defined, Int::NUMBER_TAG, Int::UNDEFINED_TAG)
        };
        let booleans = self.both_are(left, right, Types::BOOLEAN);
        if booleans != Condition::Known(false) {
            let (a, b) = (self.register(left.tag), self.register(right.tag));
            let logic = match op {
                BinaryOp::Add => self.builder.ins().band(a, b),
                BinaryOp::Subtract => self.builder.ins().bor(a, b),
                _ => self.builder.ins().bxor(a, b),
            };
            tag = self.choose(booleans, Int::In(logic), tag);
        }
        match step_to_remainder(op, (left.provenance, a), (right.provenance, b)) {
            provenance @ Provenance::Remainder(division) => {
                Scalar { provenance, ..Scalar::new(result, tag, Int::In(self.remainder(division))) }
            }
            _ if op == BinaryOp::Add && booleans == Condition::Known(true) => {
                let provenance =
                    Provenance::Conditions([left, right].map(|value| self.is(value, Types::TRUE)));
                Scalar { provenance, ..Scalar::new(result, tag, payload) }
            }
            provenance => Scalar { provenance, ..Scalar::new(result, tag, payload) },
        }
    }

    fn on_ints(&mut self, op: BinaryOp, a: Int, b: Int) -> Int {
        if let (Int::Known(a), Int::Known(b)) = (a, b)
            && let RuntimeValue::Number(number) = op.on_numbers(a, b)
        {
            return Int::Known(number);
        }
        if let (BinaryOp::Multiply, Int::In(value), Int::Known(factor))
        | (BinaryOp::Multiply, Int::Known(factor), Int::In(value)) = (op, a, b)
        {
            return Int::In(self.times(value, factor));
        }
        let (a, b) = (self.register(a), self.register(b));
        Int::In(match op {
            BinaryOp::Add => self.builder.ins().iadd(a, b),
            BinaryOp::Subtract => self.builder.ins().isub(a, b),
            _ => self.builder.ins().imul(a, b),
        })
    }

    /// `value * factor`, by shifts and an addition where those are faster than a multiplication.
    pub fn times(&mut self, value: Value, factor: i32) -> Value {
        let twos = factor.trailing_zeros() % 32;
        let odd = (factor >> twos) as u32;
        let product = match odd {
            _ if factor > 0 && odd > 1 && (twos == 0 || odd <= 9) && (odd - 1).is_power_of_two() => {
                let shifted = self.builder.ins().ishl_imm_u(value, i64::from(odd.ilog2()));
                self.builder.ins().iadd(value, shifted)
            }
            7 | 15 | 31 if twos == 0 => {
                let shifted = self.builder.ins().ishl_imm_u(value, i64::from(odd.ilog2() + 1));
                self.builder.ins().isub(shifted, value)
            }
            _ => return self.builder.ins().imul_imm_s(value, i64::from(factor)),
        };
        if twos == 0 { product } else { self.builder.ins().ishl_imm_u(product, i64::from(twos)) }
    }

    fn comparison(&mut self, op: BinaryOp, left: Scalar, right: Scalar, result: Types) -> Scalar {
        let relation = match op {
            BinaryOp::Less | BinaryOp::Precedes => IntCC::SignedLessThan,
            BinaryOp::Greater => IntCC::SignedGreaterThan,
            BinaryOp::Equal => IntCC::Equal,
            _ => IntCC::NotEqual,
        };
        let (a, b) = (self.as_int(left), self.as_int(right));
        let holds = match self.compare_remainder(relation, (left.provenance, a), (right.provenance, b)) {
            Some(holds) => holds,
            None => self.compare(relation, a, b),
        };
        let mut answered = self.both_defined(left, right);
        let mut undefined_pair = Condition::Known(false);
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            undefined_pair = self.both_are(left, right, Types::UNDEFINED);
        } else {
            let booleans = self.both_are(left, right, Types::BOOLEAN);
            let not_booleans = self.not(booleans);
            answered = self.both(answered, not_booleans);
        }
        let otherwise =
            self.choose(undefined_pair, Int::Known((op == BinaryOp::Equal).into()), Int::UNDEFINED_TAG);
        let answer = self.tag_of(holds);
        let tag = self.choose(answered, answer, otherwise);
        let true_only_if_answered = op != BinaryOp::Equal || undefined_pair == Condition::Known(false);
        let provenance = if true_only_if_answered {
            Provenance::Conditions([answered, holds])
        } else if answered == Condition::Known(false) {
            Provenance::Conditions([Condition::Known(true), undefined_pair])
        } else {
            Provenance::Unknown
        };
        Scalar { provenance, ..Scalar::new(result, tag, Int::Known(0)) }
    }
}
