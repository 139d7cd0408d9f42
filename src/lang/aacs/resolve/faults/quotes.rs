//! Faults in quoting. One lost quote turns text into code and code into text, so the cause is
//! usually before the token that did not fit.

use super::{Echo, Scene, Verdict};
use crate::diagnostic::Code;
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;

pub fn fault(scene: &Scene) -> Option<Verdict> {
    let stuck = scene.stuck;
    let open =
        scene.find(stuck, |token| token == Token::OpenText).filter(|&open| open <= scene.end_of_line(stuck));
    let is_text = |index: usize| scene.token(index) == Token::Text;
    let follows_text = stuck > 0 && is_text(stuck - 1) && !scene.is_past_the_end(stuck);
    if open.is_none() && !follows_text {
        return None;
    }
    // A string that ends where one would begin has run on into the next one's opening quote.
    let runs_on = |&index: &usize| {
        let inside = scene.text(index).strip_suffix(['"', '“', '”']).unwrap_or_default().trim_end();
        is_text(index)
            && (inside.ends_with(['|', '[', '{']) || inside.ends_with(['=', '+']) && open.is_some())
    };
    if let Some(culprit) = (0..open.unwrap_or(stuck)).find(runs_on) {
        return Some(match culprit > 0 && scene.touches_previous(culprit) && !begins_value(scene, culprit) {
            true => unopened(scene, culprit),
            false => unclosed(scene, culprit),
        });
    }
    let resumes = scene.find(stuck, |token| matches!(token, Token::Text | Token::OpenText));
    if follows_text
        && resumes.is_some_and(|next| next <= scene.end_of_line(stuck) && !begins_value(scene, next))
        && (scene.token(stuck).is_word() || scene.touches_previous(stuck) && scene.text(stuck) != ",")
    {
        let text = scene.span(stuck - 1);
        let quote = scene.text(stuck - 1).chars().next_back().map_or(0, char::len_utf8);
        let span = Span { start: text.end - quote as u32, ..text };
        let verdict = Verdict::new(Code::UnclosedString, span, "a quote inside a string ends it early");
        return Some(
            verdict
                .label("the string ends here")
                .help("in speech, write `\\Q` for a quotation mark")
                .echo(open.map_or(Echo::None, |_| scene.bracket_echo())),
        );
    }
    open.map(|open| if begins_value(scene, open) { unclosed(scene, open) } else { unopened(scene, open) })
}

/// Whether a token stands where a value may begin.
fn begins_value(scene: &Scene, index: usize) -> bool {
    use Token::*;
    index == 0
        || matches!(scene.token(index - 1), Bar | OpenSquare | OpenCurly | OpenRound | Colon | If | While)
        || scene.token(index - 1).is_operator()
        || scene.text(index - 1) == "," && index > 1 && scene.token(index - 2).is_value()
}

fn quote(scene: &Scene, string: usize) -> Span {
    let (span, length) = (scene.span(string), scene.text(string).chars().next().map_or(0, char::len_utf8));
    Span { end: span.start + length as u32, ..span }
}

fn unclosed(scene: &Scene, string: usize) -> Verdict {
    let text = scene.text(string);
    let ends_in_text =
        scene.token(string) == Token::OpenText && !text.trim_end().ends_with([']', ')', '>', '}']);
    let help = if text.starts_with('"') && text.contains(['“', '”']) {
        "a curly quote does not close a straight one: end the string with `\"`"
    } else if ends_in_text {
        "end it with `\"`; a string can go on to the next line, but not after a `;`"
    } else {
        "end it with `\"`"
    };
    let is_parameter = string > 0 && matches!(scene.token(string - 1), Token::Bar | Token::OpenSquare);
    let verdict = Verdict::new(Code::UnclosedString, quote(scene, string), "a string is never closed");
    verdict.label("it starts here").help(help).echo(match scene.bracket_echo() {
        Echo::None if ends_in_text && is_parameter => Echo::CutShort,
        echo => echo,
    })
}

fn unopened(scene: &Scene, string: usize) -> Verdict {
    Verdict::new(Code::UnclosedString, quote(scene, string), "a quote has no partner")
        .label("this opens a string that is never closed")
        .help("put a `\"` at the start of the text too")
        .echo(scene.bracket_echo())
}
