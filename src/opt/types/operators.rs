//! The types that each operator gives, found by trying the runtime's own operators on samples.

use aacs_core::ir::{BinaryOp, Types, UnaryOp};
use aacs_core::value::{self, Value, layout};

const TAGS: usize = layout::TEXT as usize + 1;

pub(super) struct Operators {
    binary: Vec<[[Types; TAGS]; TAGS]>,
    unary: Vec<[Types; TAGS]>,
}

/// Enough values to draw every result out of every operator: each type's edge cases, and strings
/// that equal, contain and outlast the text of the others.
fn samples() -> Vec<Value> {
    let numbers = [-1, 0, 1, 2, 100_000].map(Value::Number);
    let floats = [0.0, 1.0].map(Value::Float);
    let texts = ["", "0", "1", "true", "false", "null", "a long string"].map(Value::from);
    [Value::False, Value::True, Value::Undefined]
        .into_iter()
        .chain(numbers)
        .chain(floats)
        .chain(texts)
        .collect()
}

impl Operators {
    pub fn new() -> Operators {
        let mut slots = samples();
        let count = slots.len();
        slots.push(Value::Undefined);
        let mut binary = vec![[[Types::NONE; TAGS]; TAGS]; BinaryOp::ALL.len()];
        let mut unary = vec![[Types::NONE; TAGS]; UnaryOp::ALL.len()];
        for left in 0..count {
            let left_tag = slots[left].tag() as usize;
            for &op in UnaryOp::ALL {
                let result = value::evaluate_unary(op, &slots[left]).expect("the samples are short");
                unary[op as usize][left_tag] |= Types::of_tag(result.tag());
            }
            for (&op, right) in BinaryOp::ALL.iter().flat_map(|op| (0..count).map(move |right| (op, right))) {
                value::binary(op, &mut slots, count, left, right).expect("the samples are short");
                let mut result = Types::of_tag(slots[count].tag());
                // Samples prove that a test can go one way only if they are all the values there are.
                let is_sampled = |slot: usize| slots[slot].tag() >= layout::NUMBER;
                if result.may_be(Types::BOOLEAN) && (is_sampled(left) || is_sampled(right)) {
                    result = Types::BOOLEAN;
                }
                binary[op as usize][left_tag][slots[right].tag() as usize] |= result;
            }
        }
        Operators { binary, unary }
    }

    pub fn unary(&self, op: UnaryOp, operand: Types) -> Types {
        operand.tags().fold(Types::NONE, |all, tag| all | self.unary[op as usize][tag as usize])
    }

    /// `right_number` is the only Number that the right operand can be, if that is known.
    pub fn binary(&self, op: BinaryOp, left: Types, right: Types, right_number: Option<i32>) -> Types {
        let mut all = Types::NONE;
        for (left, right) in left.tags().flat_map(|left| right.tags().map(move |right| (left, right))) {
            all |= match (op, left, right, right_number) {
                (
                    BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Power,
                    layout::NUMBER,
                    layout::NUMBER,
                    Some(number),
                ) => Types::of_tag(op.on_numbers(1, number).tag()),
                _ => self.binary[op as usize][left as usize][right as usize],
            };
        }
        all
    }

    /// The part of each operand's types that can give one of `results`.
    pub fn operands_giving(&self, op: BinaryOp, left: Types, right: Types, results: Types) -> [Types; 2] {
        let mut kept = [Types::NONE; 2];
        for (left, right) in left.tags().flat_map(|left| right.tags().map(move |right| (left, right))) {
            if self.binary[op as usize][left as usize][right as usize].may_be(results) {
                kept[0] |= Types::of_tag(left);
                kept[1] |= Types::of_tag(right);
            }
        }
        kept
    }
}
