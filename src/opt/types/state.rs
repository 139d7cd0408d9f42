//! The types of all variables at one point of a program.

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::super::heat::{Heat, weight};

/// How many variables are followed from block to block.
pub(super) const MOST_TRACKED: usize = u128::BITS as usize;

/// The types of the tracked variables.
pub(super) type Tracked = [Types; MOST_TRACKED];

/// Adds `from` to `into`, and says whether that changed it. `None` has not been reached yet.
pub(super) fn merge(into: &mut Option<Box<Tracked>>, from: &Tracked) -> bool {
    let Some(into) = into else {
        *into = Some(Box::new(*from));
        return true;
    };
    let merged: Tracked = std::array::from_fn(|index| into[index] | from[index]);
    let changed = merged != **into;
    **into = merged;
    changed
}

/// For each function, all that the tracked variables can hold where its blocks start and end.
pub(in crate::opt) struct EdgeTypes {
    pub(super) slots: Vec<Slot>,
    pub(super) by_function: Vec<Option<Box<Tracked>>>,
}

impl EdgeTypes {
    pub fn of(&self, function: usize, slot: Slot) -> Types {
        let place = self.slots.iter().position(|&tracked| tracked == slot);
        place.zip(self.by_function[function].as_ref()).map_or(Types::ANY, |(place, types)| types[place])
    }
}

pub(super) struct State {
    /// Each variable's place among the tracked.
    places: Vec<Option<u8>>,
    pub tracked_slots: Vec<Slot>,
    pub tracked: Tracked,
    /// For each untracked variable, all that it can ever hold.
    anywhere: Vec<Types>,
    /// The untracked variables that the current block has written.
    pub here: FxHashMap<Slot, Types>,
    /// Variables whose `anywhere` has grown, so that their readers must be looked at again.
    pub grown: Vec<Slot>,
}

impl State {
    /// The state at the program's start.
    pub fn new(program: &Program) -> State {
        let variables = &program.story.variables;
        let tracked_slots = busiest(program);
        let anywhere: Vec<_> =
            variables.iter().map(|variable| Types::of_literal(&variable.initial)).collect();
        let mut places = vec![None; variables.len()];
        let mut tracked = [Types::NONE; MOST_TRACKED];
        for (place, slot) in tracked_slots.iter().enumerate() {
            places[slot.index()] = Some(place as u8);
            tracked[place] = anywhere[slot.index()];
        }
        State { places, tracked_slots, tracked, anywhere, here: FxHashMap::default(), grown: Vec::new() }
    }

    pub fn place(&self, slot: Slot) -> Option<usize> {
        self.places[slot.index()].map(usize::from)
    }

    pub fn get(&self, slot: Slot) -> Types {
        match self.place(slot) {
            Some(place) => self.tracked[place],
            None => *self.here.get(&slot).unwrap_or(&self.anywhere[slot.index()]),
        }
    }

    pub fn set(&mut self, slot: Slot, types: Types) {
        match self.place(slot) {
            Some(place) => self.tracked[place] = types,
            None => {
                self.here.insert(slot, types);
                self.allow_anywhere(slot, types);
            }
        }
    }

    pub fn allow_anywhere(&mut self, slot: Slot, types: Types) {
        if !types.is_within(self.anywhere[slot.index()]) {
            self.anywhere[slot.index()] |= types;
            self.grown.push(slot);
        }
    }
}

fn busiest(program: &Program) -> Vec<Slot> {
    let variables = &program.story.variables;
    let mut uses = vec![0; variables.len()];
    for (function, heats) in program.functions.iter().zip(Heat::new(program).blocks) {
        for (block, heat) in function.blocks.iter().zip(heats) {
            let in_insts = block.insts.iter().flat_map(|inst| inst.operands().chain(inst.target()));
            in_insts.chain(block.exit.operand()).for_each(|slot| uses[slot.index()] += weight(heat));
        }
    }
    let is_candidate =
        |&index: &usize| uses[index] > 0 && matches!(variables[index].role, Role::Named(_) | Role::Hidden);
    let mut candidates: Vec<_> = (0..variables.len()).filter(is_candidate).collect();
    candidates.sort_by_key(|&index| std::cmp::Reverse(uses[index]));
    candidates.into_iter().take(MOST_TRACKED).map(Slot::new).collect()
}
