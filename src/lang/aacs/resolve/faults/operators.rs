//! Operators of other languages, and how to say each in AACS.

use super::{Scene, Verdict};
use crate::diagnostic::{Code, quoted, shortened};
use crate::lang::aacs::syntax::lexer::Token;

pub fn fault(scene: &Scene) -> Option<Verdict> {
    let (first, last) = extent(scene)?;
    let operator: String = (first..=last).map(|index| scene.text(index).to_ascii_lowercase()).collect();
    let is_update = scene.token(0) == Token::Set && first == 2;
    let start = match (scene.token(0), scene.token(1)) {
        (Token::Set, _) if !is_update => 3,
        (Token::Else | Token::Loop, _) => 2,
        _ => 1,
    };
    let start = start + usize::from(scene.token(start) == Token::OpenSquare);
    let end = last + 1 + usize::from(scene.token(last + 1) == Token::Minus);
    let side = |from: usize, to: usize| match from <= to && scene.is_operand(to) {
        true => shortened(scene.range(from, to)),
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
        "==" | "===" | ":=" | "is" | "equals" => {
            format!("a single `=` both sets and compares: `{left} = {right}`")
        }
        ">>" | "<<" => format!("write `{left} {} {right}`", &operator[..1]),
        "!=" | "<>" | "!==" | "=!" | "~=" | "≠" | "isnot" => format!("write `{left} != {right}`"),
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
    let span = scene.span(first).to(scene.span(last));
    let problem = format!("AACS has no operator {}", quoted(scene.source(span)));
    Some(Verdict::new(Code::UnknownOperator, span, problem).help(help))
}

/// The first and last token of what looks like an operator at the fault.
fn extent(scene: &Scene) -> Option<(usize, usize)> {
    let stuck = scene.stuck;
    let is_sign = |index: usize| {
        scene.token(index).is_operator()
            || matches!(scene.token(index), Token::Junk | Token::Bar | Token::Colon)
    };
    if stuck > 1 && scene.is(stuck - 1, "not") {
        return Some((stuck - 1, stuck - 1));
    }
    if stuck == 0 || !scene.is_skipped(stuck) {
        return None;
    }
    if !is_sign(stuck) {
        return (scene.token(stuck) == Token::Word && !scene.starts_line(stuck)).then_some((stuck, stuck));
    }
    let is_pair = |index: usize| scene.touches_previous(index) || scene.token(index) == Token::Equal;
    let first =
        if stuck > 1 && scene.token(stuck - 1).is_operator() && is_pair(stuck) { stuck - 1 } else { stuck };
    let is_negative =
        |index: usize| scene.token(index) == Token::Minus && scene.token(index + 1) == Token::Number;
    let goes_on = |&index: &usize| is_sign(index) && is_pair(index) && !is_negative(index);
    Some((first, (stuck + 1..stuck + 3).take_while(goes_on).last().unwrap_or(stuck)))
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
