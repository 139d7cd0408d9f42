//! Errors in `Set`, `If`, `Else` and `Loop`.

use super::common::{self, MISTYPED_SEMICOLONS, bad_variable, missing_semicolon};
use super::explanation::{Cascade, Explanation};
use super::operators;
use super::site::ErrorSite;
use crate::diagnostic::{Code, shortened};
use crate::lang::aacs::syntax::token::Token;

pub fn explain(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    if let Some(explanation) = bad_variable(site, site.at).or_else(|| operators::explain(site)) {
        return Some(explanation);
    }
    match (site.token(0), site.token(1)) {
        (Set, _) => assignment(site),
        (If, _) => condition(site, 1),
        (Else, If) | (Loop, While) => condition(site, 2),
        (Else, _) => Some(else_branch(site)),
        _ => Some(counted_loop(site)),
    }
}

fn assignment(site: &ErrorSite) -> Option<Explanation> {
    let (at, span) = (site.at, site.span(site.at));
    match at {
        1 => {
            let name = site.find(1, |token| token == Token::Word).filter(|&word| word <= 2);
            let name = name.map_or("Name".to_owned(), |word| shortened(site.text(word)));
            let explanation = Explanation::new(Code::Malformed, span, "a variable should follow `Set`");
            Some(explanation.help(format!("write it like `Set #({name}) = …;`")))
        }
        2 => Some(
            Explanation::new(Code::Malformed, span, "a `=` should follow the variable")
                .help(format!("write it like `Set {} = …;`", shortened(site.text(1)))),
        ),
        _ if site.expects_operand() => missing_operand(site),
        _ if site.is_past_the_end(at)
            || MISTYPED_SEMICOLONS.contains(&site.text(at)) && site.is_past_the_end(at + 1) =>
        {
            Some(missing_semicolon(site))
        }
        _ => missing_operator(site),
    }
}

/// The condition of a branch or loop, which starts at token `start`.
fn condition(site: &ErrorSite, start: usize) -> Option<Explanation> {
    use Token::*;
    let at = site.at;
    // The name of the block's first instruction was read as what `<` compares with.
    let angle = (start + 1..at)
        .rev()
        .take(2)
        .find(|&index| site.token(index) == Less && site.begins_instruction(index + 1));
    if let Some(angle) = angle {
        return Some(angled_block(site, angle));
    }
    if site.expects_operand() {
        return missing_operand(site);
    }
    let in_squares =
        site.expects(CloseSquare) || site.read_closer_as_operator() && site.token(start) == OpenSquare;
    if in_squares && !site.is_operand(at) {
        let explanation = Explanation::new(Code::UnclosedBracket, site.span(start), "a `[` is never closed");
        return Some(explanation.help("remove it: a condition needs no brackets"));
    }
    missing_block(site).or_else(|| missing_operator(site))
}

fn else_branch(site: &ErrorSite) -> Explanation {
    if site.token(1) == Token::Less {
        return angled_block(site, 1);
    }
    missing_block(site).unwrap_or_else(|| {
        Explanation::new(Code::Malformed, site.span(1), "`Else` takes only a block")
            .help("for another condition, write `Else If`")
    })
}

fn counted_loop(site: &ErrorSite) -> Explanation {
    let (at, span) = (site.at, site.span(site.at));
    let has_head = site.expects(Token::OpenRound);
    let explanation = match site.found() {
        Token::Less if has_head => Some(angled_block(site, at)),
        _ if has_head => missing_block(site),
        _ => None,
    };
    explanation.unwrap_or_else(|| {
        let (code, problem, help) = match site.found() {
            _ if site.expects(Token::While) && !site.expects_operand() => (
                Code::Malformed,
                "`While` or `For` should follow `Loop`",
                "write `Loop While CONDITION ( … );` or `Loop For 3: #(i) ( … );`",
            ),
            Token::OpenRound if site.expects(Token::OpenSquare) => {
                (Code::Parentheses, "AACS has no parentheses", FOR_HELP)
            }
            operator if operator.is_operator() && !site.expects(Token::OpenSquare) => (
                Code::Malformed,
                "the count of a loop cannot be a calculation",
                "work it out with `Set` first, then write `Loop For #(count): #(i) ( … );`",
            ),
            _ => (Code::Malformed, "`Loop For` needs a count, a `:` and a variable", FOR_HELP),
        };
        Explanation::new(code, span, problem).help(help)
    })
}

