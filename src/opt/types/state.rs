//! The types of all variables at one point of a program.

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::super::heat::{Heat, weight};

/// How many variables are tracked from block to block.
pub(super) const MAX_TRACKED: usize = u128::BITS as usize;

/// The types of the tracked variables.
pub(super) type Tracked = [Types; MAX_TRACKED];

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
        let position = self.slots.iter().position(|&tracked| tracked == slot);
        position
            .zip(self.by_function[function].as_ref())
            .map_or(Types::ANY, |(position, types)| types[position])
    }
}

pub(super) struct TypeState {
    /// Each variable's position among the tracked.
    positions: Vec<Option<u8>>,
    pub tracked_slots: Vec<Slot>,
    pub tracked: Tracked,
    /// For each untracked variable, all that it can ever hold.
    flow_insensitive: Vec<Types>,
    /// The untracked variables that the current block has written.
    pub in_block: FxHashMap<Slot, Types>,
    /// Variables whose `flow_insensitive` has grown, so that their readers must be looked at again.
    pub grown: Vec<Slot>,
}

impl TypeState {
    /// The state at the program's start.
    pub fn new(program: &Program) -> TypeState {
        let variables = &program.story.variables;
        let tracked_slots = busiest(program);
        let flow_insensitive: Vec<_> =
            variables.iter().map(|variable| Types::of_literal(&variable.initial)).collect();
        let mut positions = vec![None; variables.len()];
        let mut tracked = [Types::NONE; MAX_TRACKED];
        for (position, slot) in tracked_slots.iter().enumerate() {
            positions[slot.index()] = Some(position as u8);
            tracked[position] = flow_insensitive[slot.index()];
        }
        TypeState {
            positions,
            tracked_slots,
            tracked,
            flow_insensitive,
            in_block: FxHashMap::default(),
            grown: Vec::new(),
        }
    }

    pub fn position(&self, slot: Slot) -> Option<usize> {
        self.positions[slot.index()].map(usize::from)
    }

    pub fn get(&self, slot: Slot) -> Types {
        match self.position(slot) {
            Some(position) => self.tracked[position],
            None => *self.in_block.get(&slot).unwrap_or(&self.flow_insensitive[slot.index()]),
        }
    }

    pub fn set(&mut self, slot: Slot, types: Types) {
        match self.position(slot) {
            Some(position) => self.tracked[position] = types,
            None => {
                self.in_block.insert(slot, types);
                self.widen(slot, types);
            }
        }
    }

    pub fn widen(&mut self, slot: Slot, types: Types) {
        if !types.is_within(self.flow_insensitive[slot.index()]) {
            self.flow_insensitive[slot.index()] |= types;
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
            for slot in block.insts.iter().flat_map(|inst| program.elements_used(inst)) {
                uses[slot.index()] += weight(heat.saturating_sub(1));
            }
        }
    }
    let is_candidate =
        |&index: &usize| uses[index] > 0 && matches!(variables[index].role, Role::Named(_) | Role::Hidden);
    let mut candidates: Vec<_> = (0..variables.len()).filter(is_candidate).collect();
    candidates.sort_by_key(|&index| std::cmp::Reverse(uses[index]));
    candidates.into_iter().take(MAX_TRACKED).map(Slot::new).collect()
}
