//! Evidence and profiles whose names nearly match. A name that is never revealed starts in the
//! record, so a typo makes a second item rather than an error.

use std::cell::LazyCell;

use super::Script;
use super::names::{Chapters, Names};
use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::project::{RecordUse, record_mention};
use crate::source::Span;

#[derive(Default)]
struct Item {
    first: Option<Span>,
    is_revealed: bool,
    is_asked_for: bool,
    is_listed: bool,
}

impl Item {
    /// In how many ways the name is used. The one with fewer is taken for the typo.
    fn standing(&self) -> usize {
        [self.is_revealed, self.is_asked_for, self.is_listed].into_iter().filter(|&way| way).count()
    }
}

pub fn report(script: &Script, findings: &mut Findings) {
    let mut items = Names::<Item>::new();
    script.walk_logic(|statement, _| {
        record_mention(statement, script.sources, |mention| {
            let Some(name) = mention.name.text(script.sources) else { return };
            let item = &mut items.entry(name).facts;
            item.first.get_or_insert(mention.name.span);
            item.is_revealed |= mention.usage == RecordUse::Reveal;
            item.is_asked_for |= mention.usage == RecordUse::Expect;
        });
    });
    for listed in script.project.chapters.iter().flat_map(|chapter| &chapter.settings.items) {
        let item = items.supply(listed.name.as_str().into(), listed.name_span, Chapters::ALL);
        item.first.get_or_insert(listed.name_span);
        item.is_listed = true;
    }
    let trusted = LazyCell::new(|| items.dictionary(|item| item.facts.is_revealed || item.facts.is_listed));
    let all = LazyCell::new(|| items.dictionary(|_| true));
    let mut blamed = Vec::new();
    // Those that are only asked for go first, since they are the likeliest typos.
    let suspects =
        items.all.iter().filter(|item| item.facts.standing() == 1 && !script.excuses.covers(&item.text));
    let (asked_for, others): (Vec<_>, Vec<_>) = suspects.partition(|item| item.facts.is_asked_for);
    for item in asked_for.into_iter().chain(others).filter(|_| items.all.len() > 1) {
        let twin = match item.facts {
            Item { is_asked_for: true, .. } => {
                trusted.twin(&item.text).or_else(|| all.in_another_case(&item.text))
            }
            Item { is_listed: true, .. } => {
                all.twin(&item.text).filter(|twin| items.get(twin).is_some_and(|twin| !twin.facts.is_listed))
            }
            _ => all.in_another_case(&item.text),
        };
        let Some(twin) = twin.and_then(|twin| items.get(twin)) else { continue };
        if !findings.has_room_for(Code::SimilarName) || blamed.contains(&&twin.text) {
            continue;
        }
        blamed.push(&item.text);
        let message = format!(
            "{} is spelled almost like {}, but is another item of the court record",
            quoted(&item.text),
            quoted(&twin.text)
        );
        let [at, other] = [item, twin].map(|item| item.facts.first.expect("each was met somewhere"));
        findings.push(
            Diagnostic::new(Code::SimilarName, at, message)
                .related(other, "the other spelling")
                .help(did_you_mean(&twin.text)),
        );
    }
}
