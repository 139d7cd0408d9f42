//! Lets frames that play one another pass their busiest variables in registers.
//!
//! A family is a cycle of calls that never reaches the rules. Its functions share one region,
//! which goes on across their calls: see [`Function::family`].

use std::collections::BTreeMap;

use aacs_core::ir::calls::CallGraph;
use aacs_core::ir::*;

use super::regions::{VariableUse, is_call_free_inst, variable_uses};
use super::types::EdgeTypes;

/// The most registers that a family passes. With the depth, they are all that carry arguments.
const MAX_WORDS: usize = 5;
/// The largest family. Each member costs a second function, for callers from outside.
const MAX_MEMBERS: usize = 64;

/// Loops must have their regions already; blocks that are in none may join their family's.
pub(super) fn run(program: &mut Program, edge_types: &EdgeTypes) {
    let calls = CallGraph::new(program);
    let reaches_rules = calls.reaches_rules();
    let mut families: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for index in (0..program.functions.len()).filter(|&index| calls.components.is_in_cycle(index)) {
        if !reaches_rules[index] {
            families.entry(calls.components.of[index]).or_default().push(index);
        }
    }
    for (&family, members) in families.iter().filter(|(_, members)| members.len() <= MAX_MEMBERS) {
        let is_member = |callee| calls.components.of[calls.node(callee)] == family;
        let joining: Vec<_> = (members.iter())
            .flat_map(|&member| (0..program.functions[member].blocks.len()).map(move |block| (member, block)))
            .filter(|&(member, block)| can_join(&program.functions[member].blocks[block], program, is_member))
            .collect();
        let Some(region) = shared_region(program, members, &joining, edge_types) else { continue };
        for &member in members {
            let function = &mut program.functions[member];
            function.family = Some(Family { id: family, region: function.regions.len() });
            function.regions.push(region.clone());
        }
        for (member, block) in joining {
            let function = &mut program.functions[member];
            function.blocks[block].facts.region = function.family.map(|family| family.region);
        }
    }
}

fn can_join(block: &Block, program: &Program, is_member: impl Fn(Callee) -> bool) -> bool {
    let stays = match block.exit {
        Exit::Jump(_) | Exit::Return => true,
        Exit::Branch { .. } => block.facts.exit_types.is_scalar(),
        Exit::Call { callee, .. } | Exit::TailCall(callee) => is_member(callee),
        Exit::Fail { .. } => false,
    };
    let is_call_free = |(inst, types): (&Inst, InstTypes)| {
        matches!(inst, Inst::Descend(_) | Inst::Ascend) || is_call_free_inst(inst, types, &program.story)
    };
    stays && block.facts.region.is_none() && block.typed_insts().all(is_call_free)
}

/// `None` if so many blocks lie outside the region that entering and leaving it would cost more than it saves.
fn shared_region(
    program: &Program,
    members: &[usize],
    joining: &[(usize, usize)],
    edge_types: &EdgeTypes,
) -> Option<Region> {
    let blocks = || joining.iter().map(|&(member, block)| &program.functions[member].blocks[block]);
    let whole: usize = members.iter().map(|&member| program.functions[member].size()).sum();
    if blocks().map(|block| block.insts.len() + 1).sum::<usize>() * 2 < whole {
        return None;
    }
    let uses = variable_uses(blocks().map(|block| (block, 0)), program);
    let mut variables: Vec<_> = uses.iter().filter_map(VariableUse::live_in_part).collect();
    let mut words = 0;
    variables.retain_mut(|variable| {
        members.iter().for_each(|&member| variable.types |= edge_types.of(member, variable.slot));
        let fits = variable.types.is_within(Types::SMALL) && words + variable.words() <= MAX_WORDS;
        words += if fits { variable.words() } else { 0 };
        fits
    });
    (!variables.is_empty()).then_some(Region { variables })
}
