//! Backward slices, through data and control dependence.

use aacs_core::ir::graph::Components;
use aacs_core::ir::{BinaryOp, Inst, Program, Slot};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::explore::model::{Cell, CellId, Dataflow, Model, NodeId};

/// The cells and branches that a slicing criterion depends on.
pub struct Slice {
    pub cells: FixedBitSet,
    /// The nodes whose choice of successor or callee matters.
    pub decisions: FixedBitSet,
}

impl Slice {
    pub fn includes(&self, flow: &Dataflow) -> bool {
        flow.target.is_none_or(|target| self.cells.contains(target))
    }
}

/// A graph of three kinds of fact: a cell's value, whether a node runs, and which way it goes.
pub struct Dependencies {
    cells: usize,
    nodes: usize,
    needs: Vec<Vec<usize>>,
    /// The facts that the course of the game depends on.
    steering: FixedBitSet,
    /// The starts of the functions that can play themselves.
    pub recursive: FixedBitSet,
}

impl Dependencies {
    pub fn new(program: &Program, model: &Model<'_>) -> Dependencies {
        let (cells, nodes) = (model.cells.all.len(), model.nodes.len());
        let (runs, goes) = (|node: NodeId| cells + node, |node: NodeId| cells + nodes + node);
        let mut needs = vec![Vec::new(); cells + 2 * nodes];
        let mut roots = Vec::from_iter(model.cells.id(Cell::Progress));
        for (id, node) in model.nodes.iter().enumerate() {
            needs[goes(id)].extend(node.deciders.iter().copied().chain([runs(id)]));
            needs[runs(id)].extend(node.guards.iter().map(|&guard| goes(guard)).chain(node.entry.map(runs)));
            node.calls.iter().for_each(|&callee| needs[runs(callee)].push(goes(id)));
            for flow in &node.flows {
                let dependent = flow.target.map_or(&mut roots, |target| &mut needs[target]);
                dependent.extend(flow.sources.iter().copied().chain([runs(id)]));
            }
        }
        if let Some(every_item) = model.cells.id(Cell::EveryItem) {
            needs[every_item]
                .extend((0..cells).filter(|&cell| matches!(model.cells.all[cell], Cell::Item(_))));
        }
        let recursive: FixedBitSet = recursive_entries(model).collect();
        roots.extend(recursive.ones().map(runs));
        roots.extend(doubled_variables(program).filter_map(|slot| model.cells.id(Cell::Variable(slot))));
        let mut dependencies = Dependencies { cells, nodes, needs, steering: FixedBitSet::new(), recursive };
        dependencies.steering = dependencies.needed_by(roots);
        dependencies
    }

    fn needed_by(&self, mut pending: Vec<usize>) -> FixedBitSet {
        let mut needed = FixedBitSet::with_capacity(self.needs.len());
        while let Some(fact) = pending.pop() {
            if !needed.put(fact) {
                pending.extend(&self.needs[fact]);
            }
        }
        needed
    }

    fn slice(&self, facts: &FixedBitSet) -> Slice {
        let part = |start: usize, length: usize| {
            let mut part = FixedBitSet::with_capacity(length);
            part.extend((0..length).filter(|index| facts.contains(start + index)));
            part
        };
        Slice { cells: part(0, self.cells), decisions: part(self.cells + self.nodes, self.nodes) }
    }

    /// What steers, and what `cells` depend on.
    pub fn steering(&self, cells: impl IntoIterator<Item = CellId>) -> Slice {
        self.slice(&self.needed_by(self.steering.ones().chain(cells).collect()))
    }

    /// What any node's running depends on, and `cells` too.
    pub fn deciding(&self, cells: impl IntoIterator<Item = CellId>) -> Slice {
        self.steering((self.cells..self.cells + self.nodes).chain(cells))
    }

    /// The cells that decide whether a node runs, once the course of the game is given. Sorted.
    pub fn deciders_of(&self, model: &Model<'_>, node: NodeId) -> Vec<CellId> {
        let mut needed = FxHashSet::default();
        let mut pending = vec![self.cells + node];
        while let Some(fact) = pending.pop() {
            // Every key says whether there are spare items.
            let is_known = self.steering.contains(fact)
                || matches!(model.cells.all.get(fact), Some(Cell::SpareItems(_)));
            if needed.insert(fact) && !is_known {
                pending.extend(&self.needs[fact]);
            }
        }
        let mut cells: Vec<_> = needed.into_iter().filter(|&fact| fact < self.cells).collect();
        cells.sort_unstable();
        cells
    }
}

/// The entries of recursive functions. They steer, since a call to one may never return.
fn recursive_entries(model: &Model<'_>) -> impl Iterator<Item = NodeId> {
    let nodes = model.nodes.iter().enumerate();
    let edges = nodes.flat_map(|(from, node)| node.next.iter().chain(&node.calls).map(move |&to| (from, to)));
    let components = Components::new(model.nodes.len(), edges);
    (0..model.blocks.len())
        .filter(move |&node| model.nodes[node].entry.is_none() && components.is_in_cycle(node))
}

/// A string that is joined to itself meets the limit on length in a few rounds, even if it is only shown.
fn doubled_variables(program: &Program) -> impl Iterator<Item = Slot> {
    let mut edges = Vec::new();
    let mut joins = Vec::new();
    let mut values = program.story.variables.len();
    // Each value of a temporary is a vertex of its own.
    let mut latest = FxHashMap::default();
    for inst in program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts)
    {
        let Some(target) = inst.target() else { continue };
        let read: Vec<_> =
            inst.operands().map(|slot| latest.get(&slot).copied().unwrap_or(slot.index())).collect();
        let mut written = target.index();
        if program.is_temporary(target) {
            (written, values) = (values, values + 1);
            latest.insert(target, written);
        }
        edges.extend(read.iter().map(|&source| (source, written)));
        if let Inst::Binary { op: BinaryOp::Add, .. } = inst {
            joins.push([written, read[0], read[1]]);
        }
    }
    let of = Components::new(values, edges).of;
    let doubling = joins.into_iter().filter(|join| join.iter().all(|&value| of[value] == of[join[0]]));
    let cycles: FxHashSet<_> = doubling.map(|join| of[join[0]]).collect();
    (0..program.story.variables.len()).filter(move |&slot| cycles.contains(&of[slot])).map(Slot::new)
}
