//! A row of the table, and the questions that it answers. They take arguments of any type, so that
//! they serve a syntax tree as well as a story.

use super::arguments::Arg;
use super::effects::{Effect, Question};
use super::parameters::{Parameter, ParameterRole, ParameterType, Presence};
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Changes only what is seen or heard, and so becomes an event.
    Stage,
    /// Has a rule, which changes the state or the flow.
    Game,
}

#[derive(Debug)]
pub struct Instruction {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub kind: Kind,
    pub parameters: &'static [Parameter],
    /// Empty if it only shows something.
    pub effects: &'static [Effect],
}

impl Instruction {
    pub fn has(&self, effect: Effect) -> bool {
        self.effects.contains(&effect)
    }

    #[inline]
    pub fn question(&self) -> Option<Question> {
        self.effects.iter().find_map(|effect| match effect {
            Effect::Asks(question) => Some(*question),
            _ => None,
        })
    }

    /// Whether its last parameter takes any number of arguments.
    pub fn repeats(&self) -> bool {
        self.parameters.last().is_some_and(|last| last.presence == Presence::Repeated)
    }

    /// The parameter that takes the argument at `index`.
    #[inline]
    pub fn parameter_at(&self, index: usize) -> Option<&'static Parameter> {
        self.parameters.get(index).or_else(|| self.parameters.last().filter(|_| self.repeats()))
    }

    #[inline]
    pub fn role_at(&self, index: usize) -> ParameterRole {
        let role = match self.parameter_at(index).map(|parameter| parameter.role) {
            Some(ParameterRole::InOrder(roles)) => roles.get(index).copied(),
            role => role,
        };
        role.unwrap_or(ParameterRole::Setting)
    }

    /// Each argument with its role.
    pub fn roles<'a, T>(&self, args: &'a [T]) -> impl Iterator<Item = (ParameterRole, &'a T)> {
        args.iter().enumerate().map(|(index, arg)| (self.role_at(index), arg))
    }

    /// The first argument with this role.
    pub fn with_role<'a, T>(&self, role: ParameterRole, args: &'a [T]) -> Option<&'a T> {
        self.roles(args).find(|(found, _)| *found == role).map(|(_, arg)| arg)
    }

    /// The argument of the parameter with this name.
    pub fn named<'a, T>(&self, name: &str, args: &'a [T]) -> Option<&'a T> {
        args.get(self.parameters.iter().position(|parameter| parameter.name == name)?)
    }

    /// Whether every variable holds what its parameter takes. The compiler has checked literals.
    #[inline]
    pub fn fits(&self, args: &[Arg], values: &[Value]) -> bool {
        self.parameters.iter().zip(args).all(|(parameter, arg)| match (parameter.ty, arg) {
            (ParameterType::Number, Arg::Variable(_)) => arg.number(values).is_some(),
            (ParameterType::Boolean, Arg::Variable(_)) => arg.boolean(values).is_some(),
            _ => true,
        })
    }
}
