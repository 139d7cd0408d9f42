//! Faults in `Name:[a|b];`.

use super::{Echo, Scene, Verdict, expressions, missing_semicolon};
use crate::diagnostic::{Code, quoted, shortened};
use crate::lang::aacs::syntax::lexer::{Lexer, Token};
use crate::source::{Sources, Span};

pub fn fault(scene: &Scene) -> Option<Verdict> {
    let stuck = scene.stuck;
    if stuck == 0 || !scene.token(0).is_name() {
        return None;
    }
    match (0..stuck).find(|&index| scene.token(index) == Token::OpenSquare) {
        None => Some(before_brackets(scene)),
        Some(_) if scene.token(stuck - 1) == Token::CloseSquare => after_brackets(scene),
        Some(open) => inside_brackets(scene, open),
    }
}

fn before_brackets(scene: &Scene) -> Verdict {
    let (stuck, name) = (scene.stuck, shortened(scene.text(0)));
    let is_alone = stuck == 1 && scene.is_past_the_end(1);
    let has_mistyped_end =
        stuck == 2 && scene.is_past_the_end(2) || stuck == 1 && matches!(scene.text(1), "," | "." | "；");
    if is_alone || has_mistyped_end {
        return missing_semicolon(scene);
    }
    let span = scene.span(stuck);
    match scene.token(stuck) {
        Token::Semicolon | Token::Less if stuck == 1 && scene.token(0).is_container() => {
            Verdict::new(Code::MissingParameter, scene.span(0), "an ID is missing")
                .help(format!("write it like `{name}:[\"ID\"]`"))
        }
        Token::Semicolon => Verdict::new(Code::Malformed, scene.span(1), "nothing follows the `:`")
            .help(format!("write `{name};`, or give parameters in square brackets")),
        Token::OpenRound => Verdict::new(Code::Parentheses, span, "parameters do not go in parentheses")
            .help(format!("use square brackets: `{name}:[…];`")),
        _ => Verdict::new(Code::Malformed, span, "parameters must be in square brackets")
            .label("a `:[` should come before this")
            .help(format!("write it like `{name}:[…];`")),
    }
}

fn after_brackets(scene: &Scene) -> Option<Verdict> {
    use Token::*;
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    let is_container = scene.token(0).is_container();
    match scene.token(stuck) {
        Less | OpenRound | OpenCurly
            if !is_container && (scene.begins_instruction(stuck + 1) || !scene.starts_line(stuck)) =>
        {
            Some(
                Verdict::new(Code::Malformed, span, format!("{} takes no block", scene.quoted(0))).help(
                    "only `Frame`, `CrossExamination`, `MoodMatrix` and `Investigation` define something",
                ),
            )
        }
        Colon if is_container && scene.token(stuck + 1).closer().is_some() => None,
        CloseSquare => {
            Some(Verdict::new(Code::StrayBracket, span, "there is a `]` too many").help("remove it"))
        }
        _ if is_container && scene.is_skipped(stuck) && scene.is_past_the_end(stuck) => {
            Some(missing_semicolon(scene).echo(Echo::LostOpener))
        }
        _ if scene.is_past_the_end(stuck)
            || scene.is_past_the_end(stuck + 1)
                && !scene.is_operand(stuck)
                && scene.token(stuck + 1) != Semicolon =>
        {
            Some(missing_semicolon(scene))
        }
        _ if scene
            .find(stuck, |token| token == Semicolon)
            .is_none_or(|end| end > scene.end_of_line(stuck)) =>
        {
            Some(missing_semicolon(scene))
        }
        _ => None,
    }
}

