//! The operators on Floats, which only HL Kit has.

use aacs_core::ir::BinaryOp;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value, types};

use super::scalar::{Condition, Provenance, Scalar};
use super::translator::Translator;

/// Whole numbers below this convert to integers and back exactly.
const WHOLE_LIMIT: i64 = 1 << 53;

impl Translator<'_> {
    pub fn on_floats(&mut self, op: BinaryOp, left: Scalar, right: Scalar) -> Scalar {
        let (a, b) = (self.register(left.payload), self.register(right.payload));
        let relation = match op {
            BinaryOp::Add => return Scalar::float(self.builder.ins().fadd(a, b)),
            BinaryOp::Subtract => return Scalar::float(self.builder.ins().fsub(a, b)),
            BinaryOp::Multiply => return Scalar::float(self.builder.ins().fmul(a, b)),
            BinaryOp::Divide => return Scalar::float(self.builder.ins().fdiv(a, b)),
            BinaryOp::Remainder => return Scalar::float(self.float_remainder(a, b)),
            BinaryOp::Less => FloatCC::LessThan,
            BinaryOp::Greater => FloatCC::GreaterThan,
            BinaryOp::Equal => FloatCC::Equal,
            _ => FloatCC::NotEqual,
        };
        let holds = self.builder.ins().fcmp(relation, a, b);
        self.boolean(Condition::In(holds))
    }

    fn definition(&self, value: Value) -> Option<InstructionData> {
        let dfg = &self.builder.func.dfg;
        Some(dfg.insts[dfg.value_def(value).inst()?])
    }

    /// In integers if both are positive and whole, as they mostly are. The C library takes a step for each bit.
    fn float_remainder(&mut self, a: Value, b: Value) -> Value {
        let by_runtime = |translator: &mut Self| translator.call_for_result(Import::FloatRemainder, &[a, b]);
        if !self.hot {
            return by_runtime(self);
        }
        let [(dividend, [first, second]), (divisor, [third, fourth])] =
            [a, b].map(|float| self.positive_integer(float));
        let result = self.builder.declare_var(types::F64);
        let in_integers = |translator: &mut Self| {
            let remainder = translator.builder.ins().urem(dividend, divisor);
            let remainder = translator.builder.ins().fcvt_from_sint(types::F64, remainder);
            translator.builder.def_var(result, remainder);
        };
        self.if_all(&[first, second, third, fourth], in_integers, |translator| {
            let remainder = by_runtime(translator);
            translator.builder.def_var(result, remainder);
        });
        self.builder.use_var(result)
    }

    /// The integer that a Float is, if both conditions hold.
    fn positive_integer(&mut self, float: Value) -> (Value, [Condition; 2]) {
        if let Some(InstructionData::UnaryIeee64 { imm, .. }) = self.definition(float)
            && let constant = f64::from_bits(imm.bits())
            && (1..WHOLE_LIMIT).contains(&(constant as i64))
            && constant.fract() == 0.0
        {
            return (self.builder.ins().iconst(types::I64, constant as i64), [Condition::Known(true); 2]);
        }
        let integer = self.builder.ins().fcvt_to_sint_sat(types::I64, float);
        let (back, below) = (
            self.builder.ins().fcvt_from_sint(types::F64, integer),
            self.builder.ins().iadd_imm_s(integer, -1),
        );
        let is_whole = self.builder.ins().fcmp(FloatCC::Equal, back, float);
        let is_in_range = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, below, WHOLE_LIMIT - 1);
        (integer, [is_whole, is_in_range].map(Condition::In))
    }

    /// One comparison for `a < b or a = b`, which is how `<=` is lowered; and the same for `>=`.
    pub fn float_ordering_or_equal(&mut self, left: Scalar, right: Scalar) -> Option<Condition> {
        let comparison = |value: Scalar| match value.provenance {
            Provenance::Conditions([Condition::Known(true), Condition::In(holds)]) => {
                match self.definition(holds)? {
                    InstructionData::FloatCompare { args, cond, .. } => Some((cond, args)),
                    _ => None,
                }
            }
            _ => None,
        };
        let ((ordering, [a, b]), equality) = (comparison(left)?, comparison(right)?);
        let relation = match ordering {
            FloatCC::LessThan => FloatCC::LessThanOrEqual,
            FloatCC::GreaterThan => FloatCC::GreaterThanOrEqual,
            _ => return None,
        };
        // Each use of a constant has a register of its own.
        let is_same = |first, second| {
            first == second
                || matches!(self.definition(first), constant @ Some(InstructionData::UnaryIeee64 { .. }) if constant == self.definition(second))
        };
        let fits = matches!(equality, (FloatCC::Equal, [c, d]) if is_same(a, c) && is_same(b, d));
        fits.then(|| Condition::In(self.builder.ins().fcmp(relation, a, b)))
    }
}
