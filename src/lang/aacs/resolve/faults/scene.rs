//! The tokens of a faulty text, for the rules that judge it.

use super::{Echo, Fault, Place, Verdict, bracket_echo};
use crate::diagnostic::{Code, MAX_SHOWN, quoted};
use crate::lang::aacs::resolve::instructions::{look_up, nearest};
use crate::lang::aacs::syntax::lexer::{Lexeme, Lexer, Token};
use crate::source::{Sources, Span};

/// How many tokens past the fault are looked at.
const MAX_AHEAD: usize = 2_000;
/// How many faults of a file get a search for the name that was meant.
const MAX_GUESSES: usize = 5 * MAX_SHOWN;

pub struct Scene<'a> {
    sources: &'a Sources,
    fault: Fault,
    earlier_faults: usize,
    /// Those of the skipped text, and the one after it.
    tokens: Vec<Lexeme>,
    /// The index of the first token that did not fit.
    pub stuck: usize,
}

impl<'a> Scene<'a> {
    pub(super) fn new(sources: &'a Sources, fault: Fault, earlier_faults: usize) -> Scene<'a> {
        let span = fault.skip.span;
        let mut lexer = Lexer::new(span.file, &sources.file(span.file).text, span.start);
        let (mut tokens, mut stuck) = (Vec::new(), 0);
        while tokens.len() <= stuck + MAX_AHEAD {
            let lexeme = lexer.next();
            tokens.push(lexeme);
            if lexeme.span.start >= span.end {
                break;
            }
            stuck += usize::from(lexeme.span.start < fault.skip.fault);
        }
        Scene { sources, fault, earlier_faults, tokens, stuck }
    }

    /// What follows from skipping brackets that the lexer took for text.
    pub(super) fn bracket_echo(&self) -> Echo {
        let text = self.source(self.fault.lost);
        match bracket_echo(text) {
            // As many were lost of each kind, but not a pair.
            Echo::None if text.contains('\n') && text.contains(['<', '>']) => Echo::LostOpener,
            echo => echo,
        }
    }

    pub fn place(&self) -> Place {
        self.fault.place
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
        self.span(index).start < self.fault.skip.span.end && index < self.tokens.len()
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
        self.token(index).is_value() || self.token(index).is_word()
    }

    pub fn is_known_instruction(&self, index: usize) -> bool {
        self.token(index).is_container() || self.token(index).is_name() && look_up(self.text(index)).is_some()
    }

    /// The instruction or keyword that a token is a slip away from.
    pub fn meant(&self, index: usize) -> Option<&'static str> {
        (self.earlier_faults < MAX_GUESSES).then(|| nearest(self.text(index))).flatten()
    }

    pub fn begins_instruction(&self, index: usize) -> bool {
        use Token::*;
        match (self.token(index), self.token(index + 1)) {
            (Include, _) | (Set, Variable) | (Loop, While | For) | (Else, If | OpenRound | OpenCurly) => true,
            (If, next) => next.is_value() || matches!(next, OpenSquare | OpenRound | Minus),
            (name, Colon) => name.is_name() && self.token(index + 2) == OpenSquare,
            (_, OpenSquare | Semicolon) => self.is_known_instruction(index),
            _ => false,
        }
    }

    /// Whether the text is over at a token, as far as its author was concerned.
    pub fn is_past_the_end(&self, index: usize) -> bool {
        !self.is_skipped(index) || self.starts_line(index) || self.begins_instruction(index)
    }

    /// Says what is skipped.
    pub fn loss(&self, verdict: &Verdict) -> String {
        let (skipped, lost) = (self.fault.skip.span, self.fault.lost);
        let is_named = verdict.code != Code::StrayText && self.token(0).is_word() && self.is_skipped(0);
        let subject = match self.place() {
            Place::Field(_) if lost == skipped => return "this slot does nothing".to_owned(),
            Place::Field(_) => {
                let label = Lexer::new(lost.file, &self.sources.file(lost.file).text, lost.start).next();
                return format!("this {} is skipped", quoted(self.source(label.span)));
            }
            _ if is_named && !verdict.problem.contains(self.quoted(0).trim_end_matches('`')) => {
                format!("this {}", self.quoted(0))
            }
            _ => "it".to_owned(),
        };
        let elses = (lost.end > skipped.end).then(|| "the `Else` after it".to_owned());
        match Vec::from_iter(self.swallowed(verdict).into_iter().chain(elses)).join(" and ") {
            others if others.is_empty() => format!("{subject} is skipped"),
            others => format!("{subject} is skipped along with {others}"),
        }
    }

    /// The instructions that the skip takes with it.
    fn swallowed(&self, verdict: &Verdict) -> Option<String> {
        let mut later = (1..).take_while(|&index| self.is_skipped(index));
        let first = later.find(|&index| {
            let is_own_head = index == 1 && self.token(0) == Token::Else
                || self.span(index).start < verdict.span.end && verdict.code == Code::UnknownInstruction;
            index + 1 >= self.stuck
                && !is_own_head
                && self.token(index - 1) != Token::Bar
                && self.begins_instruction(index)
        })?;
        let skipped = self.fault.skip.span;
        if first == 1 && self.token(0).closer().is_some() {
            return None;
        }
        if !matches!(self.token(first - 1), Token::OpenRound | Token::OpenCurly | Token::Less) {
            return Some(quoted(self.source(Span { start: self.span(first).start, ..skipped })));
        }
        let ends_with_block =
            self.source(skipped).trim_end_matches(';').trim_end().ends_with([')', '}', '>']);
        Some(
            if ends_with_block { "its block" } else { "its block and the instruction after that" }.to_owned(),
        )
    }
}
