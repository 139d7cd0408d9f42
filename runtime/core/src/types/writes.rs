//! The types that instructions write to variables.

use super::set::Types;
use crate::instructions::{Effect, Instruction, ParameterRole, Question};

impl Question {
    /// Each of its [variables](Question::variables), with the types that an answer puts there.
    pub fn writes(self) -> impl Iterator<Item = (&'static str, Types)> {
        // A pick from an empty record sets all three to Undefined.
        const TEXT: Types = Types::TEXT.union(Types::UNDEFINED);
        const BOOLEAN: Types = Types::BOOLEAN.union(Types::UNDEFINED);
        let types: &[Types] = match self {
            Question::Button => &[],
            Question::Item => &[TEXT, TEXT, BOOLEAN],
            Question::Point => &[Types::NUMBER; 2],
        };
        self.variables().iter().copied().zip(types.iter().copied())
    }
}

impl Instruction {
    /// If it randomises a variable: the argument that names that, and the type that it gives a fresh
    /// variable, which is one that was never set or read.
    pub fn random_write<'a, T>(
        &self,
        args: &'a [T],
        is_given: impl Fn(&T) -> bool,
    ) -> Option<(&'a T, Types)> {
        self.has(Effect::Randomises).then_some(())?;
        let fresh =
            if self.named("second", args).is_some_and(is_given) { Types::NUMBER } else { Types::TEXT };
        Some((self.with_role(ParameterRole::VariableName, args)?, fresh))
    }
}

/// A variable's types after `GenerateRandom`, which keeps its type unless it is fresh.
pub fn randomised(before: Types, fresh: Types, surely_fresh: bool) -> Types {
    let mut after = before;
    if before.may_be(Types::BOOLEAN) {
        after |= Types::BOOLEAN;
    }
    if before.may_be(Types::UNDEFINED) {
        after |= fresh;
    }
    if surely_fresh { after - Types::UNDEFINED } else { after }
}
