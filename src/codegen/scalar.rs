//! Values that own no memory, as they are held in registers or known at compile time.

use aacs_core::ir::{Bounds, Types};
use aacs_core::value::layout;
use cranelift_codegen::ir::Value;

/// A tag or a payload: a constant, or in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Int {
    Known(i32),
    In(Value),
}

impl Int {
    pub const UNDEFINED_TAG: Int = Int::Known(layout::UNDEFINED as i32);
    pub const NUMBER_TAG: Int = Int::Known(layout::NUMBER as i32);
}

/// A condition; in a register it is a byte that is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Known(bool),
    In(Value),
}

/// A value whose types are scalar. A Number with a known tag is one bare register.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar {
    pub types: Types,
    pub tag: Int,
    /// The Number, which is meaningless under any other tag; or the Float.
    pub payload: Int,
    pub provenance: Provenance,
}

/// How a value was made, where that lets its user take a short cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Provenance {
    Unknown,
    /// It is true exactly when both hold.
    Conditions([Condition; 2]),
    /// AACS has no remainder, so scripts take `a / n`, then that times `n`, then `a` minus that.
    Quotient(Division),
    Multiple(Division),
    NegatedMultiple(Division),
    Remainder(Division),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Division {
    ByConstant(ByConstant),
    ByReciprocal(ByReciprocal),
    /// One that the processor has done.
    Done {
        dividend: Value,
        divisor: Value,
        remainder: Value,
    },
}

impl Division {
    pub fn dividend(self) -> Int {
        let (Division::ByConstant(ByConstant { dividend, .. })
        | Division::ByReciprocal(ByReciprocal { dividend, .. })
        | Division::Done { dividend, .. }) = self;
        Int::In(dividend)
    }

    pub fn divisor(self) -> Int {
        match self {
            Division::ByConstant(division) => Int::Known(division.divisor),
            Division::ByReciprocal(ByReciprocal { divisor, .. }) | Division::Done { divisor, .. } => {
                Int::In(divisor)
            }
        }
    }
}

/// A division by a variable whose reciprocal is at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByReciprocal {
    pub dividend: Value,
    pub divisor: Value,
    pub reciprocal: Value,
    pub bounds: Bounds,
}

/// A division by a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByConstant {
    pub dividend: Value,
    pub divisor: i32,
    /// Whether the dividend is known not to be negative.
    pub is_unsigned: bool,
}

pub(super) fn has_payload(types: Types) -> bool {
    types.may_be(Types::NUMBER | Types::FLOAT)
}

impl Scalar {
    pub fn new(types: Types, tag: Int, payload: Int) -> Scalar {
        let tag = types.only_tag().map_or(tag, |tag| Int::Known(tag as i32));
        Scalar { types, tag, payload, provenance: Provenance::Unknown }
    }

    pub fn number(payload: Int) -> Scalar {
        Scalar::new(Types::NUMBER, Int::NUMBER_TAG, payload)
    }

    pub fn float(value: Value) -> Scalar {
        Scalar::new(Types::FLOAT, Int::NUMBER_TAG, Int::In(value))
    }

    /// The same value, now known to be within `types`.
    pub fn narrowed(self, types: Types) -> Scalar {
        if self.types.may_be(types) {
            Scalar { provenance: self.provenance, ..Scalar::new(self.types & types, self.tag, self.payload) }
        } else {
            // Only code that can never run asks for this.
            self
        }
    }
}
