//! What the optimiser tells the code generator. The defaults claim nothing, and are always safe.

use super::{BinaryOp, BlockId, Inst, Slot, UnaryOp};
use crate::types::Types;

/// The types around one instruction. An only operand is `left`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InstTypes {
    pub left: Types,
    pub right: Types,
    /// What the target held before.
    pub old: Types,
    pub result: Types,
    pub signs: Signs,
}

/// What is known of a division's operands, when they are Numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signs {
    /// The dividend is 0 or more.
    pub unsigned_dividend: bool,
    pub positive_divisor: bool,
}

impl InstTypes {
    /// Whether `inst` computes its result from scalars alone, in registers.
    pub fn is_scalar_operation(self, inst: &Inst) -> bool {
        let operands = self.left | self.right;
        match *inst {
            Inst::Unary { op: UnaryOp::Copy, .. } => self.left.is_scalar(),
            Inst::Unary { op: UnaryOp::NumberOrZero | UnaryOp::ToNumber, .. } => {
                self.left.is_within(Types::SMALL)
            }
            Inst::Unary { op: UnaryOp::ToFloat, .. } => self.left == Types::FLOAT,
            Inst::Binary { op: BinaryOp::Join | BinaryOp::Power, .. } => false,
            Inst::Binary { op: BinaryOp::Precedes, .. } => operands == Types::NUMBER,
            Inst::Binary { .. } => operands.is_scalar(),
            _ => false,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct BlockFacts {
    /// One for each instruction, or none at all.
    pub types: Vec<InstTypes>,
    /// Of the variable that the exit reads.
    pub exit_types: Types,
    /// An index into the function's regions.
    pub region: Option<usize>,
    /// Set by if-conversion: both sides of the branch, up to this join, are computed, and the results selected.
    pub select_until: Option<BlockId>,
}

/// Blocks that loop without calling the runtime, so that variables can stay in registers. They are
/// loaded on each edge into the region, and stored on each edge out of it.
#[derive(Clone, Debug)]
pub struct Region {
    pub variables: Vec<RegionVariable>,
}

#[derive(Clone, Copy, Debug)]
pub struct RegionVariable {
    pub slot: Slot,
    /// All that it can hold anywhere in the region.
    pub types: Types,
    /// All that the region writes to it.
    pub written: Types,
    /// Whether only its Number gets a register.
    pub tag_in_memory: bool,
}

impl RegionVariable {
    pub fn tag_in_register(&self) -> bool {
        self.types.only_tag().is_none() && !self.tag_in_memory
    }

    /// How many registers it takes: one for a tag, and one for a Number or Float.
    pub fn words(&self) -> usize {
        usize::from(self.tag_in_register()) + usize::from(self.types.may_be(Types::NUMBER | Types::FLOAT))
    }
}

/// Functions that call one another with the variables of a region as arguments and results. Each
/// starts and returns in that region, which is the same for all of them.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub id: usize,
    /// An index into the function's regions.
    pub region: usize,
}
