//! Finds argument lists by their tokens alone. An editor needs them in half-typed text, all of which
//! the grammar would skip, and in less time than a parse takes.

use aacs_core::instructions::{Op, Parameter, ParameterRole};
use aacs_core::story::ContainerKind;

use super::forms::{Context, FieldForm, ID, MODE, MOOD_STATEMENT, PartKind, Section};
use super::lexer::{Lexeme, Lexer, Token};
use super::names;
use crate::source::{FileId, Span};

#[derive(Clone, Copy)]
pub enum Callee {
    /// With the number of its first parameters that this call leaves out.
    Instruction(Op, usize),
    /// The head of a definition.
    Container(ContainerKind),
    Hybrid(&'static [FieldForm]),
    Unknown,
}

impl Callee {
    pub fn fields(self) -> Vec<FieldForm> {
        match self {
            Callee::Instruction(op, left_out) => {
                op.describe().parameters[left_out..].iter().copied().map(FieldForm::Value).collect()
            }
            _ => (0..).map_while(|index| self.field(index)).collect(),
        }
    }

    /// What the argument at `index` is for.
    pub fn field(self, index: usize) -> Option<FieldForm> {
        Some(FieldForm::Value(match (self, index) {
            (Callee::Instruction(op, left_out), _) => {
                let (row, index) = (op.describe(), index + left_out);
                Parameter { role: row.role_at(index), ..*row.parameter_at(index)? }
            }
            (Callee::Hybrid(fields), _) => return fields.get(index).copied(),
            (Callee::Container(kind), 0) => Parameter { role: ParameterRole::Names(kind), ..ID },
            (Callee::Container(ContainerKind::CrossExamination), 1) => MODE,
            _ => return None,
        }))
    }

    pub fn parameter(self, index: usize) -> Option<Parameter> {
        if let FieldForm::Value(parameter) = self.field(index)? { Some(parameter) } else { None }
    }
}

pub struct LooseCall {
    pub name: Span,
    pub callee: Callee,
    /// The first token of each, with the digits after a `-`. `None` where nothing is typed yet.
    pub arguments: Vec<Option<Lexeme>>,
    /// Whether the text ends inside it.
    pub is_open: bool,
}

pub trait Visitor {
    /// Each token that is not trivia, with the two before it, last first.
    fn token(&mut self, _lexeme: Lexeme, _before: [Lexeme; 2], _is_argument: bool) {}
    /// After the call's tokens, so a call in a hybrid comes before the hybrid.
    fn call(&mut self, call: &LooseCall);
}

/// What holds the place where a text ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Context(Context),
    Section(Section),
}

struct Scanner<'t, V> {
    text: &'t str,
    visitor: &'t mut V,
    /// A call in square brackets, and the hybrid around it.
    call: Option<LooseCall>,
    hybrid: Option<LooseCall>,
    holders: Vec<Holder>,
}

pub fn scan(file: FileId, text: &str, visitor: &mut impl Visitor) -> Holder {
    let mut scanner = Scanner { text, visitor, call: None, hybrid: None, holders: Vec::new() };
    let mut lexer = Lexer::new(file, text, 0);
    let mut before = [Lexeme { token: Token::Semicolon, span: Span::new(file, 0, 0) }; 2];
    let mut lexeme = lexer.next();
    let mut head = None;
    while lexeme.token != Token::End {
        let next = lexer.next();
        scanner.track_blocks(lexeme, before, head);
        head = scanner.take(lexeme, before, next.token);
        (before, lexeme) = ([lexeme, before[0]], next);
    }
    for call in [scanner.call.take(), scanner.hybrid.take()].into_iter().flatten() {
        scanner.finish(LooseCall { is_open: true, ..call }, false);
    }
    scanner.holders.pop().unwrap_or(Holder::Context(Context::Block))
}

