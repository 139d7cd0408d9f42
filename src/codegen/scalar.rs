//! Plain values as they are held in registers, with what is known of them folded away.

use aacs_core::ir::Types;
use aacs_core::value::layout;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::constant_division::ByConstant;
use super::emitter::Emitter;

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
pub(super) enum Test {
    Known(bool),
    In(Value),
}

/// A value whose types are plain. A Number with a known tag is one bare register.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar {
    pub types: Types,
    pub tag: Int,
    /// The Number, which is rubbish under any other tag; or the Float.
    pub payload: Int,
    pub origin: Origin,
}

/// How a value was made, where that lets its user take a short cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Unknown,
    /// It is true exactly when both hold.
    Tests([Test; 2]),
    /// AACS has no remainder, so scripts take `a / n`, then that times `n`, then `a` less that.
    Quotient(ByConstant),
    Multiple(ByConstant),
    Remainder(ByConstant),
    /// The same multiple for an `n` that varies: `a` less its remainder.
    Less(Value, Value),
}

impl Scalar {
    pub fn new(types: Types, tag: Int, payload: Int) -> Scalar {
        let tag = types.only_tag().map_or(tag, |tag| Int::Known(tag as i32));
        Scalar { types, tag, payload, origin: Origin::Unknown }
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
            Scalar { origin: self.origin, ..Scalar::new(self.types & types, self.tag, self.payload) }
        } else {
            // Only code that can never run asks for this.
            self
        }
    }
}

impl Emitter<'_> {
    pub fn test_register(&mut self, test: Test) -> Value {
        match test {
            Test::Known(holds) => self.builder.ins().iconst(types::I8, i64::from(holds)),
            Test::In(value) => value,
        }
    }

    pub fn compare(&mut self, relation: IntCC, left: Int, right: Int) -> Test {
        match (relation, left, right) {
            (IntCC::Equal, Int::Known(left), Int::Known(right)) => Test::Known(left == right),
            _ => {
                let (left, right) = (self.register(left), self.register(right));
                Test::In(self.builder.ins().icmp(relation, left, right))
            }
        }
    }

    pub fn both(&mut self, first: Test, second: Test) -> Test {
        match (first, second) {
            (Test::Known(true), other) | (other, Test::Known(true)) => other,
            (Test::Known(false), _) | (_, Test::Known(false)) => Test::Known(false),
            (Test::In(first), Test::In(second)) => Test::In(self.builder.ins().band(first, second)),
        }
    }

    pub fn not(&mut self, test: Test) -> Test {
        match test {
            Test::Known(holds) => Test::Known(!holds),
            Test::In(value) => Test::In(self.builder.ins().icmp_imm_u(IntCC::Equal, value, 0)),
        }
    }

    pub fn choose(&mut self, test: Test, then: Int, otherwise: Int) -> Int {
        match test {
            _ if then == otherwise => then,
            Test::Known(holds) => {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            Test::In(test) => {
                let (then, otherwise) = (self.register(then), self.register(otherwise));
                Int::In(self.builder.ins().select(test, then, otherwise))
            }
        }
    }

    /// A Boolean's tag.
    pub fn tag_of(&mut self, test: Test) -> Int {
        match test {
            Test::Known(holds) => Int::Known(holds.into()),
            Test::In(value) => Int::In(self.builder.ins().uextend(types::I32, value)),
        }
    }

    pub fn boolean(&mut self, test: Test) -> Scalar {
        let tag = self.tag_of(test);
        Scalar {
            origin: Origin::Tests([Test::Known(true), test]),
            ..Scalar::new(Types::BOOLEAN, tag, Int::Known(0))
        }
    }

    /// Whether a tag that is one of `possible` is one of `wanted`: a single tag, or all up to one.
    pub fn tag_is(&mut self, tag: Int, possible: Types, wanted: Types) -> Test {
        if possible.is_within(wanted) || !possible.may_be(wanted) {
            return Test::Known(possible.may_be(wanted));
        }
        let relation =
            if wanted.only_tag().is_some() { IntCC::Equal } else { IntCC::UnsignedLessThanOrEqual };
        self.compare(relation, tag, Int::Known(wanted.tags().last().unwrap_or_default() as i32))
    }

    pub fn is(&mut self, value: Scalar, wanted: Types) -> Test {
        match value.origin {
            Origin::Tests([first, second]) if wanted == Types::TRUE => self.both(first, second),
            _ => self.tag_is(value.tag, value.types, wanted),
        }
    }
}
