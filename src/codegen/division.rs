//! Division of Numbers, the slowest thing that a processor does with them.

use aacs_core::ir::{BinaryOp, Inst, InstTypes, Signs, Types};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::scalar::{ByConstant, Int, Provenance, Scalar};
use super::translator::Translator;

impl Translator<'_> {
    /// `Divide` or `Remainder`.
    pub fn divide(
        &mut self,
        op: BinaryOp,
        left: Scalar,
        right: Scalar,
        result: Types,
        signs: Signs,
    ) -> Scalar {
        if !result.may_be(Types::NUMBER) || right.payload == Int::Known(0) {
            return Scalar::new(Types::UNDEFINED, Int::UNDEFINED_TAG, Int::Known(0));
        }
        let tag = self.number_if_both_are(left, right);
        let dividend = self.register(left.payload);
        match right.payload {
            Int::Known(divisor) => {
                let division = ByConstant { dividend, divisor, is_unsigned: signs.unsigned_dividend };
                let (payload, provenance) = if op == BinaryOp::Divide {
                    (self.quotient(division), Provenance::Quotient(division))
                } else {
                    (self.remainder(division), Provenance::Remainder(division))
                };
                Scalar { provenance, ..Scalar::new(result, tag, Int::In(payload)) }
            }
            // Under any other tag the payload could be 0.
            Int::In(divisor) if signs.positive_divisor && right.types == Types::NUMBER => Scalar::new(
                result,
                tag,
                Int::In(self.hardware_divide(op, dividend, divisor, signs.unsigned_dividend)),
            ),
            Int::In(divisor) => {
                let checked = |translator: &mut Self| translator.checked_divide(op, dividend, divisor);
                let [own_tag, payload] = if signs.unsigned_dividend {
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
            || !(types.left | types.right).is_numeric()
            || self.program.constant(right).is_some()
        {
            return None;
        }
        let (whole, divisor) = (self.read(left, types.left), self.read(right, types.right));
        let rest = self.divide(BinaryOp::Remainder, whole, divisor, second_types.result, types.signs);
        let (whole, rest_payload) = (self.register(whole.payload), self.register(rest.payload));
        let payload = Int::In(self.builder.ins().isub(whole, rest_payload));
        Some(Scalar { payload, provenance: Provenance::RoundedDown(whole, rest_payload), ..rest })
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
