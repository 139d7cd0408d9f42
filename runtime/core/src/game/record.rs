//! The court record.

use std::rc::Rc;

use super::{Held, Outcome, Step, Turn, View};
use crate::event::{Event, Item, Notice};
use crate::instructions::TextArg;
use crate::prompt::{Command, PromptOption};
use crate::story::ItemKind;

impl<'a> View<'a> {
    pub(super) fn item(self, kind: ItemKind, name: &'a str) -> Item<'a> {
        let entry = self.rules.catalog_entry(self.game.chapter, kind, name);
        Item {
            kind,
            name,
            display: entry.and_then(|entry| entry.display.as_deref()).unwrap_or(name),
            description: entry.and_then(|entry| entry.description.as_deref()),
        }
    }

    /// With no kind, the whole record.
    pub(super) fn items_of_kind(self, kind: Option<ItemKind>) -> &'a [Held] {
        let record = &self.game.record;
        let (evidence, profiles) =
            record.split_at(record.partition_point(|held| held.kind == ItemKind::Evidence));
        match kind {
            Some(ItemKind::Evidence) => evidence,
            Some(ItemKind::Profile) => profiles,
            None => record,
        }
    }

    pub(super) fn item_options(self, items: &'a [Held]) -> impl Iterator<Item = PromptOption<'a>> {
        items.iter().map(move |held| PromptOption::Item(self.item(held.kind, &held.name)))
    }

    /// The options of a sequence's `Present` prompt.
    pub(super) fn record_or_cancel(self) -> Vec<PromptOption<'a>> {
        self.item_options(&self.game.record).chain([Command::Cancel.into()]).collect()
    }
}

impl Turn<'_> {
    fn held(&self, kind: ItemKind, name: TextArg<'_>) -> Held {
        Held { kind, name: Rc::from(name.read(&self.variables.slots)) }
    }

    fn announce(&mut self, held: &Held, added: bool) -> Outcome {
        let view = View { rules: self.rules, game: self.game, variables: self.variables };
        let item = view.item(held.kind, &held.name);
        self.host.show(&Event::Notice(if added { Notice::Added(item) } else { Notice::Removed(item) }))?;
        Ok(Step::Done)
    }

    pub(super) fn add_item(&mut self, kind: ItemKind, name: TextArg<'_>) -> Outcome {
        let held = self.held(kind, name);
        let record = &mut self.game.record;
        if record.contains(&held) {
            return Ok(Step::Done);
        }
        record.insert(record.partition_point(|other| other.kind <= kind), held.clone());
        self.announce(&held, true)
    }

    pub(super) fn remove_item(&mut self, kind: ItemKind, name: TextArg<'_>) -> Outcome {
        let held = self.held(kind, name);
        let Some(place) = self.game.record.iter().position(|other| *other == held) else {
            return Ok(Step::Done);
        };
        self.game.record.remove(place);
        self.announce(&held, false)
    }
}
