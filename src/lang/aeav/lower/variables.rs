//! What a name stands for. A variable that may be read before it is set starts as its own name,
//! so that reading never needs a check.

use aacs_core::ir::{Literal, Slot};
use rustc_hash::FxHashSet;

use super::Lowering;

/// The variables that have been set on every path to the statement being emitted.
#[derive(Default)]
pub struct DefinitelyAssigned {
    in_order: Vec<Slot>,
    all: FxHashSet<Slot>,
}

impl DefinitelyAssigned {
    pub fn mark(&self) -> usize {
        self.in_order.len()
    }

    /// Forgets those that were set since the mark.
    pub fn rewind(&mut self, mark: usize) {
        for slot in self.in_order.drain(mark..) {
            self.all.remove(&slot);
        }
    }
}

impl Lowering<'_> {
    fn parameter(&self, name: &str) -> Option<Slot> {
        let position = self.outline.functions[self.current].parameters.get(name)?;
        Some(self.declared[self.current].parameters[*position])
    }

    /// A variable to be written.
    pub(super) fn destination(&mut self, name: &str) -> Slot {
        self.parameter(name).unwrap_or_else(|| self.out.program.variable(name))
    }

    pub(super) fn note_assigned(&mut self, name: &str) {
        let slot = self.destination(name);
        if self.assigned.all.insert(slot) {
            self.assigned.in_order.push(slot);
        }
    }

    /// A variable to be read, which is a constant if nothing sets it.
    pub(super) fn read(&mut self, name: &str) -> Slot {
        if let Some(parameter) = self.parameter(name) {
            return parameter;
        }
        if !self.changed.contains(name) {
            return self.out.text(name);
        }
        let slot = self.out.program.variable(name);
        if !self.assigned.all.contains(&slot) {
            self.out.set_initial_value(slot, Literal::Text(name.into()));
        }
        slot
    }
}
