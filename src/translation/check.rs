//! Compares a translation's codes and placeholders with its original's.

use std::collections::BTreeSet;
use std::mem::discriminant;

use aacs_core::speech::{self, SpeechCode};
use aacs_core::translation::{TextKind, words};

use super::{Message, Source};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::Span;

/// Finds the first attempt at a speech code that is none, and gives it with how to write it.
pub type MalformedCode = fn(&str) -> Option<(&str, String)>;

/// What is wrong, and whether the translation can be shown all the same.
pub fn check(
    message: &Message,
    translated: &str,
    at: Span,
    malformed_code: MalformedCode,
) -> Option<(Diagnostic, bool)> {
    let finding = |problem: String, help: String| {
        let finding = Diagnostic::new(Code::Translation, at, problem).help(help);
        message.spans.iter().take(1).fold(finding, |finding, span| finding.related(*span, "the original"))
    };
    let (names, open, close): (fn(&str) -> BTreeSet<&str>, _, _) = match message.source {
        Source::Speech { .. } | Source::Text(TextKind::Value) => (variables, "#(", ")"),
        Source::Text(TextKind::Interface) => (|text| words::placeholders(text).collect(), "{", "}"),
        Source::Text(_) => {
            let problem = "this translation is blank, so the original is shown".to_owned();
            return translated
                .trim()
                .is_empty()
                .then(|| (finding(problem, "give it some text".to_owned()), false));
        }
    };
    let (had, has) = (names(&message.text), names(translated));
    let written = |name: &&str| quoted(&format!("{open}{name}{close}"));
    let lost = had.difference(&has).next().map(written);
    if let Some(added) = has.difference(&had).next().map(written) {
        let help =
            lost.map_or("remove it".to_owned(), |lost| format!("write {lost}: a name is never translated"));
        return Some((
            finding(
                format!("this translation has {added}, which its original lacks, so the original is shown"),
                help,
            ),
            false,
        ));
    }
    if let Some(lost) = lost {
        let help = format!("write {lost} where its value belongs");
        return Some((
            finding(format!("this translation loses {lost}, so its value is not shown"), help),
            true,
        ));
    }
    if message.source == Source::Text(TextKind::Interface) {
        return None;
    }
    if let Some((attempt, help)) =
        malformed_code(translated).filter(|(attempt, _)| !message.text.contains(attempt))
    {
        let problem = format!(
            "{} in this translation is not a speech code, so it is shown as it is written",
            quoted(attempt)
        );
        return Some((finding(problem, help), true));
    }
    // A code's name may be translated beyond recognition, as in `#Rouge`.
    let (written, _) = codes(&message.text).find(|(_, code)| {
        let may_differ = matches!(code, SpeechCode::Wait(_) | SpeechCode::Speed(_) | SpeechCode::Spaces(_));
        let is_like =
            |other: SpeechCode| other == *code || may_differ && discriminant(&other) == discriminant(code);
        !codes(translated).any(|(_, other)| is_like(other)) && strays(translated) > strays(&message.text)
    })?;
    let problem =
        format!("this translation breaks the speech code {}, which is then shown as text", quoted(written));
    Some((finding(problem, format!("write {} as it is: a code is never translated", quoted(written))), true))
}

fn codes(text: &str) -> impl Iterator<Item = (&str, SpeechCode<'_>)> {
    text.match_indices(['#', '\\']).filter_map(|(at, _)| {
        speech::code_at(&text[at..]).map(|(code, length)| (&text[at..at + length], code))
    })
}

/// How many times `#` or `\` starts no code.
fn strays(text: &str) -> usize {
    text.match_indices(['#', '＃', '\\']).filter(|&(at, _)| speech::code_at(&text[at..]).is_none()).count()
}

fn variables(text: &str) -> BTreeSet<&str> {
    codes(text)
        .filter_map(|(_, code)| if let SpeechCode::Variable(name) = code { Some(name) } else { None })
        .collect()
}
