//! Return addresses that do the same whether the stack holds them once or many times.
//!
//! A frame that asks again after a wrong answer, and then says something, grows the stack at each
//! retry. Without this, it would have states without end.

use aacs_core::ir::graph::Components;

use super::Relevant;
use crate::explore::model::{Model, NodeId};

/// What is left to do after a return.
#[derive(Clone, Copy, Default)]
struct Rest {
    steers: bool,
    reads: bool,
    writes: bool,
}

impl Rest {
    fn and(self, other: Rest) -> Rest {
        Rest {
            steers: self.steers || other.steers,
            reads: self.reads || other.reads,
            writes: self.writes || other.writes,
        }
    }

    fn is_repeatable(self) -> bool {
        !(self.steers || self.reads && self.writes)
    }
}

/// By node.
pub struct Returns(Vec<Rest>);

impl Returns {
    pub fn new(model: &Model<'_>, deciding: &Relevant) -> Returns {
        let leads_to = |node: NodeId| model.nodes[node].next.iter().chain(&model.nodes[node].calls).copied();
        let edges = (0..model.nodes.len()).flat_map(|from| leads_to(from).map(move |to| (from, to)));
        let components = Components::new(model.nodes.len(), edges);
        let mut by_component = vec![Rest::default(); model.nodes.len()];
        for id in components.leaves_first() {
            let node = &model.nodes[id];
            let mut rest =
                Rest { steers: components.is_in_cycle(id), reads: !node.deciders.is_empty(), writes: false };
            for effect in node.effects.iter().filter(|effect| deciding.has_effect(effect)) {
                let steers = effect.target.is_none();
                rest = rest.and(Rest { steers, reads: !effect.sources.is_empty(), writes: true });
            }
            let all = leads_to(id).chain([id]).map(|other| by_component[components.of[other]]);
            by_component[components.of[id]] = all.fold(rest, Rest::and);
        }
        Returns(components.of.iter().map(|&component| by_component[component]).collect())
    }

    /// Fills `folded` with a stack, outermost first, less its needless repeats. `None` returns to the rules.
    pub fn fold(&self, stack: impl Iterator<Item = Option<NodeId>>, folded: &mut Vec<Option<NodeId>>) {
        folded.clear();
        let (mut start, mut run) = (0, Rest::default());
        for address in stack {
            let rest = address.map_or(Rest { steers: true, ..Rest::default() }, |node| self.0[node]);
            run = run.and(rest);
            if !run.is_repeatable() {
                (start, run) = (folded.len(), rest);
            }
            // The outermost runs last, so its writes are the ones that stay.
            if !folded[start..].contains(&address) {
                folded.push(address);
            }
            if !run.writes {
                folded[start..].sort_unstable();
            }
        }
    }
}
