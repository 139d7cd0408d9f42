//! Says how much of a script a mistake costs.

use super::explanation::Explanation;
use super::site::{ErrorSite, first_token};
use crate::diagnostic::{Code, quoted};
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::token::Token;
use crate::source::{Sources, Span};

/// The clause that follows "so" in a finding, for text that is skipped whole.
pub fn what_is_skipped(sources: &Sources, span: Span) -> String {
    match is_one_line(sources, span) {
        true => "it is skipped".to_owned(),
        false => format!("{} are skipped", lines(sources, span)),
    }
}

pub fn lines(sources: &Sources, span: Span) -> String {
    match (sources.line(span), last_line(sources, span)) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first} to {last}"),
    }
}

pub fn is_one_line(sources: &Sources, span: Span) -> bool {
    sources.line(span) == last_line(sources, span)
}

fn last_line(sources: &Sources, span: Span) -> usize {
    sources.file(span.file).line(span.end.saturating_sub(1).max(span.start))
}

/// The clause that follows "so" in the finding for a parse error.
pub fn describe(site: &ErrorSite, explanation: &Explanation) -> String {
    let (skipped, lost) = (site.skip.span, site.lost);
    let is_named = explanation.code != Code::StrayText && site.token(0).is_word() && site.is_skipped(0);
    let subject = match site.context() {
        Context::Field | Context::CutField if lost == skipped => return "this slot does nothing".to_owned(),
        Context::Field | Context::CutField => {
            return format!("this {} is skipped", quoted(site.source(first_token(site.sources, lost))));
        }
        _ if is_named && !explanation.problem.contains(site.quoted(0).trim_end_matches('`')) => {
            format!("this {}", site.quoted(0))
        }
        _ => "it".to_owned(),
    };
    let elses = (lost.end > skipped.end).then(|| "the `Else` after it".to_owned());
    match Vec::from_iter(swallowed(site, explanation).into_iter().chain(elses)).join(" and ") {
        others if others.is_empty() => format!("{subject} is skipped"),
        others => format!("{subject} is skipped along with {others}"),
    }
}

/// The instructions that the skip takes with it.
fn swallowed(site: &ErrorSite, explanation: &Explanation) -> Option<String> {
    let mut later = (1..).take_while(|&index| site.is_skipped(index));
    let first = later.find(|&index| {
        let is_own_head = index == 1 && site.token(0) == Token::Else
            || site.span(index).start < explanation.span.end && explanation.code == Code::UnknownInstruction;
        index + 1 >= site.at
            && !is_own_head
            && site.token(index - 1) != Token::Bar
            && site.begins_instruction(index)
    })?;
    let skipped = site.skip.span;
    if first == 1 && site.token(0).opens().is_some() {
        return None;
    }
    if !site.token(first - 1).opens_block() {
        return Some(quoted(site.source(Span { start: site.span(first).start, ..skipped })));
    }
    let last = site.source(skipped).trim_end_matches(';').trim_end().chars().next_back();
    let ends_with_block = last.and_then(Token::punctuation).is_some_and(Token::closes_block);
    Some(if ends_with_block { "its block" } else { "its block and the instruction after that" }.to_owned())
}
