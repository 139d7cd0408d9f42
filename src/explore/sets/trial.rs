//! The facts of one state as a run reads and writes them.
//!
//! A run learns of its state only through tests, which are noted. So every state that gives those
//! tests the same outcomes would have run the same way, and made the same writes.

use std::collections::BTreeMap;

use aacs_core::game::Mark;
use aacs_core::ir::Slot;
use aacs_core::story::{Arg, ItemKind};
use aacs_core::value::Value;
use aacs_core::variables::Variables;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Fact, Facts, Meaning, mark_of, type_code};
use super::order::{FactId, Order};
use super::zdd::{Code, Literal, State};
use crate::explore::context::Context;

/// Passed if no more than `most` of the literals hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Test {
    pub literals: Vec<Literal>,
    pub most: u8,
}

/// Where the next new fact goes in the order. A diagram is small if what is set together is side by side,
/// and follows what made it possible.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    after: Option<FactId>,
    /// Whether this answer has placed a fact already, which the rest must then follow.
    is_fixed: bool,
}

impl Anchor {
    pub fn for_next_answer(self) -> Anchor {
        Anchor { is_fixed: false, ..self }
    }
}

/// What a run has found out and done so far.
#[derive(Default)]
pub struct Notes {
    state: FxHashMap<FactId, Code>,
    /// The codes that a test has given away, or that were written since.
    known: FxHashMap<FactId, Code>,
    /// The variables whose slots hold their values.
    loaded: FxHashSet<Slot>,
    pub tests: Vec<(Test, bool)>,
    pub writes: BTreeMap<FactId, Code>,
    pub anchor: Anchor,
}

impl Notes {
    pub fn new(state: State, anchor: Anchor) -> Notes {
        Notes { state: state.into_iter().collect(), anchor, ..Notes::default() }
    }
}

pub struct Trial<'r, 'w> {
    pub context: &'w Context<'w>,
    pub facts: &'r mut Facts<'w>,
    order: &'r mut Order,
    pub variables: &'r mut Variables,
    pub notes: Notes,
}

impl<'r, 'w> Trial<'r, 'w> {
    pub fn new(
        context: &'w Context<'w>,
        facts: &'r mut Facts<'w>,
        order: &'r mut Order,
        variables: &'r mut Variables,
        notes: Notes,
    ) -> Trial<'r, 'w> {
        Trial { context, facts, order, variables, notes }
    }

    fn before(&self, fact: FactId) -> Code {
        self.notes.state.get(&fact).copied().unwrap_or(0)
    }

    pub fn read_id(&mut self, fact: FactId) -> Code {
        if let Some(&code) = self.notes.known.get(&fact) {
            return code;
        }
        let code = self.before(fact);
        self.notes.tests.push((Test { literals: vec![Literal::equal(fact, code).negated()], most: 0 }, true));
        self.notes.known.insert(fact, code);
        if code != 0 && !self.notes.anchor.is_fixed && self.facts.may_enable(fact) {
            self.notes.anchor.after = Some(fact);
        }
        code
    }

    /// What is not told apart reads as 0.
    pub fn read(&mut self, fact: Fact) -> Code {
        self.facts.id(fact).map_or(0, |fact| self.read_id(fact))
    }

    /// Whether no more than `most` of the literals hold. It takes one test, however many they are.
    pub fn at_most(&mut self, most: usize, literals: impl IntoIterator<Item = Literal>) -> bool {
        let (known, literals): (Vec<_>, Vec<_>) =
            literals.into_iter().partition(|literal| self.notes.known.contains_key(&literal.fact));
        let held = known.iter().filter(|literal| literal.holds(self.notes.known[&literal.fact])).count();
        let Some(most) = most.checked_sub(held) else { return false };
        let is_passed =
            literals.iter().filter(|literal| literal.holds(self.before(literal.fact))).count() <= most;
        if literals.len() > most {
            self.notes.tests.push((Test { literals, most: most as u8 }, is_passed));
        }
        is_passed
    }

    /// Whether all the flags are set. One that is not told apart never is.
    pub fn are_all_set(&mut self, flags: impl IntoIterator<Item = Fact>) -> bool {
        let ids: Option<Vec<_>> = flags.into_iter().map(|fact| self.facts.id(fact)).collect();
        ids.is_some_and(|ids| self.at_most(0, ids.into_iter().map(|fact| Literal::equal(fact, 0))))
    }

