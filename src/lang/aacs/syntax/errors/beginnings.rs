//! Errors in how a text begins: it is prose, a stray bracket, or an instruction under a wrong name.

use super::common::plain_lookalike;
use super::explanation::{Cascade, Explanation};
use super::placement;
use super::site::ErrorSite;
use crate::diagnostic::{Code, quoted, shortened};
use crate::lang::aacs::syntax::token::Token;
use crate::lang::aacs::syntax::{lookahead, names};

const COMMENT_HELP: &str = "a comment goes between `->` and `<-`";
const NESTING_HELP: &str = "a comment starts at `->` and ends at the first `<-`: comments do not nest";
const FOREIGN_COMMENTS: [&str; 7] = ["//", "/*", "--", "<!--", "# ", "→", "=>"];

/// `None` if the text begins as an instruction does.
pub fn explain(site: &ErrorSite) -> Option<Explanation> {
    if let Some(explanation) = include(site).or_else(|| punctuation(site)).or_else(|| foreign_statement(site))
    {
        return Some(explanation);
    }
    if site.token(0).is_statement_keyword() || site.is_known_instruction(0) {
        return reads_like_prose(site).then(|| prose(site));
    }
    Some(part_outside_its_sequence(site).or_else(|| unknown_name(site)).unwrap_or_else(|| prose(site)))
}

fn part_outside_its_sequence(site: &ErrorSite) -> Option<Explanation> {
    let has_bracket = site.token(1).opens().or(site.token(2).opens()).is_some();
    let kind = site.begun_part(0).filter(|_| has_bracket)?;
    Some(placement::displaced_part(site.sources, site.span(0), kind))
}

fn include(site: &ErrorSite) -> Option<Explanation> {
    let has_mark = matches!(site.text(0), "@" | "#");
    let word = usize::from(has_mark);
    let has_path =
        matches!(site.text(word + 1), "'" | "‘" | ":" | "[") || site.token(word + 1) == Token::Text;
    let is_meant = site.text(0) == "@" && site.token(1).is_word() || site.is(word, "Include") && has_path;
    is_meant.then(|| {
        let span = site.span(0).to(site.span(site.end_of_line(0)));
        Explanation::new(Code::Malformed, span, "this is not a well-formed `@Include`")
            .help("write it like `@Include 'witness.aacs'`, with the path between quotes on the same line")
    })
}

pub fn punctuation(site: &ErrorSite) -> Option<Explanation> {
    let (span, bracket) = (site.span(0), site.quoted(0));
    if site.rest(0).starts_with("<-") {
        let explanation =
            Explanation::new(Code::StrayText, span.to(site.span(1)), "this `<-` ends no comment");
        return Some(explanation.help(NESTING_HELP));
    }
    if FOREIGN_COMMENTS.iter().any(|mark| site.rest(0).starts_with(mark)) {
        return Some(prose(site));
    }
    match site.token(0) {
        first if first.closes().is_some() => Some(
            Explanation::new(Code::StrayBracket, span, format!("this {bracket} has nothing to close"))
                .help("remove it, or add the bracket that should open it")
                .cascade(Cascade::StrayCloser),
        ),
        first if first.opens_block() && (site.begins_instruction(1) || site.begun_part(1).is_some()) => Some(
            Explanation::new(Code::StrayBracket, span, "this block belongs to no `If`, `Loop` or container")
                .help("a block follows its head directly, with no `;` in between"),
        ),
        _ => None,
    }
}

