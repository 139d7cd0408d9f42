//! Numbers that are only ever compared with constants, so that many values are as good as one.

use aacs_core::instructions::Kind;
use aacs_core::ir::{BinaryOp, Inst, Program, Slot};
use aacs_core::story::{ActionKind, Arg};

use super::Relevant;
use crate::explore::model::{Cell, Model};

/// With steps no larger, and this far from the ends, a counter takes a million steps to wrap round.
const LARGEST_STEP: u32 = 1_000;
const SAFE: std::ops::Range<i32> = -(1 << 30)..1 << 30;

#[derive(Clone, Default)]
struct Usage {
    /// Sorted.
    compared_with: Vec<i32>,
    rises: bool,
    falls: bool,
    is_read_otherwise: bool,
}

/// By slot.
pub struct Counters(Vec<Usage>);

impl Counters {
    pub fn new(program: &Program, model: &Model<'_>, deciding: &Relevant) -> Counters {
        let mut counters = Counters(vec![Usage::default(); program.story.variables.len()]);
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
                if target == variable && constant.unsigned_abs() <= LARGEST_STEP =>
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
        let effects = model.nodes[model.blocks.len()..].iter().flat_map(|node| &node.effects);
        for &source in effects.flat_map(|effect| &effect.sources) {
            if let Cell::Variable(slot) = model.cells.all[source] {
                self.0[slot.index()].is_read_otherwise = true;
            }
        }
    }

    /// One number for all those that no comparison will ever tell from this one.
    #[inline]
    pub fn class(&self, slot: Slot, number: i32) -> i32 {
        let usage = &self.0[slot.index()];
        let constants = &usage.compared_with;
        let place = constants.partition_point(|&constant| constant < number);
        let is_between = constants.get(place) != Some(&number);
        let stays_there = (!usage.rises || place == constants.len()) && (!usage.falls || place == 0);
        match place {
            _ if usage.is_read_otherwise || !is_between || !stays_there || !SAFE.contains(&number) => number,
            0 => SAFE.start,
            _ => (constants[place - 1] + 1).max(SAFE.start),
        }
    }
}
