//! Formulas in what variables hold at the start of a round. Equal formulas are one node.

use aacs_core::ir::{Node, NodeId, Slot};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Formulas {
    pub nodes: Vec<Node>,
    ids: FxHashMap<Node, NodeId>,
    /// By node, the variables that it reads.
    variables: Vec<Vec<Slot>>,
    /// By node, its size when it is written out in full.
    sizes: Vec<usize>,
}

/// A formula that uses its parts twice can be exponentially large, so larger ones are not searched.
const LARGEST: usize = 2_000;

impl Formulas {
    pub fn constant(&mut self, number: i32) -> NodeId {
        self.add(Node::Constant(number))
    }

    /// Gives a simpler node that has the same value, if it knows one.
    pub fn add(&mut self, node: Node) -> NodeId {
        use Node::*;
        let at = |id: NodeId| self.nodes[id];
        match node {
            Add(a, b) | Subtract(a, b) | Or(a, b) if at(b) == Constant(0) => return a,
            Add(a, b) | Or(a, b) if at(a) == Constant(0) => return b,
            Add(a, b) if let (Constant(a), Constant(b)) = (at(a), at(b)) => {
                return self.constant(a.wrapping_add(b));
            }
            Subtract(a, b) if let (Constant(a), Constant(b)) = (at(a), at(b)) => {
                return self.constant(a.wrapping_sub(b));
            }
            Multiply(a, b) if let (Constant(_), None) = (at(a), self.value(b)) => {
                return self.add(Multiply(b, a));
            }
            Multiply(a, b) if at(b) == Constant(1) => return a,
            And(a, b) if at(a) == Constant(-1) => return b,
            And(a, b) if at(b) == Constant(-1) => return a,
            Not(a) if let Not(b) = at(a) => return b,
            Or(a, b) if at(a) == Not(b) || at(b) == Not(a) => return self.constant(-1),
            Or(a, b)
                if let (And(c, d), And(e, f)) = (at(a), at(b))
                    && c == e =>
            {
                let either = self.add(Or(d, f));
                return self.add(And(c, either));
            }
            Select(_, a, b) if a == b => return a,
            Select(truth, a, b) if let Not(opposite) = at(truth) => return self.add(Select(opposite, b, a)),
            Select(truth, a, b) if at(b) == Constant(0) && at(a) == Constant(1) => {
                return self.add(Subtract(b, truth));
            }
            Select(truth, a, b) if at(b) == Constant(0) => return self.add(And(truth, a)),
            _ => {}
        }
        *self.ids.entry(node).or_insert_with(|| {
            let mut variables: Vec<_> =
                node.operands().flat_map(|operand| self.variables[operand].clone()).collect();
            if let Number(slot) | Boolean(slot) = node {
                variables.push(slot);
            }
            variables.sort_unstable();
            variables.dedup();
            self.variables.push(variables);
            self.sizes.push(
                node.operands().fold(1, |size: usize, operand| size.saturating_add(self.sizes[operand])),
            );
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn reads(&self, node: NodeId, slot: Slot) -> bool {
        self.variables[node].contains(&slot)
    }

    /// If `node` is a variable plus something that does not read it, that something.
    pub fn added_to(&mut self, slot: Slot, node: NodeId) -> Option<NodeId> {
        let added = match self.nodes[node] {
            _ if self.sizes[node] > LARGEST => return None,
            Node::Number(variable) if variable == slot => Node::Constant(0),
            Node::Add(a, b) if !self.reads(b, slot) => Node::Add(self.added_to(slot, a)?, b),
            Node::Add(a, b) if !self.reads(a, slot) => Node::Add(self.added_to(slot, b)?, a),
            Node::Subtract(a, b) if !self.reads(b, slot) => Node::Subtract(self.added_to(slot, a)?, b),
            Node::Select(truth, a, b) if !self.reads(truth, slot) => {
                Node::Select(truth, self.added_to(slot, a)?, self.added_to(slot, b)?)
            }
            _ => return None,
        };
        Some(self.add(added))
    }

    /// If `node` is either a variable or something that does not read it: whether it is that something, and what.
    pub fn replacing(&mut self, slot: Slot, node: NodeId) -> Option<[NodeId; 2]> {
        match self.nodes[node] {
            _ if !self.reads(node, slot) => Some([self.constant(-1), node]),
            _ if self.sizes[node] > LARGEST => None,
            Node::Number(_) => Some([self.constant(0); 2]),
            Node::Select(truth, a, b) if !self.reads(truth, slot) => {
                let (a, b) = (self.replacing(slot, a)?, self.replacing(slot, b)?);
                Some([0, 1].map(|part| self.add(Node::Select(truth, a[part], b[part]))))
            }
            _ => None,
        }
    }

    /// The constant by which `node` goes up in each round, given the `steps` of the variables that change.
    pub fn slope(&self, node: NodeId, steps: &FxHashMap<Slot, NodeId>) -> Option<i32> {
        if !self.variables[node].iter().any(|slot| steps.contains_key(slot)) {
            return Some(0);
        }
        match self.nodes[node] {
            _ if self.sizes[node] > LARGEST => None,
            Node::Number(slot) => self.value(steps[&slot]),
            Node::Add(a, b) => Some(self.slope(a, steps)?.wrapping_add(self.slope(b, steps)?)),
            Node::Subtract(a, b) => Some(self.slope(a, steps)?.wrapping_sub(self.slope(b, steps)?)),
            Node::Multiply(a, b) => Some(self.slope(a, steps)?.wrapping_mul(self.value(b)?)),
            _ => None,
        }
    }

    fn value(&self, node: NodeId) -> Option<i32> {
        if let Node::Constant(number) = self.nodes[node] { Some(number) } else { None }
    }

    /// Copies a node of `other`, except for the parts that `copies` already has something for.
    pub fn import(&mut self, other: &Formulas, id: NodeId, copies: &mut FxHashMap<NodeId, NodeId>) -> NodeId {
        if let Some(&copy) = copies.get(&id) {
            return copy;
        }
        let mut node = other.nodes[id];
        node.operands_mut()
            .into_iter()
            .flatten()
            .for_each(|operand| *operand = self.import(other, *operand, copies));
        let copy = self.add(node);
        copies.insert(id, copy);
        copy
    }
}
