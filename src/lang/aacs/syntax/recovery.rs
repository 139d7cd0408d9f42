//! Error recovery: a mistake is skipped to the next `;` outside the brackets that it opened, or to
//! the end of the block that holds it.

use super::lexer::{Lexeme, Lexer};
use super::lookahead;
use super::token::{Bracket, Token};
use crate::source::Span;

/// The brackets around the malformed text.
#[derive(Clone, Copy, Default)]
pub struct Enclosure {
    pub block: Option<Bracket>,
    /// Those of the hybrid of which it is a field.
    pub hybrid: Option<Bracket>,
}

pub struct Extent {
    pub span: Span,
    /// Whether the hybrid around it ends here too, for want of its closing bracket.
    pub cuts_hybrid: bool,
}

/// How much to skip of the malformed text that `lexer` is about to read.
pub fn extent(mut lexer: Lexer, enclosure: Enclosure) -> Extent {
    let Lexeme { token: name, span: first } = { lexer }.next();
    let mut span = Span { end: first.start, ..first };
    let mut open = OpenBrackets::default();
    let mut previous = Token::Semicolon;
    let mut has_block = false;
    let mut in_container_head = name.is_container();
    let in_hybrid = enclosure.hybrid.is_some();
    loop {
        let Lexeme { token, span: here } = lexer.next();
        match token {
            Token::End => return Extent { span, cuts_hybrid: in_hybrid },
            Token::Bar if in_hybrid && open.is_empty() => return Extent { span, cuts_hybrid: false },
            Token::Semicolon => {
                open.close_trailing_squares();
                // A string that is never closed ends its instruction, whatever brackets that has open.
                if open.is_empty() || previous == Token::OpenText && !has_block {
                    let ends_field = |next: Token| next == Token::Bar || next.closes() == enclosure.hybrid;
                    let cuts_hybrid = in_hybrid && !ends_field(lexer.next().token);
                    return Extent { span: span.to(here), cuts_hybrid };
                }
            }
            Token::Less if !in_container_head && !lookahead::less_is_bracket(previous, lexer.peek()) => {}
            Token::Greater if !lookahead::greater_is_bracket(previous, lexer.peek()) => {}
            _ if let Some(bracket) = token.opens() => {
                has_block = has_block || bracket.holds_block() && lookahead::may_begin_block(lexer.peek());
                open.push(bracket);
            }
            _ if let Some(bracket) = token.closes()
                && !open.close(bracket) =>
            {
                if Some(bracket) == enclosure.hybrid {
                    return Extent { span, cuts_hybrid: false };
                } else if Some(bracket) == enclosure.block {
                    return Extent { span, cuts_hybrid: in_hybrid };
                }
            }
            _ => {}
        }
        span = span.to(here);
        previous = token;
        in_container_head &= token != Token::CloseSquare && !token.opens_block();
    }
}

#[derive(Default)]
struct OpenBrackets {
    stack: Vec<Bracket>,
    /// How often each kind is on the stack, so that a stray closing bracket costs no search.
    counts: [u32; Bracket::ALL.len()],
}

impl OpenBrackets {
    fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    fn push(&mut self, bracket: Bracket) {
        self.stack.push(bracket);
        self.counts[bracket as usize] += 1;
    }

    /// Closes the innermost bracket of this kind, and those inside it. False if none is open.
    fn close(&mut self, bracket: Bracket) -> bool {
        if self.counts[bracket as usize] == 0 {
            return false;
        }
        while let Some(inner) = self.stack.pop() {
            self.counts[inner as usize] -= 1;
            if inner == bracket {
                break;
            }
        }
        true
    }

    /// A `[` left open does not carry a skip past a `;`.
    fn close_trailing_squares(&mut self) {
        while self.stack.last() == Some(&Bracket::Square) {
            self.close(Bracket::Square);
        }
    }
}