/// After a container's head, a missing `;` turns out to be a missing `<` once a stray `closer` follows.
pub fn blame_missing_block(verdict: &mut Verdict, sources: &Sources, head: Span, closer: Span) {
    if verdict.code == Code::MissingSemicolon {
        let name = Lexer::new(head.file, &sources.file(head.file).text, head.start).next().span;
        let problem = format!("the block of this {} is never opened", quoted(sources.text(name)));
        *verdict = Verdict::new(Code::Malformed, verdict.span, problem)
            .label("a `<` should follow this")
            .help(format!("add a `<`, to go with the bracket on line {}", sources.line(closer)));
    }
}

fn inside_brackets(scene: &Scene, open: usize) -> Option<Verdict> {
    use Token::*;
    let (stuck, span) = (scene.stuck, scene.span(scene.stuck));
    let expects_value = matches!(scene.token(stuck - 1), Bar | OpenSquare);
    let is_closed = scene.find(stuck, |token| matches!(token, CloseSquare | Semicolon | OpenSquare));
    let is_closed = is_closed.is_some_and(|end| scene.token(end) == CloseSquare);
    if let Some(verdict) = expressions::bad_variable(scene, stuck) {
        return Some(verdict);
    }
    let is_end = matches!(scene.token(stuck), Semicolon | CloseRound | CloseCurly | Greater | Less);
    if !is_closed && (is_end || scene.is_past_the_end(stuck)) {
        let help = format!("add a `]` after {}", scene.quoted(stuck - 1));
        // Typed in its place, the bracket of the block around it ends that block.
        let echo = if !scene.is_skipped(stuck) && scene.touches_previous(stuck) {
            Echo::LostOpener
        } else {
            Echo::None
        };
        return Some(
            Verdict::new(Code::UnclosedBracket, scene.span(open), "a `[` is never closed")
                .help(help)
                .echo(echo),
        );
    }
    let in_quotes = |problem: &str| {
        Verdict::new(Code::Malformed, span, problem).help("put text between double quotes: `\"…\"`")
    };
    Some(match (scene.token(stuck), scene.text(stuck)) {
        (Bar | CloseSquare, _) => empty(span),
        (OpenRound, _) if expects_value => {
            Verdict::new(Code::Parentheses, span, "AACS has no parentheses").help(CALCULATION_HELP)
        }
        (_, "'" | "‘" | "’" | "`") if expects_value => in_quotes("single quotes do not make a string"),
        (_, "#") if expects_value => in_quotes("a `#` needs quotes around it"),
        _ if scene.token(stuck - 1).is_word()
            && !scene.token(stuck - 1).is_value()
            && scene.text(stuck) != "," =>
        {
            in_quotes("text of more than one word has no quotes")
        }
        (_, "," | ";") if is_closed || scene.text(stuck) == "," => wrong_separator(scene),
        (operator, _)
            if operator.is_operator()
                && !expects_value
                && scene.token(stuck + 1) != Bar
                && scene.token(stuck + 1) != CloseSquare =>
        {
            Verdict::new(Code::Malformed, span, "a parameter cannot be a calculation").help(CALCULATION_HELP)
        }
        (token, _) if !expects_value && (scene.is_operand(stuck) || token == Minus) => missing_bar(scene),
        _ => return None,
    })
}

const CALCULATION_HELP: &str = "work it out with `Set` first and give the variable; speech can also hold a variable, as in `\"Score: #(score)\"`";

pub fn empty(span: Span) -> Verdict {
    Verdict::new(Code::MissingParameter, span, "a parameter is empty")
        .label("nothing stands before this")
        .help("write `-` for a parameter that you leave out")
}

pub fn wrong_separator(scene: &Scene) -> Verdict {
    let problem = format!("{} does not separate parameters", scene.quoted(scene.stuck));
    Verdict::new(Code::Malformed, scene.span(scene.stuck), problem).help("put a `|` between parameters")
}

pub fn missing_bar(scene: &Scene) -> Verdict {
    Verdict::new(Code::Malformed, scene.span(scene.stuck), "a `|` is missing between two parameters")
        .label("a `|` should come before this")
        .help("put a `|` between parameters")
}
