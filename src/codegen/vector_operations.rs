//! A [`Kernel`]'s operations, on one integer and on four. Those on four are chosen for SSE2, which every
//! x86-64 processor has.

use aacs_core::ir::{Kernel, Node, NodeId, Reciprocal, Types};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{ConstantData, Endianness, InstBuilder, MemFlagsData, Value, types};

use super::scalar::ByConstant;
use super::translator::Translator;

fn operand(values: &[Option<Value>], id: NodeId) -> Value {
    values[id].expect("operands come first")
}

impl Translator<'_> {
    /// The value of a node that is the same in all rounds.
    pub fn scalar_node(&mut self, node: Node, values: &[Option<Value>]) -> Value {
        match node {
            Node::Constant(number) => self.constant(number),
            Node::Number(slot) => {
                let number = self.read(slot, Types::NUMBER);
                self.register(number.payload)
            }
            Node::Boolean(slot) => {
                let truth = self.read(slot, Types::BOOLEAN);
                let tag = self.register(truth.tag);
                self.builder.ins().ineg(tag)
            }
            Node::Divide { dividend, divisor, is_unsigned } => {
                self.quotient(ByConstant { dividend: operand(values, dividend), divisor, is_unsigned })
            }
            Node::Less(..) | Node::Equal(..) => {
                let holds = self.plain_node(node, values);
                self.builder.ins().bmask(types::I32, holds)
            }
            _ => self.plain_node(node, values),
        }
    }

    pub fn vector_node(&mut self, kernel: &Kernel, id: NodeId, values: &[Option<Value>]) -> Value {
        match kernel.nodes[id] {
            Node::Divide { dividend, divisor, is_unsigned: true } => {
                self.vector_quotient(operand(values, dividend), divisor)
            }
            Node::Divide { dividend, divisor, .. } => {
                let dividend = operand(values, dividend);
                let sign = self.builder.ins().sshr_imm_u(dividend, 31);
                let size = self.negate_where(sign, dividend);
                let quotient = self.vector_quotient(size, divisor);
                self.negate_where(sign, quotient)
            }
            Node::Multiply(a, b)
                if let Node::Constant(factor) = kernel.nodes[b]
                    && let Some(product) = self.vector_times(operand(values, a), factor) =>
            {
                product
            }
            node => self.plain_node(node, values),
        }
    }

    /// Those that Cranelift spells the same way for one integer and for four.
    fn plain_node(&mut self, node: Node, values: &[Option<Value>]) -> Value {
        let (ins, at) = (self.builder.ins(), |id| operand(values, id));
        match node {
            Node::Add(a, b) => ins.iadd(at(a), at(b)),
            Node::Subtract(a, b) => ins.isub(at(a), at(b)),
            Node::Multiply(a, b) => ins.imul(at(a), at(b)),
            Node::Less(a, b) => ins.icmp(IntCC::SignedLessThan, at(a), at(b)),
            Node::Equal(a, b) => ins.icmp(IntCC::Equal, at(a), at(b)),
            Node::And(a, b) => ins.band(at(a), at(b)),
            Node::Or(a, b) => ins.bor(at(a), at(b)),
            Node::Xor(a, b) => ins.bxor(at(a), at(b)),
            Node::Not(a) => ins.bnot(at(a)),
            Node::Select(truth, a, b) => ins.bitselect(at(truth), at(a), at(b)),
            Node::Constant(_) | Node::Number(_) | Node::Boolean(_) | Node::Round | Node::Divide { .. } => {
                unreachable!("the callers do these")
            }
        }
    }

    pub fn vector_constant(&mut self, lanes: [i32; 4]) -> Value {
        let bytes = ConstantData::from(lanes.map(i32::to_le_bytes).as_flattened());
        let constant = self.builder.func.dfg.constants.insert(bytes);
        self.builder.ins().vconst(types::I32X4, constant)
    }

    fn negate_where(&mut self, truth: Value, value: Value) -> Value {
        let flipped = self.builder.ins().bxor(value, truth);
        self.builder.ins().isub(flipped, truth)
    }

    /// By two shifts, if the factor is a sum or difference of two powers of two. SSE2 multiplies slowly.
    fn vector_times(&mut self, value: Value, factor: i32) -> Option<Value> {
        let size = factor.unsigned_abs();
        let lowest = size & size.wrapping_neg();
        let mut shifted =
            |power: u32| self.builder.ins().ishl_imm_u(value, i64::from(power.trailing_zeros()));
        let product = if size.is_power_of_two() {
            shifted(size)
        } else if (size - lowest).is_power_of_two() {
            let [high, low] = [size - lowest, lowest].map(shifted);
            self.builder.ins().iadd(high, low)
        } else if (size + lowest).is_power_of_two() {
            let [high, low] = [size + lowest, lowest].map(shifted);
            self.builder.ins().isub(high, low)
        } else {
            return None;
        };
        Some(if factor < 0 { self.builder.ins().ineg(product) } else { product })
    }

    /// Of dividends from 0 to `2^31`.
    fn vector_quotient(&mut self, dividend: Value, divisor: i32) -> Value {
        let Some(Reciprocal { factor, shift }) = Reciprocal::of(divisor).filter(|_| divisor.count_ones() > 1)
        else {
            return self.builder.ins().ushr_imm_u(dividend, i64::from(divisor.ilog2()));
        };
        let (factor, flags) = (
            self.vector_constant([factor as i32; 4]),
            MemFlagsData::new().with_endianness(Endianness::Little),
        );
        let halves = [
            [dividend, factor].map(|value| self.builder.ins().uwiden_low(value)),
            [dividend, factor].map(|value| self.builder.ins().uwiden_high(value)),
        ];
        let [low, high] = halves.map(|[dividend, factor]| {
            let product = self.builder.ins().imul(dividend, factor);
            self.builder.ins().bitcast(types::I8X16, flags, product)
        });
        let high_words = [4, 5, 6, 7, 12, 13, 14, 15, 20, 21, 22, 23, 28, 29, 30, 31];
        let high_words = self.builder.func.dfg.immediates.push(ConstantData::from(&high_words[..]));
        let products = self.builder.ins().shuffle(low, high, high_words);
        let products = self.builder.ins().bitcast(types::I32X4, flags, products);
        self.builder.ins().ushr_imm_u(products, i64::from(shift - 32))
    }
}
