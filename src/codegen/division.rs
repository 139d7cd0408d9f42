//! Division of Numbers, the slowest thing that a processor does with them.

use aacs_core::ir::{BinaryOp, Bounds, Divisor, Inst, InstTypes, Types};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::scalar::{ByConstant, Condition, Division, Int, Provenance, Scalar};
use super::translator::Translator;

type Operand = (Provenance, Int);

/// How far an operation goes on the way from a quotient to a remainder.
pub(super) fn step_to_remainder(op: BinaryOp, left: Operand, right: Operand) -> Provenance {
    let step = |(from, _): Operand, (_, other): Operand| match (op, from, other) {
        (BinaryOp::Multiply, Provenance::Quotient(division), _) if other == division.divisor() => {
            Some(Provenance::Multiple(division))
        }
        (BinaryOp::Multiply, Provenance::Quotient(division), Int::Known(factor))
            if Int::Known(factor.wrapping_neg()) == division.divisor() =>
        {
            Some(Provenance::NegatedMultiple(division))
        }
        (BinaryOp::Multiply, Provenance::Multiple(division), Int::Known(-1))
        | (BinaryOp::Subtract, Provenance::Multiple(division), Int::Known(0)) => {
            Some(Provenance::NegatedMultiple(division))
        }
        (BinaryOp::Subtract, Provenance::Multiple(division), _)
        | (BinaryOp::Add, Provenance::NegatedMultiple(division), _)
            if other == division.dividend() =>
        {
            Some(Provenance::Remainder(division))
        }
        _ => None,
    };
    let swapped = || step(left, right).filter(|_| op != BinaryOp::Subtract);
    step(right, left).or_else(swapped).unwrap_or(Provenance::Unknown)
}