    pub fn write_id(&mut self, fact: FactId, code: Code) {
        if self.notes.known.insert(fact, code) == Some(code) {
            return;
        }
        self.notes.writes.insert(fact, code);
        if code == 0 || self.order.has(fact) {
            return;
        }
        if self.facts.is_counter(fact) {
            // Sorting states by a fact's many values is cheap only at the root.
            self.order.lead_with(fact);
        } else {
            self.order.insert(fact, self.notes.anchor.after);
            self.notes.anchor = Anchor { after: Some(fact), is_fixed: true };
        }
    }

    pub fn write(&mut self, fact: Fact, code: Code) {
        if let Some(fact) = self.facts.id(fact) {
            self.write_id(fact, code);
        }
    }

    /// An item that is held when it stops being live stays in the record, as a spare one.
    pub fn note_spare(&mut self, kind: ItemKind, items: &[FactId], live: &FixedBitSet) {
        let Some(spare) = self.facts.id(Fact::Spare(kind)).filter(|&spare| self.facts.is_live(spare, live))
        else {
            return;
        };
        let dying = items.iter().filter(|&&item| !self.facts.is_live(item, live));
        let dying = Vec::from_iter(dying.map(|&item| Literal::equal(item, 1)));
        if !dying.is_empty() && self.read_id(spare) == 0 && !self.at_most(0, dying) {
            self.write_id(spare, 1);
        }
    }

    pub fn read_mark(&mut self, mark: Mark) -> Option<bool> {
        mark_of(self.read(Fact::Mark(mark)))
    }

    fn initial(&self, slot: Slot) -> Value {
        Value::from(&self.context.story.variables[slot.index()].initial)
    }

    /// Whether loading a slot would take a test.
    pub fn is_unknown(&mut self, slot: Slot) -> bool {
        self.context.is_mutable(slot)
            && !self.notes.loaded.contains(&slot)
            && self.facts.id(Fact::Variable(slot)).is_some()
    }

    pub fn is_loaded(&self, slot: Slot) -> bool {
        self.notes.loaded.contains(&slot)
    }

    /// Puts a variable's value in its slot.
    pub fn load(&mut self, slot: Slot) {
        if !self.context.is_mutable(slot) || !self.notes.loaded.insert(slot) {
            return;
        }
        let is_changed = self.facts.id(Fact::Changed(slot)).is_none_or(|fact| self.read_id(fact) == 1);
        let value = self.facts.id(Fact::Variable(slot)).filter(|_| is_changed).and_then(|fact| {
            let code = self.read_id(fact);
            if let Some(Meaning::Value(value)) = self.facts.meaning(fact, code) {
                Some(value.clone())
            } else {
                None
            }
        });
        self.variables.slots[slot.index()] = value.unwrap_or_else(|| self.initial(slot));
    }

    pub fn load_args<'a>(&mut self, args: impl IntoIterator<Item = &'a Arg>) {
        for arg in args {
            if let Arg::Variable(slot) = arg {
                self.load(*slot);
            }
        }
    }

    /// Notes that a slot has been given a value. It becomes a fact only in [`Trial::store`].
    pub fn assigned(&mut self, slot: Slot) {
        self.notes.loaded.insert(slot);
    }

    /// Writes the facts of a variable from its slot.
    pub fn store(&mut self, slot: Slot) {
        let value = self.variables.slots[slot.index()].clone();
        self.write(Fact::TypeOf(slot), type_code(&value));
        let Some(fact) = self.facts.id(Fact::Variable(slot)) else { return };
        let changed = self.facts.id(Fact::Changed(slot));
        let is_changed = changed.is_none() || value != self.initial(slot);
        changed.into_iter().for_each(|changed| self.write_id(changed, is_changed.into()));
        let code = if is_changed { self.facts.code(fact, Meaning::Value(value)) } else { 0 };
        self.write_id(fact, code);
    }

    /// Whether all the variables are true, by one test.
    pub fn are_all_true(&mut self, slots: &[Slot]) -> bool {
        let mut literals = Vec::new();
        for &slot in slots {
            if !self.is_unknown(slot) {
                self.load(slot);
                if self.variables.slots[slot.index()] != Value::True {
                    return false;
                }
            } else if let Some(fact) = self.facts.id(Fact::Variable(slot)) {
                literals
                    .push(Literal::equal(fact, self.facts.code(fact, Meaning::Value(Value::True))).negated());
                literals.extend(self.facts.id(Fact::Changed(slot)).map(|changed| Literal::equal(changed, 0)));
            }
        }
        literals.sort_unstable_by_key(|literal| literal.fact);
        literals.dedup();
        self.at_most(0, literals)
    }
}
