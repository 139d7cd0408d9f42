//! Reads a case's PO files, and matches their entries to its text.

use std::path::{Path, PathBuf};

use aacs_core::ids::ActionId;
use aacs_core::translation::{Text, Translation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{MalformedCode, check};
use super::po::{self, Entry};
use super::{FOLDER, Message, Source, interface, is_locale, without_place};
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::lang::files;
use crate::source::{FileId, FileSystem, Sources, Span, paths};

/// Each language of the case at `root`, and its file.
pub fn locales(file_system: &dyn FileSystem, root: &Path, findings: &mut Findings) -> Vec<(String, PathBuf)> {
    let entries = paths::find(file_system, root, FOLDER)
        .map_or(Vec::new(), |folder| paths::entries(file_system, &folder));
    let mut found = Vec::new();
    for path in entries {
        let name = paths::name_of(&path).into_owned();
        let Some((stem, extension)) = name.split_once('.').filter(|(stem, _)| !stem.is_empty()) else {
            continue;
        };
        match &*extension.to_ascii_lowercase() {
            "po" if is_locale(stem) => found.push((stem.to_owned(), path)),
            "po" | "po.txt" | "po.po" => {
                let message =
                    format!("`{}` is ignored, because it is not named after a language", path.display());
                let help = "call it by the language's code and `.po`, such as `fr.po` or `pt_BR.po`";
                findings.push(Diagnostic::about_file(Code::IgnoredFile, &path, message).help(help));
            }
            _ => {}
        }
    }
    found
}

pub(super) struct Entries {
    pub file: FileId,
    pub entries: Vec<Entry>,
    /// Whether none was left out for a mistake.
    pub is_whole: bool,
}

pub(super) fn read_entries(
    file_system: &dyn FileSystem,
    path: &Path,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<Entries> {
    let file = files::load(file_system, path, None, sources, findings)?;
    let (entries, mistakes) = po::parse(&sources.file(file).text);
    for mistake in &mistakes {
        let span = Span::new(file, mistake.line.start, mistake.line.end);
        let message = "this entry of the translation is not well-formed, so it is left out";
        findings.push(Diagnostic::new(Code::Translation, span, message).help(mistake.problem));
    }
    Some(Entries { file, entries, is_whole: mistakes.is_empty() })
}

/// One language's text, before the script's speech has become actions.
pub struct Catalog {
    locale: String,
    texts: Vec<Text>,
    speech: FxHashMap<Span, Box<str>>,
}

impl Catalog {
    pub fn load(
        file_system: &dyn FileSystem,
        (locale, path): &(String, PathBuf),
        messages: &[Message],
        malformed_code: MalformedCode,
        sources: &mut Sources,
        findings: &mut Findings,
    ) -> Option<Catalog> {
        let Entries { file, entries, .. } = read_entries(file_system, path, sources, findings)?;
        let current = || entries.iter().rev().filter(|entry| !entry.is_obsolete);
        let is_usable = |entry: &&Entry| !entry.translated.is_empty() && !entry.is_fuzzy();
        let exact = FxHashMap::from_iter(current().map(|entry| ((entry.context(), &*entry.original), entry)));
        let interface = interface::messages();
        let keys = FxHashSet::from_iter(messages.iter().map(|message| (message.context(), &*message.text)));
        // For speech that has moved since the file was last updated. Entries that fit no other come last, and so win.
        let (used, spare): (Vec<_>, Vec<_>) = current()
            .filter(is_usable)
            .partition(|entry| keys.contains(&(entry.context().to_owned(), &*entry.original)));
        let moved = FxHashMap::from_iter(
            used.into_iter()
                .chain(spare)
                .map(|entry| ((without_place(entry.context()), &*entry.original), entry)),
        );
        let mut catalog = Catalog { locale: locale.clone(), texts: Vec::new(), speech: FxHashMap::default() };
        for message in messages.iter().chain(&interface) {
            let (context, text) = (message.context(), &*message.text);
            let found = exact.get(&(&*context, text)).or_else(|| moved.get(&(without_place(&context), text)));
            let Some(entry) = found.or_else(|| moved.get(&("", text))).copied().filter(is_usable) else {
                continue;
            };
            let place = Span::new(file, entry.place.start, entry.place.end);
            if let Some((finding, can_be_shown)) = check(message, &entry.translated, place, malformed_code) {
                findings.push(finding);
                if !can_be_shown {
                    continue;
                }
            }
            let translated = Box::<str>::from(&*entry.translated);
            match message.source {
                Source::Speech { .. } => {
                    catalog.speech.extend(message.spans.iter().map(|span| (*span, translated.clone())))
                }
                Source::Text(kind) => catalog.texts.push(Text { kind, original: text.into(), translated }),
            }
        }
        catalog.texts.sort_unstable();
        Some(catalog)
    }

    /// `speech` is each action that speaks, in order, with its instruction.
    pub fn into_translation(self, speech: &[(ActionId, Span)]) -> Translation {
        let speech =
            speech.iter().filter_map(|(action, span)| Some((*action, self.speech.get(span)?.clone())));
        Translation { speech: speech.collect(), locale: self.locale, texts: self.texts }
    }
}
