//! Errors in the parts of sequences, and in the fields of hybrids.

use super::explanation::{Cascade, Explanation};
use super::site::{ErrorSite, first_token};
use super::{beginnings, common, placement, quotes};
use crate::diagnostic::{Code, quoted};
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::token::Token;

/// An error where a part was expected.
pub fn explain(site: &ErrorSite) -> Explanation {
    use Token::*;
    let (holder, usage) = match site.context() {
        Context::CrossExamination => ("a cross-examination", "S1:< …; …; >"),
        Context::MoodMatrix => ("a mood matrix", "S1:{ … | \"Happy\" | … }"),
        Context::Investigation => ("an investigation", "FirstEntrance:< …; >"),
        _ => ("a section", "Topic:{\"Label\"|…|…};"),
    };
    if let Some(explanation) = beginnings::punctuation(site) {
        return explanation;
    }
    if let Some(kind) = site.begun_part(0) {
        let in_testimony = matches!(site.context(), Context::CrossExamination | Context::MoodMatrix);
        if !(kind.belongs_in(site.context()) || in_testimony && kind.is_of_testimony()) {
            return placement::displaced_part(site.sources, site.span(0), kind);
        }
        let bracket = kind.bracket(site.context());
        let (open, close) = (bracket.opener(), bracket.closer());
        let problem = format!("in {holder}, what follows {} goes between `{open} {close}`", site.quoted(0));
        let help = format!("write it like {}", quoted(&format!("{}:{open} … {close}", site.text(0))));
        return Explanation::new(Code::Malformed, site.span(site.at), problem)
            .help(help)
            .cascade(Cascade::LostOpener);
    }
    if site.begins_instruction(0) {
        return Explanation::new(
            Code::Misplaced,
            site.span(0),
            format!("an instruction cannot stand directly in {holder}"),
        )
        .help(format!("put it in a part, such as `{usage}`, or outside the sequence"))
        .cascade(Cascade::Displaced);
    }
    if site.token(0).is_word() && site.token(1) == Colon && site.token(2).opens().is_some() {
        return Explanation::new(
            Code::UnknownInstruction,
            site.span(0),
            format!("{holder} has no part {}", site.quoted(0)),
        )
        .help(format!("a part looks like `{usage}`"));
    }
    beginnings::prose(site)
}

/// An error in a field of a hybrid, unless it is one that any instruction could have.
pub fn in_field(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    let at = site.at;
    if let Some(explanation) = quotes::explain(site) {
        return Some(explanation);
    }
    if matches!(site.token(0), If | Else | Loop) && at == 1 {
        let explanation =
            Explanation::new(Code::Misplaced, site.span(0), "a slot holds one regular instruction or `Set`");
        return Some(explanation.help(placement::SLOT_HELP));
    }
    let could_end = site.expects(Bar) && !site.expects(CloseSquare) || site.read_closer_as_operator();
    // A lone `Set` is a word to the grammar, but its author has hardly finished it.
    let is_whole = could_end && (site.token(0) != Set || at > 3);
    let is_cut = site.context() == Context::CutField;
    match site.found() {
        _ if !is_cut && !site.is_skipped(0) => Some(common::empty_parameter(site.span(0))),
        _ if is_cut && is_whole && site.is_known_instruction(at) && !site.is_skipped(at) => {
            Some(placement::second_instruction(site.span(at)).cascade(Cascade::CutShort))
        }
        _ if is_cut && (is_whole || !site.is_skipped(0)) => {
            let label = first_token(site.sources, site.lost);
            let problem = "the bracket around these parameters is never closed";
            Some(Explanation::new(Code::UnclosedBracket, label, problem).help("end them with `}`"))
        }
        _ if !is_whole => None,
        _ if site.text(at) == "," => Some(common::wrong_separator(site)),
        Word if at == 1 && site.token(0) == Word => Some(common::unquoted_text(site.span(1))),
        _ if at == 1 && site.is_known_instruction(0) => None,
        found => found.is_operand().then(|| common::missing_bar(site)),
    }
}
