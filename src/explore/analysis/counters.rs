//! Equivalence classes for counters: variables that are only stepped and compared with constants.

use aacs_core::instructions::Kind;
use aacs_core::ir::{BinaryOp, Exit, Inst, Program, Slot};
use aacs_core::story::{ActionKind, Arg};
use fixedbitset::FixedBitSet;

use super::slice::Slice;
use crate::explore::model::{Cell, Model};

/// With steps up to this size, a counter within `SAFE` takes a million steps to overflow.
const MAX_STEP: u32 = 1_000;
const SAFE: std::ops::Range<i32> = -(1 << 30)..1 << 30;

#[derive(Clone, Default)]
struct CounterUse {
    /// Sorted.
    compared_with: Vec<i32>,
    rises: bool,
    falls: bool,
    is_read_otherwise: bool,
}

/// By slot.
pub struct Counters(Vec<CounterUse>);

impl Counters {
    pub fn new(program: &Program, model: &Model<'_>, deciding: &Slice) -> Counters {
        let mut counters = Counters(vec![CounterUse::default(); program.story.variables.len()]);
        let decides = |slot: Slot| {
            let mut cells = [Cell::Variable(slot), Cell::TypeOf(slot)]
                .into_iter()
                .filter_map(|cell| model.cells.id(cell));
            program.is_temporary(slot) || cells.any(|cell| deciding.cells.contains(cell))
        };
        let blocks = program.functions.iter().flat_map(|function| &function.blocks);
        for inst in blocks.flat_map(|block| &block.insts).filter(|inst| inst.target().is_none_or(decides)) {
            if counters.note(program, inst).is_none() {
                inst.operands().for_each(|slot| counters.0[slot.index()].is_read_otherwise = true);
            }
        }
        counters.note_parameters(program, model);
        counters.0.iter_mut().for_each(|usage| usage.compared_with.sort_unstable());
        counters
    }

    /// The blocks that come right after one that steps a counter.
    pub fn blocks_after_steps(&self, program: &Program, model: &Model<'_>) -> FixedBitSet {
        let after_step = |node| {
            let block = model.code(program, node);
            let steps = block.insts.iter().filter_map(Inst::target).any(|slot| self.is_stepped(slot));
            if let (true, Exit::Jump(next)) = (steps, block.exit) {
                Some(model.block(model.blocks[node].0, next))
            } else {
                None
            }
        };
        (0..model.blocks.len()).filter_map(after_step).collect()
    }

    /// Fails unless the instruction compares a variable with a constant, or steps it by one.
    fn note(&mut self, program: &Program, inst: &Inst) -> Option<()> {
        let &Inst::Binary { op, target, left, right, .. } = inst else { return None };
        let (variable, constant) = match program.constant_number(right) {
            Some(constant) => (left, constant),
            None => (right, program.constant_number(left).filter(|_| op != BinaryOp::Subtract)?),
        };
        let usage = &mut self.0[variable.index()];
        match op {
            BinaryOp::Less | BinaryOp::Greater | BinaryOp::Equal | BinaryOp::NotEqual => {
                usage.compared_with.push(constant);
            }
            BinaryOp::Add | BinaryOp::Subtract
                if target == variable && constant.unsigned_abs() <= MAX_STEP =>
            {
                let step = if op == BinaryOp::Add { constant } else { -constant };
                usage.rises |= step > 0;
                usage.falls |= step < 0;
            }
            _ => return None,
        }
        Some(())
    }

    fn note_parameters(&mut self, program: &Program, model: &Model<'_>) {
        for action in &program.story.actions {
            if let ActionKind::Instruction { op, args } = &action.kind
                && op.describe().kind != Kind::Stage
            {
                for arg in args {
                    if let Arg::Variable(slot) = arg {
                        self.0[slot.index()].is_read_otherwise = true;
                    }
                }
            }
        }
        // The nodes past the blocks are the rules, which read what sequences and prompts are given.
        let flows = model.nodes[model.blocks.len()..].iter().flat_map(|node| &node.flows);
        for &source in flows.flat_map(|flow| &flow.sources) {
            if let Cell::Variable(slot) = model.cells.all[source] {
                self.0[slot.index()].is_read_otherwise = true;
            }
        }
    }

    /// Whether a constant is ever added to a variable, or taken from it.
    pub fn is_stepped(&self, slot: Slot) -> bool {
        self.0[slot.index()].rises || self.0[slot.index()].falls
    }

    /// The representative of the numbers that no comparison will ever tell from this one.
    #[inline]
    pub fn class(&self, slot: Slot, number: i32) -> i32 {
        let usage = &self.0[slot.index()];
        let constants = &usage.compared_with;
        let index = constants.partition_point(|&constant| constant < number);
        let is_between = constants.get(index) != Some(&number);
        let stays_there = (!usage.rises || index == constants.len()) && (!usage.falls || index == 0);
        match index {
            _ if usage.is_read_otherwise || !is_between || !stays_there || !SAFE.contains(&number) => number,
            0 => SAFE.start,
            _ => (constants[index - 1] + 1).max(SAFE.start),
        }
    }
}
