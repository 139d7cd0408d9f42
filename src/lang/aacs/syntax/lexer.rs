//! From text to tokens. Any text has some: what fits nothing else is [`Token::Junk`].
//!
//! It is not generated, because strings, comments and pasted line numbers all depend on their surroundings.

use std::borrow::Cow;

use aacs_core::speech::is_name_character;

use super::forms::{Section, is_statement_label};
use super::notes::{ParseNotes, Spelling};
use super::token::CLOSING_QUOTES;
pub use super::token::Token;
use crate::lang::space::is_space;
use crate::source::{FileId, Span};

const OPENING_CURLY_QUOTES: [char; 3] = ['“', '”', '„'];
const PATH_QUOTES: [char; 6] = ['\'', '‘', '’', '"', '“', '”'];
const INCLUDE: &str = "@Include";

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    at: usize,
    /// The last token that was not trivia.
    previous: Token,
}

impl<'t> Lexer<'t> {
    pub fn new(file: FileId, text: &'t str, at: u32) -> Lexer<'t> {
        Lexer { file, text, at: at as usize, previous: Token::Semicolon }
    }

    /// The next token that is not trivia.
    pub fn next(&mut self) -> Lexeme {
        self.next_noting(None)
    }

    /// The next `N` tokens, without moving on.
    pub fn peek<const N: usize>(mut self) -> [Token; N] {
        std::array::from_fn(|_| self.next().token)
    }

    /// The tokens that start before `end`.
    pub fn until(mut self, end: u32) -> impl Iterator<Item = Lexeme> {
        std::iter::repeat_with(move || self.next()).take_while(move |lexeme| lexeme.span.start < end)
    }

    /// The rest of the text, every byte of it in one token.
    pub fn with_trivia(mut self) -> impl Iterator<Item = Lexeme> {
        std::iter::repeat_with(move || self.scan(None)).take_while(|lexeme| lexeme.token != Token::End)
    }

    /// As [`Lexer::next`], and adds what is odd about the text on the way to `notes`.
    pub fn next_noting(&mut self, mut notes: Option<&mut ParseNotes>) -> Lexeme {
        loop {
            // The commonest trivia, passed over without making a token of it.
            self.at += ascii_space_length(&self.text.as_bytes()[self.at..]);
            let lexeme = self.scan(notes.as_deref_mut());
            if !lexeme.token.is_trivia() {
                return lexeme;
            }
        }
    }

    #[inline(always)]
    fn scan(&mut self, mut notes: Option<&mut ParseNotes>) -> Lexeme {
        let rest = &self.text[self.at..];
        let Some(first) = rest.chars().next() else { return self.take(Token::End, 0) };
        let (token, length) = match first {
            ' ' | '\n' | '\t' => (Token::Space, ascii_space_length(rest.as_bytes())),
            '-' => self.comment(notes).map_or((Token::Minus, 1), |length| (Token::Comment, length)),
            '0'..='9' if let Some(length) = self.line_number() => {
                note(&mut notes, Spelling::LineNumber, self.ahead(length));
                (Token::LineNumber, length)
            }
            '"' => string(rest, 1, |text| memchr::memchr2(b'"', b'\n', text.as_bytes())),
            '#' => variable(rest),
            '.' if rest[1..].starts_with(|next: char| next.is_ascii_digit()) => {
                (Token::Number, 1 + name_length(&rest[1..]))
            }
            '@' => include(rest),
            '!' if rest.starts_with("!=") => (Token::NotEqual, 2),
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => word(rest),
            '!'..='~' => (Token::punctuation(first).unwrap_or(Token::Junk), 1),
            _ if is_name_character(first) => word(rest),
            _ if is_space(first) => (Token::Space, first.len_utf8()),
            _ if OPENING_CURLY_QUOTES.contains(&first) => {
                note(&mut notes, Spelling::CurlyQuotes, self.ahead(first.len_utf8()));
                string(rest, first.len_utf8(), |text| {
                    text.find(|character| character == '\n' || CLOSING_QUOTES.contains(&character))
                })
            }
            _ => (Token::Junk, first.len_utf8()),
        };
        self.take(token, length)
    }

    fn ahead(&self, length: usize) -> Span {
        Span::new(self.file, self.at, self.at + length)
    }

    fn take(&mut self, token: Token, length: usize) -> Lexeme {
        let span = self.ahead(length);
        self.at += length;
        if !token.is_trivia() {
            self.previous = token;
        }
        Lexeme { token, span }
    }

    /// The length of the comment that starts here, if one does.
    fn comment(&self, mut notes: Option<&mut ParseNotes>) -> Option<usize> {
        // A row of dashes is measured only from its first, or a long one would take quadratic time.
        if self.previous == Token::Minus && self.text[..self.at].ends_with('-') {
            return None;
        }
        let rest = &self.text[self.at..];
        let opening = comment_opener(rest)?;
        let Some(close) = rest.find("<-") else {
            if let Some(notes) = notes {
                notes.unclosed_comment = Some(self.ahead(opening));
            }
            return Some(rest.len());
        };
        if let Some(notes) = &mut notes
            && has_run_away(&rest[opening..close])
        {
            notes.runaway_comments.push(self.ahead(close + 2));
        }
        let mut closing = dashes(&rest[close + 1..]);
        // In `->a<-->b<-`, the last dash opens the next comment.
        if closing >= opening && rest[close + 1 + closing..].starts_with('>') {
            closing -= 1;
        }
        let length = close + 1 + closing;
        if closing > 1 {
            note(&mut notes, Spelling::CommentDashes, self.ahead(length).part(close..length));
        }
        Some(length)
    }

    /// The length of the pasted line number that starts here, if one does.
    fn line_number(&self) -> Option<usize> {
        let rest = &self.text[self.at..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if !rest[digits..].starts_with(':') || self.previous == Token::For {
            return None;
        }
        let before = self.text[..self.at].trim_end_matches(is_indentation);
        (before.is_empty() || before.ends_with('\n')).then_some(digits + 1)
    }
}

fn note(notes: &mut Option<&mut ParseNotes>, spelling: Spelling, span: Span) {
    if let Some(notes) = notes {
        notes.spellings.push((spelling, span));
    }
}

fn ascii_space_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t')).count()
}

fn dashes(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == b'-').count()
}

