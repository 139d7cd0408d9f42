//! The front ends. Each reads a script and reports on it, and none knows what becomes of the IR.

mod aacs;
mod aeav;
pub(crate) mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
mod goal;
mod hlkit;
mod space;
mod strict;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::diagnostic::{Code, Findings};
use crate::source::{FileSystem, Sources};
pub(crate) use aacs::{editor, format_file, format_text};
pub(crate) use goal::{Goal, Product, Speaker};

/// How deep blocks and includes may nest. Later passes recurse this far.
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

/// Whether a path has the name of a script or of `case.toml`.
pub(crate) fn is_source_name(path: &Path) -> bool {
    Language::of(path).is_some()
        || path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(aacs::SETTINGS_FILE))
}

pub(crate) struct Analysis {
    pub sources: Sources,
    pub findings: Findings,
    /// `None` after an error.
    pub product: Option<Product>,
}

impl Default for Analysis {
    fn default() -> Analysis {
        Analysis { sources: Sources::default(), findings: Findings::allowing(&[]), product: None }
    }
}

/// Reads a file or folder, as `language` or else as its extension says, or else as AACS.
pub(crate) fn analyse(
    file_system: &dyn FileSystem,
    input: &Path,
    language: Option<Language>,
    goal: Goal,
    allowed: &[Code],
) -> Analysis {
    let (mut sources, mut findings) = (Sources::default(), Findings::allowing(allowed));
    let product = match language.or_else(|| Language::of(input)).unwrap_or(Language::Aacs) {
        Language::Aacs => aacs::compile(file_system, input, goal, &mut sources, &mut findings),
        Language::Hlkit => files::load(file_system, input, None, &mut sources, &mut findings)
            .and_then(|file| hlkit::compile(file, goal, &sources, &mut findings)),
        Language::Aeav => files::load(file_system, input, None, &mut sources, &mut findings)
            .and_then(|file| aeav::compile(file, goal, &sources, &mut findings)),
    };
    Analysis { sources, findings, product }
}
