//! The tokens of one line of HL Kit script.

use aacs_core::ir::BinaryOp;

use super::ast::Comparison;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::MAX_NESTING;
use crate::lang::space::is_space;
use crate::lang::strict::{QUOTES, string_at, too_deep, word_length};
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    Name(&'t str),
    Keyword(&'t str),
    Decimal(f64),
    Text(&'t str),
    /// `+=` and its like.
    Compound(BinaryOp),
    /// All but `=`, which also assigns.
    Comparison(Comparison),
    /// `*`, `/` or `%`.
    Product(BinaryOp),
    Equals,
    Plus,
    Minus,
    Ampersand,
    Open,
    Close,
}

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "var", "as", "number", "string", "if", "then", "elseif", "else", "endif", "while", "loop", "for", "to",
    "next", "done", "doneif", "debug",
];

/// A longer symbol comes before its prefixes, since the first match wins.
const SYMBOLS: &[(&str, Token<'static>)] = &[
    ("+=", Token::Compound(BinaryOp::Add)),
    ("-=", Token::Compound(BinaryOp::Subtract)),
    ("–=", Token::Compound(BinaryOp::Subtract)),
    ("*=", Token::Compound(BinaryOp::Multiply)),
    ("/=", Token::Compound(BinaryOp::Divide)),
    ("&=", Token::Compound(BinaryOp::Join)),
    ("<>", Token::Comparison(Comparison::NotEqual)),
    ("<=", Token::Comparison(Comparison::AtMost)),
    (">=", Token::Comparison(Comparison::AtLeast)),
    ("<", Token::Comparison(Comparison::Less)),
    (">", Token::Comparison(Comparison::Greater)),
    ("*", Token::Product(BinaryOp::Multiply)),
    ("/", Token::Product(BinaryOp::Divide)),
    ("%", Token::Product(BinaryOp::Remainder)),
    ("=", Token::Equals),
    ("+", Token::Plus),
    ("-", Token::Minus),
    ("–", Token::Minus),
    ("&", Token::Ampersand),
    ("(", Token::Open),
    (")", Token::Close),
];

/// Reads `line`, which starts at `offset` in its file.
pub fn tokens(file: FileId, offset: usize, line: &str) -> Result<Vec<(usize, Token<'_>, usize)>, Diagnostic> {
    let (mut tokens, mut depth) = (Vec::new(), 0_usize);
    let mut rest = line.trim_start_matches(is_space);
    while !rest.is_empty() {
        let start = offset + line.len() - rest.len();
        let span = |length| Span::new(file, start, start + length);
        let (token, length) = token_at(rest, span)?;
        match token {
            Token::Open if depth == MAX_NESTING => return Err(too_deep(span(length), "parentheses")),
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        tokens.push((start, token, start + length));
        rest = rest[length..].trim_start_matches(is_space);
    }
    Ok(tokens)
}

fn token_at(text: &str, span: impl Fn(usize) -> Span) -> Result<(Token<'_>, usize), Diagnostic> {
    let error = |length, message: &str| Diagnostic::new(Code::Syntax, span(length), message);
    if text.starts_with(QUOTES) {
        let unclosed =
            || error(text.len(), "this string is never closed").help("end it with `\"` on the same line");
        return string_at(text).map(|(inside, length)| (Token::Text(inside), length)).ok_or_else(unclosed);
    }
    if let length @ 1.. = decimal_length(text) {
        let number = text[..length].parse().ok().filter(|number: &f64| number.is_finite());
        return Ok((
            Token::Decimal(number.ok_or_else(|| error(length, "this number is too large"))?),
            length,
        ));
    }
    if let length @ 1.. = reference_length(text) {
        let message =
            format!("{} refers to Hero Lab's own data, which is not available here", quoted(&text[..length]));
        return Err(Diagnostic::new(Code::HeroLabData, span(length), message)
            .help("declare a variable with `var`, and give it the value that you need"));
    }
    if let length @ 1.. = word_length(text) {
        let word = &text[..length];
        return Ok((if KEYWORDS.contains(&word) { Token::Keyword(word) } else { Token::Name(word) }, length));
    }
    if let Some(&(symbol, token)) = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((token, symbol.len()));
    }
    let character = &text[..text.ceil_char_boundary(1)];
    let help = match character {
        "~" => Some("a comment takes a whole line: move it to one of its own"),
        "!" => Some("\"not equal\" is written `<>`"),
        "'" => Some("strings stand between double quotes"),
        ";" => Some("a statement ends with its line: leave the `;` out"),
        _ => None,
    };
    let message = format!("{} has no meaning in HL Kit script", quoted(character));
    Err(error(character.len(), &message).help_if(help.map(str::to_owned)))
}

fn decimal_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    }
}

/// The length of a reference such as `field[x].value`, `hero.tagcount[…]`, `@value` or `#trait[x]`, or 0.
fn reference_length(text: &str) -> usize {
    let sigil = usize::from(text.starts_with(['@', '#']));
    let head = sigil + word_length(&text[sigil..]);
    if head == sigil {
        return 0;
    }
    let mut end = head;
    loop {
        let rest = &text[end..];
        end += match rest.strip_prefix('.').map(word_length) {
            Some(length @ 1..) => 1 + length,
            _ if rest.trim_start_matches(is_space).starts_with('[') => {
                rest.find(']').map_or(rest.len(), |close| close + 1)
            }
            _ => return if end > head || sigil > 0 { end } else { 0 },
        };
    }
}
