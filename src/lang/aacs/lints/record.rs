//! Evidence and profiles whose names nearly match. A name that is never revealed starts in the
//! record, so a typo makes a second item rather than an error.

use std::cell::LazyCell;

use super::context::LintContext;
use super::names::{ChapterSet, NameTable};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::project::{RecordUse, record_mention};
use crate::source::Span;

#[derive(Default)]
struct ItemUses {
    first: Option<Span>,
    is_revealed: bool,
    is_asked_for: bool,
    is_listed: bool,
}

impl ItemUses {
    /// In how many ways the name is used. The one with fewer is taken for the typo.
    fn kinds_of_use(&self) -> usize {
        [self.is_revealed, self.is_asked_for, self.is_listed].into_iter().filter(|&way| way).count()
    }
}

pub fn report(context: &LintContext, findings: &mut Findings) {
    let mut items = NameTable::<ItemUses>::new();
    context.walk_logic(|statement, _| {
        record_mention(statement, context.sources, |mention| {
            let Some(name) = mention.name.text(context.sources) else { return };
            let item = &mut items.entry(name).data;
            item.first.get_or_insert(mention.name.span);
            item.is_revealed |= mention.usage == RecordUse::Reveal;
            item.is_asked_for |= mention.usage == RecordUse::Expect;
        });
    });
    for listed in context.project.chapters.iter().flat_map(|chapter| &chapter.settings.items) {
        let item = items.define(listed.name.as_str().into(), listed.name_span, ChapterSet::ALL);
        item.first.get_or_insert(listed.name_span);
        item.is_listed = true;
    }
    let trusted = LazyCell::new(|| items.dictionary(|item| item.data.is_revealed || item.data.is_listed));
    let all = LazyCell::new(|| items.dictionary(|_| true));
    let mut blamed = Vec::new();
    // Those that are only asked for go first, since they are the likeliest typos.
    let suspects =
        items.all.iter().filter(|item| item.data.kinds_of_use() == 1 && !context.has_finding_for(&item.text));
    let (asked_for, others): (Vec<_>, Vec<_>) = suspects.partition(|item| item.data.is_asked_for);
    for item in asked_for.into_iter().chain(others).filter(|_| items.all.len() > 1) {
        let near_miss = match item.data {
            ItemUses { is_asked_for: true, .. } => {
                trusted.near_miss(&item.text).or_else(|| all.in_another_case(&item.text))
            }
            ItemUses { is_listed: true, .. } => all
                .near_miss(&item.text)
                .filter(|near_miss| items.get(near_miss).is_some_and(|near_miss| !near_miss.data.is_listed)),
            _ => all.in_another_case(&item.text),
        };
        let Some(near_miss) = near_miss.and_then(|near_miss| items.get(near_miss)) else { continue };
        if !findings.has_room_for(Code::SimilarName) || blamed.contains(&&near_miss.text) {
            continue;
        }
        blamed.push(&item.text);
        let message = format!(
            "{} is spelled almost like {}, but is another item of the court record",
            quoted(&item.text),
            quoted(&near_miss.text)
        );
        let [at, other] = [item, near_miss].map(|item| item.data.first.expect("each was met somewhere"));
        findings.push(
            Diagnostic::new(Code::SimilarName, at, message)
                .related(other, "the other spelling")
                .meant(&*near_miss.text, &item.text),
        );
    }
}
