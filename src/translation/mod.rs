//! Translations as gettext's PO files: `po` reads and writes them, `merge` brings one up to date with a
//! script, and `load` checks one and puts it in a game. A front end describes its text as [`Message`]s.

mod check;
mod interface;
mod load;
mod merge;
mod po;

use std::path::{Path, PathBuf};

use aacs_core::translation::TextKind;

use crate::source::{FileSystem, Span, paths};
pub use load::{Catalog, locales};
pub use merge::{Tally, update};

pub const FOLDER: &str = "Translations";
/// Stands between the speaker and the place, in the context of speech.
const IN: &str = ", in ";

/// Some text that a player may see.
pub struct Message {
    pub source: Source,
    pub text: String,
    /// A remark for the translator.
    pub note: Option<String>,
    /// Where it is written. For speech, these are whole instructions.
    pub spans: Vec<Span>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source {
    /// Who says it, and in which frame or sequence.
    Speech {
        speaker: String,
        place: String,
    },
    Text(TextKind),
}

impl Message {
    /// Its `msgctxt`. Translators' files hold these, so they must not change.
    fn context(&self) -> String {
        let context = match &self.source {
            Source::Speech { speaker, place } => {
                return format!("{speaker}{IN}{place}").replace(char::is_control, " ");
            }
            Source::Text(TextKind::Speaker) => "speaker",
            Source::Text(TextKind::Label) => "option",
            Source::Text(TextKind::Record) => "court record",
            Source::Text(TextKind::Place) => "place",
            Source::Text(TextKind::Popup) => "popup",
            Source::Text(TextKind::Title) => "title",
            Source::Text(TextKind::Value) => "variable",
            Source::Text(TextKind::Interface) => "interface",
        };
        context.to_owned()
    }
}

/// What is left of a context when speech moves to another frame.
fn without_place(context: &str) -> &str {
    context.split_once(IN).map_or(context, |(speaker, _)| speaker)
}

/// Whether it has the form of `fr`, `pt_BR`, `zh-Hant` or `sr@latin`.
pub fn is_locale(name: &str) -> bool {
    let mut parts = name.split(['_', '-', '@']);
    let is_part =
        |part: &str| (2..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    parts.next().is_some_and(|language| {
        (2..=3).contains(&language.len()) && language.bytes().all(|byte| byte.is_ascii_alphabetic())
    }) && parts.all(is_part)
}

/// The file for a language in the case at `root`. It need not exist.
pub fn path_of(file_system: &dyn FileSystem, root: &Path, locale: &str) -> PathBuf {
    let folder = paths::find(file_system, root, FOLDER).unwrap_or_else(|| root.join(FOLDER));
    let name = format!("{locale}.po");
    let spellings = [name.clone(), name.replace('-', "_"), name.replace('_', "-")];
    spellings
        .iter()
        .find_map(|name| paths::find(file_system, &folder, name))
        .unwrap_or_else(|| folder.join(name))
}
