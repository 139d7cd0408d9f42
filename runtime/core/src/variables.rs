//! The values of a running program's variables.

use std::collections::BTreeMap;

use crate::story::{Role, Slot, Story};
use crate::value::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variables {
    /// Indexed by [`Slot`]. Never reallocated, because generated code holds its address.
    pub slots: Vec<Value>,
    /// Variables that the runtime set by a name that the script never spells.
    pub unlisted: BTreeMap<Box<str>, Value>,
    /// Values put aside while a function that may be re-entered uses their slots.
    pub saved: Vec<Value>,
}

impl Variables {
    pub fn new(story: &Story) -> Variables {
        Variables {
            slots: story.variables.iter().map(|variable| Value::from(&variable.initial)).collect(),
            unlisted: BTreeMap::new(),
            saved: Vec::new(),
        }
    }

    pub fn reset(&mut self, story: &Story) {
        for (slot, variable) in self.slots.iter_mut().zip(&story.variables) {
            *slot = Value::from(&variable.initial);
        }
        self.unlisted.clear();
    }

    pub fn save(&mut self, slot: Slot) {
        self.saved.push(self.slots[slot.index()].clone());
    }

    pub fn restore(&mut self, slot: Slot) {
        self.slots[slot.index()] = self.saved.pop().unwrap_or_default();
    }

    /// The author's variables that are not Undefined, sorted by name.
    pub fn defined<'a>(&'a self, story: &'a Story) -> Vec<(&'a str, &'a Value)> {
        let listed =
            story.variables.iter().zip(&self.slots).filter_map(|(variable, value)| match &variable.role {
                Role::Named(name) => Some((&**name, value)),
                _ => None,
            });
        let unlisted = self.unlisted.iter().map(|(name, value)| (&**name, value));
        let mut all: Vec<_> =
            listed.chain(unlisted).filter(|(_, value)| !matches!(value, Value::Undefined)).collect();
        all.sort_unstable_by_key(|(name, _)| *name);
        all
    }
}
