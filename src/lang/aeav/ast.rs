//! AEAV's syntax: a flat list of statements, any of which an `if` can skip.

use aacs_core::ir::BinaryOp;

use crate::lang::strict::{Spanned, word_length};
use crate::source::Span;

#[derive(Debug)]
pub enum Statement<'t> {
    Assign(Spanned<&'t str>, Spanned<Operand<'t>>),
    Append(Spanned<&'t str>, Spanned<Operand<'t>>),
    Calculate(Spanned<&'t str>, Spanned<Operand<'t>>, Vec<(BinaryOp, Spanned<Operand<'t>>)>),
    Out(Spanned<Operand<'t>>),
    Reverse(Spanned<&'t str>),
    Measure(Spanned<&'t str>),
    If(Spanned<Operand<'t>>, Test, Spanned<Operand<'t>>),
    Loop(Spanned<Operand<'t>>),
    EndLoop,
    Forever,
    EndForever,
    Function(Spanned<&'t str>, Vec<Spanned<&'t str>>),
    EndFunction(&'t str),
    Call(&'t str, Vec<Spanned<Operand<'t>>>),
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Equal,
    Less,
    Greater,
    FirstIsZero,
    NeitherIsZero,
}

#[derive(Debug)]
pub enum Operand<'t> {
    Number(i32),
    Random((i32, i32)),
    /// Never empty.
    Text(Vec<Part<'t>>),
    Variable(&'t str),
    /// `[name]`, which differs from a plain variable only in `x = [x]`.
    Bracketed(&'t str),
    Input,
    Length(Box<Spanned<Operand<'t>>>),
}

#[derive(Debug)]
pub enum Part<'t> {
    Literal(&'t str),
    Variable(Spanned<&'t str>),
}

impl<'t> Statement<'t> {
    pub fn assign(target: Spanned<&'t str>, value: Spanned<Operand<'t>>) -> Self {
        match value.value {
            Operand::Bracketed(name) if name == target.value => Statement::Append(target, value),
            _ => Statement::Assign(target, value),
        }
    }

    /// The variable that it sets, other than by a call.
    pub fn target(&self) -> Option<Spanned<&'t str>> {
        match self {
            Statement::Assign(target, _)
            | Statement::Append(target, _)
            | Statement::Calculate(target, ..)
            | Statement::Reverse(target)
            | Statement::Measure(target) => Some(*target),
            _ => None,
        }
    }

    pub fn operands(&self) -> Vec<&Spanned<Operand<'t>>> {
        match self {
            Statement::Assign(_, only)
            | Statement::Append(_, only)
            | Statement::Out(only)
            | Statement::Loop(only) => {
                vec![only]
            }
            Statement::Calculate(_, first, rest) => {
                std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            Statement::If(left, _, right) => vec![left, right],
            Statement::Call(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl<'t> Operand<'t> {
    /// Splits a string's contents at each `[name]`.
    pub fn text(Spanned { value: text, span }: Spanned<&'t str>) -> Self {
        let (mut parts, mut done) = (Vec::new(), 0);
        for (open, _) in text.match_indices('[') {
            let close = open + 1 + word_length(&text[open + 1..]);
            let name = &text[open + 1..close];
            if text[close..].starts_with(']') && !name.bytes().all(|byte| byte.is_ascii_digit()) {
                parts.extend((done < open).then(|| Part::Literal(&text[done..open])));
                let span = Span::new(span.file, span.range().start + open, span.range().start + close + 1);
                parts.push(Part::Variable(Spanned { value: name, span }));
                done = close + 1;
            }
        }
        if done < text.len() || parts.is_empty() {
            parts.push(Part::Literal(&text[done..]));
        }
        Operand::Text(parts)
    }

    /// Its name, if it is a variable and nothing more.
    pub fn variable(&self) -> Option<&'t str> {
        if let Operand::Variable(name) | Operand::Bracketed(name) = self { Some(name) } else { None }
    }
}
