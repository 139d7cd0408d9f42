//! An argument as a story holds it, and how it is read as its parameter's type.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::ids::Slot;
use crate::value::{Scratch, Value};

/// A literal already has its parameter's type, and `-` has become the default, or `Absent` if
/// there is none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Arg {
    Absent,
    Text(Box<str>),
    Number(i32),
    Boolean(bool),
    Variable(Slot),
}

impl Arg {
    /// Any value will do as text; an absent one is empty.
    #[inline(always)]
    pub fn text<'a>(&'a self, values: &'a [Value]) -> Cow<'a, str> {
        match self {
            Arg::Absent => "".into(),
            Arg::Text(text) => Cow::Borrowed(text),
            Arg::Variable(slot) if let Value::Text(text) = &values[slot.index()] => text.as_str().into(),
            _ => self.spelled(values).into(),
        }
    }

    #[inline(never)]
    fn spelled(&self, values: &[Value]) -> String {
        match self {
            Arg::Absent => String::new(),
            Arg::Text(text) => text.to_string(),
            Arg::Number(number) => number.to_string(),
            Arg::Boolean(truth) => truth.to_string(),
            Arg::Variable(slot) => values[slot.index()].spoken(&mut Scratch::default()).to_owned(),
        }
    }

    #[inline]
    pub fn number(&self, values: &[Value]) -> Option<i32> {
        match self {
            Arg::Number(number) => Some(*number),
            Arg::Variable(slot) => values[slot.index()].as_number(),
            Arg::Absent | Arg::Text(_) | Arg::Boolean(_) => None,
        }
    }

    #[inline]
    pub fn boolean(&self, values: &[Value]) -> Option<bool> {
        match self {
            Arg::Boolean(truth) => Some(*truth),
            Arg::Variable(slot) => values[slot.index()].as_boolean(),
            Arg::Absent | Arg::Text(_) | Arg::Number(_) => None,
        }
    }
}

/// The argument of a text parameter. It is read when it is used, so that a rule can hold it while
/// it changes the variables, and so that unused text costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct TextArg<'s>(pub(super) &'s Arg);

impl<'s> TextArg<'s> {
    #[inline(always)]
    pub fn read(self, values: &'s [Value]) -> Cow<'s, str> {
        self.0.text(values)
    }

    pub fn is_absent(self) -> bool {
        *self.0 == Arg::Absent
    }

    /// Its text, unless it is absent or empty.
    #[inline(always)]
    pub fn filled(self, values: &'s [Value]) -> Option<Cow<'s, str>> {
        self.is_filled(values).then(|| self.read(values))
    }

    #[inline(always)]
    pub fn is_filled(self, values: &[Value]) -> bool {
        match self.0 {
            Arg::Absent => false,
            Arg::Text(text) => !text.is_empty(),
            Arg::Variable(slot) if let Value::Text(text) = &values[slot.index()] => text.code_points() > 0,
            _ => true,
        }
    }
}
