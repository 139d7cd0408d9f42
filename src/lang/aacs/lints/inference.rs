//! Which types each variable can ever have, wherever it is read.
//!
//! Unlike the optimiser's solver, this one ignores the order of statements. So it needs no IR, and it
//! never blames a read for a write that skipped text may have put before it.

use std::collections::VecDeque;

use aacs_core::types::Types;

use super::context::LintContext;
use super::precedence;
use super::types::{UNKNOWN, result_types};
use super::variables::VariableTable;
use crate::lang::aacs::script::{Expression, Operand, OperandKind};

/// After this many visits, an assignment is taken to give any type. That keeps the work linear.
const MAX_VISITS: u8 = 8;

/// What already has a finding is of any type, so that no other finding follows from it.
pub fn of_operand(operand: Operand, variables: &VariableTable, types: &[Types]) -> Types {
    match operand.kind {
        OperandKind::Variable => variables.index(operand).map_or(UNKNOWN, |index| types[index]),
        OperandKind::Null => Types::UNDEFINED,
        OperandKind::Text => Types::TEXT,
        OperandKind::Number(_) => Types::NUMBER,
        OperandKind::Boolean(_) => Types::BOOLEAN,
        _ => UNKNOWN,
    }
}

fn of_expression(expression: &Expression, variables: &VariableTable, types: &[Types]) -> Types {
    if precedence::has_mixed_precedence(expression) {
        return UNKNOWN;
    }
    let of = |operand| of_operand(operand, variables, types);
    expression
        .steps
        .iter()
        .fold(of(expression.first), |left, step| result_types(step.operator, left, of(step.operand)))
}

/// The types of each variable, by its index. Each may be read before it is set, and so be Undefined.
pub fn infer(context: &LintContext, variables: &VariableTable) -> Vec<Types> {
    let names = &variables.names.all;
    let mut types = Vec::from_iter(names.iter().map(|name| {
        let is_unknown = name.defined_at.is_none() || context.has_finding_for(&name.text);
        if is_unknown { UNKNOWN } else { name.data.other | Types::UNDEFINED }
    }));
    let sets = names
        .iter()
        .enumerate()
        .flat_map(|(target, name)| name.data.assignments.iter().map(move |set| (target, *set)));
    let sets: Vec<_> = sets.collect();
    let mut readers = vec![Vec::new(); names.len()];
    for (index, (_, set)) in sets.iter().enumerate() {
        set.value
            .operands()
            .filter_map(|operand| variables.index(operand))
            .for_each(|variable| readers[variable].push(index));
    }
    let mut worklist = VecDeque::from_iter(0..sets.len());
    let (mut is_queued, mut visits) = (vec![true; sets.len()], vec![0; sets.len()]);
    while let Some(index) = worklist.pop_front() {
        let (target, set) = sets[index];
        visits[index] += 1;
        let is_last = visits[index] == MAX_VISITS;
        is_queued[index] = is_last;
        let grown =
            types[target] | if is_last { UNKNOWN } else { of_expression(&set.value, variables, &types) };
        if std::mem::replace(&mut types[target], grown) != grown {
            worklist.extend(
                readers[target].iter().filter(|&&reader| !std::mem::replace(&mut is_queued[reader], true)),
            );
        }
    }
    types
}
