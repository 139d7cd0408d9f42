//! `GenerateRandom`, which follows the type of the variable that it names.

use super::{Outcome, Step, Turn};
use crate::ending::{Ending, Fault};
use crate::instructions::{Arg, Arguments, Op, TextArg};
use crate::story::{ActionId, ActionKind, Slot};
use crate::value::{Text, Value};

const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

impl Turn<'_> {
    /// Performs a `GenerateRandom`, for a caller that has already found the variable that it names.
    #[inline(always)]
    pub fn randomise(&mut self, action: ActionId, slot: Slot) -> Result<(), Ending> {
        let ActionKind::Instruction { args, .. } = &self.rules.story.action(action).kind else {
            unreachable!("it is a GenerateRandom")
        };
        let (op, values) = (Op::GenerateRandom, &self.variables.slots);
        let has_literal_bounds = matches!(args[..], [_, Arg::Number(_), Arg::Number(_) | Arg::Absent]);
        if (has_literal_bounds || op.describe().fits(args, values))
            && let Arguments::GenerateRandom { first, second, .. } = Arguments::read(op, args, values)
        {
            self.draw_into(action, slot, first, second)?;
        }
        Ok(())
    }

    pub(super) fn generate_random(
        &mut self,
        action: ActionId,
        variable: TextArg<'_>,
        first: i32,
        second: Option<i32>,
    ) -> Outcome {
        let name = variable.read(&self.variables.slots);
        match self.rules.variable(&name) {
            Some(slot) => self.draw_into(action, slot, first, second)?,
            None => {
                let name: Box<str> = name.into();
                let old = self.variables.unlisted.get(&name).cloned();
                let used = old.is_some();
                let new = self.random_like(old.unwrap_or_default(), used, first, second, action)?;
                self.variables.unlisted.insert(name, new);
            }
        }
        Ok(Step::Done)
    }

    #[inline(always)]
    fn draw_into(
        &mut self,
        action: ActionId,
        slot: Slot,
        first: i32,
        second: Option<i32>,
    ) -> Result<(), Ending> {
        let slots = &self.variables.slots;
        let new = match &slots[slot.index()] {
            Value::Number(_) => self.random_number(action, first, second),
            old => {
                let flag = self.rules.story.variables[slot.index()].used_flag;
                let used = flag.is_some_and(|flag| matches!(slots[flag.index()], Value::True));
                self.random_like(old.clone(), used, first, second, action)?
            }
        };
        self.variables.slots[slot.index()].set(new);
        Ok(())
    }

    #[inline(always)]
    fn random_number(&mut self, action: ActionId, first: i32, second: Option<i32>) -> Value {
        self.draw_between(action, i64::from(first).abs(), i64::from(second.unwrap_or(0)).abs())
    }

    fn random_like(
        &mut self,
        old: Value,
        used: bool,
        first: i32,
        second: Option<i32>,
        action: ActionId,
    ) -> Result<Value, Ending> {
        Ok(match (&old, second) {
            (Value::Undefined, _) if used => old,
            (Value::Number(_), _) | (Value::Undefined, Some(_)) => self.random_number(action, first, second),
            (Value::True | Value::False, _) => Value::from((self.host.draw(action, 100) as i32) < first),
            (Value::Text(_) | Value::Undefined, _) => {
                let letter = || ALPHABET[self.host.draw(action, ALPHABET.len() as u64) as usize];
                let text = Text::generate(usize::try_from(first).unwrap_or(0), letter);
                Value::Text(
                    text.map_err(|error| Fault::from(error).at(self.rules.story.action(action).site))?,
                )
            }
            (Value::Float(_), _) => old,
        })
    }

    /// Inclusive, in either order.
    #[inline(always)]
    pub(super) fn draw_between(&mut self, action: ActionId, a: i64, b: i64) -> Value {
        Value::Number((a.min(b) + self.host.draw(action, a.abs_diff(b) + 1) as i64) as i32)
    }
}
