//! Errors in `Name:[a|b];`.

use super::common::{self, missing_semicolon};
use super::explanation::{Cascade, Explanation};
use super::site::ErrorSite;
use crate::diagnostic::{Code, shortened};
use crate::lang::aacs::syntax::token::Token;

pub fn explain(site: &ErrorSite) -> Option<Explanation> {
    let at = site.at;
    if at == 0 || !site.token(0).is_name() {
        return None;
    }
    match (0..at).find(|&index| site.token(index) == Token::OpenSquare) {
        None => Some(before_brackets(site)),
        Some(_) if site.previous() == Token::CloseSquare => after_brackets(site),
        Some(open) => inside_brackets(site, open),
    }
}

fn before_brackets(site: &ErrorSite) -> Explanation {
    let (at, name) = (site.at, shortened(site.text(0)));
    let is_alone = at == 1 && site.is_past_the_end(1);
    let has_mistyped_end =
        at == 2 && site.is_past_the_end(2) || at == 1 && matches!(site.text(1), "," | "." | "；");
    if is_alone || has_mistyped_end {
        return missing_semicolon(site);
    }
    let span = site.span(at);
    match site.found() {
        Token::Semicolon | Token::Less if at == 1 && site.token(0).is_container() => {
            Explanation::new(Code::MissingParameter, site.span(0), "an ID is missing")
                .help(format!("write it like `{name}:[\"ID\"]`"))
        }
        Token::Semicolon => Explanation::new(Code::Malformed, site.span(1), "nothing follows the `:`")
            .help(format!("write `{name};`, or give parameters in square brackets")),
        Token::OpenRound => Explanation::new(Code::Parentheses, span, "parameters do not go in parentheses")
            .help(format!("use square brackets: `{name}:[…];`")),
        _ => Explanation::new(Code::Malformed, span, "parameters must be in square brackets")
            .label("a `:[` should come before this")
            .help(format!("write it like `{name}:[…];`")),
    }
}

fn after_brackets(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    let (at, span) = (site.at, site.span(site.at));
    let is_container = site.token(0).is_container();
    match site.found() {
        found
            if found.opens_block()
                && !is_container
                && (site.begins_instruction(at + 1) || !site.starts_line(at)) =>
        {
            Some(
                Explanation::new(Code::Malformed, span, format!("{} takes no block", site.quoted(0))).help(
                    "only `Frame`, `CrossExamination`, `MoodMatrix` and `Investigation` define something",
                ),
            )
        }
        Colon if is_container && site.token(at + 1).opens().is_some() => None,
        CloseSquare => Some(
            Explanation::new(Code::StrayBracket, span, "there is a `]` too many")
                .help("remove it")
                .fix(span, ""),
        ),
        _ if is_container && site.is_skipped(at) && site.is_past_the_end(at) => {
            Some(missing_semicolon(site).cascade(Cascade::LostOpener))
        }
        _ if site.is_past_the_end(at)
            || site.is_past_the_end(at + 1) && !site.is_operand(at) && site.token(at + 1) != Semicolon =>
        {
            Some(missing_semicolon(site))
        }
        _ if site.find(at, |token| token == Semicolon).is_none_or(|end| end > site.end_of_line(at)) => {
            Some(missing_semicolon(site))
        }
        _ => None,
    }
}

fn inside_brackets(site: &ErrorSite, open: usize) -> Option<Explanation> {
    use Token::*;
    let (at, span) = (site.at, site.span(site.at));
    let expects_value = site.expects(Text);
    let is_closed = site.find(at, |token| matches!(token, CloseSquare | Semicolon | OpenSquare));
    let is_closed = is_closed.is_some_and(|end| site.token(end) == CloseSquare);
    if let Some(explanation) = common::bad_variable(site, at) {
        return Some(explanation);
    }
    let is_end = matches!(site.found(), Semicolon | Less) || site.found().closes_block();
    if !is_closed && (is_end || site.is_past_the_end(at)) {
        let help = format!("add a `]` after {}", site.quoted(at - 1));
        // Typed in its place, the bracket of the block around it ends that block.
        let cascade = if !site.is_skipped(at) && site.touches_previous(at) {
            Cascade::LostOpener
        } else {
            Cascade::None
        };
        return Some(
            Explanation::new(Code::UnclosedBracket, site.span(open), "a `[` is never closed")
                .help(help)
                .cascade(cascade),
        );
    }
    Some(match (site.found(), site.text(at)) {
        (Bar | CloseSquare, _) => common::empty_parameter(span),
        (OpenRound, _) if expects_value => {
            Explanation::new(Code::Parentheses, span, "AACS has no parentheses").help(CALCULATION_HELP)
        }
        (_, "'" | "‘" | "’" | "`") if expects_value => common::single_quotes(span),
        (_, "#") if expects_value => common::needs_quotes(span, "a `#` needs quotes around it"),
        _ if site.previous().is_word() && site.text(at) != "," => common::unquoted_text(span),
        (_, "," | ";") if is_closed || site.text(at) == "," => common::wrong_separator(site),
        (operator, _)
            if operator.is_operator()
                && !expects_value
                && site.token(at + 1) != Bar
                && site.token(at + 1) != CloseSquare =>
        {
            Explanation::new(Code::Malformed, span, "a parameter cannot be a calculation")
                .help(CALCULATION_HELP)
        }
        (token, _) if !expects_value && (site.is_operand(at) || token == Minus) => common::missing_bar(site),
        _ => return None,
    })
}

const CALCULATION_HELP: &str = "work it out with `Set` first and give the variable; speech can also hold a variable, as in `\"Score: #(score)\"`";
