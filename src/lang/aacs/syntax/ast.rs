//! The nodes of the syntax tree. Names and strings are spans of the file's text.

use std::borrow::Cow;

use aacs_core::ir::BinaryOp;
use aacs_core::story::ContainerKind;

use super::forms::{Context, PartKind};
use super::token::TokenSet;
use crate::source::{Sources, Span};

pub type Block = Vec<Statement>;

#[derive(Debug)]
pub enum Statement {
    Set(Box<Assignment>),
    Call(Call),
    Compound(Span, Box<Compound>),
    Include(Span),
    Skipped(Skip),
}

impl Statement {
    pub fn set(span: Span, target: Operand, value: Expression) -> Statement {
        Statement::Set(Box::new(Assignment { span, target, value }))
    }

    pub fn span(&self) -> Span {
        match self {
            Statement::Set(assignment) => assignment.span,
            Statement::Call(Call { span, .. })
            | Statement::Compound(span, _)
            | Statement::Include(span)
            | Statement::Skipped(Skip { span, .. }) => *span,
        }
    }
}

#[derive(Debug)]
pub struct Assignment {
    pub span: Span,
    pub target: Operand,
    pub value: Expression,
}

/// An `Else` stands beside its `If`, not inside it, so a chain of any length is a flat list.
#[derive(Debug)]
pub enum Compound {
    If(Expression, Block),
    ElseIf(Expression, Block),
    Else(Block),
    While(Expression, Block),
    /// The count, and the counter.
    For(Operand, Operand, Block),
    Frame(Call, Block),
    CrossExamination(Call, Vec<Part>),
    MoodMatrix(Call, Vec<Part>),
    Investigation(Call, Vec<Part>),
}

impl Compound {
    /// What it defines, if it is a definition.
    pub fn head(&self) -> Option<(ContainerKind, &Call)> {
        match self {
            Compound::Frame(head, _) => Some((ContainerKind::Frame, head)),
            Compound::CrossExamination(head, _) => Some((ContainerKind::CrossExamination, head)),
            Compound::MoodMatrix(head, _) => Some((ContainerKind::MoodMatrix, head)),
            Compound::Investigation(head, _) => Some((ContainerKind::Investigation, head)),
            _ => None,
        }
    }
}

/// `Name:[a|b]`: a regular instruction, or the head of a container.
#[derive(Debug)]
pub struct Call {
    pub span: Span,
    name_end: u32,
    pub arguments: Vec<Operand>,
}

impl Call {
    pub fn new(name: Span, arguments: Vec<Operand>, end: u32) -> Call {
        Call { span: Span { end, ..name }, name_end: name.end, arguments }
    }

    pub fn bare(name: Span) -> Call {
        Call::new(name, Vec::new(), name.end)
    }

    pub fn name(&self) -> Span {
        Span { end: self.name_end, ..self.span }
    }

    /// Whether it is only a name, with no square brackets.
    pub fn is_bare(&self) -> bool {
        self.name_end == self.span.end
    }

    /// Whether it is the `Name` of `Name;[…]`, where a `;` was typed for the `:`.
    pub fn is_parted_from_arguments(&self, sources: &Sources) -> bool {
        self.is_bare() && sources.file(self.span.file).text[self.span.end as usize..].starts_with(";[")
    }
}

/// Text that is not well-formed, with the parse error that began it.
#[derive(Clone, Copy, Debug)]
pub struct Skip {
    pub span: Span,
    pub(super) context: Context,
    /// Where the token that the grammar could not take starts.
    pub(super) unexpected: u32,
    /// What the grammar could have taken instead.
    pub(super) expected: TokenSet,
    /// Whether it starts with a block's bracket, as if parted from its head.
    pub is_headless_block: bool,
    /// Whether it may hold an `If` to which an `Else` after it belongs.
    pub may_hold_branch: bool,
}

impl Skip {
    pub(super) fn within(self, context: Context) -> Skip {
        Skip { context, ..self }
    }
}

/// A labelled part of a sequence, such as `S1:<…>` or `Topic:{…}`.
#[derive(Debug)]
pub struct Part {
    pub span: Span,
    pub label: Span,
    /// `None` if the label names no part.
    pub kind: Option<PartKind>,
    pub content: Content,
}