/// The length of the `->`, with any extra dashes, that `text` starts with.
pub fn comment_opener(text: &str) -> Option<usize> {
    let dashes = dashes(text);
    text[dashes..].starts_with('>').then_some(dashes + 1)
}

/// Whether a comment starts as a note, and goes on through instructions into another comment.
fn has_run_away(comment: &str) -> bool {
    let Some((note, later)) = comment.split_once('\n') else { return false };
    let Some((code, _)) = later.rsplit_once("->") else { return false };
    let code = code.trim_end_matches('-').trim_end();
    note.contains(char::is_alphabetic)
        && !note.contains([';', '['])
        && code.contains(';')
        && code.ends_with([';', '<', '(', '>'])
}

fn is_indentation(character: char) -> bool {
    is_space(character) && character != '\n'
}

fn name_length(text: &str) -> usize {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text.find(|character| !is_name_character(character)).unwrap_or(text.len()),
        _ => ascii,
    }
}

fn word(text: &str) -> (Token, usize) {
    let all_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (word, rest) = text.split_at(name_length(text));
    if all_digits(word) {
        let fraction = rest.strip_prefix('.').map(|rest| &rest[..name_length(rest)]);
        let fraction_length =
            fraction.filter(|digits| all_digits(digits)).map_or(0, |digits| digits.len() + 1);
        return (Token::Number, word.len() + fraction_length);
    }
    let token = match Token::keyword(word) {
        Some(keyword) => keyword,
        None if Section::named(word).is_some() => Token::Section,
        None if is_statement_label(word) => Token::StatementLabel,
        None => Token::Word,
    };
    (token, word.len())
}

fn variable(text: &str) -> (Token, usize) {
    match text.strip_prefix("#(").map(name_length) {
        Some(length @ 1..) if text[2 + length..].starts_with(')') => (Token::Variable, length + 3),
        _ => (Token::Junk, 1),
    }
}

/// `find_stop` finds the next closing quote or line break.
fn string(text: &str, quote_length: usize, find_stop: impl Fn(&str) -> Option<usize>) -> (Token, usize) {
    let mut line_start = quote_length;
    loop {
        let stop = find_stop(&text[line_start..]).map_or(text.len(), |length| line_start + length);
        let line = text[line_start..stop].trim_end_matches(is_space);
        match text[stop..].chars().next() {
            Some(quote) if quote != '\n' => return (Token::Text, stop + quote.len_utf8()),
            _ if line.ends_with(';') => return (Token::OpenText, line_start + line.len() - 1),
            Some(_) => line_start = stop + 1,
            None => return (Token::OpenText, text.trim_end().len()),
        }
    }
}

/// What a [`Token::Text`] stands for.
pub fn string_value(written: &str) -> Cow<'_, str> {
    let mut inside = written.chars();
    inside.next();
    inside.next_back();
    let inside = inside.as_str();
    match memchr::memchr(b'\n', inside.as_bytes()) {
        None => Cow::Borrowed(inside),
        Some(first_break) => {
            let later = inside[first_break..].split('\n').map(str::trim_start);
            std::iter::once(&inside[..first_break]).chain(later).collect()
        }
    }
}

fn include(text: &str) -> (Token, usize) {
    split_include(text).map_or((Token::Junk, 1), |(_, length)| (Token::Include, length))
}

/// The path of the `@Include` that `text` starts with, and the length of the whole.
pub fn split_include(text: &str) -> Option<(&str, usize)> {
    const MAX_PATH_BYTES: usize = 4096;
    text.get(..INCLUDE.len()).filter(|start| start.eq_ignore_ascii_case(INCLUDE))?;
    let quoted = text[INCLUDE.len()..].trim_start_matches(is_space);
    let inside = quoted.strip_prefix(PATH_QUOTES)?;
    let closes = |character: char| match quoted.chars().next() {
        Some(straight @ ('\'' | '"')) => character == straight,
        _ => PATH_QUOTES.contains(&character),
    };
    let mut line =
        inside.char_indices().take_while(|&(at, character)| character != '\n' && at <= MAX_PATH_BYTES);
    let (end, quote) = line.find(|&(_, character)| closes(character))?;
    Some((&inside[..end], text.len() - inside.len() + end + quote.len_utf8()))
}
