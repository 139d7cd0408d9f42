//! Folds repeated return addresses, where running their code once has the same result as many times.
//!
//! A frame that asks again after a wrong answer, and then says something, grows the stack at each
//! retry. Without this, it would have states without end.

use aacs_core::ir::graph::Components;

use super::slice::Slice;
use crate::explore::model::{Model, NodeId};

/// What is left to do after a return.
#[derive(Clone, Copy, Default)]
struct Continuation {
    steers: bool,
    reads: bool,
    writes: bool,
}

impl Continuation {
    fn and(self, other: Continuation) -> Continuation {
        Continuation {
            steers: self.steers || other.steers,
            reads: self.reads || other.reads,
            writes: self.writes || other.writes,
        }
    }

    fn is_idempotent(self) -> bool {
        !(self.steers || self.reads && self.writes)
    }
}

/// By node.
pub struct ReturnFolding(Vec<Continuation>);

impl ReturnFolding {
    pub fn new(model: &Model<'_>, deciding: &Slice) -> ReturnFolding {
        let leads_to = |node: NodeId| model.nodes[node].next.iter().chain(&model.nodes[node].calls).copied();
        let edges = (0..model.nodes.len()).flat_map(|from| leads_to(from).map(move |to| (from, to)));
        let components = Components::new(model.nodes.len(), edges);
        let mut by_component = vec![Continuation::default(); model.nodes.len()];
        for id in components.leaves_first() {
            let node = &model.nodes[id];
            let mut continuation = Continuation {
                steers: components.is_in_cycle(id),
                reads: !node.deciders.is_empty(),
                writes: false,
            };
            for flow in node.flows.iter().filter(|flow| deciding.includes(flow)) {
                let steers = flow.target.is_none();
                continuation =
                    continuation.and(Continuation { steers, reads: !flow.sources.is_empty(), writes: true });
            }
            let all = leads_to(id).chain([id]).map(|other| by_component[components.of[other]]);
            by_component[components.of[id]] = all.fold(continuation, Continuation::and);
        }
        ReturnFolding(components.of.iter().map(|&component| by_component[component]).collect())
    }

    /// Whether what runs after a return to `node` may prompt, play a sequence, loop or end the game.
    pub fn steers(&self, node: NodeId) -> bool {
        self.0[node].steers
    }

    /// Fills `folded` with a stack, outermost first, without those repeats. `None` returns to the rules.
    pub fn fold(&self, stack: impl Iterator<Item = Option<NodeId>>, folded: &mut Vec<Option<NodeId>>) {
        folded.clear();
        let (mut start, mut run) = (0, Continuation::default());
        for address in stack {
            let continuation =
                address.map_or(Continuation { steers: true, ..Continuation::default() }, |node| self.0[node]);
            run = run.and(continuation);
            if !run.is_idempotent() {
                (start, run) = (folded.len(), continuation);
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
