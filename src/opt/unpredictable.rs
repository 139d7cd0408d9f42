//! Guesses which branches a processor cannot predict.
//!
//! It learns any pattern that counters make, such as "every third round" or "once in a thousand".
//! What it cannot learn comes from random numbers, products that wrap, and values that are fed back
//! into themselves by more than a constant step.

use aacs_core::ir::graph::Components;
use aacs_core::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// A greater factor is more likely a hash than a scale.
const LARGEST_SCALE: u32 = 1_000;

/// Blocks, each with its function.
pub(super) type Branches = FxHashSet<(usize, usize)>;

/// The blocks of hot functions that branch on an unpredictable value.
pub(super) fn branches(program: &Program) -> Branches {
    if !program.functions.iter().any(|function| function.hot) {
        return Branches::default();
    }
    let mut flow = DataFlow { nodes: program.story.variables.len(), ..DataFlow::default() };
    let drawn =
        program.story.variables.iter().enumerate().filter(|(_, variable)| variable.used_flag.is_some());
    flow.sources.extend(drawn.map(|(slot, _)| slot));
    let mut conditions = Vec::new();
    for (index, function) in program.functions.iter().enumerate().filter(|(_, function)| function.hot) {
        for (position, block) in function.blocks.iter().enumerate() {
            let condition = flow.add_block(block, program).filter(|_| !block.tests_for_factor());
            conditions.extend(condition.map(|node| ((index, position), node)));
        }
    }
    let unpredictable = flow.unpredictable_nodes();
    conditions.into_iter().filter(|&(_, node)| unpredictable[node]).map(|(block, _)| block).collect()
}

/// What is computed from what. There is a node for each variable between blocks, then one for each
/// instruction's result.
#[derive(Default)]
struct DataFlow {
    nodes: usize,
    edges: Vec<(usize, usize)>,
    /// Unpredictable whatever they are computed from.
    sources: Vec<usize>,
    /// Unpredictable if they are computed from their own earlier value.
    mixers: Vec<usize>,
}

impl DataFlow {
    /// Gives the node that the block's exit reads.
    fn add_block(&mut self, block: &Block, program: &Program) -> Option<usize> {
        let mut latest: FxHashMap<Slot, usize> = FxHashMap::default();
        for inst in &block.insts {
            self.sources.extend(inst.actions().filter_map(|id| match program.story.action(id).kind {
                aacs_core::story::ActionKind::Draw { into, .. } => Some(into.index()),
                _ => None,
            }));
            let Some(target) = inst.target() else { continue };
            let node = self.nodes;
            self.nodes += 1;
            self.edges
                .extend(inst.operands().map(|slot| (*latest.get(&slot).unwrap_or(&slot.index()), node)));
            latest.insert(target, node);
            if !program.elements_used(inst).is_empty() {
                self.sources.push(node);
            }
            let Inst::Binary { op, left, right, .. } = *inst else { continue };
            let constant = program.constant_number(right).or(program.constant_number(left));
            match (op, constant) {
                (BinaryOp::Add | BinaryOp::Subtract, Some(_)) => {}
                (BinaryOp::Multiply, Some(factor)) if factor.unsigned_abs() <= LARGEST_SCALE => {
                    self.mixers.push(node)
                }
                (BinaryOp::Multiply, _) => self.sources.push(node),
                _ => self.mixers.push(node),
            }
        }
        let lasting = latest.iter().filter(|(slot, _)| !program.is_temporary(**slot));
        self.edges.extend(lasting.map(|(slot, &node)| (node, slot.index())));
        block.exit.operand().map(|slot| *latest.get(&slot).unwrap_or(&slot.index()))
    }

    fn unpredictable_nodes(mut self) -> Vec<bool> {
        let components = Components::new(self.nodes, self.edges.iter().copied());
        let mut worklist = self.sources;
        worklist.extend(self.mixers.into_iter().filter(|&node| components.is_in_cycle(node)));
        self.edges.sort_unstable();
        let mut unpredictable = vec![false; self.nodes];
        while let Some(node) = worklist.pop() {
            if !std::mem::replace(&mut unpredictable[node], true) {
                let edges = &self.edges[self.edges.partition_point(|&(from, _)| from < node)..];
                worklist.extend(edges.iter().take_while(|&&(from, _)| from == node).map(|&(_, to)| to));
            }
        }
        unpredictable
    }
}
