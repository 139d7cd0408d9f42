//! Values and the operations on them. Nothing here knows of games.

mod buffer;
pub mod bytes;
mod operators;
mod strings;
mod text;

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

pub use operators::{BinaryOp, UnaryOp, binary, evaluate, evaluate_unary, unary};
pub use strings::{append, assign, ends_with, join, prepend, remove, same_text, starts_with};
pub use text::{MAX_TEXT_BYTES, Text, TextError, layout as text_layout};

/// A tagged value, laid out as generated code expects: see [`layout`].
///
/// A Boolean is its tag, and `Number & Undefined` is `Undefined`, so "Boolean" and "Number or
/// Undefined" both stay in registers without branches.
#[derive(Clone, Debug, Default)]
#[repr(u32)]
pub enum Value {
    False = layout::FALSE,
    True = layout::TRUE,
    #[default]
    Undefined = layout::UNDEFINED,
    Number(i32) = layout::NUMBER,
    Float(f64) = layout::FLOAT,
    Text(Text) = layout::TEXT,
}

/// A value as a program holds it before it runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    #[default]
    Undefined,
    Boolean(bool),
    Number(i32),
    Float(f64),
    Text(Box<str>),
}

/// The tags of a [`Value`], and where its parts are in bytes.
pub mod layout {
    pub const FALSE: u32 = 0;
    pub const TRUE: u32 = 1;
    pub const UNDEFINED: u32 = 2;
    pub const NUMBER: u32 = 3;
    pub const FLOAT: u32 = 4;
    pub const TEXT: u32 = 5;

    pub const SIZE: i32 = 16;
    pub const TAG_AT: i32 = 0;
    pub const NUMBER_AT: i32 = 4;
    /// Where a Float is, or a Text's pointer.
    pub const WIDE_AT: i32 = 8;

    const _: () = assert!(size_of::<super::Value>() == SIZE as usize);
}

/// A buffer in which to format a value that is not a String.
#[derive(Default)]
pub struct Scratch {
    digits: itoa::Buffer,
    decimal: String,
}

impl Value {
    /// One of [`layout`]'s tags.
    #[inline]
    pub fn tag(&self) -> u32 {
        match self {
            Value::False => layout::FALSE,
            Value::True => layout::TRUE,
            Value::Undefined => layout::UNDEFINED,
            Value::Number(_) => layout::NUMBER,
            Value::Float(_) => layout::FLOAT,
            Value::Text(_) => layout::TEXT,
        }
    }

    /// `*self = new`, field by field. Plain assignment builds `new` on the stack and copies it whole,
    /// and that wide load has to wait for the narrow stores before it.
    #[inline(always)]
    pub fn set(&mut self, new: Value) {
        if let Value::Text(_) = self {
            self.release();
        }
        let mut put = |new| std::mem::forget(std::mem::replace(self, new));
        match new {
            Value::Number(number) => put(Value::Number(number)),
            Value::False => put(Value::False),
            Value::True => put(Value::True),
            Value::Undefined => put(Value::Undefined),
            Value::Float(float) => put(Value::Float(float)),
            Value::Text(text) => put(Value::Text(text)),
        }
    }

    #[inline(never)]
    fn release(&mut self) {
        *self = Value::Undefined;
    }

    /// The value as an operation sees it, where Undefined is `null`.
    #[inline(always)]
    pub fn as_text<'a>(&'a self, scratch: &'a mut Scratch) -> &'a str {
        if let Value::Text(text) = self { text.as_str() } else { self.spelled(scratch) }
    }

    fn spelled<'a>(&'a self, scratch: &'a mut Scratch) -> &'a str {
        match self {
            Value::Text(text) => text.as_str(),
            Value::Number(number) => scratch.digits.format(*number),
            Value::True => "true",
            Value::False => "false",
            Value::Undefined => "null",
            Value::Float(float) => {
                // Adding zero turns a negative zero positive.
                scratch.decimal = (float + 0.0).to_string();
                &scratch.decimal
            }
        }
    }

    /// The value as speech and parameters show it, where Undefined is `Undefined`.
    #[inline(always)]
    pub fn spoken<'a>(&'a self, scratch: &'a mut Scratch) -> &'a str {
        match self {
            Value::Undefined => "Undefined",
            _ => self.as_text(scratch),
        }
    }

    /// A Number, or a String that spells one.
    pub fn as_number(&self) -> Option<i32> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Text(text) => spelled_number(text.as_str()),
            _ => None,
        }
    }

    /// A Boolean, or a String that spells one.
    pub fn as_boolean(&self) -> Option<bool> {
        match self {
            Value::True => Some(true),
            Value::False => Some(false),
            Value::Text(text) => spelled_boolean(text.as_str()),
            _ => None,
        }
    }
}

/// The Number that `text` spells as a literal would.
pub fn spelled_number(text: &str) -> Option<i32> {
    if text.starts_with('+') { None } else { text.parse().ok() }
}

/// The Boolean that `text` spells, in any letter case.
pub fn spelled_boolean(text: &str) -> Option<bool> {
    [false, true].into_iter().find(|&truth| text.eq_ignore_ascii_case(if truth { "true" } else { "false" }))
}

/// Whether no Number, Boolean or Undefined equals this text.
pub fn is_only_a_string(text: &str) -> bool {
    spelled_number(text).is_none() && spelled_boolean(text).is_none() && text != "null"
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        if truth { Value::True } else { Value::False }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(Text::from(text))
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Value {
        match literal {
            Literal::Undefined => Value::Undefined,
            Literal::Boolean(truth) => Value::from(*truth),
            Literal::Number(number) => Value::Number(*number),
            Literal::Float(float) => Value::Float(*float),
            Literal::Text(text) => Value::from(&**text),
        }
    }
}

/// Structural equality, for comparing states. The languages' `=` is [`BinaryOp::Equal`].
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Float(a), Value::Float(b)) => a.to_bits() == b.to_bits(),
            (Value::Text(a), Value::Text(b)) => a.as_str() == b.as_str(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Value::Number(number) => number.hash(state),
            Value::Float(float) => float.to_bits().hash(state),
            Value::Text(text) => text.as_str().hash(state),
            Value::False | Value::True | Value::Undefined => {}
        }
    }
}
