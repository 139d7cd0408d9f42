//! Reads arguments as their parameters' types.

use std::borrow::Cow;

use super::View;
use crate::event::Given;
use crate::instructions::{Op, ParameterType};
use crate::story::Arg;
use crate::value::{Scratch, Value};

impl<'a> View<'a> {
    /// Any value will do as text; an absent one is empty.
    #[inline(always)]
    pub(super) fn text(self, arg: &'a Arg) -> Cow<'a, str> {
        match arg {
            Arg::Absent => "".into(),
            Arg::Text(text) => Cow::Borrowed(text),
            Arg::Variable(slot) if let Value::Text(text) = &self.variables.slots[slot.index()] => {
                text.as_str().into()
            }
            _ => self.spelled(arg).into(),
        }
    }

    #[inline(never)]
    fn spelled(self, arg: &Arg) -> String {
        match arg {
            Arg::Absent => String::new(),
            Arg::Text(text) => text.to_string(),
            Arg::Number(number) => number.to_string(),
            Arg::Boolean(truth) => truth.to_string(),
            Arg::Variable(slot) => {
                self.variables.slots[slot.index()].spoken(&mut Scratch::default()).to_owned()
            }
        }
    }

    /// Whether an optional parameter is neither absent nor empty.
    #[inline(always)]
    pub(super) fn is_filled(self, arg: &Arg) -> bool {
        match arg {
            Arg::Absent => false,
            Arg::Text(text) => !text.is_empty(),
            Arg::Variable(slot) if let Value::Text(text) = &self.variables.slots[slot.index()] => {
                text.code_points() > 0
            }
            _ => true,
        }
    }

    #[inline(always)]
    pub(super) fn filled(self, arg: &'a Arg) -> Option<Cow<'a, str>> {
        self.is_filled(arg).then(|| self.text(arg))
    }

    #[inline]
    pub(super) fn number(self, arg: &Arg) -> Option<i32> {
        match arg {
            Arg::Number(number) => Some(*number),
            Arg::Variable(slot) => self.variables.slots[slot.index()].as_number(),
            Arg::Absent | Arg::Text(_) | Arg::Boolean(_) => None,
        }
    }

    pub(super) fn boolean(self, arg: &Arg) -> Option<bool> {
        match arg {
            Arg::Boolean(truth) => Some(*truth),
            Arg::Variable(slot) => self.variables.slots[slot.index()].as_boolean(),
            Arg::Absent | Arg::Text(_) | Arg::Number(_) => None,
        }
    }

    /// Whether every variable holds what its parameter takes. The compiler has checked literals.
    #[inline]
    pub(super) fn fit(self, op: Op, args: &[Arg]) -> bool {
        op.describe().parameters.iter().zip(args).all(|(parameter, arg)| match (parameter.ty, arg) {
            (ParameterType::Number, Arg::Variable(_)) => self.number(arg).is_some(),
            (ParameterType::Boolean, Arg::Variable(_)) => self.boolean(arg).is_some(),
            _ => true,
        })
    }

    pub(super) fn given(self, ty: ParameterType, arg: &'a Arg) -> Given<'a> {
        match ty {
            _ if *arg == Arg::Absent => Given::Absent,
            ParameterType::Text => Given::Text(self.text(arg)),
            ParameterType::Number => self.number(arg).map_or(Given::Absent, Given::Number),
            ParameterType::Boolean => self.boolean(arg).map_or(Given::Absent, Given::Boolean),
        }
    }
}
