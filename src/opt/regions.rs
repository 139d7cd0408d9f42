//! Finds the loops whose variables can stay in registers.
//!
//! A region is a cycle among the blocks that never call out. A loop that speaks now and then is
//! still one: the block that speaks lies outside, and only the edges to and from it touch memory.
//! Failing that, so is a cycle that calls out only for Strings.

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
    for index in 0..program.functions.len() {
        if program.functions[index].hot {
            let mut function = std::mem::take(&mut program.functions[index]);
            find_regions(&mut function, program);
            program.functions[index] = function;
        }
    }
}

/// Whether a block's instructions work on scalars alone, and so never call the runtime.
pub(super) fn is_call_free(block: &Block, story: &Story) -> bool {
    block.typed_insts().all(|(inst, types)| is_call_free_inst(inst, types, story))
}

pub(super) fn is_call_free_inst(inst: &Inst, types: InstTypes, story: &Story) -> bool {
    if let Inst::Store { .. } = inst {
        return types.right.is_scalar() && types.old.is_scalar();
    }
    let is_temporary =
        inst.target().is_some_and(|slot| story.variables[slot.index()].role == Role::Temporary);
    types.is_scalar_operation(inst) && (is_temporary || types.old.is_scalar())
}

fn find_regions(function: &mut Function, program: &Program) {
    add_regions(function, program, |block| match block.exit {
        Exit::Jump(_) => is_call_free(block, &program.story),
        Exit::Branch { .. } => block.facts.exit_types.is_scalar() && is_call_free(block, &program.story),
        _ => false,
    });
    add_regions(function, program, |block| {
        matches!(block.exit, Exit::Jump(_) | Exit::Branch { .. })
            && block.insts.iter().all(|inst| {
                matches!(
                    inst,
                    Inst::Unary { .. } | Inst::Binary { .. } | Inst::Load { .. } | Inst::Store { .. }
                )
            })
    });
}

/// One for each cycle of the blocks that `fit`, unless part of it is in a region already.
fn add_regions(function: &mut Function, program: &Program, fits: impl Fn(&Block) -> bool) {
    let fit: Vec<_> = function.blocks.iter().map(fits).collect();
    let cycles = Components::new(fit.len(), function.edges().filter(|&(from, to)| fit[from] && fit[to]));
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for block in (0..fit.len()).filter(|&block| cycles.is_in_cycle(block)) {
        members.entry(cycles.of[block]).or_default().push(block);
    }
    members.retain(|_, blocks| blocks.iter().all(|&block| function.blocks[block].facts.region.is_none()));
    let depths = function.loop_depths();
    for blocks in members.values() {
        let mut uses =
            variable_uses(blocks.iter().map(|&block| (&function.blocks[block], depths[block])), program);
        uses.retain(|usage| !function.locals.contains(&usage.variable.slot));
        let would_spill = uses.iter().map(|usage| usage.variable.words()).sum::<usize>() > FREE_REGISTERS
            || !blocks.iter().all(|&block| is_call_free(&function.blocks[block], &program.story));
        let variables = match would_spill {
            true => uses.iter().filter_map(VariableUse::part_for_loop).take(MAX_VARIABLES).collect(),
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
    /// Whether it is set in a block that divides by a variable. In a register, it need not be computed in each round.
    is_costly: bool,
    weight: u64,
}

impl VariableUse {
    /// The part of it (nothing, the Number, or all) that some block reads before writing. The rest can stay
    /// in memory, since nothing waits for a store.
    pub fn live_in_part(&self) -> Option<RegionVariable> {
        let tag_in_memory = self.live_in == Types::NUMBER;
        (self.live_in != Types::NONE).then_some(RegionVariable { tag_in_memory, ..self.variable })
    }

    fn part_for_loop(&self) -> Option<RegionVariable> {
        self.live_in_part().or(self.is_costly.then_some(self.variable))
    }
}

/// The variables that are always scalar and need not be in memory here, most used first. From anywhere in a cycle a variable's next
/// use is reached unchanged, so its uses together show every type that it has there.
pub(super) fn variable_uses<'a>(
    blocks: impl Iterator<Item = (&'a Block, u32)>,
    program: &Program,
) -> Vec<VariableUse> {
    let (mut uses, mut in_memory) = (BTreeMap::new(), FxHashSet::<Slot>::default());
    for (block, depth) in blocks {
        in_memory.extend(block.insts.iter().flat_map(|inst| program.elements_used(inst)));
        let dynamic = block.typed_insts().filter(|(inst, types)| !types.is_scalar_operation(inst));
        in_memory.extend(dynamic.filter_map(|(inst, _)| inst.target()));
        let divides = block.insts.iter().any(|inst| {
            matches!(*inst, Inst::Binary { op: BinaryOp::Divide, right, .. } if program.constant(right).is_none())
        });
        let mut written_here = FxHashSet::default();
        let mut mention = |slot: Slot, types: Types, written: Option<Types>| {
            let variable =
                RegionVariable { slot, types: Types::NONE, written: Types::NONE, tag_in_memory: false };
            let usage = uses.entry(slot).or_insert(VariableUse {
                variable,
                live_in: Types::NONE,
                is_costly: false,
                weight: 0,
            });
            usage.variable.types |= types;
            usage.weight += weight(depth);
            if let Some(written) = written {
                usage.variable.types |= written;
                usage.variable.written |= written;
                usage.is_costly |= divides;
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
            && !in_memory.contains(&variable.slot)
            && matches!(program.story.variables[variable.slot.index()].role, Role::Named(_) | Role::Hidden)
    });
    uses.sort_by_key(|usage| std::cmp::Reverse(usage.weight));
    uses
}
