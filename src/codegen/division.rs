//! Division of Numbers, the slowest thing that a processor does with them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::emitter::Emitter;
use super::scalar::{Int, Origin, Scalar, Test};
use crate::ir::{BinaryOp, Reciprocal, Types};

impl Emitter<'_> {
    /// `Divide` or `Remainder`.
    pub fn divide(&mut self, op: BinaryOp, left: Scalar, right: Scalar, result: Types) -> Scalar {
        if !result.may_be(Types::NUMBER) || right.payload == Int::Known(0) {
            return Scalar::new(Types::UNDEFINED, Int::UNDEFINED_TAG, Int::Known(0));
        }
        let tag = self.number_if_both_are(left, right);
        let dividend = self.register(left.payload);
        match right.payload {
            Int::Known(divisor) => {
                let quotient = self.divide_by_constant(dividend, divisor);
                let (payload, origin) = if op == BinaryOp::Divide {
                    (quotient, Origin::Quotient(dividend, divisor))
                } else {
                    let multiple = self.builder.ins().imul_imm_s(quotient, i64::from(divisor));
                    (self.builder.ins().isub(dividend, multiple), Origin::Remainder(dividend, divisor))
                };
                Scalar { origin, ..Scalar::new(result, tag, Int::In(payload)) }
            }
            Int::In(divisor) => {
                let [own_tag, payload] = self.divide_by_variable(op, dividend, divisor);
                Scalar::new(result, self.meet_tags(tag, Int::In(own_tag)), Int::In(payload))
            }
        }
    }

    fn divide_by_constant(&mut self, dividend: Value, divisor: i32) -> Value {
        let size = divisor.unsigned_abs();
        let sign = self.builder.ins().sshr_imm_u(dividend, 31);
        let quotient = match Reciprocal::of(divisor.wrapping_abs()) {
            _ if size == 1 => dividend,
            Some(Reciprocal { factor, shift }) if !size.is_power_of_two() => {
                let wide = self.builder.ins().sextend(types::I64, dividend);
                let product = self.builder.ins().imul_imm_u(wide, i64::from(factor));
                let floor = self.builder.ins().sshr_imm_u(product, i64::from(shift));
                let floor = self.builder.ins().ireduce(types::I32, floor);
                self.builder.ins().isub(floor, sign)
            }
            _ => {
                // A shift rounds down, so a negative number is first raised by `size - 1`.
                let bias = self
                    .builder
                    .ins()
                    .ushr_imm_u(if size == 2 { dividend } else { sign }, i64::from(32 - size.ilog2()));
                let biased = self.builder.ins().iadd(dividend, bias);
                self.builder.ins().sshr_imm_u(biased, i64::from(size.ilog2()))
            }
        };
        if divisor < 0 { self.builder.ins().ineg(quotient) } else { quotient }
    }

    /// The result's tag and payload. The processor faults on 0, and on -1 if the result overflows.
    fn divide_by_variable(&mut self, op: BinaryOp, dividend: Value, divisor: Value) -> [Value; 2] {
        let raised = self.builder.ins().iadd_imm_s(divisor, 1);
        let is_safe = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, raised, 1);
        let safe = |emitter: &mut Self| {
            let ins = emitter.builder.ins();
            let payload = if op == BinaryOp::Divide {
                ins.sdiv(dividend, divisor)
            } else {
                ins.srem(dividend, divisor)
            };
            [emitter.register(Int::NUMBER_TAG), payload]
        };
        self.either(is_safe, [types::I32; 2], safe, true, |emitter| {
            let is_zero = emitter.compare(IntCC::Equal, Int::In(divisor), Int::Known(0));
            let tag = emitter.choose(is_zero, Int::UNDEFINED_TAG, Int::NUMBER_TAG);
            let payload = if op == BinaryOp::Divide {
                emitter.builder.ins().ineg(dividend)
            } else {
                emitter.constant(0)
            };
            [emitter.register(tag), payload]
        })
    }

    /// A test of equality that asks about a remainder, answered without dividing.
    pub fn compare_remainder(
        &mut self,
        relation: IntCC,
        left: (Origin, Int),
        right: (Origin, Int),
    ) -> Option<Test> {
        let question = |(origin, _): (Origin, Int), (_, other): (Origin, Int)| match (origin, other) {
            (Origin::Multiple(of, by), Int::In(whole)) if whole == of => Some((of, by.unsigned_abs(), 0)),
            (Origin::Remainder(of, by), Int::Known(wanted)) => {
                Some((of, by.unsigned_abs(), u32::try_from(wanted).ok()?))
            }
            _ => None,
        };
        let (number, size, wanted) = question(left, right).or_else(|| question(right, left))?;
        if !matches!(relation, IntCC::Equal | IntCC::NotEqual) || wanted >= size {
            return None;
        }
        if size.is_power_of_two() {
            // Only a positive number leaves a positive remainder.
            let mask = (size - 1) | if wanted == 0 { 0 } else { 1 << 31 };
            let bits = self.builder.ins().band_imm_u(number, i64::from(mask));
            return Some(self.compare(relation, Int::In(bits), Int::Known(wanted as i32)));
        }
        (wanted == 0).then(|| self.is_multiple(number, size, relation == IntCC::Equal))
    }

    /// Multiplying by the inverse of the odd factor maps the multiples, and only them, to a range
    /// around zero; a rotation moves any stray low bits out of that range.
    fn is_multiple(&mut self, number: Value, size: u32, expected: bool) -> Test {
        let twos = size.trailing_zeros();
        let odd = size >> twos;
        let inverse =
            (0..4).fold(odd, |guess, _| guess.wrapping_mul(2_u32.wrapping_sub(odd.wrapping_mul(guess))));
        let half_range = (i32::MAX as u32 / odd) >> twos << twos;
        let mapped = self.builder.ins().imul_imm_u(number, i64::from(inverse));
        let mut shifted = self.builder.ins().iadd_imm_u(mapped, i64::from(half_range));
        if twos > 0 {
            shifted = self.builder.ins().rotr_imm_u(shifted, i64::from(twos));
        }
        let relation = if expected { IntCC::UnsignedLessThanOrEqual } else { IntCC::UnsignedGreaterThan };
        self.compare(relation, Int::In(shifted), Int::Known(((2 * half_range) >> twos) as i32))
    }
}
