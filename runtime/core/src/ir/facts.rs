//! What the optimiser tells the code generator. The defaults claim nothing, and are always safe.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::value::layout;

use super::{BinaryOp, BlockId, Inst, Literal, Slot, UnaryOp};

/// The tags that a value may have, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types(u8);

impl Types {
    pub const NONE: Types = Types(0);
    pub const FALSE: Types = Types::of_tag(layout::FALSE);
    pub const TRUE: Types = Types::of_tag(layout::TRUE);
    pub const UNDEFINED: Types = Types::of_tag(layout::UNDEFINED);
    pub const NUMBER: Types = Types::of_tag(layout::NUMBER);
    pub const FLOAT: Types = Types::of_tag(layout::FLOAT);
    pub const TEXT: Types = Types::of_tag(layout::TEXT);
    pub const BOOLEAN: Types = Types(Types::FALSE.0 | Types::TRUE.0);
    /// Those that need no more than a tag and a 32-bit integer.
    pub const SMALL: Types = Types(Types::BOOLEAN.0 | Types::UNDEFINED.0 | Types::NUMBER.0);
    pub const ANY: Types = Types(Types::SMALL.0 | Types::FLOAT.0 | Types::TEXT.0);

    pub const fn of_tag(tag: u32) -> Types {
        Types(1 << tag)
    }

    pub fn of_literal(literal: &Literal) -> Types {
        match literal {
            Literal::Undefined => Types::UNDEFINED,
            Literal::Boolean(truth) => Types::of_tag((*truth).into()),
            Literal::Number(_) => Types::NUMBER,
            Literal::Float(_) => Types::FLOAT,
            Literal::Text(_) => Types::TEXT,
        }
    }

    pub fn tags(self) -> impl Iterator<Item = u32> {
        (0..=layout::TEXT).filter(move |&tag| self.may_be(Types::of_tag(tag)))
    }

    /// The tag, if only one is possible.
    pub fn only_tag(self) -> Option<u32> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros())
    }

    pub fn may_be(self, other: Types) -> bool {
        self & other != Types::NONE
    }

    pub fn is_within(self, other: Types) -> bool {
        self - other == Types::NONE
    }

    /// Whether a value is a Number whenever it is not Undefined.
    pub fn is_numeric(self) -> bool {
        self.is_within(Types::NUMBER | Types::UNDEFINED)
    }

    /// Whether a value fits in registers and owns no memory.
    pub fn is_scalar(self) -> bool {
        self.is_within(Types::SMALL) || self == Types::FLOAT
    }
}

impl Default for Types {
    fn default() -> Types {
        Types::ANY
    }
}

impl BitOr for Types {
    type Output = Types;
    fn bitor(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }
}

impl BitOrAssign for Types {
    fn bitor_assign(&mut self, other: Types) {
        self.0 |= other.0;
    }
}

impl BitAnd for Types {
    type Output = Types;
    fn bitand(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }
}

impl Sub for Types {
    type Output = Types;
    fn sub(self, other: Types) -> Types {
        Types(self.0 & !other.0)
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            (Types::ANY, "any"),
            (Types::NUMBER, "number"),
            (Types::FLOAT, "float"),
            (Types::TEXT, "string"),
            (Types::BOOLEAN, "boolean"),
            (Types::TRUE, "true"),
            (Types::FALSE, "false"),
            (Types::UNDEFINED, "undefined"),
        ];
        let (mut left, mut parts) = (*self, Vec::new());
        for (types, name) in names {
            if types.is_within(left) {
                parts.push(name);
                left = left - types;
            }
        }
        f.write_str(&parts.join("|"))
    }
}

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
