//! Explanations that several forms share.

use super::explanation::{Cascade, Explanation};
use super::site::ErrorSite;
use crate::diagnostic::Code;
use crate::diagnostic::characters::first_invisible;
use crate::lang::aacs::syntax::token::Token;
use crate::source::Span;

/// What is often typed for a `;`.
pub const MISTYPED_SEMICOLONS: [&str; 4] = [":", ",", ".", "；"];

/// The punctuation that a word processor or an East Asian keyboard turned into the start of `text`.
pub fn plain_lookalike(text: &str) -> Option<char> {
    match text.chars().next()? {
        character @ '！'..='～' => char::from_u32(character as u32 - 0xfee0),
        '–' | '—' | '−' | 'ー' => Some('-'),
        '\u{37e}' => Some(';'),
        '¦' | '│' => Some('|'),
        '「' | '」' | '«' | '»' => Some('"'),
        _ => None,
    }
}

pub fn missing_semicolon(site: &ErrorSite) -> Explanation {
    let at = site.at;
    let explanation = Explanation::new(Code::MissingSemicolon, site.span(at - 1), "a `;` is missing");
    let before = site.span(at - 1);
    let (help, place) = match site.text(at) {
        typed if MISTYPED_SEMICOLONS.contains(&typed) || typed == "\u{37e}" => {
            (format!("end the instruction with `;` instead of `{typed}`"), site.span(at))
        }
        _ => (
            format!("add a `;` after {}", site.quoted_range(0, at - 1)),
            Span { start: before.end, ..before },
        ),
    };
    explanation.label("a `;` should follow this").help(help).fix(place, ";")
}

/// An attempt at a variable that starts at token `index`.
pub fn bad_variable(site: &ErrorSite, index: usize) -> Option<Explanation> {
    let is_attempt = match site.text(index) {
        "#" => site.token(index + 1).opens().is_some() || site.token(index + 1).is_word(),
        "$" => site.touches_previous(index + 1),
        _ => false,
    };
    let is_colour =
        site.text(index + 1).len() == 6 && site.text(index + 1).bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_attempt && !is_colour).then(|| {
        let span = site.span(index).to(site.span(index + 1));
        let attempt = site.rest(index).split([')', ';', '\n']).next().unwrap_or_default();
        let (message, help) = match first_invisible(attempt) {
            Some(mark) => (format!("a variable's name holds {mark}"), "delete the name, and type it again"),
            None => (
                "a variable is not well-formed".to_owned(),
                "a variable is `#(Name)`, and its name has only letters, digits and `_`, with no spaces",
            ),
        };
        Explanation::new(Code::Malformed, span, message).help(help).cascade(match site.token(index + 1) {
            Token::OpenRound
                if site.find(index, |token| token == Token::CloseRound).is_none_or(|close| {
                    close > site.end_of_line(index) || site.token(close - 1) == Token::Semicolon
                }) =>
            {
                Cascade::TookCloser
            }
            Token::Word if site.token(index + 2) == Token::CloseRound || !site.is_skipped(index + 2) => {
                Cascade::LostOpener
            }
            _ => Cascade::None,
        })
    })
}

pub fn empty_parameter(span: Span) -> Explanation {
    Explanation::new(Code::MissingParameter, span, "a parameter is empty")
        .label("nothing stands before this")
        .help("write `-` for a parameter that you leave out")
        .fix(Span { end: span.start, ..span }, "-")
}

pub fn wrong_separator(site: &ErrorSite) -> Explanation {
    let problem = format!("{} does not separate parameters", site.quoted(site.at));
    Explanation::new(Code::Malformed, site.span(site.at), problem)
        .help("put a `|` between parameters")
        .fix(site.span(site.at), "|")
}

pub fn missing_bar(site: &ErrorSite) -> Explanation {
    let span = site.span(site.at);
    Explanation::new(Code::Malformed, span, "a `|` is missing between two parameters")
        .fix(Span { end: span.start, ..span }, "|")
        .label("a `|` should come before this")
        .help("put a `|` between parameters")
}

pub fn needs_quotes(span: Span, problem: &str) -> Explanation {
    Explanation::new(Code::Malformed, span, problem).help("put text between double quotes: `\"…\"`")
}

pub fn unquoted_text(span: Span) -> Explanation {
    needs_quotes(span, "text of more than one word has no quotes")
}

pub fn single_quotes(span: Span) -> Explanation {
    needs_quotes(span, "single quotes do not make a string")
}
