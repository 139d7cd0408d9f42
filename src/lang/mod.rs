//! The front ends. Each reads a script and reports on it, and none knows what becomes of the IR.

mod aacs;
mod aeav;
mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
mod hlkit;
mod strict;

use std::path::Path;

use aacs_core::ir::Program;

use crate::diagnostic::{Code, Findings};
use crate::source::Sources;

/// How deep blocks and includes may lie in one another. Later passes recurse this far.
const MAX_NESTING: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Language {
    Aacs,
    #[value(alias = "hlk")]
    Hlkit,
    Aeav,
}

impl Language {
    /// The language that a file's extension stands for.
    pub fn of(path: &Path) -> Option<Language> {
        match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "aacs" => Some(Language::Aacs),
            "hlk" => Some(Language::Hlkit),
            "aeav" => Some(Language::Aeav),
            _ => None,
        }
    }
}

/// Whether a file's name says that an author wrote it.
pub(crate) fn is_source_name(path: &Path) -> bool {
    Language::of(path).is_some()
        || path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(aacs::SETTINGS_FILE))
}

/// What is wanted from a front end, besides its findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Check,
    /// Lines and words by speaker.
    Statistics,
    /// The syntax tree, as text.
    Tree,
    Program,
}

pub(crate) enum Product {
    Nothing,
    Text(String),
    Speakers(Vec<Speaker>),
    /// How many there are: the statistics of a language without speech.
    Statements(usize),
    Program(Box<Program>),
}

/// How much someone says.
#[derive(serde::Serialize)]
pub(crate) struct Speaker {
    #[serde(rename = "speaker")]
    pub name: Option<String>,
    pub lines: usize,
    pub words: usize,
}

pub(crate) struct Analysis {
    pub sources: Sources,
    pub findings: Findings,
    /// `None` after an error.
    pub product: Option<Product>,
}

/// Reads a file or folder, as `language` or else as its extension says, or else as AACS.
pub(crate) fn analyse(input: &Path, language: Option<Language>, goal: Goal, allowed: &[Code]) -> Analysis {
    let (mut sources, mut findings) = (Sources::default(), Findings::allowing(allowed));
    let product = match language.or_else(|| Language::of(input)).unwrap_or(Language::Aacs) {
        Language::Aacs => aacs::compile(input, goal, &mut sources, &mut findings),
        Language::Hlkit => files::load(input, None, &mut sources, &mut findings)
            .and_then(|file| hlkit::compile(file, goal, &sources, &mut findings)),
        Language::Aeav => files::load(input, None, &mut sources, &mut findings)
            .and_then(|file| aeav::compile(file, goal, &sources, &mut findings)),
    };
    Analysis { sources, findings, product }
}
