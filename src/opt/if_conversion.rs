//! Marks branches to be compiled as conditional moves: those that are hard to predict, and whose two
//! sides are so short that computing both is cheaper than a misprediction.

use aacs_core::ir::*;

use super::regions::is_call_free;
use super::unpredictable::Branches;

/// The most machine operations that both sides and their conditional moves may take together.
const MAX_COST: usize = 12;

pub(super) fn run(program: &mut Program, unpredictable: &Branches) {
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function.hot {
            continue;
        }
        let mut finder = DiamondFinder {
            program,
            function,
            predecessors: function.predecessor_counts(),
            found: vec![None; function.blocks.len()],
        };
        // Inner branches come later in the order, and are needed first.
        for block in (0..function.blocks.len()).rev().filter(|&block| unpredictable.contains(&(index, block)))
        {
            finder.found[block] = finder.diamond(&function.blocks[block]);
        }
        let found = finder.found;
        for (block, diamond) in program.functions[index].blocks.iter_mut().zip(found) {
            block.facts.select_until = diamond.map(|diamond| diamond.join);
        }
    }
}

#[derive(Clone)]
struct Diamond {
    join: BlockId,
    cost: Cost,
}

#[derive(Clone, Default)]
struct Cost {
    operations: usize,
    written: Vec<Slot>,
}

impl Cost {
    fn add(&mut self, other: &Cost) {
        self.operations += other.operations;
        self.written.extend(&other.written);
        self.written.sort_unstable();
        self.written.dedup();
    }
}

struct DiamondFinder<'a> {
    program: &'a Program,
    function: &'a Function,
    predecessors: Vec<usize>,
    found: Vec<Option<Diamond>>,
}

impl DiamondFinder<'_> {
    fn diamond(&self, head: &Block) -> Option<Diamond> {
        let Exit::Branch { then, otherwise, .. } = head.exit else { return None };
        // The test narrows its operands' types on each side, so the code generator must hold them in registers.
        let scalar_test =
            head.typed_insts().last().is_none_or(|(inst, types)| types.is_scalar_operation(inst));
        if !scalar_test || !head.facts.exit_types.is_scalar() {
            return None;
        }
        let mut diamond = match (self.side(head, then), self.side(head, otherwise)) {
            (Some(mut one), Some(other)) if one.join == other.join => {
                one.cost.add(&other.cost);
                one
            }
            (Some(side), _) if side.join == otherwise => side,
            (_, Some(side)) if side.join == then => side,
            _ => return None,
        };
        diamond.cost.operations += diamond.cost.written.len();
        let same_region = self.function.blocks[diamond.join.index()].facts.region == head.facts.region;
        (same_region && diamond.cost.operations <= MAX_COST).then_some(diamond)
    }

    /// One side: a block that only `head` leads to, ending in a jump or a diamond of its own.
    fn side(&self, head: &Block, id: BlockId) -> Option<Diamond> {
        let block = &self.function.blocks[id.index()];
        if self.predecessors[id.index()] != 1
            || block.facts.region != head.facts.region
            || block.facts.kernel.is_some()
            || !block.facts.reciprocals.is_empty()
            || !is_call_free(block, &self.program.story)
        {
            return None;
        }
        let mut side = match block.exit {
            Exit::Jump(join) => Diamond { join, cost: Cost::default() },
            _ => self.found[id.index()].clone()?,
        };
        for (inst, types) in block.typed_insts() {
            if (types.left | types.result).may_be(Types::FLOAT) || types.old == Types::FLOAT {
                return None;
            }
            let written =
                inst.target().filter(|&slot| !self.program.is_temporary(slot)).into_iter().collect();
            side.cost.add(&Cost { operations: self.operations(inst)?, written });
        }
        Some(side)
    }

    /// `None` for what cannot be executed speculatively.
    fn operations(&self, inst: &Inst) -> Option<usize> {
        match *inst {
            Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } => {
                self.program.constant_number(right).map(|_| 3)
            }
            Inst::Unary { op: UnaryOp::Copy, .. } => Some(0),
            Inst::Load { .. } | Inst::Store { .. } => {
                self.program.elements_used(inst).is_empty().then_some(3)
            }
            _ => Some(1),
        }
    }
}