impl Part {
    pub fn skipped(skip: Skip) -> Part {
        Part { span: skip.span, label: skip.span, kind: None, content: Content::Skipped(skip) }
    }
}

/// What a part or a whole file holds.
#[derive(Debug)]
pub enum Content {
    Block(Block),
    Parts(Vec<Part>),
    Fields(Vec<Field>),
    /// The part is an `@Include`, which stands for the parts in its file.
    Include,
    /// All of the part, or the last field of a hybrid whose bracket is never closed.
    Skipped(Skip),
}

impl Content {
    /// Where each statement or part directly in it starts.
    pub(super) fn starts(&self) -> Vec<u32> {
        match self {
            Content::Block(block) => block.iter().map(|statement| statement.span().start).collect(),
            Content::Parts(parts) => parts.iter().map(|part| part.span.start).collect(),
            Content::Fields(_) | Content::Include | Content::Skipped(_) => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub enum Field {
    /// A bare word here may also be an instruction without parameters.
    Value(Operand),
    Instruction(Statement),
}

impl Field {
    pub(super) fn instruction(&self) -> Option<&Statement> {
        if let Field::Instruction(statement) = self { Some(statement) } else { None }
    }

    pub fn span(&self) -> Span {
        match self {
            Field::Value(value) => value.span,
            Field::Instruction(statement) => statement.span(),
        }
    }
}

#[derive(Debug)]
pub struct Expression {
    pub first: Operand,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub operator: BinaryOp,
    pub operator_span: Span,
    pub operand: Operand,
}

impl Expression {
    pub fn new(first: Operand) -> Expression {
        Expression { first, steps: Vec::new() }
    }

    pub fn then(mut self, operator: BinaryOp, operator_span: Span, operand: Operand) -> Expression {
        self.steps.push(Step { operator, operator_span, operand });
        self
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        std::iter::once(self.first).chain(self.steps.iter().map(|step| step.operand))
    }

    pub fn span(&self) -> Span {
        self.first.span.to(self.steps.last().map_or(self.first, |step| step.operand).span)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub kind: OperandKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandKind {
    /// `-`, as a parameter.
    Default,
    Null,
    Boolean(bool),
    Number(i32),
    Text,
    Variable,
    Word,
    Decimal,
    OutOfRange,
}

impl Operand {
    pub fn new(kind: OperandKind, span: Span) -> Operand {
        Operand { kind, span }
    }

    /// The name of the variable that it is.
    pub fn variable(self, sources: &Sources) -> Option<&str> {
        (self.kind == OperandKind::Variable).then(|| {
            let written = sources.text(self.span);
            &written[2..written.len() - 1]
        })
    }

    /// What a text parameter makes of it, if it is a literal.
    pub fn text(self, sources: &Sources) -> Option<Cow<'_, str>> {
        Some(match self.kind {
            OperandKind::Default | OperandKind::Variable => return None,
            OperandKind::Text => super::lexer::string_value(sources.text(self.span)),
            OperandKind::Word => sources.text(self.span).into(),
            OperandKind::Number(number) => number.to_string().into(),
            OperandKind::Boolean(truth) => truth.to_string().into(),
            OperandKind::Null | OperandKind::Decimal | OperandKind::OutOfRange => "Undefined".into(),
        })
    }

    /// What a number parameter makes of it, if it is a literal that fits.
    pub fn number(self, sources: &Sources) -> Option<i32> {
        match self.kind {
            OperandKind::Number(number) => Some(number),
            OperandKind::Text => aacs_core::value::spelled_number(&self.text(sources)?),
            _ => None,
        }
    }

    /// What a boolean parameter makes of it, if it is a literal that fits.
    pub fn boolean(self, sources: &Sources) -> Option<bool> {
        match self.kind {
            OperandKind::Boolean(truth) => Some(truth),
            OperandKind::Text => aacs_core::value::spelled_boolean(&self.text(sources)?),
            _ => None,
        }
    }
}

pub fn push<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}
