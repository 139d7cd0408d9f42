//! The words that more than one player prints.

use std::fmt::Write;

use crate::ending::RunError;
use crate::event::Given;
use crate::instructions::Op;
use crate::story::{ItemKind, Story};
use crate::value::{Scratch, Value};

pub(super) fn kind_name(kind: ItemKind) -> &'static str {
    match kind {
        ItemKind::Evidence => "Evidence",
        ItemKind::Profile => "Profile",
    }
}

/// `[Name parameter=value …]`, always on one line.
pub(super) fn stage_line(op: Op, args: &[Given<'_>]) -> String {
    let instruction = op.describe();
    let mut line = format!("[{}", instruction.name);
    for (place, arg) in args.iter().enumerate() {
        let value = match arg {
            Given::Absent => continue,
            Given::Text(text) => quoted(text),
            Given::Number(number) => number.to_string(),
            Given::Boolean(truth) => truth.to_string(),
        };
        let _ = match instruction.parameters.get(place).filter(|_| op != Op::LoadScene) {
            Some(parameter) => write!(line, " {}={value}", parameter.name),
            None => write!(line, " {value}"),
        };
    }
    line + "]"
}

/// As a JSON string in which nothing can act on a terminal or pass for the end of a line.
pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for character in text.chars() {
        match character {
            '"' => quoted.push_str("\\\""),
            '\\' => quoted.push_str("\\\\"),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if matches!(character, '\u{2028}' | '\u{2029}')
                || super::harmless::stand_in(character).is_some() =>
            {
                let _ = write!(quoted, "\\u{:04x}", character as u32);
            }
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}

/// Gives `put` the parts of a line of `--dump-vars`, without its line break.
pub(super) fn variable_line(name: &str, value: &Value, put: impl FnMut(&str)) {
    let quote = if matches!(value, Value::Text(_)) { "\"" } else { "" };
    [name, " = ", quote, value.spoken(&mut Scratch::default()), quote].into_iter().for_each(put);
}

pub(super) fn run_error(error: &RunError, story: &Story) -> String {
    let message = format!("{}:{}: error: {}", error.file(story), error.site.line, error.fault);
    match error.fault.help() {
        Some(help) => format!("{message}\n  help: {help}"),
        None => message,
    }
}

pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
