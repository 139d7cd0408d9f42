//! Options that players cannot read, or cannot pick by typing what they read.

use std::borrow::Cow;

use aacs_core::answer::numbered;
use aacs_core::game::{MOST_MOVES, MOST_TOPICS};
use aacs_core::instructions::ParameterRole;
use aacs_core::prompt::Command;

use super::appearance::is_blank;
use super::arguments::given_values;
use super::context::LintContext;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::script::{Body, Entry, EntryKind, Operand, Statement};
use crate::source::Sources;

pub fn report_buttons(labels: &[Operand], sources: &Sources, findings: &mut Findings) {
    report_blank(labels, sources, findings);
    number_of_another(labels, None, sources).into_iter().for_each(|finding| findings.push(finding));
}

pub fn report_menus(context: &LintContext, findings: &mut Findings) {
    let sources = context.sources;
    context.walk_logic(|statement, _| {
        let Statement::Define(definition) = statement else { return };
        let Body::Investigation(room) = &definition.body else { return };
        for (kind, most) in [(EntryKind::Topic, MOST_TOPICS), (EntryKind::Move, MOST_MOVES)] {
            let entries = room.entries.iter().filter(|entry| entry.form.kind == kind);
            let all: Vec<_> = entries.clone().filter_map(label).collect();
            let at_first: Vec<_> =
                entries.filter(|entry| !starts_hidden(entry, sources)).filter_map(label).collect();
            report_blank(&all, sources, findings);
            let finding = [at_first, all].iter().find_map(|labels| {
                number_of_another(&labels[..labels.len().min(most)], Some(Command::Cancel), sources)
            });
            finding.into_iter().for_each(|finding| findings.push(finding));
        }
    });
}

fn label(entry: &Entry) -> Option<Operand> {
    given_values(entry).find(|given| given.role == ParameterRole::Label).map(|given| given.operand)
}

/// Whether a topic or a move is hidden at first. That is its only value besides the label.
fn starts_hidden(entry: &Entry, sources: &Sources) -> bool {
    given_values(entry)
        .any(|given| given.role != ParameterRole::Label && given.operand.boolean(sources) == Some(true))
}

fn report_blank(labels: &[Operand], sources: &Sources, findings: &mut Findings) {
    for label in labels.iter().filter(|label| label.text(sources).is_some_and(|text| is_blank(&text))) {
        let message = "this label is blank, so players are offered an option with no words";
        findings.push(Diagnostic::new(Code::BlankLabel, label.span, message).help("give it some text"));
    }
}

/// Advice on the first label that is the number of another option. `last` is an option after the labels.
fn number_of_another(labels: &[Operand], last: Option<Command>, sources: &Sources) -> Option<Diagnostic> {
    let count = labels.len() + usize::from(last.is_some());
    labels.iter().enumerate().find_map(|(index, label)| {
        let text = label.text(sources)?;
        let picked = numbered(&text, count).filter(|&picked| picked != index)?;
        let other: Cow<str> = match labels.get(picked) {
            Some(other) => other.text(sources).unwrap_or(sources.text(other.span).into()),
            None => last?.label().into(),
        };
        let message = format!(
            "the label {} is another option's number, so a player who types it picks {}",
            quoted(&text),
            quoted(&other)
        );
        let help = "add a word to each label that is a number, or put each at the place that it numbers";
        Some(Diagnostic::new(Code::NumberLabel, label.span, message).help(help))
    })
}
