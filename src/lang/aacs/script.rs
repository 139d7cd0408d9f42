//! A file as it will run: only what is well-formed, with every instruction known and its literal
//! parameters fit. Lints and lowering both start here.

use std::borrow::Cow;

use aacs_core::instructions::{Op, ParameterRole};
use aacs_core::story::ContainerKind;

use super::limits::Size;
pub use super::syntax::ast::{Assignment, Expression, Operand, OperandKind, Step};
use super::syntax::forms::Context;
pub use super::syntax::forms::{
    EMOTION, EntryForm, EntryKind, FieldForm, ID, MODE, Section, value_parameters,
};
use crate::source::{FileId, Sources, Span};

/// A slot of a sequence is a block too, of at most one statement.
pub type Block = Vec<Statement>;

#[derive(Debug)]
pub enum Statement {
    Set(Box<Assignment>),
    Instruction(Instruction),
    /// An `If` with its `Else If`s, and the block of its `Else`.
    Chain(Vec<Branch>, Box<Block>),
    While(Box<Branch>),
    For(Box<CountedLoop>),
    Define(Box<Definition>),
    /// Which file it names depends on the chapter.
    Include(Span),
}

#[derive(Debug)]
pub struct Instruction {
    pub op: Op,
    pub span: Span,
    /// In the order of the table's parameters, and no more than those; perhaps fewer.
    pub arguments: Vec<Operand>,
}

impl Instruction {
    pub fn argument(&self, index: usize) -> Option<Operand> {
        given(&self.arguments, index)
    }

    /// Whether it is the form of `PickEvidence` that only sets variables.
    pub fn is_free_pick(&self) -> bool {
        self.op == Op::PickEvidence && self.arguments.len() <= 1
    }
}

/// An argument, unless it is left out or `-`.
pub fn given(arguments: &[Operand], index: usize) -> Option<Operand> {
    arguments.get(index).copied().filter(|argument| argument.kind != OperandKind::Default)
}

#[derive(Debug)]
pub struct Branch {
    pub condition: Expression,
    pub block: Block,
}

#[derive(Debug)]
pub struct CountedLoop {
    pub count: Operand,
    pub counter: Operand,
    pub block: Block,
}

#[derive(Debug)]
pub struct Definition {
    pub kind: ContainerKind,
    /// Always a literal.
    pub id: Operand,
    pub body: Body,
    /// Whether it is closed, and nothing in it is skipped.
    pub is_whole: bool,
}

impl Definition {
    pub fn name<'s>(&self, sources: &'s Sources) -> Cow<'s, str> {
        self.id.text(sources).expect("a definition's ID is a literal")
    }
}

#[derive(Debug)]
pub enum Body {
    Frame(Block),
    /// A cross-examination or a mood matrix.
    Testimony(Testimony),
    Investigation(Investigation),
}

#[derive(Debug, Default)]
pub struct Testimony {
    pub mode: Option<Operand>,
    pub claims: Vec<Claim>,
    pub after_last: Block,
    pub on_miss: Block,
}

/// One statement of a witness.
#[derive(Debug, Default)]
pub struct Claim {
    pub say: Block,
    pub press: Block,
    /// Holds a `PickEvidence` or nothing.
    pub pick: Block,
    pub emotion: Option<Operand>,
    /// What the right emotion runs.
    pub found: Block,
}

#[derive(Debug, Default)]
pub struct Investigation {
    pub first_entrance: Block,
    pub second_entrance: Block,
    pub entries: Vec<Entry>,
}

#[derive(Debug)]
pub struct Entry {
    pub form: &'static EntryForm,
    /// Its parameters that are values, in order.
    pub values: Vec<Operand>,
    pub slots: Vec<Block>,
}

impl Statement {
    /// What it says, if it is a `DisplayText`.
    pub fn speech(&self) -> Option<Operand> {
        match self {
            Statement::Instruction(say) if say.op == Op::DisplayText => {
                say.op.describe().with_role(ParameterRole::Speech, &say.arguments).copied()
            }
            _ => None,
        }
    }

    /// Calls `visit` on each operand that it reads itself, not those in its blocks.
    pub fn each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Statement::Set(assignment) => assignment.value.operands().for_each(visit),
            Statement::Instruction(instruction) => instruction.arguments.iter().copied().for_each(visit),
            Statement::Chain(branches, _) => {
                branches.iter().flat_map(|branch| branch.condition.operands()).for_each(visit)
            }
            Statement::While(branch) => branch.condition.operands().for_each(visit),
            Statement::For(counted) => visit(counted.count),
            Statement::Include(_) => {}
            Statement::Define(definition) => match &definition.body {
                Body::Frame(_) => {}
                Body::Testimony(Testimony { mode, claims, .. }) => {
                    claims.iter().filter_map(|claim| claim.emotion).chain(*mode).for_each(visit);
                }
                Body::Investigation(room) => {
                    room.entries.iter().flat_map(|entry| &entry.values).copied().for_each(visit)
                }
            },
        }
    }

    /// Calls `visit` on each block directly inside.
    pub fn each_block<'s>(&'s self, mut visit: impl FnMut(&'s Block)) {
        match self {
            Statement::Set(_) | Statement::Instruction(_) | Statement::Include(_) => {}
            Statement::Chain(branches, otherwise) => {
                branches.iter().for_each(|branch| visit(&branch.block));
                visit(otherwise);
            }
            Statement::While(branch) => visit(&branch.block),
            Statement::For(counted) => visit(&counted.block),
            Statement::Define(definition) => match &definition.body {
                Body::Frame(block) => visit(block),
                Body::Testimony(Testimony { claims, after_last, on_miss, .. }) => {
                    let slots =
                        claims.iter().flat_map(|claim| [&claim.say, &claim.press, &claim.pick, &claim.found]);
                    slots.chain([after_last, on_miss]).for_each(visit);
                }
                Body::Investigation(Investigation { first_entrance, second_entrance, entries }) => {
                    let slots = entries.iter().flat_map(|entry| &entry.slots);
                    [first_entrance, second_entrance].into_iter().chain(slots).for_each(visit);
                }
            },
        }
    }
}

/// Calls `visit` on every statement of `block` at any depth, in written order. Includes are not followed.
pub fn walk<'s>(block: &'s [Statement], visit: &mut impl FnMut(&'s Statement)) {
    for statement in block {
        visit(statement);
        if !matches!(statement, Statement::Instruction(_) | Statement::Set(_)) {
            statement.each_block(|inner| walk(inner, visit));
        }
    }
}

/// A resolved file.
#[derive(Default)]
pub struct Unit {
    pub body: Block,
    /// Each `@Include` among instructions, and how many blocks lie around it.
    pub includes: Vec<(Span, usize)>,
    /// The files that it includes among parts and slots, with what each is parsed as.
    pub fragments: Vec<(FileId, Context)>,
    /// With those files.
    pub size: Size,
    /// The deepest nesting of blocks.
    pub depth: usize,
    /// The text that was reported as skipped or ignored.
    pub faulty: Vec<Span>,
}
