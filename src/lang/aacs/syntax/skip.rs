//! How far a mistake reaches: to the next `;` outside the brackets that it opened, or to the end of
//! the block that holds it.

use super::lexer::{Lexeme, Lexer, Token};
use crate::source::Span;

/// Where the faulty text stands.
#[derive(Clone, Copy, Default)]
pub struct Holder {
    /// The bracket that ends the block around it.
    pub block_closer: Option<Token>,
    /// The bracket that ends the hybrid of which it is a parameter.
    pub hybrid_closer: Option<Token>,
}

pub struct Reach {
    pub span: Span,
    /// Whether the hybrid around it ends here too, for want of its closing bracket.
    pub cuts_hybrid: bool,
}

/// The reach of the faulty text that `lexer` is about to read.
pub fn reach(mut lexer: Lexer, holder: Holder) -> Reach {
    let Lexeme { token: name, span: first } = { lexer }.next();
    let mut span = Span { end: first.start, ..first };
    let mut open = OpenBrackets::default();
    let mut previous = Token::Semicolon;
    let mut has_block = false;
    let mut in_container_head = name.is_container();
    let ends_field = |token| token == Token::Bar || Some(token) == holder.hybrid_closer;
    let in_hybrid = holder.hybrid_closer.is_some();
    loop {
        let Lexeme { token, span: here } = lexer.next();
        let is_bracket = match token {
            Token::Less => in_container_head || opens_block(previous, lexer),
            Token::Greater => closes_block(previous, lexer),
            Token::OpenRound | Token::OpenSquare | Token::OpenCurly => true,
            Token::CloseRound | Token::CloseSquare | Token::CloseCurly => true,
            _ => false,
        };
        match token {
            Token::End => return Reach { span, cuts_hybrid: in_hybrid },
            Token::Bar if in_hybrid && open.closers.is_empty() => return Reach { span, cuts_hybrid: false },
            Token::Semicolon => {
                while open.closers.last() == Some(&Token::CloseSquare) {
                    open.close(Token::CloseSquare);
                }
                // A string that is never closed ends its instruction, whatever brackets that has open.
                if open.closers.is_empty() || previous == Token::OpenText && !has_block {
                    let cuts_hybrid = in_hybrid && !ends_field(lexer.next().token);
                    return Reach { span: span.to(here), cuts_hybrid };
                }
            }
            _ if !is_bracket => {}
            _ => match token.closer() {
                Some(closer) => {
                    let mut after = lexer;
                    let first = after.next().token;
                    has_block |= token != Token::OpenSquare
                        && (starts_instruction(first, after)
                            || first.is_name() && after.next().token == Token::Semicolon);
                    open.push(closer);
                }
                None if open.close(token) => {}
                None if Some(token) == holder.hybrid_closer => return Reach { span, cuts_hybrid: false },
                None if Some(token) == holder.block_closer => {
                    return Reach { span, cuts_hybrid: in_hybrid };
                }
                None => {}
            },
        }
        span = span.to(here);
        previous = token;
        in_container_head &=
            !matches!(token, Token::Less | Token::CloseSquare | Token::OpenRound | Token::OpenCurly);
    }
}

#[derive(Default)]
struct OpenBrackets {
    closers: Vec<Token>,
    /// How often each token is in `closers`, so that a stray one costs no search.
    counts: [u32; 4],
}

impl OpenBrackets {
    fn count(&mut self, closer: Token) -> &mut u32 {
        &mut self.counts[match closer {
            Token::CloseRound => 0,
            Token::CloseSquare => 1,
            Token::CloseCurly => 2,
            _ => 3,
        }]
    }

    fn push(&mut self, closer: Token) {
        self.closers.push(closer);
        *self.count(closer) += 1;
    }

    /// Closes the innermost bracket of this kind, and those inside it. False if none is open.
    fn close(&mut self, closer: Token) -> bool {
        if *self.count(closer) == 0 {
            return false;
        }
        while let Some(inner) = self.closers.pop() {
            *self.count(inner) -= 1;
            if inner == closer {
                break;
            }
        }
        true
    }
}

/// Whether a `<` is a bracket rather than a comparison, judged by its neighbours.
fn opens_block(previous: Token, mut after: Lexer) -> bool {
    let next = after.next().token;
    !continues_comparison(next)
        && (matches!(previous, Token::CloseSquare | Token::Colon | Token::Semicolon)
            || starts_instruction(next, after))
}

/// The same for a `>`.
fn closes_block(previous: Token, mut after: Lexer) -> bool {
    use Token::*;
    let next = after.next().token;
    match (previous, next) {
        (Semicolon, _) | (_, Semicolon | End | CloseRound | CloseCurly) => true,
        (_, Greater) => !continues_comparison(after.next().token),
        (CloseSquare | CloseRound | CloseCurly | Greater, _) => !continues_comparison(next),
        _ => starts_instruction(next, after),
    }
}

fn continues_comparison(next: Token) -> bool {
    next.is_value() || matches!(next, Token::Minus | Token::Equal | Token::OpenRound | Token::OpenText)
}

fn starts_instruction(first: Token, mut after: Lexer) -> bool {
    matches!(first, Token::Set | Token::If | Token::Else | Token::Loop | Token::Include)
        || first.is_name() && matches!(after.next().token, Token::Colon | Token::OpenSquare)
}
