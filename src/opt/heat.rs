//! Estimates how often each block runs, so that effort goes where it pays.
//!
//! Most of a case is dialogue that runs once, or once for each prompt, and is not worth the time
//! that optimising it would add to a build.

use aacs_core::ir::calls::CallGraph;
use aacs_core::ir::{Callee, Function, Inst, Program};

const MAX_HEAT: u32 = 6;

pub(super) struct Heat {
    /// For each block of each function, how many loops and cycles of calls may be around it.
    pub blocks: Vec<Vec<u32>>,
    /// The calls that can repeat without waiting for the player.
    pub calls: CallGraph,
}

impl Heat {
    pub fn new(program: &Program) -> Heat {
        let counts = |callee: &Callee| match callee {
            Callee::Function(_) => true,
            Callee::Action(id) => program.story.action(*id).kind.played_frame().is_some(),
        };
        let calls = CallGraph::of_calls(program, counts);
        let of = &calls.components.of;
        let mut from_callers = vec![0; of.len()];
        let mut blocks = vec![Vec::new(); program.functions.len()];
        for node in calls.components.leaves_first().into_iter().rev() {
            let base = from_callers[of[node]] + u32::from(calls.components.is_in_cycle(node));
            let mut raise_heat = |callee: usize, heat: u32| {
                if of[callee] != of[node] {
                    from_callers[of[callee]] = heat.max(from_callers[of[callee]]);
                }
            };
            let Some(function) = program.functions.get(node) else {
                calls.callees[node].iter().for_each(|&callee| raise_heat(callee, base));
                continue;
            };
            blocks[node] =
                function.loop_depths().into_iter().map(|depth| (base + depth).min(MAX_HEAT)).collect();
            for (block, &heat) in function.blocks.iter().zip(&blocks[node]) {
                if let Some(callee) = block.exit.callee().filter(counts) {
                    raise_heat(calls.node(callee), heat);
                }
            }
        }
        Heat { blocks, calls }
    }

    pub fn mark_hot_functions(&self, program: &mut Program) {
        for (function, blocks) in program.functions.iter_mut().zip(&self.blocks) {
            function.hot = blocks.iter().any(|&heat| heat > 0) && !is_mostly_dialogue(function);
        }
    }
}

/// The weight of one use of a variable at this heat.
pub(super) fn weight(heat: u32) -> u64 {
    1 << (3 * heat.min(MAX_HEAT))
}

/// However often such a function runs, its time goes to the runtime and not to its own code.
fn is_mostly_dialogue(function: &Function) -> bool {
    action_count(function) > function.size() && function.edges().all(|(from, to)| from < to)
}

/// Whether it is worth compiling as one piece even if it is large.
pub(super) fn is_mostly_computation(function: &Function) -> bool {
    function.hot && 4 * action_count(function) < function.size()
}

fn action_count(function: &Function) -> usize {
    function.blocks.iter().flat_map(|block| &block.insts).flat_map(Inst::actions).count()
}
