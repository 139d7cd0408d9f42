//! Expressions whose value differs under the usual precedence, since AACS works from left to right.

use aacs_core::ir::BinaryOp::{self, *};
use aacs_core::types::Types;
use aacs_core::value::Value;

use super::types::{is_always, result_types};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::script::{Expression, Operand, OperandKind};
use crate::source::Sources;

const COMPARISON: u8 = 0;

fn precedence(operator: BinaryOp) -> u8 {
    match operator {
        Multiply | Divide => 2,
        Add | Subtract => 1,
        _ => COMPARISON,
    }
}

/// Whether an operator follows one of lower precedence.
pub fn has_mixed_precedence(expression: &Expression) -> bool {
    expression.steps.windows(2).any(|pair| precedence(pair[0].operator) < precedence(pair[1].operator))
}

pub fn check(
    expression: &Expression,
    types_of: impl Fn(Operand) -> Types,
    sources: &Sources,
) -> Option<Diagnostic> {
    let mut left = types_of(expression.first);
    let mut previous: Option<BinaryOp> = None;
    for (index, step) in expression.steps.iter().enumerate() {
        let right = types_of(step.operand);
        // On Booleans the operators are "and", "or" and "xor", and on a String `*` and `/` are tests.
        let is_idiom = left.may_be(Types::BOOLEAN) && right.may_be(Types::BOOLEAN)
            || matches!(step.operator, Multiply | Divide)
                && (is_always(right, Types::TEXT) || step.operand.kind == OperandKind::Number(1));
        match previous {
            _ if is_idiom => {}
            Some(earlier) if precedence(earlier) < precedence(step.operator) => {
                return out_of_order(expression, index, sources);
            }
            Some(Less | Greater) if matches!(step.operator, Less | Greater) => {
                return Some(chained_comparison(expression, index, sources));
            }
            _ => {}
        }
        (left, previous) = (result_types(step.operator, left, right), Some(step.operator));
    }
    None
}

fn out_of_order(expression: &Expression, index: usize, sources: &Sources) -> Option<Diagnostic> {
    let (earlier, step) = (expression.steps[index - 1], expression.steps[index]);
    let done_first = expression.first.span.to(earlier.operand.span);
    let text = |span| sources.text(span);
    let mut message = format!(
        "AACS works from left to right, so {} is worked out before the `{}`",
        quoted(text(done_first)),
        text(step.operator_span)
    );
    match both_values(expression) {
        Some((actual, expected)) if actual == expected => return None,
        Some((actual, expected)) => message += &format!(": the result is {actual}, not {expected}"),
        None => {}
    }
    let inner = text(earlier.operand.span.to(step.operand.span));
    let mirrored = match earlier.operator {
        Less => Some(">"),
        Greater => Some("<"),
        Add if expression.first.kind != OperandKind::Text => Some("+"),
        Equal | NotEqual => Some(text(earlier.operator_span)),
        _ => None,
    };
    let is_followed_by_comparison =
        expression.steps.get(index + 1).is_some_and(|next| precedence(next.operator) == COMPARISON);
    let help = match mirrored {
        Some(operator) if expression.steps.len() == 2 => {
            let rewritten = quoted(&format!("{inner} {operator} {}", text(expression.first.span)));
            format!("if {} should come first, write {rewritten}", quoted(inner))
        }
        _ if precedence(earlier.operator) == COMPARISON && is_followed_by_comparison => {
            "to join two comparisons, `Set` a variable to the second one, and use that here".to_owned()
        }
        _ => format!("if {} should come first, `Set` a variable to it, and use that here", quoted(inner)),
    };
    Some(
        Diagnostic::new(Code::LeftToRight, step.operator_span, message)
            .related(done_first, "this comes first")
            .help(help),
    )
}

/// The finding for a chained comparison, such as `1 < #(x) < 5`.
fn chained_comparison(expression: &Expression, index: usize, sources: &Sources) -> Diagnostic {
    let done_first = expression.first.span.to(expression.steps[index - 1].operand.span);
    let message = format!(
        "AACS works from left to right, so this compares the True or False of {}, as 1 or 0",
        quoted(sources.text(done_first))
    );
    Diagnostic::new(Code::LeftToRight, expression.steps[index].operator_span, message)
        .related(done_first, "this comes first")
        .help("to test that a value lies between two others, put one `If` inside another")
}

/// The value of arithmetic on literal Numbers: from left to right, and under the usual precedence.
fn both_values(expression: &Expression) -> Option<(i32, i32)> {
    let number =
        |operand: Operand| if let OperandKind::Number(number) = operand.kind { Some(number) } else { None };
    let apply = |operator: BinaryOp, left, right| match operator.on_numbers(left, right) {
        Value::Number(result) => Some(result),
        _ => None,
    };
    let mut actual = number(expression.first)?;
    let (mut sum, mut sign, mut term) = (0, Add, actual);
    for step in &expression.steps {
        let right = number(step.operand)?;
        actual = apply(step.operator, actual, right)?;
        match step.operator {
            Multiply | Divide => term = apply(step.operator, term, right)?,
            next => (sum, sign, term) = (apply(sign, sum, term)?, next, right),
        }
    }
    Some((actual, apply(sign, sum, term)?))
}
