//! What a few tokens look like the start of. The grammar decides for well-formed text; these are
//! the guesses for text that it has refused.

use super::forms::PartKind;
use super::names;
use super::token::Bracket;
use super::token::Token::{self, *};

/// Whether an instruction could begin here. Error recovery asks, so the answer decides what runs,
/// and must not depend on which instructions exist.
pub fn may_begin_instruction([first, second]: [Token; 2]) -> bool {
    first.is_statement_keyword()
        || first == Include
        || first.is_name() && matches!(second, Colon | OpenSquare)
}

/// Whether an instruction begins here, rather than prose that starts with the same word. Only
/// messages ask. `word` is the text of the first token.
pub fn begins_instruction([first, second, third]: [Token; 3], word: &str) -> bool {
    match (first, second) {
        (Include, _) | (Set, Variable) | (Loop, While | For) | (Else, If | OpenRound | OpenCurly) => true,
        (If, _) => may_begin_condition(second) || second == Minus,
        (_, Colon) => first.is_name() && third == OpenSquare,
        (_, OpenSquare | Semicolon) => names_instruction(first, word),
        _ => false,
    }
}

/// Whether a token is the name of a regular instruction or of a kind of container.
pub fn names_instruction(token: Token, word: &str) -> bool {
    token.is_container() || token.is_name() && names::look_up(word).is_some()
}

/// The part of a sequence that begins with `label` and then `next`.
pub fn begun_part(label: &str, next: Token) -> Option<PartKind> {
    (next == Colon || next.opens().is_some()).then(|| PartKind::named(label))?
}

pub fn may_begin_condition(token: Token) -> bool {
    token.is_value() || matches!(token, OpenRound | OpenSquare)
}

/// Whether the first tokens inside a bracket make it a block, rather than a group of values.
pub fn may_begin_block([first, second]: [Token; 2]) -> bool {
    may_begin_instruction([first, second]) || first.is_name() && second == Semicolon
}

pub fn starts_with_block(text: &str) -> bool {
    Bracket::at_start_of(text).is_some_and(Bracket::holds_block)
}

/// Whether a token may be the keyword of a branch, or the end of its block.
pub fn is_of_branch(token: Token) -> bool {
    matches!(token, If | Else | CloseRound | CloseCurly)
}

/// Whether a `<` between these tokens is a bracket rather than a comparison.
pub fn less_is_bracket(previous: Token, next: [Token; 2]) -> bool {
    !continues_comparison(next[0])
        && (matches!(previous, CloseSquare | Colon | Semicolon) || may_begin_instruction(next))
}

/// Whether a `>` between these tokens is a bracket rather than a comparison.
pub fn greater_is_bracket(previous: Token, next: [Token; 2]) -> bool {
    match (previous, next[0]) {
        (Semicolon, _) | (_, Semicolon | End | CloseRound | CloseCurly) => true,
        (_, Greater) => !continues_comparison(next[1]),
        _ if previous.closes().is_some() => !continues_comparison(next[0]),
        _ => may_begin_instruction(next),
    }
}

fn continues_comparison(next: Token) -> bool {
    next.is_value() || matches!(next, Minus | Equal | OpenRound | OpenText)
}
