//! Finds the loops whose variables can stay in registers.
//!
//! A region is a cycle among the blocks that never call out. A loop that speaks now and then is
//! still one: the block that speaks lies outside, and only the edges to and from it touch memory.

use std::collections::BTreeMap;

use aacs_core::ir::graph::Components;
use aacs_core::ir::*;
use rustc_hash::FxHashSet;

use super::heat::weight;

/// More would only be spilled, and each costs code on every edge in and out.
const MOST_VARIABLES: usize = 32;
/// The registers that are left beside those that the code works in.
const FREE_REGISTERS: usize = 9;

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
        let mut uses = survey(blocks.iter().map(|&block| (&function.blocks[block], depths[block])), story);
        uses.retain(|usage| !function.locals.contains(&usage.variable.slot));
        let is_crowded = uses.iter().map(|usage| usage.variable.words()).sum::<usize>() > FREE_REGISTERS;
        let variables = match is_crowded {
            true => uses.iter().filter_map(Usage::thrifty).take(MOST_VARIABLES).collect(),
            false => uses.iter().map(|usage| usage.variable).collect(),
        };
        blocks.iter().for_each(|&block| function.blocks[block].facts.region = Some(function.regions.len()));
        function.regions.push(Region { variables });
    }
}

/// How some blocks use a variable.
pub(super) struct Usage {
    pub variable: RegionVariable,
    /// All that it is read as by a block that has not just written it.
    carried: Types,
    weight: u64,
}

impl Usage {
    /// Only the part that is read again. Writing the rest to memory holds nothing up.
    pub fn thrifty(&self) -> Option<RegionVariable> {
        let tag_stays = self.carried == Types::NUMBER;
        (self.carried != Types::NONE).then_some(RegionVariable { tag_stays, ..self.variable })
    }
}

/// The variables that are always plain, busiest first. From anywhere in a cycle a variable's next
/// mention is reached unchanged, so its mentions together show every type that it has there.
pub(super) fn survey<'a>(blocks: impl Iterator<Item = (&'a Block, u32)>, story: &Story) -> Vec<Usage> {
    let mut uses = BTreeMap::new();
    for (block, depth) in blocks {
        let mut written_here = FxHashSet::default();
        let mut mention = |slot: Slot, types: Types, written: Option<Types>| {
            let variable =
                RegionVariable { slot, types: Types::NONE, written: Types::NONE, tag_stays: false };
            let usage = uses.entry(slot).or_insert(Usage { variable, carried: Types::NONE, weight: 0 });
            usage.variable.types |= types;
            usage.weight += weight(depth);
            if let Some(written) = written {
                usage.variable.types |= written;
                usage.variable.written |= written;
                written_here.insert(slot);
            } else if !written_here.contains(&slot) {
                usage.carried |= types;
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
    uses.retain(|Usage { variable, .. }| {
        variable.types.is_plain()
            && matches!(story.variables[variable.slot.index()].role, Role::Named(_) | Role::Hidden)
    });
    uses.sort_by_key(|usage| std::cmp::Reverse(usage.weight));
    uses
}
