//! Which functions call which.
//!
//! The rules are one more node, which every called action leads to, and which leads to every
//! function that the story can ask for.

use super::graph::Components;
use super::{Callee, FunctionId, Program};

pub struct CallGraph {
    /// Indexed by function, with the rules last.
    pub callees: Vec<Vec<usize>>,
    pub components: Components,
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        CallGraph::of_calls(program, |_| true)
    }

    /// The graph of only the calls for which `counts` holds.
    pub fn of_calls(program: &Program, counts: impl Fn(&Callee) -> bool) -> CallGraph {
        let rules = program.functions.len();
        let mut callees: Vec<Vec<usize>> = (program.functions.iter())
            .map(|function| {
                let called = function.blocks.iter().filter_map(|block| block.exit.callee());
                called.filter(&counts).map(|callee| node(callee, rules)).collect()
            })
            .collect();
        callees.push(program.story.playable_functions().into_iter().map(FunctionId::index).collect());
        let edges = callees.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |&to| (from, to)));
        CallGraph { components: Components::new(callees.len(), edges), callees }
    }

    pub fn rules(&self) -> usize {
        self.callees.len() - 1
    }

    pub fn node(&self, callee: Callee) -> usize {
        node(callee, self.rules())
    }

    /// Whether a call that `caller` makes can lead to `caller` again.
    pub fn leads_back(&self, caller: FunctionId, callee: Callee) -> bool {
        self.components.of[caller.index()] == self.components.of[self.node(callee)]
    }

    /// For each node, whether it is one of `roots` or called by them, however indirectly.
    pub fn reached_from(&self, mut roots: Vec<usize>) -> Vec<bool> {
        let mut reached = vec![false; self.callees.len()];
        while let Some(node) = roots.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                roots.extend(&self.callees[node]);
            }
        }
        reached
    }

    /// For each node, whether it can lead to the rules.
    pub fn reaches_rules(&self) -> Vec<bool> {
        let is_rules: Vec<_> = (0..=self.rules()).map(|node| node == self.rules()).collect();
        self.propagate(&is_rules, |a, b| a || b)
    }

    /// Merges into each node's value those of all the nodes that it leads to.
    pub fn propagate<T: Copy + Default>(&self, own: &[T], merge: impl Fn(T, T) -> T) -> Vec<T> {
        let of = &self.components.of;
        let mut by_component = vec![T::default(); own.len()];
        for node in self.components.leaves_first() {
            let called = self.callees[node].iter().map(|&callee| by_component[of[callee]]);
            by_component[of[node]] = called.fold(merge(by_component[of[node]], own[node]), &merge);
        }
        of.iter().map(|&component| by_component[component]).collect()
    }
}

fn node(callee: Callee, rules: usize) -> usize {
    match callee {
        Callee::Function(function) => function.index(),
        Callee::Action(_) => rules,
    }
}
