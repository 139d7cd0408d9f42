//! Division by a constant other than 0, by multiplying and shifting.

use aacs_core::ir::Reciprocal;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::scalar::{ByConstant, Condition, Int};
use super::translator::Translator;

/// What gives 1 in a wrapping product with an odd number. Each round doubles the bits that are right.
pub(super) fn inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))))
}

impl Translator<'_> {
    pub fn quotient(&mut self, ByConstant { dividend, divisor, is_unsigned }: ByConstant) -> Value {
        let size = divisor.unsigned_abs();
        let sign = self.builder.ins().sshr_imm_u(dividend, 31);
        let quotient = match Reciprocal::of(divisor.wrapping_abs()) {
            _ if size == 1 => dividend,
            Some(Reciprocal { factor, shift }) if !size.is_power_of_two() => {
                let ins = self.builder.ins();
                let wide = if is_unsigned {
                    ins.uextend(types::I64, dividend)
                } else {
                    ins.sextend(types::I64, dividend)
                };
                let product = self.builder.ins().imul_imm_u(wide, i64::from(factor));
                let floor = self.builder.ins().sshr_imm_u(product, i64::from(shift));
                let floor = self.builder.ins().ireduce(types::I32, floor);
                if is_unsigned { floor } else { self.builder.ins().isub(floor, sign) }
            }
            _ if is_unsigned => self.builder.ins().ushr_imm_u(dividend, i64::from(size.ilog2())),
            _ => {
                // A shift rounds down, so a negative number is first raised by `size - 1`.
                let ones = if size == 2 { dividend } else { sign };
                let bias = self.builder.ins().ushr_imm_u(ones, i64::from(32 - size.ilog2()));
                let biased = self.builder.ins().iadd(dividend, bias);
                self.builder.ins().sshr_imm_u(biased, i64::from(size.ilog2()))
            }
        };
        if divisor < 0 { self.builder.ins().ineg(quotient) } else { quotient }
    }

    pub fn remainder_by_constant(&mut self, division: ByConstant) -> Value {
        let size = division.divisor.unsigned_abs();
        if division.is_unsigned && size.is_power_of_two() {
            return self.builder.ins().band_imm_u(division.dividend, i64::from(size - 1));
        }
        let quotient = self.quotient(division);
        let multiple = self.times(quotient, division.divisor);
        self.builder.ins().isub(division.dividend, multiple)
    }

    pub fn remainder_is(&mut self, relation: IntCC, division: ByConstant, wanted: u32) -> Option<Condition> {
        let size = division.divisor.unsigned_abs();
        if size.is_power_of_two() && wanted < size {
            // Only a positive number leaves a positive remainder.
            let mask = (size - 1) | if wanted == 0 || division.is_unsigned { 0 } else { 1 << 31 };
            let bits = self.builder.ins().band_imm_u(division.dividend, i64::from(mask));
            return Some(self.compare(relation, Int::In(bits), Int::Known(wanted as i32)));
        }
        (wanted == 0).then(|| self.is_multiple(division, relation == IntCC::Equal))
    }

    /// Multiplying by the inverse of the odd factor maps the multiples, and only them, to a range
    /// around zero; a rotation moves any stray low bits out of that range.
    fn is_multiple(&mut self, division: ByConstant, expected: bool) -> Condition {
        let size = division.divisor.unsigned_abs();
        let twos = size.trailing_zeros();
        let odd = size >> twos;
        let inverse = inverse(odd.into()) as u32;
        let above_zero = (i32::MAX as u32 / odd) >> twos << twos;
        let below_zero = if division.is_unsigned { 0 } else { above_zero };
        let mapped = self.builder.ins().imul_imm_u(division.dividend, i64::from(inverse));
        let mut shifted = self.builder.ins().iadd_imm_u(mapped, i64::from(below_zero));
        if twos > 0 {
            shifted = self.builder.ins().rotr_imm_u(shifted, i64::from(twos));
        }
        let relation = if expected { IntCC::UnsignedLessThanOrEqual } else { IntCC::UnsignedGreaterThan };
        self.compare(relation, Int::In(shifted), Int::Known(((below_zero + above_zero) >> twos) as i32))
    }
}
