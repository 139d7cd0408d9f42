//! Findings as the protocol's diagnostics, and their fixes as edits.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::documents::Documents;
use super::positions::{Unit, object};
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::lang::Analysis;
use crate::source::{FileSystem, Sources, Span};

pub struct Finding {
    pub diagnostic: Value,
    pub range: Range<usize>,
    /// Its title, and a text edit in the same file.
    pub fix: Option<(String, Value)>,
}

/// By canonical path.
pub type FindingsByFile = BTreeMap<PathBuf, Vec<Finding>>;

pub struct Converter<'a> {
    pub file_system: &'a dyn FileSystem,
    pub documents: &'a Documents,
    pub unit: Unit,
}

impl Converter<'_> {
    pub fn add(&self, analysis: &Analysis, all: &mut FindingsByFile) {
        let sources = &analysis.sources;
        for diagnostic in analysis.findings.shown() {
            let finding = self.finding(diagnostic, sources);
            let in_file = all.entry(self.canonical(diagnostic.path(sources))).or_default();
            // Two cases may share a file.
            if in_file.iter().all(|other| other.diagnostic != finding.diagnostic) {
                in_file.push(finding);
            }
        }
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.file_system.canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn finding(&self, diagnostic: &Diagnostic, sources: &Sources) -> Finding {
        let range = |span: Span| self.unit.range(sources.file(span.file), span.range());
        let start_of_file =
            || json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 0, "character": 0 } });
        let related = diagnostic.related_places().iter().map(|(span, message)| {
            let uri = self.documents.uri_of(&self.canonical(&sources.file(span.file).path));
            json!({ "location": { "uri": uri, "range": range(*span) }, "message": message })
        });
        let severity = match diagnostic.code().severity() {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Advice => 3,
        };
        let fix = diagnostic.edit(sources).map(|(span, text)| {
            let title = match (sources.text(span), text) {
                ("", _) => format!("Add {}", quoted(text)),
                (old, "") => format!("Remove {}", quoted(old)),
                (old, _) => format!("Change {} to {}", quoted(old), quoted(text)),
            };
            (title, json!({ "range": range(span), "newText": text }))
        });
        Finding {
            diagnostic: object([
                ("range", diagnostic.span().map_or_else(start_of_file, range)),
                ("severity", severity.into()),
                ("code", diagnostic.code().name().into()),
                ("source", "aacsc".into()),
                ("message", diagnostic.message_with_help().into()),
                ("relatedInformation", related.collect()),
            ]),
            range: diagnostic.span().map_or(0..0, Span::range),
            fix,
        }
    }
}
