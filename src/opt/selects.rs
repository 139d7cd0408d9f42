//! Marks the branches that are hard to predict, and whose two sides are so short that doing both
//! beats a wrong guess.

use aacs_core::ir::*;

use super::erratic;
use super::regions::is_quiet;

/// In simple machine operations, both sides and the selections together.
const MOST_COST: usize = 12;

pub(super) fn run(program: &mut Program) {
    if !program.functions.iter().any(|function| function.hot) {
        return;
    }
    let erratic = erratic::branches(program);
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function.hot {
            continue;
        }
        let mut finder = Finder {
            program,
            function,
            predecessors: function.predecessor_counts(),
            found: vec![None; function.blocks.len()],
        };
        // Inner branches come later in the order, and are needed first.
        for block in (0..function.blocks.len()).rev().filter(|&block| erratic.contains(&(index, block))) {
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
    work: Work,
}

#[derive(Clone, Default)]
struct Work {
    operations: usize,
    written: Vec<Slot>,
}

impl Work {
    fn add(&mut self, other: &Work) {
        self.operations += other.operations;
        self.written.extend(&other.written);
        self.written.sort_unstable();
        self.written.dedup();
    }
}

struct Finder<'a> {
    program: &'a Program,
    function: &'a Function,
    predecessors: Vec<usize>,
    found: Vec<Option<Diamond>>,
}

impl Finder<'_> {
    fn diamond(&self, head: &Block) -> Option<Diamond> {
        let Exit::Branch { then, otherwise, .. } = head.exit else { return None };
        // The code generator must have in hand all that the test tells the two sides about.
        let plain_test = head.typed_insts().last().is_none_or(|(inst, types)| types.make_plain(inst));
        if !plain_test || !head.facts.exit_types.is_plain() {
            return None;
        }
        let mut diamond = match (self.side(head, then), self.side(head, otherwise)) {
            (Some(mut one), Some(other)) if one.join == other.join => {
                one.work.add(&other.work);
                one
            }
            (Some(side), _) if side.join == otherwise => side,
            (_, Some(side)) if side.join == then => side,
            _ => return None,
        };
        diamond.work.operations += diamond.work.written.len();
        let same_region = self.function.blocks[diamond.join.index()].facts.region == head.facts.region;
        (same_region && diamond.work.operations <= MOST_COST).then_some(diamond)
    }

    /// One side: a block that only `head` leads to, ending in a jump or a diamond of its own.
    fn side(&self, head: &Block, id: BlockId) -> Option<Diamond> {
        let block = &self.function.blocks[id.index()];
        if self.predecessors[id.index()] != 1
            || block.facts.region != head.facts.region
            || !is_quiet(block, &self.program.story)
        {
            return None;
        }
        let mut side = match block.exit {
            Exit::Jump(join) => Diamond { join, work: Work::default() },
            _ => self.found[id.index()].clone()?,
        };
        for (inst, types) in block.typed_insts() {
            if (types.left | types.result).may_be(Types::FLOAT) || types.old == Types::FLOAT {
                return None;
            }
            let written =
                inst.target().filter(|&slot| !self.program.is_temporary(slot)).into_iter().collect();
            side.work.add(&Work { operations: self.operations(inst)?, written });
        }
        Some(side)
    }

    /// `None` for what cannot be done on speculation.
    fn operations(&self, inst: &Inst) -> Option<usize> {
        match *inst {
            Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } => {
                self.program.constant_number(right).map(|_| 3)
            }
            Inst::Unary { op: UnaryOp::Copy, .. } => Some(0),
            _ => Some(1),
        }
    }
}
