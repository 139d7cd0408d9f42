//! A diagnostic as text for people, or as one line of JSON.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;

use super::codes::Severity;
use super::text::{printable, quoted};
use super::{Diagnostic, Subject};
use crate::source::{SourceFile, Sources, Span};

/// Past this many bytes of source, only the start of the marked place is shown.
const MAX_EXCERPT_BYTES: usize = 20_000;

#[derive(Serialize)]
struct JsonFinding<'a> {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    help: Option<String>,
}

impl Diagnostic {
    pub fn to_json(&self, sources: &Sources) -> String {
        let (path, line, column) = match &self.subject {
            Subject::File(path) => (path, None, None),
            Subject::Span(span) => {
                let file = sources.file(span.file);
                (&file.path, Some(file.line(span.start)), Some(file.column(span.start)))
            }
        };
        let finding = JsonFinding {
            file: path.display().to_string(),
            line,
            column,
            severity: self.code.severity().name(),
            code: self.code.name(),
            message: &printable(&self.message),
            help: self.notes.help.as_deref().map(printable),
        };
        serde_json::to_string(&finding).expect("a finding is plain data")
    }

    pub fn render(&self, sources: &Sources, colored: bool) -> String {
        let level = match self.code.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Advice => Level::NOTE.with_name("advice"),
        };
        let mut group = Group::with_title(level.primary_title(printable(&self.message)).id(self.code.name()));
        if let Subject::Span(span) = self.subject {
            group = self.with_source(group, sources, span);
        }
        if let Some(help) = &self.notes.help {
            group = group.element(Level::HELP.message(printable(help)));
        }
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    fn with_source<'a>(&'a self, mut group: Group<'a>, sources: &Sources, span: Span) -> Group<'a> {
        let main = Mark { span, kind: AnnotationKind::Primary, label: self.notes.label.as_deref() };
        let mut together = vec![main];
        let mut apart = Vec::new();
        for (other, label) in &self.notes.related {
            let mark = Mark { span: *other, kind: AnnotationKind::Context, label: Some(label) };
            let is_near = other.file == span.file
                && lines_of(sources.file(span.file), &[main, mark]).len() <= MAX_EXCERPT_BYTES;
            if is_near { together.push(mark) } else { apart.push(vec![mark]) }
        }
        for marks in std::iter::once(together).chain(apart) {
            group = with_excerpt(group, sources.file(marks[0].span.file), &marks);
        }
        group
    }
}

#[derive(Clone, Copy)]
struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

fn lines_of(file: &SourceFile, marks: &[Mark]) -> Range<usize> {
    let start = marks.iter().map(|mark| mark.span.start).min().unwrap_or(0);
    let end = marks.iter().map(|mark| mark.span.end).max().unwrap_or(0);
    file.line_range(start).start..file.line_range(end).end
}

fn with_excerpt<'a>(group: Group<'a>, file: &SourceFile, marks: &[Mark<'a>]) -> Group<'a> {
    let at = marks[0].span.start;
    let path = printable(&file.path.display().to_string());
    let shown = lines_of(file, marks);
    if shown.len() > MAX_EXCERPT_BYTES {
        let start = &file.text[at as usize..];
        let note = format!("this is too long to show, and starts with {}", printable(&quoted(start)));
        let origin = Origin::path(path).line(file.line(at)).char_column(file.column(at));
        return group.element(origin).element(Level::NOTE.message(note));
    }
    let within = |offset: u32| offset as usize - shown.start;
    let annotations = marks.iter().map(|mark| {
        mark.kind.span(within(mark.span.start)..within(mark.span.end)).label(mark.label.map(printable))
    });
    // The renderer makes only ASCII's control characters harmless. `¿` has two bytes, as the others do, so spans still fit.
    let text = file.text[shown.clone()].replace(|character| matches!(character, '\u{80}'..='\u{9f}'), "¿");
    let snippet = Snippet::source(text).line_start(file.line(shown.start as u32)).path(path);
    group.element(snippet.annotations(annotations))
}
