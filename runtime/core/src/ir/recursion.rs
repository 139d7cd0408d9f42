//! Makes only the functions that can be entered again pay for recursion.
//!
//! This is a part of building, not an optimisation, so that the interpreter and executables reach
//! the limit on depth at the same call.

use rustc_hash::FxHashMap;

use super::calls::CallGraph;
use super::*;

pub(super) fn prepare(program: &mut Program) {
    let calls = CallGraph::new(program);
    drop_needless_saves(program, &calls);
    for (index, function) in program.functions.iter_mut().enumerate() {
        count_depth(function, |callee| calls.leads_back(FunctionId::new(index), callee));
    }
}

/// Only a call that can lead back to its own function can nest without bound.
fn count_depth(function: &mut Function, leads_back: impl Fn(Callee) -> bool) {
    for position in 0..function.blocks.len() {
        let after = BlockId::new(function.blocks.len());
        let block = &mut function.blocks[position];
        if let Exit::Call { callee, next, site } = block.exit
            && leads_back(callee)
        {
            block.insts.push(Inst::Descend(site));
            block.exit = Exit::Call { callee, next: after, site };
            function.blocks.push(Block::new(vec![Inst::Ascend], Exit::Jump(next)));
        }
    }
}

fn drop_needless_saves(program: &mut Program, calls: &CallGraph) {
    // For each hidden variable, the only function that mentions it.
    let mut owners: FxHashMap<Slot, Option<usize>> = FxHashMap::default();
    for (index, function) in program.functions.iter().enumerate() {
        let insts = function.blocks.iter().flat_map(|block| &block.insts);
        for slot in insts.flat_map(|inst| inst.operands().chain(inst.target())) {
            if program.story.variables[slot.index()].role == Role::Hidden {
                owners.entry(slot).or_insert(Some(index)).take_if(|owner| *owner != index);
            }
        }
    }
    for (index, function) in program.functions.iter_mut().enumerate() {
        if calls.components.is_in_cycle(index) {
            continue;
        }
        for block in &mut function.blocks {
            block.insts.retain(|inst| {
                !matches!(inst, Inst::Save(slot) | Inst::Restore(slot) if owners.get(slot) == Some(&Some(index)))
            });
        }
    }
}
