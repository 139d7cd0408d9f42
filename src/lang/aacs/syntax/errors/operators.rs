//! Operators of other languages, and how to say each in AACS.

use super::explanation::Explanation;
use super::site::ErrorSite;
use crate::diagnostic::{Code, quoted, shortened};
use crate::lang::aacs::syntax::token::Token;

const EQUALS: [&str; 5] = ["==", "===", ":=", "is", "equals"];
const UNEQUALS: [&str; 7] = ["!=", "<>", "!==", "=!", "~=", "≠", "isnot"];

pub fn explain(site: &ErrorSite) -> Option<Explanation> {
    let (first, last) = extent(site)?;
    let operator: String = (first..=last).map(|index| site.text(index).to_ascii_lowercase()).collect();
    let is_update = site.token(0) == Token::Set && first == 2;
    let start = match (site.token(0), site.token(1)) {
        (Token::Set, _) if !is_update => 3,
        (Token::Else | Token::Loop, _) => 2,
        _ => 1,
    };
    let start = start + usize::from(site.token(start) == Token::OpenSquare);
    let end = last + 1 + usize::from(site.token(last + 1) == Token::Minus);
    let side = |from: usize, to: usize| match from <= to && site.is_operand(to) {
        true => shortened(site.range(from, to)),
        false => "…".to_owned(),
    };
    let (left, right) = (side(start, first - 1), side(last + 1, end));
    let help = match &*operator {
        "++" | "--" if is_update => format!("write `Set {left} = {left} {} 1;`", &operator[..1]),
        "+=" | "-=" | "*=" | "/=" if is_update => {
            format!("write `Set {left} = {left} {} {right};`", &operator[..1])
        }
        ">=" | "=>" | "≥" => inclusive(&left, '>', &right),
        "<=" | "=<" | "≤" => inclusive(&left, '<', &right),
        operator if EQUALS.contains(&operator) => {
            format!("a single `=` both sets and compares: `{left} = {right}`")
        }
        ">>" | "<<" => format!("write `{left} {} {right}`", &operator[..1]),
        operator if UNEQUALS.contains(&operator) => format!("write `{left} != {right}`"),
        "&&" | "&" | "and" => logical('+', "and", "put one `If` inside the other"),
        "||" | "|" | "or" => logical('-', "or", "use `Else If`"),
        "!" | "not" => format!("compare with False instead: `{right} = False`"),
        "%" | "mod" => format!(
            "for a remainder, `Set #(whole) = {left} / {right} * {right};` and then take `{left} - #(whole)`"
        ),
        "^" | "**" => "there are no powers: multiply, in a loop if need be".to_owned(),
        "×" | "x" => format!("write `{left} * {right}`"),
        "÷" | "//" => format!("write `{left} / {right}`"),
        _ => return None,
    };
    let span = site.span(first).to(site.span(last));
    let problem = format!("AACS has no operator {}", quoted(site.source(span)));
    let explanation = Explanation::new(Code::UnknownOperator, span, problem).help(help);
    Some(match &*operator {
        operator if EQUALS.contains(&operator) => explanation.fix(span, "="),
        operator if UNEQUALS.contains(&operator) => explanation.fix(span, "!="),
        _ => explanation,
    })
}

/// The first and last token of what looks like an operator at the error.
fn extent(site: &ErrorSite) -> Option<(usize, usize)> {
    let at = site.at;
    let is_sign = |index: usize| {
        site.token(index).is_operator()
            || matches!(site.token(index), Token::Junk | Token::Bar | Token::Colon)
    };
    if at > 1 && site.is(at - 1, "not") {
        return Some((at - 1, at - 1));
    }
    if at == 0 || !site.is_skipped(at) {
        return None;
    }
    if !is_sign(at) {
        return (site.found() == Token::Word && !site.starts_line(at)).then_some((at, at));
    }
    let is_pair = |index: usize| site.touches_previous(index) || site.token(index) == Token::Equal;
    let first = if at > 1 && site.previous().is_operator() && is_pair(at) { at - 1 } else { at };
    let is_negative =
        |index: usize| site.token(index) == Token::Minus && site.token(index + 1) == Token::Number;
    let goes_on = |&index: &usize| is_sign(index) && is_pair(index) && !is_negative(index);
    Some((first, (at + 1..at + 3).take_while(goes_on).last().unwrap_or(at)))
}

/// How to say `left >= right` or `left <= right`.
fn inclusive(left: &str, strict: char, right: &str) -> String {
    let (step, opposite) = if strict == '>' { (-1, '<') } else { (1, '>') };
    let general = format!("`{left} {opposite} {right} = False`");
    match right.parse::<i32>().ok().and_then(|bound| bound.checked_add(step)) {
        Some(bound) => format!("write `{left} {strict} {bound}`, or {general}"),
        None => format!("write {general}, which reads as \"not {left} {opposite} {right}\""),
    }
}

fn logical(operator: char, meaning: &str, other_way: &str) -> String {
    format!(
        "between two Booleans `{operator}` means \"{meaning}\": `Set #(second)` to the second comparison and \
         write `#(a) > 1 {operator} #(second)`, or {other_way}"
    )
}
