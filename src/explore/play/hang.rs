//! Proves that a run will never stop.
//!
//! If it comes back to a block, and all that steered it on the way is as it was, it will go the same
//! way for ever. Whatever else it has changed, such as the wrong counter, makes no difference.

use aacs_core::interp::Machine;
use aacs_core::ir::{BlockId, Exit, Site, Slot};
use fixedbitset::FixedBitSet;

use crate::explore::model::{Cell, NodeId};
use crate::explore::world::World;

pub struct Probe {
    block: NodeId,
    then: Machine,
    pub visited: FixedBitSet,
    /// The variables that steer those blocks; `None` when more have been visited since.
    steering: Option<Vec<Slot>>,
}

impl Probe {
    pub fn new(world: &World<'_>, block: NodeId, machine: &Machine) -> Probe {
        let mut visited = world.no_blocks();
        visited.insert(block);
        Probe { block, then: machine.clone(), visited, steering: None }
    }

    #[inline]
    pub fn comes_back(&mut self, block: NodeId) -> bool {
        if !self.visited.put(block) {
            self.steering = None;
        }
        block == self.block
    }

    pub fn has_repeated(&mut self, world: &World<'_>, block: NodeId, now: &Machine) -> bool {
        let then = &self.then;
        if block != self.block || now.stack.len() != then.stack.len() {
            return false;
        }
        // Even a branch that only picks words may make a timer run out.
        let is_timed = then.game.timer.is_some();
        let steering =
            self.steering.get_or_insert_with(|| steering_variables(world, &self.visited, is_timed));
        steering.iter().all(|slot| now.variables.slots[slot.index()] == then.variables.slots[slot.index()])
            && (&now.stack, &now.variables.saved, &now.game)
                == (&then.stack, &then.variables.saved, &then.game)
    }
}

fn steering_variables(world: &World<'_>, visited: &FixedBitSet, heeds_all_branches: bool) -> Vec<Slot> {
    let model = &world.model;
    let nodes: Vec<_> = visited.ones().flat_map(|block| model.with_action(world.program, block)).collect();
    let is_variable = |cell: usize| matches!(model.cells.all[cell], Cell::Variable(_) | Cell::TypeOf(_));
    let mut cells = world.no_cells();
    for &node in
        nodes.iter().filter(|&&node| heeds_all_branches || world.analysis.steering.decisions.contains(node))
    {
        cells.extend(model.nodes[node].deciders.iter().copied());
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for effect in nodes.iter().flat_map(|&node| &model.nodes[node].effects) {
            if effect.target.is_none_or(|target| cells.contains(target) || !is_variable(target)) {
                effect.sources.iter().for_each(|&source| changed |= !cells.put(source));
            }
        }
    }
    let slot = |cell| if let Cell::Variable(slot) | Cell::TypeOf(slot) = cell { Some(slot) } else { None };
    cells.ones().filter_map(|cell| slot(model.cells.all[cell])).collect()
}

/// The line to blame for going round these blocks: a loop that was not left, else a frame that plays itself.
pub fn site_of_loop(world: &World<'_>, visited: &FixedBitSet) -> Site {
    let blame = |block: NodeId| {
        let (function, (id, place)) = (world.function_of(block), world.model.blocks[block]);
        let tested = function.loops.iter().find(|(header, _)| *header == place);
        match (tested, function.blocks[place.index()].exit) {
            (Some(&(_, site)), Exit::Branch { otherwise, .. }) => {
                (if visited.contains(world.model.block(id, otherwise)) { 2 } else { 0 }, site)
            }
            _ if place == BlockId::ENTRY && world.analysis.dependencies.recursive.contains(block) => {
                (1, function.site)
            }
            _ => (3, function.site),
        }
    };
    visited.ones().map(blame).min().map_or(Site::default(), |(_, site)| site)
}
