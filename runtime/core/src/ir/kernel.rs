//! A loop whose rounds do not depend on one another, as formulas in the number of the round. Several
//! rounds can then be computed at once.

use super::{Slot, Types};

/// An index into [`Kernel::nodes`].
pub type NodeId = usize;

/// A 32-bit integer, with wrapping arithmetic. As a truth, it is all ones or all zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(i32),
    /// What a variable holds before the loop.
    Number(Slot),
    Boolean(Slot),
    /// How many rounds have gone before.
    Round,
    Add(NodeId, NodeId),
    Subtract(NodeId, NodeId),
    Multiply(NodeId, NodeId),
    /// By a divisor above 1.
    Divide {
        dividend: NodeId,
        divisor: i32,
        is_unsigned: bool,
    },
    Less(NodeId, NodeId),
    Equal(NodeId, NodeId),
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Xor(NodeId, NodeId),
    Not(NodeId),
    /// A truth, the value where it holds, and the value where it does not.
    Select(NodeId, NodeId, NodeId),
}

impl Node {
    pub fn operands(mut self) -> impl Iterator<Item = NodeId> {
        self.operands_mut().map(|operand| operand.copied()).into_iter().flatten()
    }

    pub fn operands_mut(&mut self) -> [Option<&mut NodeId>; 3] {
        use Node::*;
        match self {
            Constant(_) | Number(_) | Boolean(_) | Round => [None, None, None],
            Not(a) | Divide { dividend: a, .. } => [Some(a), None, None],
            Add(a, b) | Subtract(a, b) | Multiply(a, b) | Less(a, b) | Equal(a, b) => {
                [Some(a), Some(b), None]
            }
            And(a, b) | Or(a, b) | Xor(a, b) => [Some(a), Some(b), None],
            Select(a, b, c) => [Some(a), Some(b), Some(c)],
        }
    }
}

/// A variable that some rounds set to a Number, and that no round reads from an earlier one.
#[derive(Clone, Copy, Debug)]
pub struct Latest {
    pub slot: Slot,
    /// What it may hold before the loop.
    pub old: Types,
    /// One more than the number of a round that sets it, and 0 in any other.
    pub mark: NodeId,
    pub value: NodeId,
}

/// It may stand in for any number of a loop's first rounds, as long as the loop itself then runs at least
/// one. That sets the variables which every round sets.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// Each after its operands.
    pub nodes: Vec<Node>,
    /// Each variable that goes up by the same amount in every round, with that amount.
    pub counters: Vec<(Slot, NodeId)>,
    /// Each variable that is only added to, with what a round adds.
    pub sums: Vec<(Slot, NodeId)>,
    pub latest: Vec<Latest>,
    /// Holds in a round that only the loop itself can run.
    pub stop: Option<NodeId>,
    /// A round is followed by another if `low < high`. These are their values in the first, and each round
    /// brings one of them closer to the other by `stride`.
    pub low: NodeId,
    pub high: NodeId,
    pub stride: u32,
}
