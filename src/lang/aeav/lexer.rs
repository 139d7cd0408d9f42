//! AEAV's tokens. White space of any kind separates them, and remarks are dropped.

use aacs_core::ir::BinaryOp;

use super::ast::Test;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::MAX_NESTING;
use crate::lang::space::is_space;
use crate::lang::strict::{QUOTES, Spanned, string_at, too_deep, word_length};
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug)]
pub enum Token<'t> {
    Name(&'t str),
    Square(&'t str),
    Round(&'t str),
    /// `;name`
    Closer(&'t str),
    Number(i32),
    Range((i32, i32)),
    /// What stands between the quotes.
    Text(Spanned<&'t str>),
    Operator(BinaryOp),
    /// All but `=`, which also assigns.
    Test(Test),
    Equals,
    Is,
    Append,
    Input,
    Out,
    Rev,
    Len,
    If,
    Loop,
    EndLoop,
    Forever,
    EndForever,
    New,
    /// The name that starts a call. This and `EndOfList` are made by [`super::lists`].
    Function(&'t str),
    EndOfList,
}

/// A token between its start and end offsets, as lalrpop takes it.
pub type SpannedToken<'t> = (usize, Token<'t>, usize);

pub const KEYWORDS: &[(&str, Token<'static>)] = &[
    ("out", Token::Out),
    ("rev", Token::Rev),
    ("len", Token::Len),
    ("if", Token::If),
    ("loop", Token::Loop),
    ("loopi", Token::Forever),
    ("new", Token::New),
    ("is", Token::Is),
    ("_input_", Token::Input),
    ("add", Token::Operator(BinaryOp::Add)),
    ("sub", Token::Operator(BinaryOp::Subtract)),
    ("mul", Token::Operator(BinaryOp::Multiply)),
    ("div", Token::Operator(BinaryOp::Divide)),
    ("mod", Token::Operator(BinaryOp::Remainder)),
    ("pow", Token::Operator(BinaryOp::Power)),
];

const SYMBOLS: &[(&str, Token<'static>)] = &[
    ("=", Token::Equals),
    ("$$", Token::Append),
    ("+", Token::Operator(BinaryOp::Add)),
    ("<", Token::Test(Test::Less)),
    (">", Token::Test(Test::Greater)),
    ("!", Token::Test(Test::FirstIsZero)),
    ("&", Token::Test(Test::NeitherIsZero)),
];

pub fn tokens(file: FileId, text: &str) -> Result<Vec<SpannedToken<'_>>, Diagnostic> {
    let (mut tokens, mut len_depth) = (Vec::new(), 0);
    let mut rest = text.trim_start_matches(is_space);
    while !rest.is_empty() {
        let cursor = Cursor { file, start: text.len() - rest.len(), text: rest };
        let (token, length) = cursor.token()?;
        if let Some(token) = token {
            len_depth = if matches!(token, Token::Len) { len_depth + 1 } else { 0 };
            if len_depth > MAX_NESTING {
                return Err(too_deep(cursor.span(length), "lengths"));
            }
            tokens.push((cursor.start, token, cursor.start + length));
        }
        rest = rest[length..].trim_start_matches(is_space);
    }
    Ok(tokens)
}

/// The rest of a file, from the start of a token.
struct Cursor<'t> {
    file: FileId,
    start: usize,
    text: &'t str,
}

/// A token, or `None` for a remark, and its length.
type Scanned<'t> = Result<(Option<Token<'t>>, usize), Diagnostic>;

impl<'t> Cursor<'t> {
    fn span(&self, length: usize) -> Span {
        Span::new(self.file, self.start, self.start + length)
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.span(length), message)
    }

    fn token(&self) -> Scanned<'t> {
        let text = self.text;
        if let length @ 1.. = number_length(text) {
            return self.number_or_range(length);
        }
        if let length @ 1.. = word_length(text) {
            let keyword = KEYWORDS.iter().find(|(keyword, _)| *keyword == &text[..length]);
            return Ok((Some(keyword.map_or(Token::Name(&text[..length]), |&(_, token)| token)), length));
        }
        if let Some(&(symbol, token)) = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
            return Ok((Some(token), symbol.len()));
        }
        let (first, after) = text.split_at(text.ceil_char_boundary(1));
        let word = &after[..word_length(after)];
        let (token, length) = match first {
            "(" => return self.parentheses(),
            "[" if is_name(word) && after[word.len()..].starts_with(']') => {
                (Token::Square(word), word.len() + 2)
            }
            ";" if word == "loop" => (Token::EndLoop, word.len() + 1),
            ";" if word == "loopi" => (Token::EndForever, word.len() + 1),
            ";" if is_name(word) => (Token::Closer(word), word.len() + 1),
            _ if first.starts_with(QUOTES) => {
                let unclosed =
                    || self.error(first.len(), "this string is never closed").help("end it with `\"`");
                let (value, length) = string_at(text).ok_or_else(unclosed)?;
                let start = self.start + first.len();
                (
                    Token::Text(Spanned { value, span: Span::new(self.file, start, start + value.len()) }),
                    length,
                )
            }
            _ => return Err(self.stray(first)),
        };
        Ok((Some(token), length))
    }

    fn stray(&self, character: &str) -> Diagnostic {
        let help = match character {
            "[" | "]" => Some("square brackets hold one variable's name, as in `[total]`"),
            ";" => Some("a `;` starts `;loop`, `;loopi` or the end of a function, with no space after it"),
            "-" => Some("subtraction is written `sub`, and a random range has no spaces, as in `1-6`"),
            "*" => Some("multiplication is written `mul`"),
            "/" => Some("division is written `div`"),
            "%" => Some("the remainder is written `mod`"),
            "^" => Some("a power is written `pow`"),
            "." => Some("numbers are whole"),
            "'" => Some("strings stand between double quotes"),
            _ => None,
        };
        self.error(character.len(), format!("{} has no meaning here", quoted(character)))
            .help_if(help.map(str::to_owned))
    }

    fn number_or_range(&self, length: usize) -> Scanned<'t> {
        let end = match self.text[length..].strip_prefix('-').map(number_length) {
            Some(second @ 1..) => length + 1 + second,
            _ => length,
        };
        let parse = |digits: &str| {
            let message = || {
                format!("{} is out of range: numbers go from {} to {}", quoted(digits), i32::MIN, i32::MAX)
            };
            digits.parse::<i32>().map_err(|_| self.error(end, message()))
        };
        let first = parse(&self.text[..length])?;
        let token = if end == length {
            Token::Number(first)
        } else {
            Token::Range((first, parse(&self.text[length + 1..end])?))
        };
        Ok((Some(token), end))
    }

    /// One word is a variable, and more are a remark, which may hold parentheses of its own.
    fn parentheses(&self) -> Scanned<'t> {
        let mut depth = 0;
        let close = self.text.bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        let close = close.ok_or_else(|| self.error(1, "this `(` is never closed"))?;
        match self.text[1..close].trim_matches(is_space) {
            inside if inside.contains(char::is_whitespace) => Ok((None, close + 1)),
            inside if is_name(inside) => Ok((Some(Token::Round(inside)), close + 1)),
            _ => Err(self
                .error(
                    close + 1,
                    format!("{} is neither a variable nor a remark", quoted(&self.text[..=close])),
                )
                .help("parentheses hold a variable's name, or a remark of more than one word")),
        }
    }
}

/// The length of the whole number that `text` starts with, or 0. `2nd` is a name.
fn number_length(text: &str) -> usize {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let word = &digits[..word_length(digits)];
    if word.is_empty() || is_name(word) { 0 } else { text.len() - digits.len() + word.len() }
}

fn is_name(text: &str) -> bool {
    word_length(text) == text.len() && !text.bytes().all(|byte| byte.is_ascii_digit())
}
