//! Finds the loops whose variables can stay in registers.
//!
//! A region is a cycle among the blocks that never call out. A loop that speaks now and then is
//! still one: the block that speaks lies outside, and only the edges to and from it touch memory.

use std::collections::BTreeMap;

use super::heat::weight;
use crate::ir::graph::Components;
use crate::ir::*;

/// More would only be spilled, and each costs code on every edge in and out.
const MOST_VARIABLES: usize = 32;

pub(super) fn run(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|function| function.hot) {
        find_regions(function, &program.story);
    }
}

/// Whether a block's instructions work on plain values alone.
pub(super) fn is_quiet(block: &Block, story: &Story) -> bool {
    block.typed_insts().all(|(inst, types)| is_quiet_inst(inst, types, story))
}

pub(super) fn is_quiet_inst(inst: &Inst, types: InstTypes, story: &Story) -> bool {
    let is_temporary =
        inst.target().is_some_and(|slot| story.variables[slot.index()].role == Role::Temporary);
    types.make_plain(inst) && (is_temporary || types.old.is_plain())
}

fn find_regions(function: &mut Function, story: &Story) {
    let stays = |block: &Block| match block.exit {
        Exit::Jump(_) => true,
        Exit::Branch { .. } => block.facts.exit_types.is_plain(),
        _ => false,
    };
    let quiet: Vec<_> = function.blocks.iter().map(|block| stays(block) && is_quiet(block, story)).collect();
    let cycles =
        Components::new(quiet.len(), function.edges().filter(|&(from, to)| quiet[from] && quiet[to]));
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for block in (0..quiet.len()).filter(|&block| cycles.is_in_cycle(block)) {
        members.entry(cycles.of[block]).or_default().push(block);
    }
    let depths = function.loop_depths();
    for blocks in members.values() {
        let mut variables =
            choose_variables(blocks.iter().map(|&block| (&function.blocks[block], depths[block])), story);
        variables.retain(|variable| !function.locals.contains(&variable.slot));
        blocks.iter().for_each(|&block| function.blocks[block].facts.region = Some(function.regions.len()));
        function.regions.push(Region { variables });
    }
}

/// The busiest first. From anywhere in a cycle a variable's next mention is reached unchanged, so its mentions
/// together show every type that it has there.
pub(super) fn choose_variables<'a>(
    blocks: impl Iterator<Item = (&'a Block, u32)>,
    story: &Story,
) -> Vec<RegionVariable> {
    let mut mentioned = BTreeMap::new();
    for (block, depth) in blocks {
        let mut mention = |slot: Slot, types: Types, written: Types| {
            let unseen = RegionVariable { slot, types: Types::NONE, written: Types::NONE };
            let (variable, uses) = mentioned.entry(slot).or_insert((unseen, 0));
            variable.types |= types | written;
            variable.written |= written;
            *uses += weight(depth);
        };
        for (inst, types) in block.typed_insts() {
            inst.operands()
                .zip([types.left, types.right])
                .for_each(|(slot, types)| mention(slot, types, Types::NONE));
            inst.target().into_iter().for_each(|slot| mention(slot, types.old, types.result));
        }
        block.exit.operand().into_iter().for_each(|slot| mention(slot, block.facts.exit_types, Types::NONE));
    }
    let mut variables: Vec<_> = mentioned.into_values().collect();
    variables.retain(|(variable, _)| {
        variable.types.is_plain()
            && matches!(story.variables[variable.slot.index()].role, Role::Named(_) | Role::Hidden)
    });
    variables.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
    variables.into_iter().take(MOST_VARIABLES).map(|(variable, _)| variable).collect()
}
