//! The court record.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Held, Turn, View};
use crate::ending::Ending;
use crate::event::{Event, Item, Notice};
use crate::story::{Arg, ItemKind};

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

    /// The items that a `PickEvidence` of this mode offers.
    pub(super) fn record_in_mode(self, mode: Option<i32>) -> &'a [Held] {
        let record = &self.game.record;
        let (evidence, profiles) =
            record.split_at(record.partition_point(|held| held.kind == ItemKind::Evidence));
        match mode {
            Some(1) => evidence,
            Some(2) => profiles,
            _ => record,
        }
    }

    pub(super) fn labels(self, items: &'a [Held]) -> impl Iterator<Item = Cow<'a, str>> {
        items.iter().map(move |held| self.item(held.kind, &held.name).display.into())
    }

    /// The options of a sequence's `Present` prompt.
    pub(super) fn record_or_cancel(self) -> Vec<Cow<'a, str>> {
        self.labels(&self.game.record).chain(["Cancel".into()]).collect()
    }
}

impl Turn<'_> {
    fn held(&self, kind: ItemKind, name: &Arg) -> Held {
        Held { kind, name: Rc::from(self.view().text(name)) }
    }

    fn announce(&mut self, held: &Held, added: bool) -> Result<(), Ending> {
        let view = View { rules: self.rules, game: self.game, variables: self.variables };
        let item = view.item(held.kind, &held.name);
        self.host.show(&Event::Notice(if added { Notice::Added(item) } else { Notice::Removed(item) }))
    }

    pub(super) fn add_item(&mut self, kind: ItemKind, name: &Arg) -> Result<(), Ending> {
        let held = self.held(kind, name);
        let record = &mut self.game.record;
        if record.contains(&held) {
            return Ok(());
        }
        record.insert(record.partition_point(|other| other.kind <= kind), held.clone());
        self.announce(&held, true)
    }

    pub(super) fn remove_item(&mut self, kind: ItemKind, name: &Arg) -> Result<(), Ending> {
        let held = self.held(kind, name);
        let Some(place) = self.game.record.iter().position(|other| *other == held) else { return Ok(()) };
        self.game.record.remove(place);
        self.announce(&held, false)
    }
}
