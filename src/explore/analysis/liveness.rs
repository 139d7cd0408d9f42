//! Which cells may be read, before they are overwritten, from a node to the end of its function.

use fixedbitset::FixedBitSet;

use super::slice::Slice;
use crate::explore::model::{CellId, Model, NodeId};

/// Past this many nodes times cells, every relevant cell counts as live everywhere.
const MAX_BITS: usize = 1 << 30;

#[derive(Clone, PartialEq)]
struct Summary {
    read: FixedBitSet,
    /// On every path to the end.
    overwritten: FixedBitSet,
}

/// For each node; or one for all.
pub struct Liveness(Vec<Summary>);

impl Liveness {
    /// Without `with_kills`, a cell is live until the last time that it may be read.
    pub fn new(model: &Model<'_>, slice: &Slice, with_kills: bool) -> Liveness {
        let none = FixedBitSet::with_capacity(model.cells.all.len());
        let empty = Summary { read: none.clone(), overwritten: none };
        if model.nodes.len().saturating_mul(model.cells.all.len()) > MAX_BITS {
            return Liveness(vec![Summary { read: slice.cells.clone(), ..empty }]);
        }
        let mut liveness = Liveness(vec![empty.clone(); model.nodes.len()]);
        let order = postorder(model);
        let mut users = vec![Vec::new(); model.nodes.len()];
        for (id, node) in model.nodes.iter().enumerate() {
            node.next.iter().chain(&node.calls).for_each(|&used| users[used].push(id));
        }
        // Kills are solved first: the read sets only grow, so a read that a later kill hides would stay.
        for finds_reads in [false, true].into_iter().skip(usize::from(!with_kills)) {
            solve(&order, &users, |node| {
                let mut summary = liveness.summarise(model, slice, node, &empty, with_kills);
                if !finds_reads {
                    summary.read.clear();
                }
                std::mem::replace(&mut liveness.0[node], summary) != liveness.0[node]
            });
        }
        liveness
    }

    fn summarise(
        &self,
        model: &Model<'_>,
        slice: &Slice,
        id: NodeId,
        empty: &Summary,
        with_kills: bool,
    ) -> Summary {
        let node = &model.nodes[id];
        let mut summary = node.next.first().map_or(empty, |&next| &self.0[next]).clone();
        for &next in node.next.iter().skip(1) {
            summary.read.union_with(&self.0[next].read);
            summary.overwritten.intersect_with(&self.0[next].overwritten);
        }
        for &callee in &node.calls {
            if node.always_calls {
                summary.read.difference_with(&self.0[callee].overwritten);
                summary.overwritten.union_with(&self.0[callee].overwritten);
            }
            summary.read.union_with(&self.0[callee].read);
        }
        if slice.decisions.contains(id) {
            summary.read.extend(node.deciders.iter().copied());
        }
        for flow in node.flows.iter().rev().filter(|flow| slice.includes(flow)) {
            if let Some(target) = flow.target.filter(|_| flow.overwrites && with_kills) {
                summary.read.remove(target);
                summary.overwritten.insert(target);
            }
            summary.read.extend(flow.sources.iter().copied());
        }
        summary
    }

    fn summary(&self, node: NodeId) -> &Summary {
        &self.0[node.min(self.0.len() - 1)]
    }

    pub fn reads(&self, node: NodeId, cell: CellId) -> bool {
        self.summary(node).read.contains(cell)
    }

    /// Adds to `live` what a node may read.
    pub fn add(&self, node: NodeId, live: &mut FixedBitSet) {
        live.union_with(&self.summary(node).read);
    }

    /// Turns what is live after a node's function has returned into what is live before the node.
    pub fn precede(&self, node: NodeId, live: &mut FixedBitSet) {
        live.difference_with(&self.summary(node).overwritten);
        self.add(node, live);
    }
}

/// A worklist solver: updates each node in order, then the users of any that changed.
fn solve(order: &[NodeId], users: &[Vec<NodeId>], mut update: impl FnMut(NodeId) -> bool) {
    let mut is_waiting = vec![true; order.len()];
    let mut first_time = order.iter().copied();
    // The latest change goes first, and so crosses a long cycle in one wave.
    let mut again = Vec::new();
    while let Some(node) = first_time.next().or_else(|| again.pop()) {
        is_waiting[node] = false;
        if update(node) {
            again.extend(users[node].iter().filter(|&&user| !std::mem::replace(&mut is_waiting[user], true)));
        }
    }
}

/// Each node after those that it leads to, except round a cycle.
fn postorder(model: &Model<'_>) -> Vec<NodeId> {
    let mut order = Vec::with_capacity(model.nodes.len());
    let mut seen = FixedBitSet::with_capacity(model.nodes.len());
    let mut pending: Vec<_> = (0..model.nodes.len()).rev().map(|node| (node, false)).collect();
    while let Some((id, is_done)) = pending.pop() {
        if is_done {
            order.push(id);
        } else if !seen.put(id) {
            let node = &model.nodes[id];
            pending.push((id, true));
            pending.extend(node.next.iter().chain(&node.calls).map(|&other| (other, false)));
        }
    }
    order
}
