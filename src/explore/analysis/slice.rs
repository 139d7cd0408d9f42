//! Backward slices, through data and control dependence.

use std::collections::BTreeSet;
use std::rc::Rc;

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

    /// Whether a fact is known once the course of the game is. Every key says whether there are spare items.
    fn is_given(&self, model: &Model<'_>, fact: usize) -> bool {
        self.steering.contains(fact) || matches!(model.cells.all.get(fact), Some(Cell::SpareItems(_)))
    }

    /// The cells that decide whether some nodes run, once the course of the game is given.
    pub fn deciders_of(&self, model: &Model<'_>, nodes: impl IntoIterator<Item = NodeId>) -> FixedBitSet {
        let mut needed = FixedBitSet::with_capacity(self.needs.len());
        let mut pending = Vec::from_iter(nodes.into_iter().map(|node| self.cells + node));
        while let Some(fact) = pending.pop() {
            if !needed.put(fact) && !self.is_given(model, fact) {
                pending.extend(&self.needs[fact]);
            }
        }
        let mut cells = FixedBitSet::with_capacity(self.cells);
        cells.extend(needed.ones().take_while(|&fact| fact < self.cells));
        cells
    }

    /// [`Dependencies::deciders_of`] for each of the nodes, which share the work. Each list is sorted.
    pub fn deciders_of_each(&self, model: &Model<'_>, nodes: &[NodeId]) -> Vec<Rc<[CellId]>> {
        let mut numbers = FxHashMap::default();
        let (mut facts, mut edges) = (Vec::new(), Vec::new());
        let mut number_of = |fact: usize, facts: &mut Vec<usize>| {
            *numbers.entry(fact).or_insert_with(|| {
                facts.push(fact);
                facts.len() - 1
            })
        };
        let roots = Vec::from_iter(nodes.iter().map(|node| number_of(self.cells + node, &mut facts)));
        let mut next = 0;
        while let Some(&fact) = facts.get(next) {
            let needed = self.needs[fact].iter().filter(|_| !self.is_given(model, fact));
            edges.extend(needed.map(|&other| (next, number_of(other, &mut facts))));
            next += 1;
        }
        let of = Components::new(facts.len(), edges.iter().copied()).of;
        let mut deciders = vec![Vec::new(); facts.len()];
        facts
            .iter()
            .zip(&of)
            .filter(|(fact, _)| **fact < self.cells)
            .for_each(|(fact, part)| deciders[*part].push(*fact));
        let mut deciders = Vec::from_iter(deciders.into_iter().map(|mut cells| {
            cells.sort_unstable();
            Rc::<[CellId]>::from(cells)
        }));
        edges.sort_by_key(|&(from, _)| of[from]);
        for (from, to) in edges.into_iter().map(|(from, to)| (of[from], of[to])) {
            if deciders[from].is_empty() {
                deciders[from] = deciders[to].clone();
            } else if !Rc::ptr_eq(&deciders[from], &deciders[to]) {
                let all = BTreeSet::from_iter(deciders[from].iter().chain(&*deciders[to]).copied());
                deciders[from] = all.into_iter().collect();
            }
        }
        roots.into_iter().map(|root| deciders[of[root]].clone()).collect()
    }

    /// The blocks whose running depends on a cell that is not among `also`, once the course of the game is given.
    pub fn left_open_by(&self, model: &Model<'_>, also: &FixedBitSet) -> FixedBitSet {
        let mut users = vec![Vec::new(); self.needs.len()];
        for fact in (0..self.needs.len()).filter(|&fact| !self.is_given(model, fact)) {
            self.needs[fact].iter().for_each(|&needed| users[needed].push(fact));
        }
        let is_spare = |cell: CellId| matches!(model.cells.all[cell], Cell::SpareItems(_));
        let mut pending =
            Vec::from_iter((0..self.cells).filter(|&cell| !also.contains(cell) && !is_spare(cell)));
        let mut open = FixedBitSet::with_capacity(self.needs.len());
        while let Some(fact) = pending.pop() {
            if !open.put(fact) {
                pending.extend(&users[fact]);
            }
        }
        let mut blocks = FixedBitSet::with_capacity(model.blocks.len());
        blocks.extend((0..model.blocks.len()).filter(|block| open.contains(self.cells + block)));
        blocks
    }

    /// The nodes that may run if `entered` are all the blocks that steer and do, whatever picks the words.
    pub fn may_run(&self, model: &Model<'_>, entered: &FixedBitSet) -> FixedBitSet {
        let is_exact = |node: NodeId| node < model.blocks.len() && self.steering.contains(self.cells + node);
        let mut found = FixedBitSet::with_capacity(self.nodes);
        let mut pending = Vec::from_iter(entered.ones());
        while let Some(node) = pending.pop() {
            if !found.put(node) {
                let onward = model.nodes[node].next.iter().chain(&model.nodes[node].calls);
                pending.extend(onward.filter(|&&next| !is_exact(next)));
            }
        }
        found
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
