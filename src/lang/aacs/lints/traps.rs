//! Expressions whose types keep them from doing what they seem to.

use aacs_core::ir::BinaryOp;
use aacs_core::types::Types;

use super::context::LintContext;
use super::inference;
use super::precedence;
use super::types::{is_always, noun, result_types};
use super::variables::VariableTable;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted, shortened};
use crate::lang::aacs::script::{Expression, Operand, OperandKind, Statement, Step};
use crate::source::{Sources, Span};

pub fn report(context: &LintContext, variables: &VariableTable, types: &[Types], findings: &mut Findings) {
    let checker = TypeChecker { sources: context.sources, variables, types };
    let mut report =
        |finding: Option<Diagnostic>| finding.into_iter().for_each(|finding| findings.push(finding));
    context.walk_logic(|statement, _| match statement {
        Statement::Set(set) => report(checker.expression(&set.value).err()),
        Statement::Chain(branches, _) => {
            branches
                .iter()
                .for_each(|branch| report(checker.condition(&branch.condition, "the branch is never taken")));
        }
        Statement::While(branch) => report(checker.condition(&branch.condition, "the loop never runs")),
        Statement::For(counted) => report(checker.count(counted.count)),
        _ => {}
    });
}

struct TypeChecker<'a> {
    sources: &'a Sources,
    variables: &'a VariableTable<'a>,
    types: &'a [Types],
}

impl TypeChecker<'_> {
    fn types_of(&self, operand: Operand) -> Types {
        inference::of_operand(operand, self.variables, self.types)
    }

    /// The expression's types, or the first finding about it.
    fn expression(&self, expression: &Expression) -> Result<Types, Diagnostic> {
        if expression.steps.len() > 1 {
            precedence::check(expression, |operand| self.types_of(operand), self.sources)
                .map_or(Ok(()), Err)?;
        }
        let (mut left, mut left_span) = (self.types_of(expression.first), expression.first.span);
        for step in &expression.steps {
            let right = self.types_of(step.operand);
            let starts_with_null =
                left_span == expression.first.span && expression.first.kind == OperandKind::Null;
            let has_null = starts_with_null || step.operand.kind == OperandKind::Null;
            let trap = self.compares_lengths(left, left_span, step, right);
            trap.or_else(|| self.always_undefined(left, left_span, step, right, has_null))
                .map_or(Ok(()), Err)?;
            (left, left_span) = (result_types(step.operator, left, right), left_span.to(step.operand.span));
        }
        Ok(left)
    }

    fn compares_lengths(
        &self,
        left: Types,
        left_span: Span,
        step: &Step,
        right: Types,
    ) -> Option<Diagnostic> {
        let sides = [(right, step.operand.span), (left, left_span)];
        let (_, string) = sides.into_iter().find(|&(types, _)| is_always(types, Types::TEXT))?;
        let text = self.sources.text(string);
        matches!(step.operator, BinaryOp::Less | BinaryOp::Greater).then(|| {
            let operator = self.sources.text(step.operator_span);
            let message = format!("{} is a String, so this `{operator}` compares lengths, not values", quoted(text));
            let help = match text.trim_matches(['"', '“', '”']).parse::<i32>() {
                Ok(number) => format!("to compare Numbers, leave out the quotes: `{number}`"),
                Err(_) if self.is_only_set_randomly(text) => "`GenerateRandom` makes a String unless it is given both bounds, or the variable is a Number already".to_owned(),
                Err(_) => "to compare Numbers, make both sides Numbers; if you mean lengths, use `--allow compares-lengths`".to_owned(),
            };
            Diagnostic::new(Code::ComparesLengths, step.operator_span, message).related(string, "a String").help(help)
        })
    }

    fn is_only_set_randomly(&self, written: &str) -> bool {
        let name = self.variables.names.get(written.trim_matches(['#', '(', ')']));
        written.starts_with('#')
            && name.is_some_and(|name| name.data.assignments.is_empty() && !name.text.starts_with("Sys_"))
    }

    fn always_undefined(
        &self,
        left: Types,
        left_span: Span,
        step: &Step,
        right: Types,
        has_null: bool,
    ) -> Option<Diagnostic> {
        let whole = || quoted(self.sources.text(left_span.to(step.operand.span)));
        let finding = |message: String| Diagnostic::new(Code::AlwaysUndefined, step.operator_span, message);
        let either = left | right;
        if step.operator == BinaryOp::Divide
            && step.operand.kind == OperandKind::Number(0)
            && !left.may_be(Types::TEXT)
        {
            return Some(finding(format!("{} divides by zero, so it is always Undefined", whole())));
        }
        if has_null
            && step.operator == BinaryOp::NotEqual
            && either != Types::UNDEFINED
            && !either.may_be(Types::TEXT)
        {
            let message =
                format!("{} is never true: comparing {} with Null gives Undefined", whole(), noun(either));
            return Some(
                finding(message).help("test `= Null` instead, and put these instructions in its `Else`"),
            );
        }
        // A side that is always Undefined has its finding where it became so.
        let is_inherited = !has_null && (left == Types::UNDEFINED || right == Types::UNDEFINED);
        if is_inherited || result_types(step.operator, left, right) != Types::UNDEFINED {
            return None;
        }
        let operator = self.sources.text(step.operator_span);
        let help = match (either - Types::UNDEFINED, step.operator) {
            _ if has_null => "an operation on Null gives Undefined, unless the other side is a String",
            (Types::BOOLEAN, _) => {
                "for two Booleans there are `+` (and), `-` (or), `*` (either but not both), `=` and `!=`"
            }
            _ => "a Boolean counts as 1 or 0 only with `+`, `-` and comparisons: add 0 to it first",
        };
        let message = format!(
            "{} is always Undefined: `{operator}` does not work on {} and {}",
            whole(),
            noun(left),
            noun(right)
        );
        Some(finding(message).help(help))
    }

    fn condition(&self, condition: &Expression, outcome: &str) -> Option<Diagnostic> {
        let types = match self.expression(condition) {
            Ok(types) => types,
            Err(trap) => return Some(trap),
        };
        if types.may_be(Types::BOOLEAN)
            || types == Types::UNDEFINED && condition.first.kind != OperandKind::Null
        {
            return None;
        }
        let text = self.sources.text(condition.span());
        let message = format!("{} is {}, never True or False, so {outcome}", quoted(text), noun(types));
        let help = match text.trim_matches(['"', '“', '”']).to_ascii_lowercase().as_str() {
            "true" | "false" => "leave out the quotes".to_owned(),
            _ => {
                let test = if is_always(types, Types::NUMBER) { "!= 0" } else { "= \"…\"" };
                format!(
                    "only True takes a branch: compare it with something, as in `{} {test}`",
                    shortened(text)
                )
            }
        };
        Some(Diagnostic::new(Code::NeverBoolean, condition.span(), message).help(help))
    }

    fn count(&self, count: Operand) -> Option<Diagnostic> {
        let types = self.types_of(count);
        let problem = match count.kind {
            OperandKind::Number(..=0) => "is not above 0".to_owned(),
            OperandKind::Variable if types == Types::UNDEFINED => return None,
            _ if types.may_be(Types::NUMBER) => return None,
            _ => format!("is {}, not a Number", noun(types)),
        };
        let message =
            format!("the count {} {problem}, so the loop never runs", quoted(self.sources.text(count.span)));
        let help = count
            .number(self.sources)
            .filter(|&number| number > 0)
            .map(|number| format!("leave out the quotes: `{number}`"));
        Some(Diagnostic::new(Code::NeverLoops, count.span, message).help_if(help))
    }
}
