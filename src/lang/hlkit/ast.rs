//! HL Kit's syntax. A run of operators is a list, so that only parentheses make a tree deep.

use aacs_core::ir::BinaryOp;

use crate::lang::strict::Spanned;

#[derive(Debug)]
pub enum Statement<'t> {
    Declare(Spanned<&'t str>, Type),
    Assign(Spanned<&'t str>, Spanned<Expression<'t>>),
    /// `+=` and its like; `&=` has [`BinaryOp::Join`].
    Update(Spanned<&'t str>, BinaryOp, Spanned<Expression<'t>>),
    If(Condition<'t>),
    ElseIf(Condition<'t>),
    Else,
    EndIf,
    While(Condition<'t>),
    Loop,
    For(Spanned<&'t str>, Spanned<Expression<'t>>, Spanned<Expression<'t>>),
    Next,
    Done,
    DoneIf(Condition<'t>),
    Debug(Spanned<Expression<'t>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    String,
}

#[derive(Debug)]
pub struct Condition<'t> {
    pub left: Spanned<Expression<'t>>,
    pub comparison: Comparison,
    pub right: Spanned<Expression<'t>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug)]
pub enum Expression<'t> {
    Number(f64),
    Text(&'t str),
    Variable(&'t str),
    /// Left to right. A leading minus is a multiplication by -1.
    Arithmetic(Box<Spanned<Expression<'t>>>, Vec<(BinaryOp, Spanned<Expression<'t>>)>),
    Join(Vec<Spanned<Expression<'t>>>),
}

impl<'t> Expression<'t> {
    pub fn join(first: Spanned<Self>, mut rest: Vec<Spanned<Self>>) -> Self {
        if rest.is_empty() {
            return first.value;
        }
        rest.insert(0, first);
        Expression::Join(rest)
    }

    pub fn arithmetic(first: Spanned<Self>, rest: Vec<(BinaryOp, Spanned<Self>)>) -> Self {
        if rest.is_empty() { first.value } else { Expression::Arithmetic(Box::new(first), rest) }
    }

    pub fn signed(minus_signs: usize, atom: Spanned<Self>) -> Self {
        let factor = if minus_signs.is_multiple_of(2) { 1.0 } else { -1.0 };
        match atom.value {
            _ if minus_signs == 0 => atom.value,
            Expression::Number(number) => Expression::Number(number * factor),
            _ => {
                let factor = Spanned { value: Expression::Number(factor), span: atom.span };
                Expression::arithmetic(atom, vec![(BinaryOp::Multiply, factor)])
            }
        }
    }
}
