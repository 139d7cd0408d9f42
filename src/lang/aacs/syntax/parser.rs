//! The parser's state outside the grammar: it feeds in tokens, tracks the open brackets, recovers
//! from errors, and takes notes.

use std::cell::RefCell;

use lalrpop_util::{ErrorRecovery, ParseError};

use super::ast::{Compound, Content, Field, Operand, OperandKind, Part, Skip, Statement};
use super::forms::{Context, PartKind};
use super::lexer::{Lexeme, Lexer};
use super::lookahead;
use super::notes::{FragmentInclude, ParseNotes, Spelling};
use super::recovery::{self, Enclosure};
use super::token::{Bracket, Token, TokenSet};
use crate::diagnostic::Diagnostic;
use crate::lang::MAX_NESTING;
use crate::lang::aacs::limits::{MAX_MALFORMED, too_deep, too_many_malformed};
use crate::source::{FileId, Span};

/// Shared by the token stream and the grammar's actions.
pub struct ParserState<'t> {
    file: FileId,
    text: &'t str,
    progress: RefCell<Progress<'t>>,
}

struct Progress<'t> {
    lexer: Lexer<'t>,
    /// The token given last, which is the grammar's lookahead whenever an action runs.
    lookahead: Lexeme,
    /// Tokens to give before the lexer's, last first.
    queued: Vec<Lexeme>,
    /// One for each open bracket, innermost last.
    enclosures: Vec<Enclosure>,
    /// The `;` that follows the block closed last.
    terminator: Option<Span>,
    malformed: usize,
    finished: bool,
    notes: ParseNotes,
}

impl<'t> ParserState<'t> {
    pub(super) fn new(file: FileId, text: &'t str, context: Context) -> ParserState<'t> {
        let holder = match context {
            Context::Block | Context::Field | Context::CutField => None,
            Context::CrossExamination => Some(Token::CrossExamination),
            Context::MoodMatrix => Some(Token::MoodMatrix),
            Context::Investigation => Some(Token::Investigation),
            Context::Section => Some(Token::Section),
        };
        let prefix = holder.into_iter().flat_map(|holder| [holder, Token::Inside]);
        let progress = Progress {
            lexer: Lexer::new(file, text, 0),
            lookahead: Lexeme { token: Token::End, span: Span::new(file, 0, 0) },
            queued: prefix.map(|token| Lexeme { token, span: Span::new(file, 0, 0) }).collect(),
            enclosures: Vec::new(),
            terminator: None,
            malformed: 0,
            finished: false,
            notes: ParseNotes::default(),
        };
        ParserState { file, text, progress: RefCell::new(progress) }
    }

    pub(super) fn next_token(&self) -> Option<(u32, Token, u32)> {
        let Progress { lexer, lookahead, queued, finished, notes, .. } = &mut *self.progress.borrow_mut();
        if *finished {
            return None;
        }
        *lookahead = queued.pop().unwrap_or_else(|| lexer.next_noting(Some(notes)));
        Some((lookahead.span.start, lookahead.token, lookahead.span.end))
    }

    pub(super) fn into_notes(self) -> ParseNotes {
        self.progress.into_inner().notes
    }

    pub fn finish(&self) {
        self.progress.borrow_mut().finished = true;
    }

    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    pub fn number(&self, digits: Span) -> Operand {
        Operand::new(self.signed(1, digits), digits)
    }

    pub fn negative_number(&self, minus: Span, digits: Span) -> Operand {
        Operand::new(self.signed(-1, digits), minus.to(digits))
    }

    fn signed(&self, sign: i64, digits: Span) -> OperandKind {
        let digits = &self.text[digits.range()];
        match digits.parse::<i64>().ok().and_then(|size| i32::try_from(sign * size).ok()) {
            Some(number) => OperandKind::Number(number),
            None if digits.contains('.') => OperandKind::Decimal,
            None => OperandKind::OutOfRange,
        }
    }

    pub fn part(&self, label: Span, content: Content, end: u32) -> Part {
        let kind = PartKind::named(&self.text[label.range()]);
        match (kind, &content) {
            (Some(PartKind::Statement), Content::Block(slots)) => self.note_slots(slots),
            (_, Content::Fields(fields)) => self.note_slots(fields.iter().filter_map(Field::instruction)),
            _ => {}
        }
        Part { span: Span { end, ..label }, label, kind, content }
    }

    pub fn included_parts(&self, include: Span, context: Context) -> Part {
        self.note_fragment(include, context);
        Part { span: include, label: include, kind: None, content: Content::Include }
    }

    /// Notes the includes among statements that each fill a slot.
    pub(super) fn note_slots<'s>(&self, slots: impl IntoIterator<Item = &'s Statement>) {
        for slot in slots {
            if let Statement::Include(include) = slot {
                self.note_fragment(*include, Context::Field);
            }
        }
    }

