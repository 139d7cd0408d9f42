//! What each stretch of a script is, for its colour.

use std::ops::Range;

use aacs_core::speech::SpeechCode;

use super::case::File;
use super::index::{NameKind, codes_in};
use crate::lang::aacs::syntax::forms::PartKind;
use crate::lang::aacs::syntax::lexer::{Lexeme, Lexer, Token};
use crate::lang::aacs::syntax::names;
use crate::source::FileId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Highlight {
    Comment,
    Text,
    Number,
    Keyword,
    Instruction,
    Variable,
    /// The ID of a frame or a sequence.
    Container,
    /// Any other name that must match one elsewhere.
    Name,
    Part,
    SpeechCode,
    Operator,
}

/// In order, and with no overlaps.
pub fn highlights(file: &File) -> Vec<(Range<usize>, Highlight)> {
    let text = file.text();
    let mut mentions =
        file.index().mentions.iter().filter(|mention| mention.kind != NameKind::Variable).peekable();
    let (mut all, mut previous) = (Vec::new(), Token::Semicolon);
    for Lexeme { token, span } in Lexer::new(FileId::default(), text, 0).with_trivia() {
        let (mut range, written) = (span.range(), &text[span.range()]);
        let mention = mentions.next_if(|mention| mention.range.start < range.end);
        let highlight = match (token, mention.map(|mention| mention.kind)) {
            (Token::Comment | Token::LineNumber, _) => Some(Highlight::Comment),
            (Token::Include | Token::True | Token::False | Token::Null, _) => Some(Highlight::Keyword),
            (_, Some(NameKind::Container(_))) => Some(Highlight::Container),
            (_, Some(_)) => Some(Highlight::Name),
            (Token::Text | Token::OpenText, _) => {
                for (code, span) in codes_in(text, span) {
                    let is_variable = matches!(code, SpeechCode::Variable(_));
                    all.push((range.start..span.start as usize, Highlight::Text));
                    all.push((
                        span.range(),
                        if is_variable { Highlight::Variable } else { Highlight::SpeechCode },
                    ));
                    range.start = span.end as usize;
                }
                Some(Highlight::Text)
            }
            (Token::Number, _) => Some(Highlight::Number),
            (Token::Variable, _) => Some(Highlight::Variable),
            _ if token.is_operator() && previous.is_operand() => Some(Highlight::Operator),
            _ if token.is_name() && names::look_up(written).is_some() && !token.is_container() => {
                Some(Highlight::Instruction)
            }
            _ if token.is_name() && PartKind::named(written).is_some() => Some(Highlight::Part),
            _ => (token.is_word() && token != Token::Word).then_some(Highlight::Keyword),
        };
        all.extend(highlight.map(|highlight| (range, highlight)));
        previous = if token.is_trivia() { previous } else { token };
    }
    all.retain(|(range, _)| !range.is_empty());
    all
}
