//! From text to tokens. Any text has some: what fits nothing else is [`Token::Junk`].
//!
//! Written by hand because strings, comments and pasted line numbers all depend on their surroundings.

use std::borrow::Cow;

use aacs_core::speech::is_name_character;

use super::Spelling;
pub use super::token::Token;
use crate::source::{FileId, Span};

const KEYWORDS: [(&str, Token); 19] = [
    ("Set", Token::Set),
    ("If", Token::If),
    ("Else", Token::Else),
    ("Loop", Token::Loop),
    ("While", Token::While),
    ("For", Token::For),
    ("Frame", Token::Frame),
    ("CE", Token::CrossExamination),
    ("CrossExam", Token::CrossExamination),
    ("CrossExamination", Token::CrossExamination),
    ("MoodMatrix", Token::MoodMatrix),
    ("Investigation", Token::Investigation),
    ("Talking", Token::Section),
    ("Moving", Token::Section),
    ("Presenting", Token::Section),
    ("Examining", Token::Section),
    ("True", Token::True),
    ("False", Token::False),
    ("Null", Token::Null),
];

const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];
const PATH_QUOTES: [char; 6] = ['\'', '‘', '’', '"', '“', '”'];
const INCLUDE: &str = "@Include";

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// What the lexer met on the way to a token.
#[derive(Clone, Copy, Debug)]
pub enum Remark {
    Spelling(Spelling),
    UnclosedComment,
    /// A comment that seems to have lost its end, and so runs to that of the next one.
    RunawayComment,
}

#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    at: usize,
    previous: Token,
}

impl<'t> Lexer<'t> {
    pub fn new(file: FileId, text: &'t str, at: u32) -> Lexer<'t> {
        Lexer { file, text, at: at as usize, previous: Token::Semicolon }
    }

    pub fn next(&mut self) -> Lexeme {
        self.next_remarking(&mut |_, _| {})
    }

    /// The tokens that start before `end`.
    pub fn until(mut self, end: u32) -> impl Iterator<Item = Lexeme> {
        std::iter::repeat_with(move || self.next()).take_while(move |lexeme| lexeme.span.start < end)
    }

    pub fn next_remarking(&mut self, remark: &mut impl FnMut(Remark, Span)) -> Lexeme {
        loop {
            let rest = &self.text[self.at..];
            let Some(first) = rest.chars().next() else { return self.take(Token::End, 0) };
            let (token, length) = match first {
                ' ' | '\n' | '\t' => {
                    self.at += rest.bytes().take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t')).count();
                    continue;
                }
                '-' if self.skip_comment(remark) => continue,
                '0'..='9' if self.skip_line_number(remark) => continue,
                '"' => string(rest, 1, |text| memchr::memchr2(b'"', b'\n', text.as_bytes())),
                '#' => variable(rest),
                '.' if rest[1..].starts_with(|next: char| next.is_ascii_digit()) => {
                    (Token::Number, 1 + name_length(&rest[1..]))
                }
                '@' => include(rest),
                '!' if rest.starts_with("!=") => (Token::NotEqual, 2),
                'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => word(rest),
                '!'..='~' => (punctuation(first), 1),
                _ if is_name_character(first) => word(rest),
                _ if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') => {
                    self.at += first.len_utf8();
                    continue;
                }
                _ if CURLY_QUOTES.contains(&first) => {
                    remark(Remark::Spelling(Spelling::CurlyQuotes), self.ahead(first.len_utf8()));
                    string(rest, first.len_utf8(), |text| text.find(['"', '“', '”', '\n']))
                }
                _ => (Token::Junk, first.len_utf8()),
            };
            return self.take(token, length);
        }
    }

    fn ahead(&self, length: usize) -> Span {
        Span::new(self.file, self.at, self.at + length)
    }

    fn take(&mut self, token: Token, length: usize) -> Lexeme {
        let span = self.ahead(length);
        self.at += length;
        self.previous = token;
        Lexeme { token, span }
    }

    fn skip_comment(&mut self, remark: &mut impl FnMut(Remark, Span)) -> bool {
        // The rest of a row of dashes that opened no comment opens none either.
        if self.previous == Token::Minus && self.text[..self.at].ends_with('-') {
            return false;
        }
        let dashes = |text: &str| text.bytes().take_while(|&byte| byte == b'-').count();
        let rest = &self.text[self.at..];
        let opening = dashes(rest);
        if !rest[opening..].starts_with('>') {
            return false;
        }
        let Some(close) = rest.find("<-") else {
            remark(Remark::UnclosedComment, self.ahead(opening + 1));
            self.at = self.text.len();
            return true;
        };
        if has_run_away(&rest[opening..close.max(opening)]) {
            remark(Remark::RunawayComment, self.ahead(close + 2));
        }
        let mut closing = dashes(&rest[close + 1..]);
        // In `->a<-->b<-`, the last dash opens the next comment.
        if closing > opening && rest[close + 1 + closing..].starts_with('>') {
            closing -= 1;
        }
        if closing > 1 {
            let span = Span::new(self.file, self.at + close, self.at + close + 1 + closing);
            remark(Remark::Spelling(Spelling::CommentDashes), span);
        }
        self.at += close + 1 + closing;
        true
    }

    fn skip_line_number(&mut self, remark: &mut impl FnMut(Remark, Span)) -> bool {
        let rest = &self.text[self.at..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if !rest[digits..].starts_with(':') || self.previous == Token::For {
            return false;
        }
        let before = self.text[..self.at].trim_end_matches(is_indentation);
        let starts_line = before.is_empty() || before.ends_with('\n');
        if starts_line {
            remark(Remark::Spelling(Spelling::LineNumber), self.ahead(digits + 1));
            self.at += digits + 1;
        }
        starts_line
    }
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
    character.is_whitespace() && character != '\n'
}

fn punctuation(character: char) -> Token {
    match character {
        '+' => Token::Plus,
        '-' => Token::Minus,
        '*' => Token::Star,
        '/' => Token::Slash,
        '<' => Token::Less,
        '>' => Token::Greater,
        '=' => Token::Equal,
        '(' => Token::OpenRound,
        ')' => Token::CloseRound,
        '[' => Token::OpenSquare,
        ']' => Token::CloseSquare,
        '{' => Token::OpenCurly,
        '}' => Token::CloseCurly,
        ':' => Token::Colon,
        ';' => Token::Semicolon,
        '|' => Token::Bar,
        _ => Token::Junk,
    }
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
    let token = match KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)) {
        Some((_, token)) => *token,
        None if word.strip_prefix(['S', 's']).is_some_and(all_digits) => Token::StatementLabel,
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
        let line = text[line_start..stop].trim_end();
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
    let quoted = text[INCLUDE.len()..].trim_start();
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
