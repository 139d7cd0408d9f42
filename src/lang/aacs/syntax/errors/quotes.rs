//! Errors in quoting. One lost quote turns text into code and code into text, so the cause is
//! usually before the unexpected token.

use super::explanation::{Cascade, Explanation};
use super::site::ErrorSite;
use crate::diagnostic::Code;
use crate::lang::aacs::syntax::token::{CLOSING_QUOTES, Token};
use crate::source::Span;

pub fn explain(site: &ErrorSite) -> Option<Explanation> {
    let at = site.at;
    let open = site.find(at, |token| token == Token::OpenText).filter(|&open| open <= site.end_of_line(at));
    let is_text = |index: usize| site.token(index) == Token::Text;
    let follows_text = at > 0 && is_text(at - 1) && !site.is_past_the_end(at);
    if open.is_none() && !follows_text {
        return None;
    }
    // A string that ends where one would begin has run on into the next one's opening quote.
    let runs_on = |&index: &usize| {
        let inside = site.text(index).strip_suffix(CLOSING_QUOTES).unwrap_or_default().trim_end();
        is_text(index)
            && (inside.ends_with(['|', '[', '{']) || inside.ends_with(['=', '+']) && open.is_some())
    };
    if let Some(culprit) = (0..open.unwrap_or(at)).find(runs_on) {
        return Some(match culprit > 0 && site.touches_previous(culprit) && !begins_value(site, culprit) {
            true => unopened(site, culprit),
            false => unclosed(site, culprit),
        });
    }
    let resumes = site.find(at, |token| matches!(token, Token::Text | Token::OpenText));
    if follows_text
        && resumes.is_some_and(|next| next <= site.end_of_line(at) && !begins_value(site, next))
        && (site.found().is_word() || site.touches_previous(at) && site.text(at) != ",")
    {
        let text = site.span(at - 1);
        let quote = site.text(at - 1).chars().next_back().map_or(0, char::len_utf8);
        let span = Span { start: text.end - quote as u32, ..text };
        let explanation =
            Explanation::new(Code::UnclosedString, span, "a quote inside a string ends it early");
        return Some(
            explanation
                .label("the string ends here")
                .help("in speech, write `\\Q` for a quotation mark")
                .cascade(open.map_or(Cascade::None, |_| site.lost_brackets())),
        );
    }
    open.map(|open| if begins_value(site, open) { unclosed(site, open) } else { unopened(site, open) })
}

/// Whether a token stands where a value may begin.
fn begins_value(site: &ErrorSite, index: usize) -> bool {
    use Token::*;
    index == 0
        || matches!(site.token(index - 1), Bar | OpenSquare | OpenCurly | OpenRound | Colon | If | While)
        || site.token(index - 1).is_operator()
        || site.text(index - 1) == "," && index > 1 && site.token(index - 2).is_value()
}

fn quote(site: &ErrorSite, string: usize) -> Span {
    let (span, length) = (site.span(string), site.text(string).chars().next().map_or(0, char::len_utf8));
    Span { end: span.start + length as u32, ..span }
}

fn unclosed(site: &ErrorSite, string: usize) -> Explanation {
    let text = site.text(string);
    let last = text.trim_end().chars().next_back().and_then(Token::punctuation);
    let ends_in_text = site.token(string) == Token::OpenText && last.and_then(Token::closes).is_none();
    let help = if text.starts_with('"') && text.contains(['“', '”']) {
        "a curly quote does not close a straight one: end the string with `\"`"
    } else if ends_in_text {
        "end it with `\"`; a string can go on to the next line, but not after a `;`"
    } else {
        "end it with `\"`"
    };
    let is_parameter = string > 0 && matches!(site.token(string - 1), Token::Bar | Token::OpenSquare);
    let explanation = Explanation::new(Code::UnclosedString, quote(site, string), "a string is never closed");
    explanation.label("it starts here").help(help).cascade(match site.lost_brackets() {
        Cascade::None if ends_in_text && is_parameter => Cascade::CutShort,
        cascade => cascade,
    })
}

fn unopened(site: &ErrorSite, string: usize) -> Explanation {
    Explanation::new(Code::UnclosedString, quote(site, string), "a quote has no partner")
        .label("this opens a string that is never closed")
        .help("put a `\"` at the start of the text too")
        .cascade(site.lost_brackets())
}
