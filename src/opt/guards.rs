//! Bets that a loop divides only Numbers that are not negative, by Numbers that are positive.
//!
//! The loop is copied. The original tests the operands before each division, and goes on in the copy for good
//! if they are otherwise. So its quotients are never Undefined, and need no correction for signs.

use std::collections::BTreeSet;

use aacs_core::ir::*;

use super::loops::{Loop, copy_blocks};
use super::simplify_cfg;

/// The largest loop that is copied, and the most that is copied in all. Both are in instructions.
const LARGEST: usize = 400;
const BUDGET: usize = 3_000;

/// Says whether it changed anything. The types must then be inferred again.
pub(super) fn run(program: &mut Program, doubtful: &BTreeSet<(usize, usize, usize)>) -> bool {
    let mut budget = BUDGET;
    for index in BTreeSet::from_iter(doubtful.iter().map(|&(function, ..)| function)) {
        let mut function = std::mem::take(&mut program.functions[index]);
        let mut is_copied = vec![false; function.blocks.len()];
        let loops = Loop::find_all(&function);
        for found in &loops {
            let size = found.size(&function);
            if is_copied[found.blocks[0]] || size > LARGEST.min(budget) {
                continue;
            }
            let divisions = found
                .blocks
                .iter()
                .flat_map(|&block| doubtful.range((index, block, 0)..(index, block + 1, 0)));
            let guards = Vec::from_iter(
                divisions.filter_map(|&(_, block, at)| Guard::of(program, &function, block, at)),
            );
            if !guards.is_empty() {
                budget -= size;
                found.blocks.iter().for_each(|&block| is_copied[block] = true);
                let early = add_early_blocks(program, &mut function, &loops, found, &guards);
                add_guards(program, &mut function, found, &guards, &early);
            }
        }
        simplify_cfg::function(&mut function);
        program.functions[index] = function;
    }
    budget < BUDGET
}

struct Guard {
    block: usize,
    /// Where the division is; and from where only temporaries are computed for it, and none from before is read.
    position: usize,
    start: usize,
}

impl Guard {
    fn of(program: &Program, function: &Function, block: usize, position: usize) -> Option<Guard> {
        let Block { insts, exit, facts } = &function.blocks[block];
        let is_temporary = |slot: &Slot| program.is_temporary(*slot);
        let mut live = Vec::from_iter(exit.operand().filter(is_temporary));
        for (start, inst) in insts.iter().enumerate().rev() {
            live.retain(|&slot| Some(slot) != inst.target());
            live.extend(inst.operands().filter(is_temporary));
            let types = facts.types[start];
            let can_repeat = inst.target().is_some_and(|slot| is_temporary(&slot))
                && types.is_scalar_operation(inst)
                && !matches!(*inst, Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } if program.constant(right).is_none());
            if (start < position && !can_repeat)
                || (start == position && !(types.left | types.right).is_numeric())
            {
                return None;
            }
            if start <= position && live.is_empty() {
                return Some(Guard { block, position, start });
            }
        }
        None
    }
}

/// A test of a divisor before a loop that leaves it alone.
struct EarlyGuard {
    divisor: Slot,
    header: usize,
    /// Leads to the header, and is empty so far.
    block: usize,
    /// The guards that need not test the divisor, by index.
    serves: Vec<usize>,
}

fn add_early_blocks(
    program: &Program,
    function: &mut Function,
    loops: &[Loop],
    copied: &Loop,
    guards: &[Guard],
) -> Vec<EarlyGuard> {
    let mut early: Vec<EarlyGuard> = Vec::new();
    for (index, guard) in guards.iter().enumerate() {
        let block = &function.blocks[guard.block];
        let Inst::Binary { right: divisor, .. } = block.insts[guard.position] else { continue };
        let leaves_alone = |found: &&Loop| {
            found.has_one_entry
                && found.contains(guard.block)
                && copied.contains(found.blocks[0])
                && !found.blocks.iter().any(|&block| program.may_write(&function.blocks[block], divisor))
        };
        let is_proven = block.facts.types[guard.position].bounds.positive_divisor;
        // The innermost is the surest to reach the division.
        let Some(found) = loops.iter().rev().find(leaves_alone).filter(|_| !is_proven) else { continue };
        let header = found.blocks[0];
        match early.iter_mut().find(|other| (other.divisor, other.header) == (divisor, header)) {
            Some(other) => other.serves.push(index),
            None => {
                early.push(EarlyGuard { divisor, header, block: function.blocks.len(), serves: vec![index] });
                found.add_preheader(function);
            }
        }
    }
    early
}

/// `guards` are in the order of their divisions.
fn add_guards(
    program: &mut Program,
    function: &mut Function,
    found: &Loop,
    guards: &[Guard],
    early: &[EarlyGuard],
) {
    // Each block is cut before each guard, from its end, so that both versions can be entered there.
    let mut blocks = found.blocks.clone();
    blocks.extend(early.iter().map(|early| early.block));
    let mut cuts = Vec::new();
    for (index, guard) in guards.iter().enumerate().rev() {
        let rest = BlockId::new(function.blocks.len());
        let block = &mut function.blocks[guard.block];
        let mut tail = Block::new(
            block.insts.split_off(guard.start),
            std::mem::replace(&mut block.exit, Exit::Jump(rest)),
        );
        tail.facts.types = block.facts.types.split_off(guard.start);
        function.blocks.push(tail);
        blocks.push(rest.index());
        cuts.push((guard, rest, early.iter().any(|early| early.serves.contains(&index))));
    }
    let copies = copy_blocks(function, &blocks);
    copies.values().for_each(|copy| function.blocks[copy.index()].facts.is_cold = true);

    let (target, site) = (program.add_temporary(), function.site);
    let [below_dividends, below_divisors] =
        [-1, 0].map(|number| program.add_constant(Literal::Number(number)));
    for &EarlyGuard { divisor: left, header, block, .. } in early {
        let block = &mut function.blocks[block];
        let Exit::Jump(then) = block.exit else { unreachable!("it leads to the loop") };
        block.insts.push(Inst::Binary { op: BinaryOp::Greater, target, left, right: below_divisors, site });
        block.exit = Exit::Branch { condition: target, then, otherwise: copies[&BlockId::new(header)] };
    }
    for (guard, rest, has_early_guard) in cuts {
        let position = guard.position - guard.start;
        let Block { insts, facts, .. } = &mut function.blocks[rest.index()];
        let (before, division) = (insts[..position].to_vec(), insts[position]);
        let bounds = &mut facts.types[position].bounds;
        bounds.positive_divisor |= has_early_guard;
        let known = [&mut bounds.unsigned_dividend, &mut bounds.positive_divisor]
            .map(|known| std::mem::replace(known, true));
        let (mut start, first_test) = (rest, function.blocks.len());
        for ((left, right), _) in
            division.operands().zip([below_dividends, below_divisors]).zip(known).filter(|(_, known)| !known)
        {
            let mut insts = if program.is_temporary(left) { before.clone() } else { Vec::new() };
            insts.push(Inst::Binary { op: BinaryOp::Greater, target, left, right, site });
            start = function
                .add_block(insts, Exit::Branch { condition: target, then: start, otherwise: copies[&rest] });
        }
        let cut = function.blocks[..first_test].iter_mut().find(|block| block.exit == Exit::Jump(rest));
        cut.expect("the part before the cut leads there").exit = Exit::Jump(start);
    }
}
