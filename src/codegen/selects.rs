//! Computes both sides of a short branch, and selects each variable's value.

use std::collections::BTreeMap;

use aacs_core::ir::{Block, BlockId, Exit, Function, Types};

use super::locations::{Cached, Snapshot};
use super::scalar::Scalar;
use super::translator::Translator;

impl Translator<'_> {
    pub fn select(&mut self, function: &Function, head: &Block, join: BlockId) {
        let Exit::Branch { condition, then, otherwise } = head.exit else {
            unreachable!("only a branch selects")
        };
        let [first, second] = self.truth(condition, head.facts.exit_types);
        let test = self.both(first, second);
        let was_speculating = std::mem::replace(&mut self.locations.speculating, true);
        let sides = [then, otherwise].map(|side| self.speculate(function, side, join));
        self.locations.speculating = was_speculating;

        let mut written: BTreeMap<_, Types> = BTreeMap::new();
        for (&slot, cached) in sides.iter().flatten().filter(|(slot, _)| !self.program.is_temporary(**slot)) {
            if let Some(over) = cached.dirty_over {
                *written.entry(slot).or_insert(Types::NONE) |= over;
            }
        }
        for (slot, over) in written {
            // A side may know a variable's types better than they are known here.
            let old = self.locations.cached.get(&slot).map_or(over, |cached| cached.value.types);
            let [a, b] = [&sides[0], &sides[1]].map(|side| match side.get(&slot) {
                Some(&Cached { value, dirty_over: Some(_) }) => value,
                _ => self.read(slot, old),
            });
            let tag = self.choose(test, a.tag, b.tag);
            let payload = match (a.types.may_be(Types::NUMBER), b.types.may_be(Types::NUMBER)) {
                (true, true) => self.choose(test, a.payload, b.payload),
                (true, false) => a.payload,
                (false, _) => b.payload,
            };
            self.write(slot, Scalar::new(a.types | b.types, tag, payload), old);
        }
    }

    fn speculate(&mut self, function: &Function, side: BlockId, join: BlockId) -> Snapshot {
        let before = self.locations.snapshot();
        if side != join {
            let block = &function.blocks[side.index()];
            self.insts(block, 0..block.insts.len());
            if block.facts.select_until.is_some() {
                self.select(function, block, join);
            }
        }
        self.locations.roll_back(before)
    }
}
