//! Names the positional parameters of a call.

use std::ops::Range;

use aacs_core::instructions::{Op, Parameter, Presence, Preset};

use super::cursor::Cursor;
use crate::lang::aacs::syntax::calls::{self, Callee, LooseCall, Visitor};
use crate::lang::aacs::syntax::forms::FieldForm;
use crate::source::FileId;

/// A test keeps its rows in step with the table.
const REFERENCE: &str = include_str!("../../../../docs/instructions.md");
const SLOT: &str = "instruction";

pub struct Signature {
    /// Such as `Shake:[intensity: number = 10|duration: number = 200]`.
    pub label: String,
    /// The bytes of `label` that stand for each.
    pub parameters: Vec<Range<usize>>,
    /// In Markdown.
    pub summary: Option<String>,
}

/// That of the call around `offset`, and which of its parameters is there.
pub fn signature(text: &str, offset: usize) -> Option<(Signature, usize)> {
    let call = Cursor::at(text, offset).call.filter(|call| !matches!(call.callee, Callee::Unknown))?;
    let signature = describe(&text[call.name], call.callee);
    let repeats = matches!(call.callee, Callee::Instruction(op, _) if op.describe().repeats());
    let active = if repeats { call.index.min(signature.parameters.len() - 1) } else { call.index };
    Some((signature, active))
}

pub(super) fn describe(written: &str, callee: Callee) -> Signature {
    let (name, summary) = match callee {
        Callee::Instruction(op, _) => (op.describe().name, summary(op)),
        _ => (written, None),
    };
    let [open, close] = if matches!(callee, Callee::Hybrid(_)) { ['{', '}'] } else { ['[', ']'] };
    let (mut label, mut parameters) = (name.to_owned(), Vec::new());
    for field in callee.fields() {
        label += &if parameters.is_empty() { format!(":{open}") } else { "|".to_owned() };
        let start = label.len();
        label += &match field {
            FieldForm::Value(parameter) => spelled(parameter),
            FieldForm::Slot => SLOT.to_owned(),
        };
        parameters.push(start..label.len());
    }
    label.extend((!parameters.is_empty()).then_some(close));
    Signature { label, parameters, summary }
}

pub(super) fn spelled(parameter: Parameter) -> String {
    let presence = match parameter.presence {
        Presence::Required => String::new(),
        Presence::Optional => "?".to_owned(),
        Presence::Repeated => "…".to_owned(),
        Presence::Default(Preset::Text(text)) => format!(" = \"{text}\""),
        Presence::Default(Preset::Number(number)) => format!(" = {number}"),
        Presence::Default(Preset::Boolean(truth)) => format!(" = {truth}"),
    };
    format!("{}: {}{presence}", parameter.name, format!("{:?}", parameter.ty).to_lowercase())
}

/// What the manual says of it, without the links to other pages.
fn summary(op: Op) -> Option<String> {
    let start = format!("| `{}` |", op.describe().name);
    let row = REFERENCE.lines().find(|line| line.starts_with(&start))?;
    let mut rest = row.strip_suffix(" |")?.rsplit_once(" | ")?.1.trim_start_matches("★ ");
    let mut plain = String::new();
    while let Some((before, after)) = rest.split_once("](") {
        let (text, link) = before.rsplit_once('[')?;
        plain.extend([text, link]);
        rest = after.split_once(')')?.1;
    }
    Some(plain + rest)
}

/// Where each argument within `range` starts, and the name of its parameter.
pub fn parameter_names(text: &str, range: Range<usize>) -> Vec<(usize, &'static str)> {
    struct Names(Range<usize>, Vec<(usize, &'static str)>);

    impl Visitor for Names {
        fn call(&mut self, call: &LooseCall) {
            // A definition's ID and a list of frames explain themselves.
            let first = usize::from(matches!(call.callee, Callee::Container(_)));
            for (index, argument) in call.arguments.iter().enumerate().skip(first) {
                let start = argument
                    .map(|argument| argument.span.start as usize)
                    .filter(|start| self.0.contains(start));
                let parameter =
                    call.callee.parameter(index).filter(|parameter| parameter.presence != Presence::Repeated);
                self.1.extend(start.zip(parameter.map(|parameter| parameter.name)));
            }
        }
    }

    let mut names = Names(range, Vec::new());
    calls::scan(FileId::default(), text, &mut names);
    names.1.sort_unstable();
    names.1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_has_a_summary_with_no_link() {
        for op in Op::all() {
            assert!(
                summary(op).is_some_and(|summary| summary.ends_with('.') && !summary.contains(".md")),
                "{op:?}"
            );
        }
    }
}
