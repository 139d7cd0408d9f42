//! HL Kit's syntax. A run of operators is a list, so that only parentheses make a tree deep.

use aacs_core::ir::BinaryOp;

use crate::lang::strict::At;

#[derive(Debug)]
pub enum Statement<'t> {
    Declare(At<&'t str>, Type),
    Assign(At<&'t str>, At<Expression<'t>>),
    /// `+=` and its like; `&=` has [`BinaryOp::Join`].
    Update(At<&'t str>, BinaryOp, At<Expression<'t>>),
    If(Condition<'t>),
    ElseIf(Condition<'t>),
    Else,
    EndIf,
    While(Condition<'t>),
    Loop,
    For(At<&'t str>, At<Expression<'t>>, At<Expression<'t>>),
    Next,
    Done,
    DoneIf(Condition<'t>),
    Debug(At<Expression<'t>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    String,
}

#[derive(Debug)]
pub struct Condition<'t> {
    pub left: At<Expression<'t>>,
    pub comparison: Comparison,
    pub right: At<Expression<'t>>,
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
    Arithmetic(Box<At<Expression<'t>>>, Vec<(BinaryOp, At<Expression<'t>>)>),
    Join(Vec<At<Expression<'t>>>),
}

impl<'t> Expression<'t> {
    pub fn join(first: At<Self>, mut rest: Vec<At<Self>>) -> Self {
        if rest.is_empty() {
            return first.value;
        }
        rest.insert(0, first);
        Expression::Join(rest)
    }

    pub fn arithmetic(first: At<Self>, rest: Vec<(BinaryOp, At<Self>)>) -> Self {
        if rest.is_empty() { first.value } else { Expression::Arithmetic(Box::new(first), rest) }
    }

    pub fn signed(minus_signs: usize, atom: At<Self>) -> Self {
        let factor = if minus_signs.is_multiple_of(2) { 1.0 } else { -1.0 };
        match atom.value {
            _ if minus_signs == 0 => atom.value,
            Expression::Number(number) => Expression::Number(number * factor),
            _ => {
                let factor = At { value: Expression::Number(factor), span: atom.span };
                Expression::arithmetic(atom, vec![(BinaryOp::Multiply, factor)])
            }
        }
    }
}
