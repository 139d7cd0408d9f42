//! Brings a PO file up to date with a script, and loses nothing that a translator wrote.

use std::path::Path;

use aacs_core::translation::{TextKind, words};
use rustc_hash::{FxHashMap, FxHashSet};

use super::load::read_entries;
use super::po::{self, Entry, FUZZY};
use super::{Message, Source, interface, without_place};
use crate::diagnostic::Findings;
use crate::source::{FileSystem, Sources, Span};

/// Tells gettext's tools and editors to check that each `{name}` is kept.
const BRACE_FLAG: &str = "python-brace-format";
/// A rewording needs this much of: the share of letter pairs in common, and each piece of other evidence.
const LEAST_LIKENESS: f64 = 0.6;
const EVIDENCE: f64 = 0.3;
/// Comparing every new text with every lost one is quadratic, so past this only those of one context are.
const MOST_COMPARISONS: usize = 200_000;
const MOST_REFERENCES: usize = 5;

#[derive(Default)]
pub struct Tally {
    pub translated: usize,
    pub fuzzy: usize,
    pub untranslated: usize,
}

/// The new text of the file at `path`. `None` if the old one has a mistake, whose entry would be lost.
pub fn update(
    file_system: &dyn FileSystem,
    path: &Path,
    (root, messages): (&Path, &[Message]),
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<(String, Tally)> {
    let old = match file_system.exists(path) {
        true => read_entries(file_system, path, sources, findings).filter(|read| read.is_whole)?.entries,
        false => Vec::new(),
    };
    let (headers, old): (Vec<_>, Vec<_>) = old.into_iter().partition(Entry::is_header);
    let names = sources.names(root);
    let blank = |message: &Message| {
        let has_values = message.source == Source::Text(TextKind::Interface)
            && words::placeholders(&message.text).next().is_some();
        let reference =
            |span: &Span| format!("{}:{}", names[span.file.index() as usize], sources.line(*span));
        Entry {
            note: message.note.clone(),
            references: message.spans.iter().take(MOST_REFERENCES).map(reference).collect(),
            flags: Vec::from_iter(has_values.then(|| BRACE_FLAG.to_owned())),
            context: Some(message.context()),
            original: message.text.clone(),
            ..Entry::default()
        }
    };
    let new = messages.iter().chain(&interface::messages()).map(blank).collect();
    let mut entries = merged(old, new);
    let mut tally = Tally::default();
    for entry in entries.iter().filter(|entry| !entry.is_obsolete) {
        *match entry {
            _ if entry.translated.is_empty() => &mut tally.untranslated,
            _ if entry.is_fuzzy() => &mut tally.fuzzy,
            _ => &mut tally.translated,
        } += 1;
    }
    let title = messages
        .first()
        .filter(|first| first.source == Source::Text(TextKind::Title))
        .map_or("game", |first| &first.text);
    entries.insert(0, header(headers.into_iter().next(), title, &path.file_stem()?.to_string_lossy()));
    Some((po::print(&entries), tally))
}

fn header(old: Option<Entry>, title: &str, locale: &str) -> Entry {
    let content_type = "Content-Type: text/plain; charset=UTF-8";
    let Some(mut header) = old else {
        let title = title.replace(char::is_control, " ");
        let translated = format!(
            "Project-Id-Version: {title}\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \nLanguage: {locale}\n\
             MIME-Version: 1.0\n{content_type}\nContent-Transfer-Encoding: 8bit\n"
        );
        let advice = "# Keep each #(variable), {name} and speech code, such as #Red or #[500], as it is.";
        return Entry { comments: vec![advice.to_owned()], translated, ..Entry::default() };
    };
    let mut fields = Vec::from_iter(header.translated.lines());
    match fields.iter().position(|field| field.to_ascii_lowercase().starts_with("content-type:")) {
        Some(index) => fields[index] = content_type,
        None => fields.push(content_type),
    }
    header.translated = fields.join("\n") + "\n";
    header
}

/// For each new entry, the old one that it comes from.
struct Pairs<'a> {
    old: &'a [Entry],
    new: &'a [Entry],
    /// The old entry's index, and whether its translation may no longer fit.
    matches: Vec<Option<(usize, bool)>>,
    is_taken: Vec<bool>,
}

