//! From a file's text to its syntax tree. Parsing fails only at a limit: a mistake becomes a node.

pub mod ast;
pub mod lexer;
mod print;
mod reader;
mod skip;
mod token;

use lalrpop_util::{ParseError, lalrpop_mod};

use crate::diagnostic::{Code, Diagnostic};
use crate::lang::MAX_NESTING;
use crate::source::{FileId, Span};
use lexer::Token;
pub use print::print;
use reader::Reader;

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/aacs.rs"
);

/// The most malformed instructions in one file. Each costs the parser far more than a good one.
pub const MAX_MALFORMED: usize = 100_000;

/// A way of writing that works here, but perhaps not in the original engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    SquareBrackets,
    NoColon,
    BranchBrackets,
    ContainerBrackets,
    HybridBrackets,
    NoSemicolon,
    ExtraSemicolon,
    LineNumber,
    CommentDashes,
    CurlyQuotes,
}

/// What the tree does not show.
#[derive(Default)]
pub struct Notes {
    pub spellings: Vec<(Spelling, Span)>,
    pub unclosed_comment: Option<Span>,
    pub runaway_comments: Vec<Span>,
    /// The opening brackets of the blocks that the file leaves open, innermost first.
    pub unclosed_blocks: Vec<Span>,
    /// The opening brackets of the blocks whose closing one is indented less than their first line.
    pub outdented_blocks: Vec<Span>,
    /// The deepest nesting of blocks.
    pub depth: usize,
}

pub fn parse(file: FileId, text: &str) -> Result<(ast::Block, Notes), Diagnostic> {
    let reader = Reader::new(file, text);
    let tokens = std::iter::from_fn(|| reader.next_token().map(Ok));
    match grammar::ScriptParser::new().parse(&reader, tokens) {
        Ok(block) => Ok((block, reader.into_notes())),
        Err(ParseError::User { error }) => Err(error),
        Err(error) => unreachable!("the grammar recovers from every token: {error:?}"),
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("blocks and includes are nested too deeply: the limit is {MAX_NESTING} levels");
    Diagnostic::new(Code::TooDeep, span, message)
        .help("look for blocks that are never closed, or move the inner part to a frame of its own")
}
