//! Checks that names are declared, that types fit and that blocks are closed.

use aacs_core::ir::BinaryOp;
use rustc_hash::FxHashMap;

use super::ast::{Condition, Expression, Statement, Type};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted, suggest};
use crate::lang::MAX_NESTING;
use crate::lang::strict::{Spanned, too_deep};
use crate::source::Span;

/// Each variable's type, and the place of its declaration.
pub type Types<'t> = FxHashMap<&'t str, Spanned<Type>>;

pub fn check<'t>(statements: &[Spanned<Statement<'t>>], findings: &mut Findings) -> Option<Types<'t>> {
    if let Err(error) = check_blocks(statements) {
        findings.push(error);
    }
    let mut checker = Checker { types: Types::default(), declared: Vec::new(), findings };
    statements.iter().for_each(|statement| checker.statement(&statement.value));
    (!checker.findings.has_errors()).then_some(checker.types)
}

/// Stops at the first mistake, since the rest would follow from it.
fn check_blocks(statements: &[Spanned<Statement<'_>>]) -> Result<(), Diagnostic> {
    let unclosed = |open: Spanned<&str>| {
        let closer = match open.value {
            "while" => "loop",
            "for" => "next",
            _ => "endif",
        };
        Diagnostic::new(Code::Unbalanced, open.span, format!("this `{}` has no `{closer}`", open.value))
    };
    let mut open_blocks: Vec<Spanned<&str>> = Vec::new();
    for &Spanned { value: ref statement, span } in statements {
        // The keyword, what it may close, and whether it opens a block.
        let (keyword, closes, opens): (_, &[&str], _) = match statement {
            Statement::If(_) => ("if", &[], true),
            Statement::While(_) => ("while", &[], true),
            Statement::For(..) => ("for", &[], true),
            Statement::ElseIf(_) => ("elseif", &["if", "elseif"], true),
            Statement::Else => ("else", &["if", "elseif"], true),
            Statement::EndIf => ("endif", &["if", "elseif", "else"], false),
            Statement::Loop => ("loop", &["while"], false),
            Statement::Next => ("next", &["for"], false),
            _ => continue,
        };
        if let Some(opener) = closes.first() {
            let stray = |problem: &str| {
                Diagnostic::new(Code::Unbalanced, span, format!("this `{keyword}` {problem}"))
            };
            match open_blocks.pop() {
                Some(open) if closes.contains(&open.value) => {}
                Some(open) if open.value == "else" && opens => {
                    return Err(
                        stray("comes after `else`, which must be the last branch").related(open.span, "here")
                    );
                }
                Some(open) => {
                    return Err(unclosed(open).related(span, format!("`{keyword}` cannot close it")));
                }
                None => return Err(stray(&format!("has no `{opener}` before it"))),
            }
        }
        if opens {
            if open_blocks.len() == MAX_NESTING {
                return Err(too_deep(span, "blocks"));
            }
            open_blocks.push(Spanned { value: keyword, span });
        }
    }
    open_blocks.pop().map_or(Ok(()), |open| Err(unclosed(open)))
}

struct Checker<'t, 'f> {
    types: Types<'t>,
    /// In order, so that suggestions do not depend on hashing.
    declared: Vec<&'t str>,
    findings: &'f mut Findings,
}

impl<'t> Checker<'t, '_> {
    fn statement(&mut self, statement: &Statement<'t>) {
        match statement {
            Statement::Declare(name, kind) => self.declare(*name, *kind),
            Statement::Assign(name, value) => {
                let wanted = self.variable(name.value, name.span);
                self.expression(value, wanted);
            }
            Statement::Update(name, BinaryOp::Join, value) => {
                self.target(*name, Type::String, "`&=` joins strings", "to add to a number, use `+=`");
                self.expression(value, Some(Type::String));
            }
            Statement::Update(name, _, value) => {
                self.target(
                    *name,
                    Type::Number,
                    "this operator works on numbers",
                    "to add to a string, use `&=`",
                );
                self.expression(value, Some(Type::Number));
            }
            Statement::For(counter, first, last) => {
                self.target(
                    *counter,
                    Type::Number,
                    "`for` counts in a number",
                    "declare the counter `as number`",
                );
                [first, last].into_iter().for_each(|bound| self.expression(bound, Some(Type::Number)));
            }
            Statement::If(condition)
            | Statement::ElseIf(condition)
            | Statement::While(condition)
            | Statement::DoneIf(condition) => self.condition(condition),
            Statement::Debug(text) => self.expression(text, Some(Type::String)),
            Statement::Else | Statement::EndIf | Statement::Loop | Statement::Next | Statement::Done => {}
        }
    }

    fn declare(&mut self, name: Spanned<&'t str>, kind: Type) {
        if let Some(first) = self.types.get(name.value) {
            let message = format!("{} is declared twice", quoted(name.value));
            let error =
                Diagnostic::new(Code::Duplicate, name.span, message).related(first.span, "first here");
            return self.findings.push(error.help("remove one declaration, or choose another name"));
        }
        self.types.insert(name.value, Spanned { value: kind, span: name.span });
        self.declared.push(name.value);
    }

    fn variable(&mut self, name: &str, span: Span) -> Option<Type> {
        let kind = self.types.get(name).map(|kind| kind.value);
        if kind.is_none() {
            let candidates =
                if self.findings.has_room_for(Code::Undeclared) { &self.declared[..] } else { &[] };
            let help = match suggest::closest(name, candidates.iter().copied()) {
                Some(meant) => suggest::did_you_mean(meant),
                None => format!(
                    "above this line, write {} or `… as string`",
                    quoted(&format!("var {name} as number"))
                ),
            };
            let message = format!("{} has not been declared", quoted(name));
            self.findings.push(Diagnostic::new(Code::Undeclared, span, message).help(help));
        }
        kind
    }

    fn target(&mut self, name: Spanned<&str>, wanted: Type, rule: &str, help: &str) {
        if self.variable(name.value, name.span).is_some_and(|kind| kind != wanted) {
            let kind = if wanted == Type::Number { "string" } else { "number" };
            let message = format!("{rule}, but {} is a {kind}", quoted(name.value));
            self.findings.push(Diagnostic::new(Code::WrongType, name.span, message).help(help));
        }
    }

    fn condition(&mut self, Condition { left, right, .. }: &Condition<'t>) {
        let is_string = |side: &Spanned<Expression<'_>>| match side.value {
            Expression::Variable(name) => self.types.get(name).is_some_and(|kind| kind.value == Type::String),
            ref other => matches!(other, Expression::Text(_)),
        };
        if is_string(left) && is_string(right) {
            let message =
                "comparisons work on numbers, so each of these strings counts as its leading number, or 0";
            self.findings.push(Diagnostic::new(Code::ComparesNumbers, left.span.to(right.span), message));
        }
        [left, right].into_iter().for_each(|side| self.expression(side, Some(Type::Number)));
    }

    /// A single variable or literal converts to the wanted type; nothing else does.
    fn expression(&mut self, expression: &Spanned<Expression<'t>>, wanted: Option<Type>) {
        let (kind, message, help) = match &expression.value {
            Expression::Number(_) | Expression::Text(_) => return,
            Expression::Variable(name) => {
                self.variable(name, expression.span);
                return;
            }
            Expression::Arithmetic(first, rest) => {
                self.expression(first, Some(Type::Number));
                rest.iter().for_each(|(_, operand)| self.expression(operand, Some(Type::Number)));
                let help = "assign it to a number variable in between, and use that variable here";
                (Type::Number, "a string is needed here, and arithmetic does not convert to one", help)
            }
            Expression::Join(parts) => {
                parts.iter().for_each(|part| self.expression(part, Some(Type::String)));
                let help = "assign it to a string variable in between, and use that variable here";
                (Type::String, "a number is needed here, and a join does not convert to one", help)
            }
        };
        if wanted.is_some_and(|wanted| wanted != kind) {
            self.findings.push(Diagnostic::new(Code::WrongType, expression.span, message).help(help));
        }
    }
}