fn merged(old: Vec<Entry>, mut new: Vec<Entry>) -> Vec<Entry> {
    let mut pairs =
        Pairs { old: &old, new: &new, matches: vec![None; new.len()], is_taken: vec![false; old.len()] };
    pairs.by_key(|entry| (entry.context(), &entry.original), |_| true, false);
    let has_work = |entry: &Entry| !entry.translated.is_empty() || !entry.comments.is_empty();
    pairs.by_key(|entry| (without_place(entry.context()), &entry.original), has_work, false);
    pairs.by_key(|entry| ("", &entry.original), has_work, true);
    pairs.by_likeness();
    let Pairs { matches, is_taken, .. } = pairs;
    for (entry, source) in new.iter_mut().zip(matches) {
        let Some((index, is_doubtful)) = source else { continue };
        let old = &old[index];
        entry.flags.retain(|flag| !old.flags.contains(flag));
        entry.flags.splice(0..0, old.flags.iter().cloned());
        (entry.comments, entry.translated) = (old.comments.clone(), old.translated.clone());
        entry.previous = old.previous.clone().filter(|_| old.is_fuzzy());
        if is_doubtful && !old.is_fuzzy() && !old.translated.is_empty() {
            entry.flags.insert(0, FUZZY.to_owned());
            entry.previous = Some(old.original.clone()).filter(|previous| *previous != entry.original);
        }
    }
    // gettext refuses two entries with one key, even if one is obsolete.
    let mut keys =
        FxHashSet::from_iter(new.iter().map(|entry| (entry.context.clone(), entry.original.clone())));
    let lost = old.into_iter().zip(is_taken).filter(|(entry, is_taken)| !is_taken && has_work(entry));
    let lost = lost.filter(|(entry, _)| keys.insert((entry.context.clone(), entry.original.clone())));
    new.extend(lost.map(|(entry, _)| Entry { is_obsolete: true, ..entry }));
    new
}

impl<'a> Pairs<'a> {
    fn join(&mut self, new: usize, old: usize, is_doubtful: bool) {
        (self.matches[new], self.is_taken[old]) = (Some((old, is_doubtful)), true);
    }

    fn by_key(
        &mut self,
        key: fn(&'a Entry) -> (&'a str, &'a String),
        counts: fn(&Entry) -> bool,
        is_doubtful: bool,
    ) {
        let mut left = Vec::from_iter(
            (0..self.old.len()).filter(|&index| !self.is_taken[index] && counts(&self.old[index])),
        );
        // Of several with one key, the first that is translated ends up in the map.
        left.sort_by_key(|&index| (!self.old[index].translated.is_empty(), std::cmp::Reverse(index)));
        let mut by_key = FxHashMap::from_iter(left.into_iter().map(|index| (key(&self.old[index]), index)));
        for (index, entry) in self.new.iter().enumerate() {
            if self.matches[index].is_none()
                && let Some(old) = by_key.remove(&key(entry))
            {
                self.join(index, old, is_doubtful);
            }
        }
    }

    /// Finds what was reworded, by its letters, its context and the line before it.
    fn by_likeness(&mut self) {
        let lost = Vec::from_iter(
            (0..self.old.len())
                .filter(|&index| !self.is_taken[index] && !self.old[index].translated.is_empty()),
        );
        let open = Vec::from_iter((0..self.new.len()).filter(|&index| self.matches[index].is_none()));
        let compares_all = lost.len().saturating_mul(open.len()) <= MOST_COMPARISONS;
        let group = |entry: &'a Entry| if compares_all { "" } else { entry.context() };
        let mut groups = FxHashMap::<&str, Vec<usize>>::default();
        lost.into_iter().for_each(|index| groups.entry(group(&self.old[index])).or_default().push(index));
        let most_each = (MOST_COMPARISONS / open.len().max(1)).max(50);
        let (mut candidates, mut ranks) = (Vec::new(), FxHashMap::<&str, usize>::default());
        for new in open {
            let is_beside = |old: usize, step: isize| match (
                new.checked_add_signed(step),
                old.checked_add_signed(step),
            ) {
                (Some(new), Some(old)) => {
                    self.matches.get(new).copied().flatten().is_some_and(|(source, _)| source == old)
                }
                (new, old) => new == old,
            };
            // Of a long group, only those at about the same place in it.
            let Some(members) = groups.get(group(&self.new[new])) else { continue };
            let rank = ranks.entry(group(&self.new[new])).or_default();
            let first = rank.saturating_sub(most_each / 2).min(members.len().saturating_sub(most_each));
            *rank += 1;
            for &old in members[first..].iter().take(most_each) {
                let (before, after) = (&self.old[old], &self.new[new]);
                let evidence = [before.context == after.context, is_beside(old, -1) || is_beside(old, 1)];
                let letters =
                    strsim::sorensen_dice(&before.original.to_lowercase(), &after.original.to_lowercase());
                let likeness =
                    letters + EVIDENCE * evidence.into_iter().filter(|&holds| holds).count() as f64;
                candidates.extend((likeness >= LEAST_LIKENESS).then_some((likeness, new, old)));
            }
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, new, old) in candidates {
            if self.matches[new].is_none() && !self.is_taken[old] {
                self.join(new, old, true);
            }
        }
    }
}
