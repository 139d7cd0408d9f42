//! What the lexer and the parser notice that is not a node of the tree.

use crate::source::Span;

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

#[derive(Default)]
pub struct ParseNotes {
    pub spellings: Vec<(Spelling, Span)>,
    /// The `->` of a comment that runs to the end of the file.
    pub unclosed_comment: Option<Span>,
    /// Comments that seem to have lost their `<-`, and so run to that of the next comment.
    pub runaway_comments: Vec<Span>,
    /// The opening brackets of the blocks that the file leaves open, innermost first.
    pub unclosed_blocks: Vec<Span>,
    /// The opening brackets of the blocks whose closing one is indented less than their first line.
    pub outdented_blocks: Vec<Span>,
    /// The deepest nesting of blocks.
    pub depth: usize,
}
