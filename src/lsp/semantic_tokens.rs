//! Highlights in the protocol's packed form.

use super::positions::Unit;
use crate::lang::editor::{self, File, Highlight};

/// The standard types, which every theme has colours for.
pub const LEGEND: [(Highlight, &str); 11] = [
    (Highlight::Comment, "comment"),
    (Highlight::Text, "string"),
    (Highlight::Number, "number"),
    (Highlight::Keyword, "keyword"),
    (Highlight::Instruction, "function"),
    (Highlight::Variable, "variable"),
    (Highlight::Container, "class"),
    (Highlight::Name, "enumMember"),
    (Highlight::Part, "property"),
    (Highlight::SpeechCode, "macro"),
    (Highlight::Operator, "operator"),
];

/// Five numbers for each token, which starts relative to the last and never spans lines.
pub fn packed(file: &File, unit: Unit) -> Vec<usize> {
    let text = file.text();
    let (mut data, mut last_start) = (Vec::new(), 0);
    for (range, highlight) in editor::highlights(file) {
        let kind = LEGEND.iter().position(|(known, _)| *known == highlight).unwrap_or_default();
        let mut start = range.start;
        for line in text[range].split('\n') {
            if !line.is_empty() {
                let passed = &text[last_start..start];
                let columns = unit.length(passed.rsplit('\n').next().unwrap_or_default());
                data.extend([passed.matches('\n').count(), columns, unit.length(line), kind, 0]);
                last_start = start;
            }
            start += line.len() + 1;
        }
    }
    data
}
