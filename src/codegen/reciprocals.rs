//! Division by a variable, as a multiplication by its reciprocal.
//!
//! The reciprocal of `d` is just above `2^63 / |d|`. Its 128-bit product with twice a Number has the quotient
//! in the high half, and the fraction in the low. The excess is too small to reach the next `1 / d`.

use aacs_core::ir::{BinaryOp, Divisor, Function, InstTypes, Slot, Types};
use aacs_runtime::abi::{Import, RECIPROCALS};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::scalar::{ByReciprocal, Condition, Division, Int, Provenance, Scalar};
use super::translator::Translator;

/// A little over `2^63`, so that rounding never takes a quotient below the true one.
const SCALE: f64 = ((1_u64 << 63) + (1 << 12)) as f64;

impl Translator<'_> {
    pub fn prepare_reciprocals(&mut self, function: &Function) {
        let facts = || function.blocks.iter().map(|block| &block.facts);
        for &(slot, _) in facts().flat_map(|facts| &facts.reciprocals) {
            self.locations.reciprocals.entry(slot).or_insert_with(|| self.builder.declare_var(types::I64));
        }
        let outside = facts().flat_map(|facts| &facts.reciprocals).map(|&(_, divisor)| divisor);
        let inside = facts().flat_map(|facts| &facts.types).map(|types| types.divisor);
        if function.hot && outside.chain(inside).any(|divisor| divisor == Divisor::Stepping) {
            self.locations.reciprocal_table = Some(self.call_for_result(Import::Reciprocals, &[]));
        }
    }

    pub fn take_reciprocals(&mut self, divisors: &[(Slot, Divisor)]) {
        for &(slot, change) in divisors {
            let divisor = self.read(slot, Types::NUMBER);
            let divisor = self.register(divisor.payload);
            let size = self.size(divisor, false);
            let reciprocal = if change == Divisor::Stepping {
                self.look_up_reciprocal(size)
            } else {
                self.reciprocal(size)
            };
            self.builder.def_var(self.locations.reciprocals[&slot], reciprocal);
        }
    }

    /// A Number without its sign, in 64 bits.
    fn size(&mut self, number: Value, is_unsigned: bool) -> Value {
        let size = if is_unsigned { number } else { self.builder.ins().iabs(number) };
        self.builder.ins().uextend(types::I64, size)
    }

    /// In floating point, because many processors are slow to divide 64-bit integers. Cranelift would move a
    /// conversion that cannot trap to where it is used, inside the loop.
    fn reciprocal(&mut self, size: Value) -> Value {
        let one = self.builder.ins().iconst(types::I64, 1);
        let size = self.builder.ins().umax(size, one);
        let (scale, size) =
            (self.builder.ins().f64const(SCALE), self.builder.ins().fcvt_from_sint(types::F64, size));
        let quotient = self.builder.ins().fdiv(scale, size);
        let floor = self.builder.ins().fcvt_to_uint(types::I64, quotient);
        self.builder.ins().iadd_imm_u(floor, 1)
    }

    fn look_up_reciprocal(&mut self, size: Value) -> Value {
        let table = self.locations.reciprocal_table.expect("the function has a stepping divisor");
        let in_table = |translator: &mut Self| {
            let offset = translator.builder.ins().ishl_imm_u(size, 3);
            let entry = translator.builder.ins().iadd(table, offset);
            let known = translator.builder.ins().load(types::I64, MemFlagsData::trusted(), entry, 0);
            translator.if_else(
                known,
                [types::I64],
                |_| [known],
                true,
                |translator| {
                    let reciprocal = translator.reciprocal(size);
                    translator.builder.ins().store(MemFlagsData::trusted(), reciprocal, entry, 0);
                    [reciprocal]
                },
            )
        };
        let is_small = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, size, RECIPROCALS as i64);
        self.if_else(is_small, [types::I64], in_table, true, |translator| [translator.reciprocal(size)])[0]
    }

    /// `Divide` or `Remainder`, on operands that are Numbers or Undefined.
    pub fn divide_by_reciprocal(
        &mut self,
        op: BinaryOp,
        left: Slot,
        right: Slot,
        types: InstTypes,
    ) -> Scalar {
        let (bounds, whole, part) =
            (types.bounds, self.read(left, types.left), self.read(right, types.right));
        if let Int::Known(_) = part.payload {
            return self.divide(op, whole, part, types.result, bounds);
        }
        let (dividend, divisor) = (self.register(whole.payload), self.register(part.payload));
        let reciprocal = if types.divisor == Divisor::Fixed {
            self.builder.use_var(self.locations.reciprocals[&right])
        } else {
            let size = self.size(divisor, bounds.positive_divisor);
            self.look_up_reciprocal(size)
        };
        let mut tag = self.number_if_both_are(whole, part);
        if !bounds.positive_divisor {
            let is_zero = self.compare(IntCC::Equal, part.payload, Int::Known(0));
            tag = self.choose(is_zero, Int::UNDEFINED_TAG, tag);
        }
        let division = ByReciprocal { dividend, divisor, reciprocal, bounds };
        let (payload, provenance) = if op == BinaryOp::Divide {
            (self.quotient_by_reciprocal(division), Provenance::Quotient(Division::ByReciprocal(division)))
        } else {
            (self.remainder_by_reciprocal(division), Provenance::Remainder(Division::ByReciprocal(division)))
        };
        Scalar { provenance, ..Scalar::new(types.result, tag, Int::In(payload)) }
    }

    fn widened_dividend(&mut self, ByReciprocal { dividend, bounds, .. }: ByReciprocal) -> Value {
        match bounds.unsigned_dividend {
            true => self.builder.ins().uextend(types::I64, dividend),
            false => self.builder.ins().sextend(types::I64, dividend),
        }
    }

    /// The high half of a product, less `amount - 1` if the dividend is negative.
    fn corrected_product(&mut self, factors: [Value; 2], amount: Value, division: ByReciprocal) -> Value {
        let high = self.builder.ins().umulhi(factors[0], factors[1]);
        let high = self.builder.ins().ireduce(types::I32, high);
        if division.bounds.unsigned_dividend {
            return high;
        }
        let (amount, sign) = (
            self.builder.ins().ireduce(types::I32, amount),
            self.builder.ins().sshr_imm_u(division.dividend, 31),
        );
        let amount = self.builder.ins().iadd_imm_s(amount, -1);
        let correction = self.builder.ins().band(amount, sign);
        self.builder.ins().isub(high, correction)
    }

    fn quotient_by_reciprocal(&mut self, division: ByReciprocal) -> Value {
        let wide = self.widened_dividend(division);
        let twice = self.builder.ins().iadd(wide, wide);
        let quotient = self.corrected_product([twice, division.reciprocal], division.reciprocal, division);
        if division.bounds.positive_divisor {
            return quotient;
        }
        let sign = self.builder.ins().sshr_imm_u(division.divisor, 31);
        let flipped = self.builder.ins().bxor(quotient, sign);
        self.builder.ins().isub(flipped, sign)
    }

    pub fn remainder_by_reciprocal(&mut self, division: ByReciprocal) -> Value {
        let (wide, twice) = (
            self.widened_dividend(division),
            self.builder.ins().iadd(division.reciprocal, division.reciprocal),
        );
        let fraction = self.builder.ins().imul(wide, twice);
        let size = self.size(division.divisor, division.bounds.positive_divisor);
        self.corrected_product([fraction, size], size, division)
    }

    /// Whether the fraction is less than `1 / d`, or if not `expected` whether it is not.
    pub fn divides(&mut self, division: ByReciprocal, expected: bool) -> Condition {
        let size = self.size(division.dividend, division.bounds.unsigned_dividend);
        let product = self.builder.ins().imul(size, division.reciprocal);
        let fraction = self.builder.ins().band_imm_s(product, i64::MAX);
        let relation = if expected { IntCC::UnsignedLessThan } else { IntCC::UnsignedGreaterThanOrEqual };
        Condition::In(self.builder.ins().icmp(relation, fraction, division.reciprocal))
    }
}
