//! The types that each operator gives, found by trying the real operators on sample values.

use std::sync::LazyLock;

use super::set::Types;
use crate::value::{self, BinaryOp, UnaryOp, Value, layout};

const TAGS: usize = layout::TEXT as usize + 1;

/// Result types, indexed by operator and then by each operand's tag.
struct ResultTable {
    binary: [[[Types; TAGS]; TAGS]; BinaryOp::ALL.len()],
    unary: [[Types; TAGS]; UnaryOp::ALL.len()],
}

static RESULTS: LazyLock<ResultTable> = LazyLock::new(|| {
    let mut slots = samples();
    let count = slots.len();
    slots.push(Value::Undefined);
    let mut binary = [[[Types::NONE; TAGS]; TAGS]; BinaryOp::ALL.len()];
    let mut unary = [[Types::NONE; TAGS]; UnaryOp::ALL.len()];
    for left in 0..count {
        let left_tag = slots[left].tag() as usize;
        for &op in UnaryOp::ALL {
            value::unary(op, &mut slots, count, left).expect("the samples are short");
            unary[op as usize][left_tag] |= Types::of_tag(slots[count].tag());
        }
        for (&op, right) in BinaryOp::ALL.iter().flat_map(|op| (0..count).map(move |right| (op, right))) {
            value::binary(op, &mut slots, count, left, right).expect("the samples are short");
            let mut result = Types::of_tag(slots[count].tag());
            // Samples prove that a test can go only one way if they are all the values of their types.
            let is_sampled = |slot: usize| slots[slot].tag() >= layout::NUMBER;
            if result.may_be(Types::BOOLEAN) && (is_sampled(left) || is_sampled(right)) {
                result = Types::BOOLEAN;
            }
            binary[op as usize][left_tag][slots[right].tag() as usize] |= result;
        }
    }
    ResultTable { binary, unary }
});

/// Enough values to draw every result out of every operator: each type's edge cases, and strings
/// that equal, contain and are longer than the text of the others.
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

fn tag_pairs(left: Types, right: Types) -> impl Iterator<Item = (u32, u32)> {
    left.tags().flat_map(move |left| right.tags().map(move |right| (left, right)))
}

impl UnaryOp {
    pub fn result_types(self, operand: Types) -> Types {
        let row = &RESULTS.unary[self as usize];
        operand.tags().fold(Types::NONE, |all, tag| all | row[tag as usize])
    }
}

impl BinaryOp {
    /// `right_number` is the only Number that the right operand can be, if that is known.
    pub fn result_types(self, left: Types, right: Types, right_number: Option<i32>) -> Types {
        let rows = &RESULTS.binary[self as usize];
        tag_pairs(left, right).fold(Types::NONE, |all, (left, right)| {
            all | match (self, left, right, right_number) {
                (
                    BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Power,
                    layout::NUMBER,
                    layout::NUMBER,
                    Some(number),
                ) => Types::of_tag(self.on_numbers(1, number).tag()),
                _ => rows[left as usize][right as usize],
            }
        })
    }

    /// The part of each operand's types that can give one of `results`.
    pub fn operands_giving(self, left: Types, right: Types, results: Types) -> [Types; 2] {
        let rows = &RESULTS.binary[self as usize];
        let mut kept = [Types::NONE; 2];
        for (left, right) in tag_pairs(left, right) {
            if rows[left as usize][right as usize].may_be(results) {
                kept[0] |= Types::of_tag(left);
                kept[1] |= Types::of_tag(right);
            }
        }
        kept
    }
}
