//! Finds the divisions by a variable that can be multiplications by its reciprocal: where the variable is
//! fixed in a loop, so that one reciprocal serves all rounds, and where it steps through small Numbers, whose
//! reciprocals are kept in a table.

use std::collections::BTreeMap;

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::loops::Loop;
use super::simplify_cfg;

/// How many variables may lie between a divisor and the counter that it follows.
const MAX_LINKS: usize = 4;

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        let divides = |block: &Block| block.typed_insts().any(|inst| divisor(program, inst).is_some());
        if function.hot && function.blocks.iter().any(divides) {
            let mut function = std::mem::take(&mut program.functions[index]);
            mark(program, &mut function);
            program.functions[index] = function;
        }
    }
}

fn divisor(program: &Program, (inst, types): (&Inst, InstTypes)) -> Option<Slot> {
    let Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } = *inst else { return None };
    ((types.left | types.right).is_numeric() && program.constant(right).is_none()).then_some(right)
}

fn mark(program: &Program, function: &mut Function) {
    let loops = Loop::find_all(function);
    let mut innermost = vec![None; function.blocks.len()];
    for (index, found) in loops.iter().enumerate() {
        found.blocks.iter().for_each(|&block| innermost[block] = Some(index));
    }
    let mut changes = Changes { program, function, loops: &loops, known: FxHashMap::default() };
    let mut marks = Vec::new();
    let mut reciprocals: BTreeMap<usize, Vec<(Slot, Divisor)>> = BTreeMap::new();
    for (block, inner) in innermost.into_iter().enumerate().filter_map(|(block, inner)| Some((block, inner?)))
    {
        for (position, inst) in function.blocks[block].typed_insts().enumerate() {
            let Some(slot) = divisor(program, inst) else { continue };
            let around = std::iter::successors(Some(inner), |&index| loops[index].parent);
            let fixed_in = around.take_while(|&index| changes.of(slot, index) == Divisor::Fixed);
            match (fixed_in.filter(|&index| loops[index].has_one_entry).last(), changes.of(slot, inner)) {
                (Some(outer), _) => {
                    let outside =
                        loops[outer].parent.map_or(Divisor::Unknown, |parent| changes.of(slot, parent));
                    let taken = reciprocals.entry(outer).or_default();
                    taken.extend(Some((slot, outside)).filter(|new| !taken.contains(new)));
                    marks.push((block, position, Divisor::Fixed));
                }
                (None, Divisor::Stepping) => marks.push((block, position, Divisor::Stepping)),
                (None, _) => {}
            }
        }
    }
    for (block, position, divisor) in marks {
        function.blocks[block].facts.types[position].divisor = divisor;
    }
    for (index, taken) in reciprocals {
        loops[index].add_preheader(function).reciprocals = taken;
    }
    simplify_cfg::reorder(function);
}

struct Changes<'a> {
    program: &'a Program,
    function: &'a Function,
    loops: &'a [Loop],
    known: FxHashMap<(Slot, usize), Divisor>,
}

impl Changes<'_> {
    fn of(&mut self, slot: Slot, index: usize) -> Divisor {
        if let Some(&known) = self.known.get(&(slot, index)) {
            return known;
        }
        let blocks = || self.loops[index].blocks.iter().map(|&block| &self.function.blocks[block]);
        let change = if !blocks().any(|block| self.program.may_write(block, slot)) {
            Divisor::Fixed
        } else if self.steps(slot, blocks()) {
            Divisor::Stepping
        } else {
            Divisor::Unknown
        };
        self.known.insert((slot, index), change);
        change
    }

    /// Whether `blocks` set it only from a counter and constants. A wrong guess costs only time.
    fn steps<'b>(&self, slot: Slot, blocks: impl Iterator<Item = &'b Block> + Clone) -> bool {
        let (mut followed, mut counts) = (vec![slot], false);
        for done in 0..MAX_LINKS {
            let Some(&slot) = followed.get(done) else { return counts };
            for inst in blocks.clone().flat_map(|block| self.definitions(slot, block)) {
                let variables =
                    Vec::from_iter(inst.operands().filter(|&slot| self.program.constant(slot).is_none()));
                match (inst, &variables[..]) {
                    (Inst::Binary { op: BinaryOp::Add | BinaryOp::Subtract, .. }, [_]) => counts = true,
                    (Inst::Binary { op: BinaryOp::Multiply, .. }, &[source]) if source != slot => {}
                    (Inst::Unary { .. }, _) => {}
                    _ => return false,
                }
                followed.extend(variables.first().filter(|source| !followed.contains(source)));
            }
        }
        false
    }

    /// What computes each value that a block gives a slot. A temporary holds much else, so a copy of one
    /// stands for the instruction just before it.
    fn definitions<'b>(&self, slot: Slot, block: &'b Block) -> impl Iterator<Item = &'b Inst> {
        let writes = block.insts.iter().enumerate().filter(move |(_, inst)| inst.target() == Some(slot));
        writes.map(|(position, inst)| match (*inst, block.insts[..position].last()) {
            (Inst::Unary { operand, .. }, Some(before))
                if self.program.is_temporary(operand) && before.target() == Some(operand) =>
            {
                before
            }
            _ => inst,
        })
    }
}
