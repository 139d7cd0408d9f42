//! Finds the loops whose variables can stay in registers.
//!
//! A region is a cycle among the blocks that never call out. A loop that speaks now and then is
//! still one: the block that speaks lies outside, and only the edges to and from it touch memory.

use std::collections::BTreeMap;

use aacs_core::ir::graph::Components;
use aacs_core::ir::*;
use rustc_hash::FxHashSet;

use super::heat::weight;

/// The most variables that a region keeps. More would be spilled, and each costs code on every edge.
const MAX_VARIABLES: usize = 32;
/// The registers that are left for variables, after those for intermediate results.
const FREE_REGISTERS: usize = 9;

pub(super) fn run(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|function| function.hot) {
        find_regions(function, &program.story);
    }
}

/// Whether a block's instructions work on scalars alone, and so never call the runtime.
pub(super) fn is_call_free(block: &Block, story: &Story) -> bool {
    block.typed_insts().all(|(inst, types)| is_call_free_inst(inst, types, story))
}

pub(super) fn is_call_free_inst(inst: &Inst, types: InstTypes, story: &Story) -> bool {
    let is_temporary =
        inst.target().is_some_and(|slot| story.variables[slot.index()].role == Role::Temporary);
    types.is_scalar_operation(inst) && (is_temporary || types.old.is_scalar())
}

fn find_regions(function: &mut Function, story: &Story) {
    let stays = |block: &Block| match block.exit {
        Exit::Jump(_) => true,
        Exit::Branch { .. } => block.facts.exit_types.is_scalar(),
        _ => false,
    };
    let call_free: Vec<_> =
        function.blocks.iter().map(|block| stays(block) && is_call_free(block, story)).collect();
    let cycles = Components::new(
        call_free.len(),
        function.edges().filter(|&(from, to)| call_free[from] && call_free[to]),
    );
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for block in (0..call_free.len()).filter(|&block| cycles.is_in_cycle(block)) {
        members.entry(cycles.of[block]).or_default().push(block);
    }
    let depths = function.loop_depths();
    for blocks in members.values() {
        let mut uses =
            variable_uses(blocks.iter().map(|&block| (&function.blocks[block], depths[block])), story);
        uses.retain(|usage| !function.locals.contains(&usage.variable.slot));
        let would_spill = uses.iter().map(|usage| usage.variable.words()).sum::<usize>() > FREE_REGISTERS;
        let variables = match would_spill {
            true => uses.iter().filter_map(VariableUse::live_in_part).take(MAX_VARIABLES).collect(),
            false => uses.iter().map(|usage| usage.variable).collect(),
        };
        blocks.iter().for_each(|&block| function.blocks[block].facts.region = Some(function.regions.len()));
        function.regions.push(Region { variables });
    }
}

/// How some blocks use a variable.
pub(super) struct VariableUse {
    pub variable: RegionVariable,
    /// Its types where a block reads it before writing it.
    live_in: Types,
    weight: u64,
}

impl VariableUse {
    /// The part of it (nothing, the Number, or all) that some block reads before writing. The rest can stay
    /// in memory, since nothing waits for a store.
    pub fn live_in_part(&self) -> Option<RegionVariable> {
        let tag_in_memory = self.live_in == Types::NUMBER;
        (self.live_in != Types::NONE).then_some(RegionVariable { tag_in_memory, ..self.variable })
    }
}

/// The variables that are always scalar, most used first. From anywhere in a cycle a variable's next
/// use is reached unchanged, so its uses together show every type that it has there.
pub(super) fn variable_uses<'a>(
    blocks: impl Iterator<Item = (&'a Block, u32)>,
    story: &Story,
) -> Vec<VariableUse> {
    let mut uses = BTreeMap::new();
    for (block, depth) in blocks {
        let mut written_here = FxHashSet::default();
        let mut mention = |slot: Slot, types: Types, written: Option<Types>| {
            let variable =
                RegionVariable { slot, types: Types::NONE, written: Types::NONE, tag_in_memory: false };
            let usage = uses.entry(slot).or_insert(VariableUse { variable, live_in: Types::NONE, weight: 0 });
            usage.variable.types |= types;
            usage.weight += weight(depth);
            if let Some(written) = written {
                usage.variable.types |= written;
                usage.variable.written |= written;
                written_here.insert(slot);
            } else if !written_here.contains(&slot) {
                usage.live_in |= types;
            }
        };
        for (inst, types) in block.typed_insts() {
            inst.operands()
                .zip([types.left, types.right])
                .for_each(|(slot, types)| mention(slot, types, None));
            inst.target().into_iter().for_each(|slot| mention(slot, types.old, Some(types.result)));
        }
        block.exit.operand().into_iter().for_each(|slot| mention(slot, block.facts.exit_types, None));
    }
    let mut uses: Vec<_> = uses.into_values().collect();
    uses.retain(|VariableUse { variable, .. }| {
        variable.types.is_scalar()
            && matches!(story.variables[variable.slot.index()].role, Role::Named(_) | Role::Hidden)
    });
    uses.sort_by_key(|usage| std::cmp::Reverse(usage.weight));
    uses
}
