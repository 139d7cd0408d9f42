//! A set of types.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::story::Literal;
use crate::value::layout;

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
    pub const BOOLEAN: Types = Types::FALSE.union(Types::TRUE);
    /// Those that need no more than a tag and a 32-bit integer.
    pub const SMALL: Types = Types::BOOLEAN.union(Types::UNDEFINED).union(Types::NUMBER);
    pub const ANY: Types = Types::SMALL.union(Types::FLOAT).union(Types::TEXT);

    pub const fn of_tag(tag: u32) -> Types {
        Types(1 << tag)
    }

    /// `|`, for constants.
    pub const fn union(self, other: Types) -> Types {
        Types(self.0 | other.0)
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

    /// In ascending order.
    #[inline]
    pub fn tags(self) -> impl Iterator<Item = u32> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let tag = (left != 0).then_some(left.trailing_zeros())?;
            left &= left - 1;
            Some(tag)
        })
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
        self.union(other)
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
