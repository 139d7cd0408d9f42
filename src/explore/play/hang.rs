//! Cycle detection, which proves that a run will never stop.
//!
//! If it comes back to a block, and all that steered it on the way is as it was, it will go the same
//! way for ever. Whatever else it has changed, such as the wrong counter, makes no difference.

use aacs_core::interp::Machine;
use aacs_core::ir::{BlockId, Exit, Site, Slot};
use fixedbitset::FixedBitSet;

use crate::explore::context::Context;
use crate::explore::model::{Cell, NodeId};

pub struct CycleDetector {
    block: NodeId,
    start: Machine,
    pub visited: FixedBitSet,
    /// The variables that steer those blocks; `None` when more have been visited since.
    steering: Option<Vec<Slot>>,
}

impl CycleDetector {
    pub fn new(context: &Context<'_>, block: NodeId, machine: &Machine) -> CycleDetector {
        let mut visited = context.no_blocks();
        visited.insert(block);
        CycleDetector { block, start: machine.clone(), visited, steering: None }
    }

    #[inline]
    pub fn comes_back(&mut self, block: NodeId) -> bool {
        if !self.visited.put(block) {
            self.steering = None;
        }
        block == self.block
    }

    pub fn has_repeated(&mut self, context: &Context<'_>, block: NodeId, now: &Machine) -> bool {
        let start = &self.start;
        if block != self.block || now.stack.len() != start.stack.len() {
            return false;
        }
        // Even a branch that only picks words may make a timer run out.
        let is_timed = start.game.timer.is_some();
        let steering =
            self.steering.get_or_insert_with(|| steering_variables(context, &self.visited, is_timed));
        steering.iter().all(|slot| now.variables.slots[slot.index()] == start.variables.slots[slot.index()])
            && (&now.stack, &now.variables.saved, &now.game)
                == (&start.stack, &start.variables.saved, &start.game)
    }
}

fn steering_variables(context: &Context<'_>, visited: &FixedBitSet, with_all_branches: bool) -> Vec<Slot> {
    let model = &context.model;
    let nodes: Vec<_> = visited.ones().flat_map(|block| model.with_action(context.program, block)).collect();
    let is_variable = |cell: usize| matches!(model.cells.all[cell], Cell::Variable(_) | Cell::TypeOf(_));
    let mut cells = context.no_cells();
    for &node in
        nodes.iter().filter(|&&node| with_all_branches || context.analysis.steering.decisions.contains(node))
    {
        cells.extend(model.nodes[node].deciders.iter().copied());
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for flow in nodes.iter().flat_map(|&node| &model.nodes[node].flows) {
            if flow.target.is_none_or(|target| cells.contains(target) || !is_variable(target)) {
                flow.sources.iter().for_each(|&source| changed |= !cells.put(source));
            }
        }
    }
    let slot = |cell| if let Cell::Variable(slot) | Cell::TypeOf(slot) = cell { Some(slot) } else { None };
    cells.ones().filter_map(|cell| slot(model.cells.all[cell])).collect()
}

/// The line to blame for going round these blocks: a loop that was not left, else a frame that plays itself.
pub fn site_of_loop(context: &Context<'_>, visited: &FixedBitSet) -> Site {
    let rank = |block: NodeId| {
        let (function, (id, index)) = (context.function_of(block), context.model.blocks[block]);
        let tested = function.loops.iter().find(|(header, _)| *header == index);
        match (tested, function.blocks[index.index()].exit) {
            (Some(&(_, site)), Exit::Branch { otherwise, .. }) => {
                (if visited.contains(context.model.block(id, otherwise)) { 2 } else { 0 }, site)
            }
            _ if index == BlockId::ENTRY && context.analysis.dependencies.recursive.contains(block) => {
                (1, function.site)
            }
            _ => (3, function.site),
        }
    };
    visited.ones().map(rank).min().map_or(Site::default(), |(_, site)| site)
}
