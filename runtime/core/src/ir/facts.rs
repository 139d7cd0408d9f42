//! What the optimiser tells the code generator. The defaults claim nothing, and are always safe.

use super::{BinaryOp, BlockId, Inst, Kernel, Slot, UnaryOp};
use crate::types::Types;

/// The types around one instruction. An only operand is `left`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InstTypes {
    pub left: Types,
    pub right: Types,
    /// What the target held before, or the elements of the array that is stored to.
    pub old: Types,
    pub result: Types,
    pub bounds: Bounds,
    pub divisor: Divisor,
}

/// What is known of the operands' ranges, when they are Numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The dividend is 0 or more.
    pub unsigned_dividend: bool,
    pub positive_divisor: bool,
    /// The index is an element's own.
    pub index_in_array: bool,
}

/// How a variable that is divided by changes in the loop around the division.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Divisor {
    #[default]
    Unknown,
    /// Not at all since a block had it among its [`BlockFacts::reciprocals`].
    Fixed,
    /// By small steps.
    Stepping,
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
            Inst::Load { .. } => self.result.is_scalar(),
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
    /// Whether it runs only after a bet of the optimiser's is lost.
    pub is_cold: bool,
    /// An index into the function's regions.
    pub region: Option<usize>,
    /// Set by if-conversion: both sides of the branch, up to this join, are computed, and the results selected.
    pub select_until: Option<BlockId>,
    /// Short cuts through the chain of tests that the block's last instruction starts.
    pub switches: Vec<Switch>,
    /// Divisors that are fixed in the loop that the block jumps to, each with how it changes outside.
    pub reciprocals: Vec<(Slot, Divisor)>,
    /// A faster way to run most rounds of the loop that the block jumps to.
    pub kernel: Option<Box<Kernel>>,
}

#[derive(Clone, Debug)]
pub struct Switch {
    pub key: Slot,
    pub types: Types,
    /// Without a hash, the cases lead a Number to where the chain would. With one, they lead a String by its
    /// hash to the first test that it may pass.
    pub hash: Option<TextHash>,
    pub cases: Cases,
    pub is_unpredictable: bool,
}

/// Where to go for each Number from this one up to the next. The first is `i32::MIN`.
pub type Cases = Vec<(i32, BlockId)>;

/// The top `bits` of a product of a string's length and its first and last eight bytes.
#[derive(Clone, Copy, Debug)]
pub struct TextHash {
    pub factor: u64,
    pub bits: u32,
}

impl TextHash {
    /// Generated code does the same, but gets any hash at all for the empty string.
    pub fn of(self, text: &str) -> i32 {
        let (bytes, width) = (text.as_bytes(), text.len().min(8));
        let (mut head, mut tail) = ([0; 8], [0; 8]);
        head[8 - width..].copy_from_slice(&bytes[..width]);
        tail[..width].copy_from_slice(&bytes[bytes.len() - width..]);
        let mixed =
            u64::from_le_bytes(head).rotate_left(TextHash::TURN).wrapping_add(u64::from_le_bytes(tail));
        (mixed.wrapping_add(bytes.len() as u64).wrapping_mul(self.factor) >> (64 - self.bits)) as i32
    }

    /// How far the first bytes are rotated, so that they do not cancel the last.
    pub const TURN: u32 = 29;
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
