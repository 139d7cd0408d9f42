//! All that is known of how AACS is written, beside `grammar/aacs.lalrpop`. Parsing fails only at a
//! limit: a mistake becomes a node of the tree, which [`ErrorLog`] can explain.
//!
//! `token`, `forms`, `names` and `lookahead` state the facts. The lexer, error recovery and the
//! explanations ask them, and keep no lists of their own.

pub mod ast;
mod dump;
mod errors;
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
pub use dump::dump;
pub use errors::{ErrorLog, what_is_skipped};
use parser::ParserState;
pub use tree::Tree;

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/aacs.rs"
);

pub fn parse(file: FileId, text: &str) -> Result<Tree<'_>, Diagnostic> {
    let state = ParserState::new(file, text);
    let tokens = std::iter::from_fn(|| state.next_token().map(Ok));
    match grammar::ScriptParser::new().parse(&state, tokens) {
        Ok(statements) => Ok(Tree::new(file, text, statements, state.into_notes())),
        Err(ParseError::User { error }) => Err(error),
        Err(error) => unreachable!("the grammar recovers from every token: {error:?}"),
    }
}
