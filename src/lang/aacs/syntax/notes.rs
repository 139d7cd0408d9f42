//! What the lexer and the parser notice that is not a node of the tree.

use super::forms::Context;
use crate::source::Span;

/// A way of writing that works here, but that the original engine may refuse.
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
    /// `Shake;`, for an instruction that has parameters.
    NoBrackets,
    BarInSpeech,
    /// A cross-examination's statement with no slot for pressing.
    FewSlots,
    FirstLabel,
    /// A `Topic`, `Move` or `Point` that leaves out its last fields.
    FewFields,
}

/// An `@Include` among parts or slots. Its file is a *fragment*: it is parsed as what may stand
/// there, and resolved with the sequence around it.
#[derive(Clone, Copy)]
pub struct FragmentInclude {
    pub span: Span,
    pub context: Context,
    /// How many blocks lie around it.
    pub depth: usize,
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
    pub fragment_includes: Vec<FragmentInclude>,
    /// The deepest nesting of blocks.
    pub depth: usize,
}
