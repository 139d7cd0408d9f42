//! A binary operation whose operands may be of several types.

use aacs_core::ir::{BinaryOp, InstTypes, Site, Slot, Types};

/// A binary instruction with its types.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub op: BinaryOp,
    pub target: Slot,
    pub left: Slot,
    pub right: Slot,
    pub site: Site,
    pub types: InstTypes,
    /// Whether one operand or the other is surely a String.
    pub has_text: bool,
}

impl Operation {
    /// The types of operands for which it is computed without a call.
    pub fn inline_types(self) -> Types {
        let has_formula =
            self.op != BinaryOp::Precedes && !(self.types.left | self.types.right).may_be(Types::FLOAT);
        if has_formula { Types::SMALL } else { Types::NUMBER }
    }

    /// The operation on the slow path, where at least one operand is not within `tried`.
    pub fn slow_path(mut self, tried: Types) -> Operation {
        let InstTypes { left, right, .. } = self.types;
        if tried == Types::SMALL {
            self.has_text = true;
            self.types.left = if right.may_be(Types::TEXT) { left } else { Types::TEXT };
            self.types.right = if left.may_be(Types::TEXT) { right } else { Types::TEXT };
        }
        self
    }
}
