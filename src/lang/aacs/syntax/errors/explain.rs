//! Chooses the rules that explain a parse error, by where it is and how its text begins.

use super::common::plain_lookalike;
use super::explanation::Explanation;
use super::site::ErrorSite;
use super::{beginnings, expressions, parameters, parts, quotes};
use crate::diagnostic::Code;
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::token::Token;

pub fn explain(site: &ErrorSite) -> Explanation {
    let likely = match site.context() {
        Context::Block => beginnings::explain(site).or_else(|| in_instruction(site)),
        Context::Field | Context::CutField => parts::in_field(site).or_else(|| in_instruction(site)),
        _ => Some(parts::explain(site)),
    };
    likely.unwrap_or_else(|| unexpected_token(site))
}

/// An error in something that begins as an instruction does.
fn in_instruction(site: &ErrorSite) -> Option<Explanation> {
    let is_lookalike = plain_lookalike(site.text(site.at)).is_some_and(|plain| plain != ';');
    quotes::explain(site).or_else(|| match site.token(0) {
        _ if is_lookalike && !site.starts_line(site.at) => None,
        first if first.is_statement_keyword() => expressions::explain(site),
        _ => parameters::explain(site),
    })
}

/// When nothing better can be said.
fn unexpected_token(site: &ErrorSite) -> Explanation {
    let at = site.at;
    let (span, problem) = match site.found() {
        Token::End => (site.span(at.saturating_sub(1)), "the file ends too early".to_owned()),
        _ => (site.span(at), format!("{} cannot stand here", site.quoted(at))),
    };
    let help = plain_lookalike(site.text(at))
        .map(|plain| format!("it only looks like `{plain}`: type that instead"));
    Explanation { help, ..Explanation::new(Code::Malformed, span, problem) }
}