    fn note_fragment(&self, span: Span, context: Context) {
        let Progress { enclosures, notes, .. } = &mut *self.progress.borrow_mut();
        notes.fragment_includes.push(FragmentInclude { span, context, depth: enclosures.len() });
    }

    /// Notes a forgiven spelling, and passes `node` on.
    pub fn spelled<T>(&self, spelling: Spelling, span: Span, node: T) -> T {
        self.progress.borrow_mut().notes.spellings.push((spelling, span));
        node
    }

    pub fn open(&self, bracket: Span, is_hybrid: bool) -> Result<Span, Diagnostic> {
        let opened = Bracket::at_start_of(&self.text[bracket.range()]);
        let Progress { enclosures, notes, .. } = &mut *self.progress.borrow_mut();
        enclosures.push(match is_hybrid {
            true => Enclosure { hybrid: opened, ..enclosures.last().copied().unwrap_or_default() },
            false => Enclosure { block: opened, hybrid: None },
        });
        notes.depth = notes.depth.max(enclosures.len());
        if enclosures.len() > MAX_NESTING { Err(too_deep(bracket)) } else { Ok(bracket) }
    }

    pub fn close<T>(&self, node: T) -> T {
        let progress = &mut *self.progress.borrow_mut();
        progress.enclosures.pop();
        progress.terminator = Some(progress.lookahead.span);
        node
    }

    /// Closes a block at its bracket, and notes if that seems to belong to a block further out.
    pub fn closed_at<T>(&self, bracket: u32, block: (Span, T)) -> (Span, T) {
        let before = &self.text[..bracket as usize];
        let previous_line = before.trim_end_matches([' ', '\t']);
        if previous_line.ends_with('\n') {
            let head = &self.text[..block.0.start as usize];
            let first_line = &head[memchr::memrchr(b'\n', head.as_bytes()).map_or(0, |at| at + 1)..];
            if before.len() - previous_line.len() < first_line.len() - first_line.trim_start().len() {
                self.progress.borrow_mut().notes.outdented_blocks.push(block.0);
            }
        }
        self.close(block)
    }

    /// Closes a block that the end of the file cut short.
    pub fn left_open<T>(&self, block: (Span, T)) -> (Span, T) {
        self.progress.borrow_mut().notes.unclosed_blocks.push(block.0);
        self.close(block)
    }

    pub fn after_block(&self, (span, compound): (Span, Compound)) -> Statement {
        let progress = &mut *self.progress.borrow_mut();
        if progress.lookahead.token != Token::Semicolon && progress.notes.unclosed_blocks.is_empty() {
            progress.notes.spellings.push((Spelling::NoSemicolon, Span { start: span.end - 1, ..span }));
        }
        Statement::Compound(span, Box::new(compound))
    }

    pub fn after_semicolon<T>(&self, semicolon: Span, node: T) -> T {
        let ends_block = self.progress.borrow().terminator == Some(semicolon);
        if ends_block { node } else { self.spelled(Spelling::ExtraSemicolon, semicolon, node) }
    }

    /// Skips the malformed text that begins at `start`, and has the token stream go on after it.
    pub fn recover(
        &self,
        start: u32,
        recovery: ErrorRecovery<u32, Token, Diagnostic>,
    ) -> Result<Skip, Diagnostic> {
        let ParseError::UnrecognizedToken { token: (unexpected, ..), expected } = recovery.error else {
            unreachable!("the lexer gives a token for any text, and for the end of the file")
        };
        let progress = &mut *self.progress.borrow_mut();
        let enclosure = progress.enclosures.last().copied().unwrap_or_default();
        let lexer = Lexer::new(self.file, self.text, start);
        let recovery::Extent { span, cuts_hybrid } = recovery::extent(lexer, enclosure);
        progress.malformed += 1;
        if progress.malformed > MAX_MALFORMED {
            return Err(too_many_malformed(span));
        }
        progress.lexer = Lexer::new(self.file, self.text, span.end);
        if cuts_hybrid {
            progress.queued.push(Lexeme { token: Token::Cut, span: Span { start: span.end, ..span } });
        }
        progress.queued.push(Lexeme { token: Token::Skipped, span });
        Ok(Skip {
            span,
            context: Context::Block,
            unexpected,
            expected: TokenSet::of_terminals(&expected),
            is_headless_block: lookahead::starts_with_block(&self.text[span.range()]),
            may_hold_branch: lexer.until(span.end).any(|lexeme| lookahead::is_of_branch(lexeme.token)),
        })
    }
}
