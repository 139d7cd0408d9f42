//! The words that more than one player prints.

use std::fmt::Write;

use aacs_core::ending::RunError;
use aacs_core::event::Given;
use aacs_core::instructions::Op;
use aacs_core::story::{ItemKind, Story};
use aacs_core::value::{Scratch, Value};
use aacs_core::wording::json_string;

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
            Given::Text(text) => json_string(text),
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

/// Gives `put` the parts of a line of `--dump-vars`, without its line break.
pub(super) fn variable_line(name: &str, value: &Value, put: impl FnMut(&str)) {
    let quote = if matches!(value, Value::Text(_)) { "\"" } else { "" };
    [name, " = ", quote, value.spoken(&mut Scratch::default()), quote].into_iter().for_each(put);
}

pub(super) fn run_error(error: &RunError, story: &Story) -> String {
    let message = format!("{}:{}: error: {}", story.file(error.site), error.site.line, error.fault);
    match error.fault.help() {
        Some(help) => format!("{message}\n  help: {help}"),
        None => message,
    }
}