impl Translator<'_> {
    /// `Divide` or `Remainder`.
    pub fn divide(
        &mut self,
        op: BinaryOp,
        left: Scalar,
        right: Scalar,
        result: Types,
        bounds: Bounds,
    ) -> Scalar {
        if !result.may_be(Types::NUMBER) || right.payload == Int::Known(0) {
            return Scalar::new(Types::UNDEFINED, Int::UNDEFINED_TAG, Int::Known(0));
        }
        let tag = self.number_if_both_are(left, right);
        let dividend = self.register(left.payload);
        match right.payload {
            Int::Known(divisor) => {
                let division = ByConstant { dividend, divisor, is_unsigned: bounds.unsigned_dividend };
                let (payload, provenance) = if op == BinaryOp::Divide {
                    (self.quotient(division), Provenance::Quotient(Division::ByConstant(division)))
                } else {
                    (
                        self.remainder_by_constant(division),
                        Provenance::Remainder(Division::ByConstant(division)),
                    )
                };
                Scalar { provenance, ..Scalar::new(result, tag, Int::In(payload)) }
            }
            // Under any other tag the payload could be 0.
            Int::In(divisor) if bounds.positive_divisor && right.types == Types::NUMBER => Scalar::new(
                result,
                tag,
                Int::In(self.hardware_divide(op, dividend, divisor, bounds.unsigned_dividend)),
            ),
            Int::In(divisor) => {
                let checked = |translator: &mut Self| translator.checked_divide(op, dividend, divisor);
                let [own_tag, payload] = if bounds.unsigned_dividend {
                    let is_positive = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, divisor, 0);
                    let unsigned = |translator: &mut Self| {
                        [
                            translator.register(Int::NUMBER_TAG),
                            translator.hardware_divide(op, dividend, divisor, true),
                        ]
                    };
                    self.if_else(is_positive, [types::I32; 2], unsigned, true, checked)
                } else {
                    checked(self)
                };
                Scalar::new(result, self.meet_tags(tag, Int::In(own_tag)), Int::In(payload))
            }
        }
    }

    /// The pair of [`Inst::rounds_down_with`], for an `n` that varies, from the remainder that the
    /// processor's division gives anyway. `None` for any other two instructions.
    pub fn divide_and_multiply(
        &mut self,
        (first, types): (&Inst, InstTypes),
        (second, second_types): (&Inst, InstTypes),
    ) -> Option<Scalar> {
        let Inst::Binary { left, right, .. } = *first else { return None };
        if !first.rounds_down_with(second)
            || types.divisor != Divisor::Unknown
            || !(types.left | types.right).is_numeric()
            || self.program.constant(right).is_some()
        {
            return None;
        }
        let (whole, divisor) = (self.read(left, types.left), self.read(right, types.right));
        let rest = self.divide(BinaryOp::Remainder, whole, divisor, second_types.result, types.bounds);
        let [dividend, divisor, remainder] = [whole, divisor, rest].map(|value| self.register(value.payload));
        let payload = Int::In(self.builder.ins().isub(dividend, remainder));
        Some(Scalar {
            payload,
            provenance: Provenance::Multiple(Division::Done { dividend, divisor, remainder }),
            ..rest
        })
    }

    pub fn remainder(&mut self, division: Division) -> Value {
        match division {
            Division::ByConstant(division) => self.remainder_by_constant(division),
            Division::ByReciprocal(division) => self.remainder_by_reciprocal(division),
            Division::Done { remainder, .. } => remainder,
        }
    }

    /// Compares a remainder with a constant, or a multiple with its dividend, without dividing again.
    pub fn compare_remainder(&mut self, relation: IntCC, left: Operand, right: Operand) -> Option<Condition> {
        if !matches!(relation, IntCC::Equal | IntCC::NotEqual) {
            return None;
        }
        let (division, wanted) =
            [(left.0, right.1), (right.0, left.1)].into_iter().find_map(|sides| match sides {
                (Provenance::Multiple(division), other) if other == division.dividend() => {
                    Some((division, 0))
                }
                (Provenance::Remainder(division), Int::Known(wanted)) => Some((division, wanted)),
                _ => None,
            })?;
        match division {
            Division::ByConstant(division) => {
                self.remainder_is(relation, division, u32::try_from(wanted).ok()?)
            }
            Division::ByReciprocal(division) => {
                (wanted == 0).then(|| self.divides(division, relation == IntCC::Equal))
            }
            Division::Done { remainder, .. } => {
                Some(self.compare(relation, Int::In(remainder), Int::Known(wanted)))
            }
        }
    }

    fn hardware_divide(&mut self, op: BinaryOp, dividend: Value, divisor: Value, is_unsigned: bool) -> Value {
        match (op, is_unsigned) {
            (BinaryOp::Divide, true) => self.builder.ins().udiv(dividend, divisor),
            (BinaryOp::Divide, false) => self.builder.ins().sdiv(dividend, divisor),
            (_, true) => self.builder.ins().urem(dividend, divisor),
            (_, false) => self.builder.ins().srem(dividend, divisor),
        }
    }

    /// The result's tag and payload. The processor faults on 0, and on -1 if the result overflows.
    fn checked_divide(&mut self, op: BinaryOp, dividend: Value, divisor: Value) -> [Value; 2] {
        let raised = self.builder.ins().iadd_imm_s(divisor, 1);
        let is_safe = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, raised, 1);
        let safe = |translator: &mut Self| {
            [translator.register(Int::NUMBER_TAG), translator.hardware_divide(op, dividend, divisor, false)]
        };
        self.if_else(is_safe, [types::I32; 2], safe, true, |translator| {
            let is_zero = translator.compare(IntCC::Equal, Int::In(divisor), Int::Known(0));
            let tag = translator.choose(is_zero, Int::UNDEFINED_TAG, Int::NUMBER_TAG);
            let payload = if op == BinaryOp::Divide {
                translator.builder.ins().ineg(dividend)
            } else {
                translator.constant(0)
            };
            [translator.register(tag), payload]
        })
    }
}