const FOR_HELP: &str = "write it like `Loop For 3: #(i) ( … );`";

fn angled_block(site: &ErrorSite, angle: usize) -> Explanation {
    Explanation::new(Code::Malformed, site.span(angle), "the block of a branch or loop cannot open with `<`")
        .help("use `( )`; `< >` is for frames and sequences")
        .cascade(Cascade::LostOpener)
}

/// An error after the whole head of a branch or loop.
fn missing_block(site: &ErrorSite) -> Option<Explanation> {
    let at = site.at;
    let explanation = Explanation::new(Code::Malformed, site.span(at), "a block should follow");
    if site.is_any(at, &["Then", "Do", ":", ";"]) {
        let problem = format!("{} stands where the block should open", site.quoted(at));
        return Some(
            Explanation { problem, ..explanation }.help("remove it, and put the block between `(` and `);`"),
        );
    }
    site.is_past_the_end(at).then(|| {
        Explanation { span: site.span(at - 1), problem: "a block is never opened".to_owned(), ..explanation }
            .label("a `(` should follow this")
            .help("put the instructions between `(` and `);`, even if there is only one")
            .cascade(Cascade::LostOpener)
    })
}

fn missing_operand(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    let (at, span) = (site.at, site.span(site.at));
    let opens_block = site.begins_instruction(at + 1) || site.token(at + 1) == CloseRound;
    match (site.found(), site.text(at)) {
        (OpenRound, _) if !opens_block => Some(parentheses(site)),
        (OpenSquare, _) => Some(
            Explanation::new(Code::Parentheses, span, "square brackets do not group a calculation")
                .help(GROUPING_HELP),
        ),
        (_, "'" | "‘" | "’") => Some(common::single_quotes(span)),
        _ if site.previous() == Minus && site.token(at - 2).is_operator() => Some(
            Explanation::new(Code::Malformed, site.span(at - 1), "a `-` sign can stand only before digits")
                .help(format!(
                    "to negate a value, subtract it from zero first: `0 - {}`",
                    shortened(site.text(at))
                )),
        ),
        (Junk, _) => None,
        _ => {
            let problem = format!("a value is missing after {}", site.quoted(at - 1));
            Some(
                Explanation::new(Code::Malformed, site.span(at - 1), problem)
                    .label("a value should follow this"),
            )
        }
    }
}

const GROUPING_HELP: &str = "AACS works from left to right: put the part to be worked out first at the start, or `Set` a variable to it";

fn parentheses(site: &ErrorSite) -> Explanation {
    let open = site.at;
    let close =
        site.find(open + 1, |token| matches!(token, Token::OpenRound | Token::CloseRound | Token::Semicolon));
    let close = close.filter(|&close| site.token(close) == Token::CloseRound);
    let span = site.span(open).to(site.span(close.unwrap_or(open)));
    let comes_first =
        matches!(site.token(open - 1), Token::If | Token::While) || site.token(0) == Token::Set && open == 3;
    let is_only_group = close.is_some_and(|close| {
        let next = site.find(close, |token| matches!(token, Token::OpenRound | Token::Semicolon));
        next.is_none_or(|next| !site.token(next - 1).is_operator() && site.token(next - 1) != Token::Junk)
    });
    let help = match close {
        Some(close) if comes_first && is_only_group => {
            format!(
                "remove them: AACS works from left to right, so {} comes first anyway",
                site.quoted_range(open + 1, close - 1)
            )
        }
        _ => GROUPING_HELP.to_owned(),
    };
    Explanation::new(Code::Parentheses, span, "AACS has no parentheses in expressions").help(help)
}

/// An error after a whole operand.
fn missing_operator(site: &ErrorSite) -> Option<Explanation> {
    let (at, span) = (site.at, site.span(site.at));
    if site.previous() == Token::Word && site.found() == Token::Word {
        return Some(common::unquoted_text(span));
    }
    match site.found() {
        Token::OpenRound => Some(
            Explanation::new(Code::Parentheses, span, "AACS has no parentheses in expressions")
                .help(GROUPING_HELP),
        ),
        Token::CloseRound => Some(
            Explanation::new(Code::StrayBracket, span, "a `)` has nothing to close")
                .help("remove it")
                .fix(span, ""),
        ),
        _ => site.is_operand(at).then(|| {
            Explanation::new(Code::Malformed, span, "an operator is missing between two values")
                .help("the operators are `+ - * / < > = !=`; `+` joins text")
        }),
    }
}
