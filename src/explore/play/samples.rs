//! Numbers worth trying where there are too many to try them all.

use std::collections::VecDeque;

use aacs_core::ir::{Program, Slot};
use aacs_core::random::Random;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_CONSTANTS: usize = 12;

#[derive(Default)]
pub struct Samples(FxHashMap<Slot, Vec<i32>>);

impl Samples {
    /// Distinct numbers from `low` to `high`: the ends, those around the constants that the variable
    /// meets, and `random` others from a fixed seed.
    pub fn of(
        &mut self,
        program: &Program,
        slot: Option<Slot>,
        [low, high]: [i64; 2],
        random: usize,
    ) -> Vec<i64> {
        let constants = slot.map(|slot| &*self.0.entry(slot).or_insert_with(|| constants_met(program, slot)));
        let near = constants
            .into_iter()
            .flatten()
            .flat_map(|&constant| [0, -1, 1].map(|by| i64::from(constant) + by));
        let mut dice = Random(1);
        let others = (0..random).map(|_| low + (dice.draw() % (high.abs_diff(low) + 1)) as i64);
        let mut seen = FxHashSet::default();
        let all = [low, high].into_iter().chain(near).chain(others);
        all.filter(|&number| (low..=high).contains(&number) && seen.insert(number)).collect()
    }
}

/// The constants that a variable's value is combined with, the more directly the sooner.
fn constants_met(program: &Program, slot: Slot) -> Vec<i32> {
    let mut constants = Vec::new();
    let mut pending = VecDeque::from([slot]);
    let mut seen = FxHashSet::from_iter([slot]);
    while let Some(slot) = pending.pop_front().filter(|_| constants.len() < MAX_CONSTANTS) {
        for block in program.functions.iter().flat_map(|function| &function.blocks) {
            let mut temporary = None;
            for inst in &block.insts {
                let is_read = inst.operands().any(|operand| operand == slot || Some(operand) == temporary);
                temporary = inst.target().filter(|&target| is_read && program.is_temporary(target));
                if is_read {
                    let met = inst.operands().filter_map(|operand| program.constant_number(operand));
                    constants
                        .extend(met.filter(|constant| !constants.contains(constant)).collect::<Vec<_>>());
                    pending
                        .extend(inst.target().filter(|&target| temporary.is_none() && seen.insert(target)));
                }
            }
        }
    }
    constants.truncate(MAX_CONSTANTS);
    constants
}
