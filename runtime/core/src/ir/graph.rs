//! Cycles and orders in graphs whose nodes are numbered: a function's blocks, or its callees.

use petgraph::graph::{DiGraph, NodeIndex};

use super::{BlockId, Function};

/// A graph's strongly connected components.
pub struct Components {
    /// Each node's component. No edge leads to a higher one.
    pub of: Vec<usize>,
    /// For each component, whether it holds a cycle.
    cyclic: Vec<bool>,
}

impl Components {
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Components {
        let mut graph = DiGraph::<(), ()>::with_capacity(nodes, nodes);
        (0..nodes).for_each(|_| _ = graph.add_node(()));
        for (from, to) in edges {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
        // Unlike petgraph's Tarjan, this does not recurse.
        let components = petgraph::algo::kosaraju_scc(&graph);
        let mut of = vec![0; nodes];
        for (component, members) in components.iter().enumerate() {
            members.iter().for_each(|node| of[node.index()] = component);
        }
        let cyclic =
            components.iter().map(|members| members.len() > 1 || graph.contains_edge(members[0], members[0]));
        Components { of, cyclic: cyclic.collect() }
    }

    pub fn is_in_cycle(&self, node: usize) -> bool {
        self.cyclic[self.of[node]]
    }

    /// The nodes in reverse topological order of their components.
    pub fn leaves_first(&self) -> Vec<usize> {
        let mut nodes: Vec<_> = (0..self.of.len()).collect();
        nodes.sort_by_key(|&node| self.of[node]);
        nodes
    }
}

impl Function {
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let blocks = self.blocks.iter().enumerate();
        blocks.flat_map(|(from, block)| block.exit.successors().map(move |to| (from, to.index())))
    }

    pub fn predecessor_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.blocks.len()];
        self.edges().for_each(|(_, to)| counts[to] += 1);
        counts
    }

    /// The reachable blocks, each before its successors except round a loop.
    pub fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut seen = vec![false; self.blocks.len()];
        let mut path = vec![(BlockId::ENTRY, self.blocks[0].exit.successors())];
        while let Some((block, successors)) = path.last_mut() {
            // Taking `otherwise` first leaves `then` first in the result.
            match successors.next_back() {
                Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
                Some(next) => path.push((next, self.blocks[next.index()].exit.successors())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// For each block, how many loops it is in. The blocks must be in reverse postorder.
    pub fn loop_depths(&self) -> Vec<u32> {
        let mut last_latch = vec![None; self.blocks.len()];
        self.edges().filter(|(from, to)| to <= from).for_each(|(from, to)| last_latch[to] = Some(from));
        let mut ends_before = vec![0; self.blocks.len() + 1];
        let mut depth = 0;
        let depths = last_latch.iter().enumerate().map(|(block, latch)| {
            if let Some(latch) = latch {
                depth += 1;
                ends_before[latch + 1] += 1;
            }
            depth -= ends_before[block];
            depth
        });
        depths.collect()
    }

    /// The number of instructions and exits.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.insts.len() + 1).sum()
    }
}
