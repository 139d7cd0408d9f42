//! The words that more than one player prints.

use std::fmt::Write;

use aacs_core::ending::RunError;
use aacs_core::event::Given;
use aacs_core::instructions::Op;
use aacs_core::story::Story;
use aacs_core::translation::{self, Wording};
use aacs_core::value::{Scratch, Value};
use aacs_core::wording::json_string;

/// The language that `--locale` asks for.
pub(super) fn choose<'s>(story: &'s Story, locale: Option<&str>) -> Result<Wording<'s>, String> {
    let Some(locale) = locale else { return Ok(Wording::default()) };
    translation::find(&story.translations, locale).map(|found| Wording(Some(found))).ok_or_else(|| {
        let others = String::from_iter(story.translations.iter().map(|other| format!(" {}", other.locale)));
        let help = if others.is_empty() { "it has none".to_owned() } else { format!("it has:{others}") };
        format!("this game has no translation for '{locale}'\n  help: {help}; without --locale it plays in its own language")
    })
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