/// An instruction as other languages spell it.
fn foreign_statement(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    let (span, first) = (site.span(0), site.text(0));
    let sets = |target: &str| {
        Explanation::new(Code::Malformed, span, "giving a variable a value takes `Set`")
            .help(format!("write it like {}", quoted(&format!("Set {target} = …;"))))
    };
    let renamed = |right: &str| {
        Explanation::new(Code::UnknownInstruction, span, format!("there is no instruction {}", quoted(first)))
            .meant(Some(right))
    };
    let has_condition = lookahead::may_begin_condition(site.token(1));
    match (site.token(0), site.token(1)) {
        (Variable, Equal | Plus | Minus | Star | Slash) => {
            Some(sets(first).fix(span, &format!("Set {first}")))
        }
        (Word, Equal) if !site.is_known_instruction(0) => {
            Some(sets(&format!("#({first})")).fix(span, &format!("Set #({first})")))
        }
        (While, _) if has_condition => Some(renamed("Loop While")),
        (For, _) if has_condition => Some(renamed("Loop For")),
        (Word, _) if has_condition && site.is_any(0, &["LoopWhile", "LoopFor"]) => {
            Some(renamed(if first.len() == "LoopFor".len() { "Loop For" } else { "Loop While" }))
        }
        (Word, _) if site.is_any(0, &["ElseIf", "Elif", "Elsif"]) => Some(renamed("Else If")),
        (Word, Variable) if site.token(2) == Equal && site.is_any(0, &["Let", "Var"]) => Some(renamed("Set")),
        _ => None,
    }
}

/// Whether a line that starts with a real instruction's name is only a sentence, as `Set the scene` is.
fn reads_like_prose(site: &ErrorSite) -> bool {
    use Token::*;
    let line = 1..=site.end_of_line(0);
    let is_code = |index| {
        site.token(index).opens().is_some() || matches!(site.token(index), Variable | Equal | Greater)
    };
    line.contains(&1) && site.token(1) == Word && site.token(2) != Semicolon && !line.into_iter().any(is_code)
}

fn unknown_name(site: &ErrorSite) -> Option<Explanation> {
    use Token::*;
    if !site.token(0).is_name() {
        return None;
    }
    if site.token(1).is_word()
        && !site.starts_line(1)
        && let Some(op) = names::look_up(&[site.text(0), site.text(1)].concat())
        && matches!(site.token(2), Colon | OpenSquare | Semicolon)
    {
        let problem = format!("there is no instruction {}", site.quoted_range(0, 1));
        let (words, name) = (site.span(0).to(site.span(1)), op.describe().name);
        let explanation = Explanation::new(Code::UnknownInstruction, words, problem);
        return Some(explanation.help(format!("write it as one word: `{name}`")).fix(words, name));
    }
    let meant = site.meant(0);
    let is_call = matches!((site.token(1), site.token(2)), (Colon, OpenSquare) | (OpenSquare, _));
    let could_be_code =
        site.token(1).is_value() || matches!(site.token(1), OpenRound | OpenCurly | If | While | For);
    let is_misspelled =
        meant.is_some() && could_be_code || site.token(1) == Variable && site.token(2) == Equal;
    (is_call && !site.starts_line(1) || is_misspelled).then(|| {
        let problem = format!("there is no instruction {}", site.quoted(0));
        Explanation::new(Code::UnknownInstruction, site.span(0), problem).meant(meant)
    })
}

pub fn prose(site: &ErrorSite) -> Explanation {
    let line_end = site.end_of_line(0);
    let last = (1..=line_end).find(|&index| site.begins_instruction(index)).map_or(line_end, |next| next - 1);
    let span = site.span(0).to(site.span(last));
    let help = match (site.token(0), site.token(1), site.token(2)) {
        (Token::Word, Token::Colon, Token::Text) => {
            format!("for speech, write `DT:[\"{}\"|{}];`", shortened(site.text(0)), shortened(site.text(2)))
        }
        _ if site.range(0, last).contains("<-") => NESTING_HELP.to_owned(),
        (Token::Text, ..) => format!("for speech, write `DT:[-|{}];`", shortened(site.text(0))),
        _ => match plain_lookalike(site.text(0)) {
            Some(plain) => format!("{} only looks like `{plain}`; {COMMENT_HELP}", site.quoted(0)),
            None => COMMENT_HELP.to_owned(),
        },
    };
    Explanation::new(Code::StrayText, span, format!("{} is not an instruction", quoted(site.source(span))))
        .help(help)
}
