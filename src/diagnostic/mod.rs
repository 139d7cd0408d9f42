//! What the compiler has to say about a script: one type, rendered for people or as JSON.

pub(crate) mod characters;
mod codes;
mod render;
pub(crate) mod suggest;
mod text;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::source::{Sources, Span};
pub(crate) use aacs_core::wording::counted;
pub use codes::{Code, Severity};
pub(crate) use text::{printable, quoted, shortened};

/// The most findings that one run shows.
pub(crate) const MAX_SHOWN: usize = 200;

/// What a diagnostic points at.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Subject {
    /// A file as a whole.
    File(PathBuf),
    Span(Span),
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    code: Code,
    /// Says what is wrong and what follows from it, even without the source beside it.
    message: String,
    subject: Subject,
    notes: Box<Notes>,
}

#[derive(Clone, Debug, Default)]
struct Notes {
    label: Option<String>,
    related: Vec<(Span, String)>,
    help: Option<String>,
    fix: Option<Fix>,
}

/// The help as a change that an editor can make.
#[derive(Clone, Debug)]
pub(crate) enum Fix {
    Replace(Span, String),
    /// Within the marked place, the first text in place of the second.
    Respell(String, String),
}

impl Fix {
    pub(crate) fn respell(meant: &str, written: &str) -> Fix {
        Fix::Respell(meant.to_owned(), written.to_owned())
    }
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, message: message.into(), subject: Subject::Span(span), notes: Box::default() }
    }

    pub(crate) fn about_file(code: Code, path: &Path, message: String) -> Diagnostic {
        Diagnostic { code, message, subject: Subject::File(path.to_owned()), notes: Box::default() }
    }

    pub(crate) fn at(self, span: Span) -> Diagnostic {
        Diagnostic { subject: Subject::Span(span), ..self }
    }

    /// A few words under the marked place.
    pub(crate) fn label(mut self, label: impl Into<String>) -> Diagnostic {
        self.notes.label = Some(label.into());
        self
    }

    /// Marks another place.
    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.notes.related.push((span, label.into()));
        self
    }

    /// The likely fix.
    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        self.help_if(Some(help.into()))
    }

    pub(crate) fn help_if(mut self, help: Option<String>) -> Diagnostic {
        self.notes.help = help.or(self.notes.help);
        self
    }

    pub(crate) fn fix(mut self, fix: impl Into<Option<Fix>>) -> Diagnostic {
        self.notes.fix = fix.into();
        self
    }

    /// Asks "did you mean", in place of any other help.
    pub(crate) fn meant<'a>(self, meant: impl Into<Option<&'a str>>, written: &str) -> Diagnostic {
        let Some(meant) = meant.into() else { return self };
        self.help(suggest::did_you_mean(meant)).fix(Fix::respell(meant, written))
    }

    pub(crate) fn code(&self) -> Code {
        self.code
    }

    pub(crate) fn span(&self) -> Option<Span> {
        if let Subject::Span(span) = self.subject { Some(span) } else { None }
    }

    pub(crate) fn path<'a>(&'a self, sources: &'a Sources) -> &'a Path {
        match &self.subject {
            Subject::File(path) => path,
            Subject::Span(span) => &sources.file(span.file).path,
        }
    }

    pub(crate) fn related_places(&self) -> &[(Span, String)] {
        &self.notes.related
    }

    pub(crate) fn message_with_help(&self) -> String {
        let help = self.notes.help.as_ref().map(|help| format!("\nhelp: {}", printable(help)));
        printable(&self.message) + &help.unwrap_or_default()
    }

    /// What its fix replaces, and with what.
    pub(crate) fn edit(&self, sources: &Sources) -> Option<(Span, &str)> {
        match self.notes.fix.as_ref()? {
            Fix::Replace(span, text) => Some((*span, text)),
            Fix::Respell(meant, written) => {
                let start = sources.text(self.span()?).find(written)?;
                Some((self.span()?.part(start..start + written.len()), meant))
            }
        }
    }
}

/// Gathers diagnostics. Past [`MAX_SHOWN`] of one code it only counts them.
pub struct Findings {
    kept: Vec<Diagnostic>,
    reported: FxHashSet<(Code, Subject)>,
    counts: Vec<usize>,
    allowed: Vec<Code>,
}

impl Findings {
    /// Findings with an `allowed` code are dropped, unless they are errors.
    pub(crate) fn allowing(allowed: &[Code]) -> Findings {
        let allowed = allowed.iter().copied().filter(|code| code.severity() != Severity::Error).collect();
        Findings {
            kept: Vec::new(),
            reported: FxHashSet::default(),
            counts: vec![0; Code::ALL.len()],
            allowed,
        }
    }

    /// Keeps one finding of a code for a place, however often a file is included.
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let code = diagnostic.code;
        if self.allowed.contains(&code) {
            return;
        }
        if self.counts[code as usize] < MAX_SHOWN {
            if !self.reported.insert((code, diagnostic.subject.clone())) {
                return;
            }
            self.kept.push(diagnostic);
        }
        self.counts[code as usize] += 1;
    }

    /// As [`Findings::push`], but builds the finding only if it could be shown.
    pub(crate) fn push_with(&mut self, code: Code, diagnostic: impl FnOnce() -> Diagnostic) {
        if self.has_room_for(code) {
            self.push(diagnostic());
        } else {
            self.count_unshown(code);
        }
    }

    /// Counts a finding that is not worth building.
    pub(crate) fn count_unshown(&mut self, code: Code) {
        self.counts[code as usize] += usize::from(!self.allowed.contains(&code));
    }

    /// Whether a finding with this code could still be shown, and so is worth a search for its fix.
    pub(crate) fn has_room_for(&self, code: Code) -> bool {
        self.counts[code as usize] < MAX_SHOWN && !self.allowed.contains(&code)
    }

    pub fn count(&self, severity: Severity) -> usize {
        let codes = Code::ALL.iter().filter(|code| code.severity() == severity);
        codes.map(|&code| self.counts[code as usize]).sum()
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    /// The findings to show, in source order. If there are too many, the most severe are chosen.
    pub fn shown(&self) -> Vec<&Diagnostic> {
        let mut shown: Vec<_> = self.kept.iter().collect();
        shown.sort_by_key(|finding| (finding.code.severity(), &finding.subject));
        shown.truncate(MAX_SHOWN);
        shown.sort_by_key(|finding| &finding.subject);
        shown
    }
}
