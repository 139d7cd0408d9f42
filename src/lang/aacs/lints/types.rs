//! Which types each variable can ever have, wherever it is read.

use std::collections::VecDeque;
use std::ops::{BitOr, BitOrAssign};
use std::sync::LazyLock;

use aacs_core::ir::BinaryOp;
use aacs_core::value::{Value, evaluate};

use super::variables::Variables;
use super::{Script, precedence};
use crate::lang::aacs::script::{Expression, Operand, OperandKind};

/// After this many looks at an assignment, it is taken to give any type. That keeps the work linear.
const MAX_VISITS: u8 = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Types(u8);

impl Types {
    pub const NONE: Types = Types(0);
    pub const UNDEFINED: Types = Types(1);
    pub const STRING: Types = Types(2);
    pub const NUMBER: Types = Types(4);
    pub const BOOLEAN: Types = Types(8);
    pub const ANY: Types = Types(15);

    pub fn may_be(self, other: Types) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it is `other` whenever it is not Undefined.
    pub fn is(self, other: Types) -> bool {
        self.0 & !Types::UNDEFINED.0 == other.0
    }

    pub fn defined(self) -> Types {
        Types(self.0 & !Types::UNDEFINED.0)
    }

    /// Such as "a String or a Number".
    pub fn noun(self) -> String {
        let nouns = [(Types::STRING, "a String"), (Types::NUMBER, "a Number"), (Types::BOOLEAN, "a Boolean")];
        let nouns: Vec<_> =
            nouns.iter().filter(|(types, _)| self.may_be(*types)).map(|(_, noun)| *noun).collect();
        if nouns.is_empty() { "Undefined".to_owned() } else { nouns.join(" or ") }
    }

    /// The types of `self operator right`, by asking the runtime's operator table.
    pub fn combine(self, operator: BinaryOp, right: Types) -> Types {
        static TABLE: LazyLock<Vec<[[Types; 4]; 4]>> = LazyLock::new(|| {
            let samples = [Value::Undefined, Value::from("1"), Value::Number(1), Value::True];
            let result = |operator, left, right| match (operator, left, right) {
                (BinaryOp::Add | BinaryOp::Subtract, &Value::Text(_), _)
                | (BinaryOp::Add | BinaryOp::Subtract, _, &Value::Text(_)) => Types::STRING,
                _ => match evaluate(operator, left, right) {
                    Value::Undefined => Types::UNDEFINED,
                    Value::Number(_) => Types::NUMBER,
                    _ => Types::BOOLEAN,
                },
            };
            let rows = |&operator| {
                samples.each_ref().map(|left| samples.each_ref().map(|right| result(operator, left, right)))
            };
            BinaryOp::ALL.iter().map(rows).collect()
        });
        let members = |types: Types| (0..4).filter(move |bit| types.0 & 1 << bit != 0);
        let rows = &TABLE[operator as usize];
        members(self)
            .flat_map(|left| members(right).map(move |right| rows[left][right]))
            .fold(Types::NONE, Types::bitor)
    }
}

impl BitOr for Types {
    type Output = Types;

    fn bitor(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }
}

impl BitOrAssign for Types {
    fn bitor_assign(&mut self, other: Types) {
        *self = *self | other;
    }
}

/// What already has a finding is of any type, so that no other finding follows from it.
pub fn of_operand(operand: Operand, variables: &Variables, types: &[Types]) -> Types {
    match operand.kind {
        OperandKind::Variable => variables.place(operand).map_or(Types::ANY, |place| types[place]),
        OperandKind::Null => Types::UNDEFINED,
        OperandKind::Text => Types::STRING,
        OperandKind::Number(_) => Types::NUMBER,
        OperandKind::Boolean(_) => Types::BOOLEAN,
        _ => Types::ANY,
    }
}

fn of_expression(expression: &Expression, variables: &Variables, types: &[Types]) -> Types {
    if precedence::is_mixed(expression) {
        return Types::ANY;
    }
    let of = |operand| of_operand(operand, variables, types);
    expression
        .steps
        .iter()
        .fold(of(expression.first), |left, step| left.combine(step.operator, of(step.operand)))
}

/// By a variable's place. Each may be read before it is set, and so be Undefined.
pub fn infer(script: &Script, variables: &Variables) -> Vec<Types> {
    let names = &variables.names.all;
    let mut types = Vec::from_iter(names.iter().map(|name| {
        let is_unknown = name.supplied_at.is_none() || script.excuses.covers(&name.text);
        if is_unknown { Types::ANY } else { name.facts.other | Types::UNDEFINED }
    }));
    let sets = names
        .iter()
        .enumerate()
        .flat_map(|(target, name)| name.facts.assignments.iter().map(move |set| (target, *set)));
    let sets: Vec<_> = sets.collect();
    let mut readers = vec![Vec::new(); names.len()];
    for (index, (_, set)) in sets.iter().enumerate() {
        set.value
            .operands()
            .filter_map(|operand| variables.place(operand))
            .for_each(|place| readers[place].push(index));
    }
    let mut waiting = VecDeque::from_iter(0..sets.len());
    let (mut is_waiting, mut visits) = (vec![true; sets.len()], vec![0; sets.len()]);
    while let Some(index) = waiting.pop_front() {
        let (target, set) = sets[index];
        visits[index] += 1;
        let is_last = visits[index] == MAX_VISITS;
        is_waiting[index] = is_last;
        let grown =
            types[target] | if is_last { Types::ANY } else { of_expression(&set.value, variables, &types) };
        if std::mem::replace(&mut types[target], grown) != grown {
            waiting.extend(
                readers[target].iter().filter(|&&reader| !std::mem::replace(&mut is_waiting[reader], true)),
            );
        }
    }
    types
}
