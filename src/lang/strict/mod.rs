//! What HL Kit and AEAV share. Each is one file of statements, in which a mistake is an error.

mod emitter;

use std::fmt::{self, Debug};

use aacs_core::ir::Program;
use lalrpop_util::ParseError;

use super::{Goal, MAX_NESTING, Product};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Sources, Span};
pub use emitter::Emitter;

/// A piece of syntax with its span. `Debug` leaves the span out, for `--emit ast`.
#[derive(Clone, Copy)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

impl<T: Debug> Debug for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// What was asked for, from statements that have passed their checks.
pub fn product<S: Debug>(
    goal: Goal,
    statements: &[Spanned<S>],
    sources: &Sources,
    lower: impl FnOnce() -> Program,
) -> Product {
    let line = |statement: &Spanned<S>| format!("{}: {statement:?}\n", sources.line(statement.span));
    match goal {
        Goal::Check | Goal::Messages => Product::Nothing,
        Goal::Statistics => Product::Statements(statements.len()),
        Goal::Tree => Product::Text(statements.iter().map(line).collect()),
        Goal::Program => Product::Program(Box::new(lower())),
    }
}

/// A parse error, with the grammar's names for terminals unquoted.
pub struct ParseFailure<T> {
    /// The token and its bytes; `None` at the end of the tokens.
    pub found: Option<(usize, T, usize)>,
    /// The terminals that could have come, as the grammar spells them.
    pub expected: Vec<String>,
}

impl<T> From<ParseError<usize, T, std::convert::Infallible>> for ParseFailure<T> {
    fn from(error: ParseError<usize, T, std::convert::Infallible>) -> ParseFailure<T> {
        let (found, expected) = match error {
            ParseError::UnrecognizedToken { token, expected } => (Some(token), expected),
            ParseError::ExtraToken { token } => (Some(token), Vec::new()),
            ParseError::UnrecognizedEof { expected, .. } => (None, expected),
            ParseError::InvalidToken { .. } => unreachable!("only lalrpop's own lexer reports this"),
        };
        ParseFailure {
            found,
            expected: expected.iter().map(|name| name.trim_matches('"').to_owned()).collect(),
        }
    }
}

impl<T> ParseFailure<T> {
    /// The description of the first of these terminals that could have come.
    pub fn describe_expected(&self, descriptions: &[(&str, &'static str)]) -> Option<&'static str> {
        let known =
            descriptions.iter().find(|(terminal, _)| self.expected.iter().any(|name| name == terminal));
        known.map(|&(_, description)| description)
    }
}

pub fn too_deep(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(
        Code::TooDeep,
        span,
        format!("{what} are nested too deeply: the limit is {MAX_NESTING} levels"),
    )
}

/// The length of the name, keyword or run of digits that `text` starts with.
pub fn word_length(text: &str) -> usize {
    text.find(|character| !aacs_core::speech::is_name_character(character)).unwrap_or(text.len())
}

/// The contents and the whole length of the string that `text` starts with, if it is closed. As in
/// AACS, a curly quote is closed by a curly or a straight one.
pub fn string_at(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix(QUOTES)?;
    let closers = if text.starts_with('"') { &QUOTES[..1] } else { &QUOTES };
    let (end, closer) = inside.match_indices(closers).next()?;
    Some((&inside[..end], text.len() - inside.len() + end + closer.len()))
}

pub const QUOTES: [char; 3] = ['"', '“', '”'];
