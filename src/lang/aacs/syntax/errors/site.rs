//! A parse error with the tokens around it, for the rules that explain it. Tokens go by their index
//! in the skipped text.

use super::explanation::Cascade;
use crate::diagnostic::quoted;
use crate::lang::aacs::syntax::ast::Skip;
use crate::lang::aacs::syntax::forms::{Context, PartKind};
use crate::lang::aacs::syntax::lexer::{Lexeme, Lexer};
use crate::lang::aacs::syntax::token::Token;
use crate::lang::aacs::syntax::{lookahead, names};
use crate::source::{Sources, Span};

/// How many tokens past the unexpected one are looked at.
const MAX_AHEAD: usize = 2_000;

pub struct ErrorSite<'a> {
    pub sources: &'a Sources,
    pub skip: Skip,
    /// The skipped text with what falls with it.
    pub lost: Span,
    /// Whether to search for the name that a misspelled one stands for.
    may_guess: bool,
    /// Those of the skipped text, and the one after it.
    tokens: Vec<Lexeme>,
    /// The index of the token that the grammar could not take.
    pub at: usize,
}

fn lexer_at(sources: &Sources, span: Span) -> Lexer<'_> {
    Lexer::new(span.file, &sources.file(span.file).text, span.start)
}

pub fn first_token(sources: &Sources, span: Span) -> Span {
    lexer_at(sources, span).next().span
}

pub fn token_after(sources: &Sources, span: Span) -> Span {
    first_token(sources, Span { start: span.end, ..span })
}

impl<'a> ErrorSite<'a> {
    pub fn new(sources: &'a Sources, skip: Skip, lost: Span, may_guess: bool) -> ErrorSite<'a> {
        let mut lexer = lexer_at(sources, skip.span);
        let (mut tokens, mut at) = (Vec::new(), 0);
        while tokens.len() <= at + MAX_AHEAD {
            let lexeme = lexer.next();
            tokens.push(lexeme);
            if lexeme.span.start >= skip.span.end {
                break;
            }
            at += usize::from(lexeme.span.start < skip.unexpected);
        }
        ErrorSite { sources, skip, lost, may_guess, tokens, at }
    }

    /// Whether the grammar could have taken `token` where it stopped.
    pub fn expects(&self, token: Token) -> bool {
        self.skip.expected.contains(token)
    }

    /// Whether it was waiting for an operand, or for the digits after a minus sign.
    pub fn expects_operand(&self) -> bool {
        self.expects(Token::Number) && !self.read_closer_as_operator()
    }

    /// Whether it read the `>` that ends the block as a comparison, and so stopped past the skipped
    /// text. The error then counts as being at the `>`, after a whole operand.
    pub fn read_closer_as_operator(&self) -> bool {
        self.span(self.at).start < self.skip.unexpected
    }

    /// The token that it could not take.
    pub fn found(&self) -> Token {
        self.token(self.at)
    }

    /// That token, if it closes the block around the skipped text in the middle of a line.
    pub fn sudden_closer(&self) -> Option<Span> {
        let is_sudden = self.at > 0
            && self.found().closes_block()
            && !self.is_skipped(self.at)
            && !self.starts_line(self.at);
        is_sudden.then(|| self.span(self.at))
    }

    /// The last token that it took. There must be one.
    pub fn previous(&self) -> Token {
        self.token(self.at - 1)
    }

    /// What follows from skipping brackets that the lexer took for text.
    pub fn lost_brackets(&self) -> Cascade {
        let text = self.source(self.lost);
        match Cascade::of_lost_brackets(text) {
            // As many were lost of each kind, but not a pair.
            Cascade::None if text.contains('\n') && text.contains(['<', '>']) => Cascade::LostOpener,
            cascade => cascade,
        }
    }

    pub fn context(&self) -> Context {
        self.skip.context
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.get(index).map_or(Token::End, |lexeme| lexeme.token)
    }

    pub fn span(&self, index: usize) -> Span {
        let last = self.tokens[self.tokens.len() - 1].span;
        self.tokens.get(index).map_or(Span { start: last.end, ..last }, |lexeme| lexeme.span)
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.source(self.span(index))
    }

    pub fn source(&self, span: Span) -> &'a str {
        self.sources.text(span)
    }

    /// The file's text from a token on.
    pub fn rest(&self, index: usize) -> &'a str {
        let span = self.span(index);
        &self.sources.file(span.file).text[span.start as usize..]
    }

    /// The text from token `first` to token `last`.
    pub fn range(&self, first: usize, last: usize) -> &'a str {
        self.source(self.span(first).to(self.span(last.max(first))))
    }

    pub fn quoted(&self, index: usize) -> String {
        quoted(self.text(index))
    }

    pub fn quoted_range(&self, first: usize, last: usize) -> String {
        quoted(self.range(first, last))
    }

    pub fn is_skipped(&self, index: usize) -> bool {
        self.span(index).start < self.skip.span.end && index < self.tokens.len()
    }

    /// The first skipped token from `start` on that is `wanted`.
    pub fn find(&self, start: usize, wanted: impl Fn(Token) -> bool) -> Option<usize> {
        (start..).take_while(|&index| self.is_skipped(index)).find(|&index| wanted(self.token(index)))
    }

    fn gap_before(&self, index: usize) -> &'a str {
        let (before, here) = (self.span(index - 1), self.span(index));
        self.source(Span { start: before.end, end: here.start, ..here })
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index > 0 && self.gap_before(index).contains('\n')
    }

    /// Whether no space parts a token from the one before it.
    pub fn touches_previous(&self, index: usize) -> bool {
        index > 0 && self.gap_before(index).is_empty()
    }

    /// The last skipped token on the line of token `start`.
    pub fn end_of_line(&self, start: usize) -> usize {
        let rest = (start + 1..).take_while(|&index| self.is_skipped(index) && !self.starts_line(index));
        rest.last().unwrap_or(start)
    }

    pub fn is(&self, index: usize, word: &str) -> bool {
        self.text(index).eq_ignore_ascii_case(word)
    }

    pub fn is_any(&self, index: usize, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(index, word))
    }

    pub fn is_operand(&self, index: usize) -> bool {
        self.token(index).is_operand()
    }

    pub fn is_known_instruction(&self, index: usize) -> bool {
        lookahead::names_instruction(self.token(index), self.text(index))
    }

    /// The instruction or keyword of which a token may be a misspelling.
    pub fn meant(&self, index: usize) -> Option<&'static str> {
        self.may_guess.then(|| names::nearest(self.text(index))).flatten()
    }

    pub fn begins_instruction(&self, index: usize) -> bool {
        lookahead::begins_instruction(
            std::array::from_fn(|ahead| self.token(index + ahead)),
            self.text(index),
        )
    }

    pub fn begun_part(&self, index: usize) -> Option<PartKind> {
        lookahead::begun_part(self.text(index), self.token(index + 1))
    }

    /// Whether the author probably meant the instruction to end before this token.
    pub fn is_past_the_end(&self, index: usize) -> bool {
        !self.is_skipped(index) || self.starts_line(index) || self.begins_instruction(index)
    }
}
