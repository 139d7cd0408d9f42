//! Where branches give a variable different types and then meet, gives each its own copy of the code that
//! follows. Each copy knows the type, and so need not test it.

use aacs_core::ir::*;
use aacs_core::value::{self, Value};

use super::chains::blocks_behind;
use super::loops::copy_blocks;
use super::simplify_cfg;

/// The most instructions that are copied for one meeting, and in all.
const LARGEST: usize = 300;
const BUDGET: usize = 2_000;
const MAX_BLOCKS: usize = 16;

/// Says whether it changed anything. The types must then be inferred again.
pub(super) fn run(program: &mut Program) -> bool {
    let mut budget = BUDGET;
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function.hot
            || !function.blocks.iter().any(|block| mixed_operands(program, block).next().is_some())
        {
            continue;
        }
        let mut function = std::mem::take(&mut program.functions[index]);
        let (counts, depths) = (function.predecessor_counts(), function.loop_depths());
        let mut predecessors = vec![Vec::new(); counts.len()];
        function.edges().for_each(|(from, to)| predecessors[to].push(from));
        // Copying leaves those wrong for the blocks that it touches.
        let mut untouched = 0;
        for join in (0..counts.len()).filter(|&join| counts[join] > 1 && depths[join] > 0) {
            if join >= untouched
                && let Some(meeting) = Meeting::at(program, &function, &counts, &predecessors[join], join)
                && meeting.cost <= LARGEST.min(budget)
            {
                budget -= meeting.cost;
                let ends = meeting.blocks.iter().flat_map(|&block| function.blocks[block].exit.successors());
                untouched = ends.map(|end| end.index() + 1).fold(join + 1, usize::max);
                meeting.copy(program, &mut function);
            }
        }
        simplify_cfg::function(&mut function);
        program.functions[index] = function;
    }
    budget < BUDGET
}

/// The variables that a block's operations must test for being a String.
fn mixed_operands(program: &Program, block: &Block) -> impl Iterator<Item = Slot> {
    let operations = block.typed_insts().filter(|(inst, _)| matches!(inst, Inst::Binary { .. }));
    let operands = operations.flat_map(|(inst, types)| inst.operands().zip([types.left, types.right]));
    operands
        .filter(|&(slot, types)| {
            types.may_be(Types::TEXT) && types != Types::TEXT && !program.is_temporary(slot)
        })
        .map(|(slot, _)| slot)
}

/// What a branch leaves in the variable: the types, and the constant if it is a String.
type Left = (Types, Option<Slot>);

struct Meeting {
    variable: Slot,
    /// The code that follows, from the block where the branches meet.
    blocks: Vec<usize>,
    /// The branches that get a copy, by what they leave.
    groups: Vec<(Left, Vec<usize>)>,
    cost: usize,
}

impl Meeting {
    fn at(
        program: &Program,
        function: &Function,
        counts: &[usize],
        from: &[usize],
        join: usize,
    ) -> Option<Meeting> {
        if from.iter().any(|&from| from >= join) {
            return None;
        }
        let blocks = Vec::from_iter(
            blocks_behind(function, counts, BlockId::new(join), MAX_BLOCKS).into_iter().map(BlockId::index),
        );
        let all = || blocks.iter().map(|&block| &function.blocks[block]);
        let size: usize = all().map(|block| block.insts.len() + 1).sum();
        all().flat_map(|block| mixed_operands(program, block)).find_map(|variable| {
            let mut groups: Vec<(Left, Vec<usize>)> = Vec::new();
            for &branch in from {
                let Some(left) = left_by(program, &function.blocks[branch], variable) else { continue };
                match groups.iter_mut().find(|(other, _)| *other == left) {
                    Some((_, branches)) => branches.push(branch),
                    None => groups.push((left, vec![branch])),
                }
            }
            let cost = size * groups.len();
            (groups.len() > 1).then(|| Meeting { variable, blocks: blocks.clone(), groups, cost })
        })
    }

    fn copy(&self, program: &mut Program, function: &mut Function) {
        let join = BlockId::new(self.blocks[0]);
        let is_kept =
            !self.blocks.iter().any(|&block| program.may_write(&function.blocks[block], self.variable));
        for ((_, constant), branches) in &self.groups {
            let first = function.blocks.len();
            let copy = copy_blocks(function, &self.blocks)[&join];
            for &branch in branches {
                function.blocks[branch].exit.map_successors(|next| if next == join { copy } else { next });
            }
            if let Some(constant) = constant.filter(|_| is_kept) {
                let insts = function.blocks[first..].iter_mut().flat_map(|block| &mut block.insts);
                insts.for_each(|inst| fold(program, inst, self.variable, constant));
            }
        }
    }
}

/// `None` unless the block sets the variable, surely to a String or surely to something else.
fn left_by(program: &Program, block: &Block, variable: Slot) -> Option<Left> {
    let (position, (inst, types)) =
        block.typed_insts().enumerate().filter(|(_, (inst, _))| inst.target() == Some(variable)).last()?;
    let rest = Block::new(block.insts[position + 1..].to_vec(), block.exit);
    let constant = match *inst {
        Inst::Unary { op: UnaryOp::Copy, operand, .. } if types.result == Types::TEXT => {
            program.constant(operand).map(|_| operand)
        }
        _ => None,
    };
    let is_plain = types.result == Types::TEXT || types.result.is_scalar();
    (is_plain && !program.may_write(&rest, variable)).then_some((types.result, constant))
}

/// Works out a test of a variable that holds a constant String against another constant.
fn fold(program: &mut Program, inst: &mut Inst, variable: Slot, constant: Slot) {
    let Inst::Binary { op, target, left, right, site } = *inst else { return };
    let [left, right] = [left, right]
        .map(|slot| program.constant(if slot == variable { constant } else { slot }).map(Value::from));
    if let (Some(left), Some(right)) = (left, right)
        && !matches!(op, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Join)
        && let truth @ (Value::True | Value::False) = value::evaluate(op, &left, &right)
    {
        let operand = program.add_constant(Literal::Boolean(truth == Value::True));
        *inst = Inst::Unary { op: UnaryOp::Copy, target, operand, site };
    }
}
