//! All that is known of how AACS is written, beside `grammar/aacs.lalrpop`. Parsing fails only at a
//! limit: a mistake becomes a node of the tree, which [`ErrorLog`] can explain.
//!
//! `token`, `forms`, `names` and `lookahead` state the facts. The lexer, error recovery and the
//! explanations ask them, and keep no lists of their own.

pub mod ast;
pub mod calls;
mod dump;
mod errors;
mod format;
pub mod forms;
pub mod lexer;
mod lookahead;
pub mod names;
mod notes;
mod parser;
mod recovery;
#[cfg(test)]
mod tests;
mod token;
mod tree;

use lalrpop_util::{ParseError, lalrpop_mod};

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use ast::Content;
pub use dump::dump;
pub use errors::{ErrorLog, what_is_skipped};
pub use format::{format, have_same_tokens};
use forms::{Context, PartKind};
use lexer::{Lexer, Token};
pub use notes::{FragmentInclude, Spelling};
use parser::ParserState;
pub use tree::{Node, Tree};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/aacs.rs"
);

/// Parses a file without knowing what includes it. One that starts with a part of a sequence holds parts.
pub fn parse_alone(file: FileId, text: &str) -> Result<Tree<'_>, Diagnostic> {
    let mut lexer = Lexer::new(file, text, 0);
    let label = std::iter::repeat_with(|| lexer.next())
        .find(|lexeme| !matches!(lexeme.token, Token::Include | Token::Semicolon));
    let next = lexer.peek::<2>();
    let context = match label.and_then(|label| lookahead::begun_part(&text[label.span.range()], next[0])) {
        None => Context::Block,
        Some(PartKind::Statement) if next.contains(&Token::OpenCurly) => Context::MoodMatrix,
        Some(kind) => {
            let mut holders =
                [Context::CrossExamination, Context::MoodMatrix, Context::Investigation].into_iter();
            holders.find(|&holder| kind.belongs_in(holder)).unwrap_or(Context::Section)
        }
    };
    parse(file, text, context)
}

/// Parses a file as what may stand in `context`, which for a script is [`Context::Block`].
pub fn parse(file: FileId, text: &str, context: Context) -> Result<Tree<'_>, Diagnostic> {
    let state = ParserState::new(file, text, context);
    let tokens = std::iter::from_fn(|| state.next_token().map(Ok));
    let root = grammar::FileParser::new().parse(&state, tokens).map_err(|error| match error {
        ParseError::User { error } => error,
        error => unreachable!("the grammar recovers from every token: {error:?}"),
    })?;
    if let (Context::Field, Content::Block(slots)) = (context, &root) {
        state.note_slots(slots);
    }
    Ok(Tree::new(file, text, root, state.into_notes()))
}
