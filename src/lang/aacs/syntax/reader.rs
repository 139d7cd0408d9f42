//! Feeds tokens to the grammar, and keeps what its actions need: the open blocks, a way back to the
//! start of a faulty instruction, and notes on spelling.

use std::cell::RefCell;

use super::ast::{Compound, Operand, OperandKind, Statement};
use super::lexer::{Lexeme, Lexer, Remark, Token};
use super::skip::{self, Holder};
use super::{MAX_MALFORMED, MAX_NESTING, Notes, Spelling, too_deep};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

pub struct Reader<'t> {
    file: FileId,
    text: &'t str,
    state: RefCell<State<'t>>,
}

struct State<'t> {
    lexer: Lexer<'t>,
    /// The token given last, which is the grammar's lookahead whenever an action runs.
    lookahead: Lexeme,
    /// Tokens to give before the lexer's, last first.
    queued: Vec<Lexeme>,
    holders: Vec<Holder>,
    /// The `;` that follows the block closed last.
    terminator: Option<Span>,
    malformed: usize,
    finished: bool,
    notes: Notes,
}

impl<'t> Reader<'t> {
    pub(super) fn new(file: FileId, text: &'t str) -> Reader<'t> {
        let state = State {
            lexer: Lexer::new(file, text, 0),
            lookahead: Lexeme { token: Token::End, span: Span::new(file, 0, 0) },
            queued: Vec::new(),
            holders: Vec::new(),
            terminator: None,
            malformed: 0,
            finished: false,
            notes: Notes::default(),
        };
        Reader { file, text, state: RefCell::new(state) }
    }

    pub(super) fn next_token(&self) -> Option<(u32, Token, u32)> {
        let State { lexer, lookahead, queued, finished, notes, .. } = &mut *self.state.borrow_mut();
        if *finished {
            return None;
        }
        *lookahead = queued.pop().unwrap_or_else(|| {
            lexer.next_remarking(&mut |remark, span| match remark {
                Remark::Spelling(spelling) => notes.spellings.push((spelling, span)),
                Remark::UnclosedComment => notes.unclosed_comment = Some(span),
                Remark::RunawayComment => notes.runaway_comments.push(span),
            })
        });
        Some((lookahead.span.start, lookahead.token, lookahead.span.end))
    }

    pub(super) fn into_notes(self) -> Notes {
        self.state.into_inner().notes
    }

    pub fn finish(&self) {
        self.state.borrow_mut().finished = true;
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

    /// Notes a forgiven spelling, and passes `node` on.
    pub fn spelled<T>(&self, spelling: Spelling, span: Span, node: T) -> T {
        self.state.borrow_mut().notes.spellings.push((spelling, span));
        node
    }

    pub fn open(&self, bracket: Span, is_hybrid: bool) -> Result<Span, Diagnostic> {
        let closer = Lexer::new(self.file, self.text, bracket.start).next().token.closer();
        let State { holders, notes, .. } = &mut *self.state.borrow_mut();
        holders.push(match is_hybrid {
            true => Holder { hybrid_closer: closer, ..holders.last().copied().unwrap_or_default() },
            false => Holder { block_closer: closer, hybrid_closer: None },
        });
        notes.depth = notes.depth.max(holders.len());
        if holders.len() > MAX_NESTING { Err(too_deep(bracket)) } else { Ok(bracket) }
    }

    pub fn close<T>(&self, node: T) -> T {
        let state = &mut *self.state.borrow_mut();
        state.holders.pop();
        state.terminator = Some(state.lookahead.span);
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
                self.state.borrow_mut().notes.outdented_blocks.push(block.0);
            }
        }
        self.close(block)
    }

    /// Closes a block that the end of the file cut short.
    pub fn left_open<T>(&self, block: (Span, T)) -> (Span, T) {
        self.state.borrow_mut().notes.unclosed_blocks.push(block.0);
        self.close(block)
    }

    pub fn after_block(&self, (span, compound): (Span, Compound)) -> Statement {
        let state = &mut *self.state.borrow_mut();
        if state.lookahead.token != Token::Semicolon && state.notes.unclosed_blocks.is_empty() {
            state.notes.spellings.push((Spelling::NoSemicolon, Span { start: span.end - 1, ..span }));
        }
        Statement::Compound(span, Box::new(compound))
    }

    pub fn after_semicolon<T>(&self, semicolon: Span, node: T) -> T {
        let ends_block = self.state.borrow().terminator == Some(semicolon);
        if ends_block { node } else { self.spelled(Spelling::ExtraSemicolon, semicolon, node) }
    }

    /// Goes on after the faulty text that begins at `start`, and says where its fault is.
    pub fn skip(&self, start: u32) -> Result<u32, Diagnostic> {
        let state = &mut *self.state.borrow_mut();
        let holder = state.holders.last().copied().unwrap_or_default();
        let reach = skip::reach(Lexer::new(self.file, self.text, start), holder);
        state.malformed += 1;
        if state.malformed > MAX_MALFORMED {
            let message =
                format!("this file has too many malformed instructions: the limit is {MAX_MALFORMED}");
            return Err(
                Diagnostic::new(Code::TooManyMistakes, reach.span, message).help("is it an AACS script?")
            );
        }
        state.lexer = Lexer::new(self.file, self.text, reach.span.end);
        if reach.cuts_hybrid {
            state
                .queued
                .push(Lexeme { token: Token::Cut, span: Span { start: reach.span.end, ..reach.span } });
        }
        state.queued.push(Lexeme { token: Token::Skipped, span: reach.span });
        Ok(state.lookahead.span.start)
    }
}