impl<V: Visitor> Scanner<'_, V> {
    /// Gives the kind of container whose head this token ends, if it does.
    fn take(&mut self, lexeme: Lexeme, before: [Lexeme; 2], next: Token) -> Option<ContainerKind> {
        let name = before[usize::from(before[0].token == Token::Colon)];
        let is_argument = self.call.is_some()
            || self.hybrid.is_some() && matches!(before[0].token, Token::Bar | Token::OpenCurly);
        self.visitor.token(lexeme, before, is_argument);
        let begin =
            |callee| Some(LooseCall { name: name.span, callee, arguments: vec![None], is_open: false });
        match lexeme.token {
            Token::OpenSquare if name.token.is_name() => {
                self.end_call(false);
                let op = names::look_up(&self.text[name.span.range()]);
                self.call = begin(op.map_or(Callee::Unknown, |op| Callee::Instruction(op, 0)));
            }
            Token::OpenCurly | Token::OpenRound
                if let Some(fields) = self.hybrid_named(name, lexeme.token) =>
            {
                self.end_all();
                self.hybrid = begin(Callee::Hybrid(fields));
            }
            Token::CloseSquare => return self.end_call(next.opens_block()),
            Token::Semicolon
                if self.hybrid.is_some()
                    && matches!(next, Token::Bar | Token::CloseCurly | Token::CloseRound) =>
            {
                self.end_call(false);
            }
            Token::Semicolon | Token::CloseCurly | Token::CloseRound => self.end_all(),
            _ => self.add_to_arguments(lexeme),
        }
        None
    }

    fn hybrid_named(&self, name: Lexeme, bracket: Token) -> Option<&'static [FieldForm]> {
        match PartKind::named(&self.text[name.span.range()]).filter(|_| name.token.is_name())? {
            PartKind::Entry(form) => Some(form.fields),
            PartKind::Statement if bracket == Token::OpenCurly => Some(&MOOD_STATEMENT),
            _ => None,
        }
    }

    fn add_to_arguments(&mut self, lexeme: Lexeme) {
        let Some(call) = self.call.as_mut().or(self.hybrid.as_mut()) else { return };
        match (lexeme.token, call.arguments.last_mut()) {
            (Token::Bar, _) => call.arguments.push(None),
            (_, Some(empty @ None)) => *empty = Some(lexeme),
            (Token::Number, Some(Some(minus))) if minus.token == Token::Minus => {
                *minus = Lexeme { token: Token::Number, span: minus.span.to(lexeme.span) };
            }
            _ => {}
        }
    }

    fn end_call(&mut self, has_block: bool) -> Option<ContainerKind> {
        let call = self.call.take()?;
        self.finish(call, has_block)
    }

    fn end_all(&mut self) {
        self.end_call(false);
        if let Some(hybrid) = self.hybrid.take() {
            self.finish(hybrid, false);
        }
    }

    fn finish(&mut self, mut call: LooseCall, has_block: bool) -> Option<ContainerKind> {
        let written = &self.text[call.name.range()];
        // Some of these keywords also play what they define.
        let defines = has_block || matches!(call.callee, Callee::Unknown);
        let container = defines.then(|| Token::keyword(written)?.container_kind()).flatten();
        let starts_with_number = call.arguments[0].is_some_and(|first| first.token == Token::Number);
        call.callee = match (container, call.callee) {
            (Some(kind), _) => Callee::Container(kind),
            (None, Callee::Instruction(op, _)) if starts_with_number => {
                let (op, left_out) = names::overload_for_number(op, written, call.arguments.len());
                Callee::Instruction(op, left_out)
            }
            (None, callee) => callee,
        };
        self.visitor.call(&call);
        container
    }

    /// Follows only angle brackets, in which nearly every sequence is written.
    fn track_blocks(&mut self, lexeme: Lexeme, before: [Lexeme; 2], head: Option<ContainerKind>) {
        let holder = match (lexeme.token, head, before[0].token) {
            (Token::Less, Some(kind), _) => Holder::Context(Context::inside(kind)),
            (Token::Less, None, Token::Colon) => Section::named(&self.text[before[1].span.range()])
                .map_or(Holder::Context(Context::Block), Holder::Section),
            (Token::Greater, _, previous) if !previous.is_operand() => {
                self.holders.pop();
                return;
            }
            _ => return,
        };
        self.holders.push(holder);
    }
}
