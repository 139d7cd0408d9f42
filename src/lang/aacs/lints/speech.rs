//! What looks like a speech code but is shown as it stands.

use std::ops::Range;

use aacs_core::speech::{self, Color, MAX_SPACES, is_name_character};

use super::context::LintContext;
use crate::diagnostic::characters::first_invisible;
use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings, Fix, quoted};
use crate::lang::aacs::script::OperandKind;
use crate::source::Span;

/// The most bytes that are read as one malformed code.
const MAX_CODE_BYTES: usize = 40;
const OTHER_COLORS: [&str; 8] = ["Orange", "Pink", "Black", "Gray", "Grey", "Brown", "Cyan", "Violet"];

/// The name and range of each `#(Name)` in `text`.
pub fn inserted_variables(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let starts = memchr::memchr_iter(b'#', text.as_bytes()).filter(|&at| text[at + 1..].starts_with('('));
    starts.filter_map(|at| match speech::code_at(&text[at..])? {
        (speech::SpeechCode::Variable(name), length) => Some((name, at..at + length)),
        _ => None,
    })
}

/// The range of the first well-formed code in `text`.
pub fn first_code(text: &str) -> Option<Range<usize>> {
    let mut starts = memchr::memchr2_iter(b'#', b'\\', text.as_bytes()).filter(|&at| !is_in_path(text, at));
    starts.find_map(|at| Some(at..at + speech::code_at(&text[at..])?.1))
}

pub fn report(context: &LintContext, findings: &mut Findings) {
    let speeches = context.statements.iter().filter_map(|placed| placed.speech);
    for speech in speeches.filter(|speech| speech.kind == OperandKind::Text) {
        check_speech(context.sources.text(speech.span), speech.span, findings);
    }
}

fn check_speech(text: &str, span: Span, findings: &mut Findings) {
    let mut last_malformed = "";
    for (range, help, right) in malformed_codes(text) {
        let (written, code) = (&text[range.clone()], span.part(range));
        // The second of a pair, as in `\qthis\q`, is the same mistake.
        if std::mem::replace(&mut last_malformed, written) != written {
            let message =
                format!("{} is not a speech code, so it is shown as it is written", quoted(written));
            let fix = right.map(|right| Fix::Replace(code, right));
            findings.push(Diagnostic::new(Code::SpeechMarkup, code, message).help(help).fix(fix));
        }
    }
}

/// The first attempt at a code that is none, and how to fix it.
pub fn malformed_code(text: &str) -> Option<(&str, String)> {
    malformed_codes(text).next().map(|(range, help, _)| (&text[range], help))
}

fn malformed_codes(text: &str) -> impl Iterator<Item = (Range<usize>, String, Option<String>)> {
    let starts = memchr::memchr2_iter(b'#', b'\\', text.as_bytes());
    starts.filter(|&at| speech::code_at(&text[at..]).is_none()).filter_map(|at| {
        let rest = &text[at..text.floor_char_boundary(at + MAX_CODE_BYTES)];
        let (length, help, right) = match rest.starts_with('#') {
            true => bracketed(rest).or_else(|| color(&rest[1..])),
            false => backslash(&rest[1..]).filter(|_| !is_in_path(text, at)),
        }?;
        let help =
            first_invisible(&rest[..length]).map_or(help, |mark| format!("it holds {mark}: type it again"));
        Some((at..at + length, help, right))
    })
}

/// The length of a malformed code, how to fix it, and the right code if that is plain.
type MalformedCode = Option<(usize, String, Option<String>)>;

fn bracketed(text: &str) -> MalformedCode {
    let (close, help) = match text.as_bytes().get(1)? {
        b'[' => (']', "a wait is a whole number of milliseconds, as in `#[500]`".to_owned()),
        b'{' => ('}', "a speed is a whole number of milliseconds for each letter, as in `#{30}`".to_owned()),
        b'<' => ('>', format!("spaces are a whole number up to {MAX_SPACES}, as in `#<4>`")),
        b'(' => (')', "a variable is `#(Name)`, and its name has only letters, digits and `_`".to_owned()),
        _ => return None,
    };
    let unclosed =
        || text[2..].find(|character| !is_name_character(character)).map_or(text.len(), |length| length + 2);
    Some((text.find(close).map_or_else(unclosed, |end| end + 1), help, None))
}

fn color(text: &str) -> MalformedCode {
    let names = Color::NAMES.map(|(name, _)| name);
    let starts_with =
        |name: &&str| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
    if let Some(name) = names.into_iter().find(starts_with) {
        return Some((
            name.len() + 1,
            format!("letter case counts in codes: write `#{name}`"),
            Some(format!("#{name}")),
        ));
    }
    if let Some(name) = OTHER_COLORS.into_iter().find(|name| text.starts_with(name)) {
        return Some((name.len() + 1, format!("the colours are `#{}`", names.join("`, `#")), None));
    }
    // The text may follow at once, as in `#GrenHello`.
    let tail = text.strip_prefix(|first: char| first.is_ascii_uppercase())?;
    let word = &text[..1 + tail.bytes().take_while(u8::is_ascii_lowercase).count()];
    let meant = closest(word, names).filter(|name| name.as_bytes()[0] == word.as_bytes()[0])?;
    Some((word.len() + 1, did_you_mean(&format!("#{meant}")), Some(format!("#{meant}"))))
}

fn backslash(text: &str) -> MalformedCode {
    let (length, code) = match text.as_bytes() {
        [b'n' | b'N', b'l' | b'L', ..] => (3, "NL"),
        [b'n' | b'N', ..] => (2, "NL"),
        [b'q', ..] => (2, "Q"),
        [b'p', ..] => (2, "P"),
        [b'w', ..] => (2, "W"),
        _ => return None,
    };
    Some((length, format!("write `\\{code}`"), Some(format!("\\{code}"))))
}

/// Whether the backslash at `at` is part of something like `C:\notes\private`.
fn is_in_path(text: &str, at: usize) -> bool {
    let start = text.floor_char_boundary(at.saturating_sub(MAX_CODE_BYTES));
    let word = text[start..=at].rsplit(char::is_whitespace).next().unwrap_or_default();
    word.trim_start_matches(['"', '(']).get(1..).is_some_and(|rest| rest.starts_with(":\\"))
}
