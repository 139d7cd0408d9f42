//! Finds the divisions whose operands cannot be negative, which are the cheapest, and those whose
//! divisor cannot be 0, which never give Undefined. It looks at one hot function at a time.

mod range;
mod state;

use std::collections::BTreeSet;

use aacs_core::ir::*;

use range::Range;
use state::RangeState;

/// These three bound the time that the analysis of one function can take.
const MAX_TRACKED: usize = 32;
const MAX_THRESHOLDS: usize = 16;
const MAX_VISITS_PER_BLOCK: usize = 40;

/// Says whether the types should be inferred again.
pub(super) fn run(program: &mut Program) -> bool {
    let mut improves_types = false;
    for index in 0..program.functions.len() {
        let Some(signs) = signs(&program.functions[index], program) else { continue };
        let all = program.functions[index].blocks.iter_mut().flat_map(|block| &mut block.facts.types);
        for (types, signs) in all.zip(signs) {
            types.signs = signs;
            improves_types |= signs.positive_divisor && types.result.may_be(Types::UNDEFINED);
        }
    }
    improves_types
}

fn is_division(inst: &Inst) -> bool {
    matches!(inst, Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, .. })
}

/// The signs at each instruction that has types.
fn signs(function: &Function, program: &Program) -> Option<Vec<Signs>> {
    let tracked = Some(function).filter(|function| function.hot).map(|function| tracked(function, program));
    let tracked = tracked.filter(|tracked| !tracked.is_empty())?;
    let start = RangeState {
        program,
        tracked: &tracked,
        ranges: vec![Range::FULL; tracked.len()],
        quotients: Vec::new(),
    };
    let mut signs = Vec::new();
    for (block, entry) in function.blocks.iter().zip(solve(function, &start)?) {
        let mut state = RangeState { ranges: entry.unwrap_or_else(|| start.ranges.clone()), ..start.clone() };
        for (inst, &types) in block.insts.iter().zip(&block.facts.types) {
            let mut lows = inst.operands().filter(|_| is_division(inst)).map(|slot| state.get(slot).low);
            signs.push(Signs {
                unsigned_dividend: lows.next() >= Some(0),
                positive_divisor: lows.next() > Some(0),
            });
            state.run(inst, types);
        }
    }
    Some(signs)
}

/// The operands of divisions, then the variables that those are made from or compared with.
fn tracked(function: &Function, program: &Program) -> Vec<Slot> {
    let insts = || function.blocks.iter().flat_map(|block| &block.insts);
    let mut tracked = Vec::new();
    let mut next = None;
    for done in 0.. {
        let is_relevant = |inst: &&Inst| match (next, **inst) {
            (None, _) => is_division(inst),
            (Some(slot), Inst::Binary { op: BinaryOp::Less | BinaryOp::Greater, left, right, .. }) => {
                [left, right].contains(&slot)
            }
            (slot, _) => {
                inst.target() == slot
                    || is_division(inst) && inst.operands().any(|operand| Some(operand) == slot)
            }
        };
        for slot in insts().filter(is_relevant).flat_map(|inst| inst.operands().chain(inst.target())) {
            if tracked.len() < MAX_TRACKED && program.constant(slot).is_none() && !tracked.contains(&slot) {
                tracked.push(slot);
            }
        }
        next = tracked.get(done).copied();
        if next.is_none() {
            break;
        }
    }
    tracked
}

/// The thresholds for widening: the constants that the function divides by or compares with.
fn thresholds(function: &Function, program: &Program) -> Vec<i64> {
    let insts = function.blocks.iter().flat_map(|block| &block.insts);
    let bounds = insts.filter(|inst| {
        is_division(inst) || matches!(inst, Inst::Binary { op: BinaryOp::Less | BinaryOp::Greater, .. })
    });
    let constants: BTreeSet<_> =
        bounds.flat_map(Inst::operands).filter_map(|slot| program.constant_number(slot)).collect();
    let greatest = constants.into_iter().rev().take(MAX_THRESHOLDS).map(i64::from);
    let mut thresholds: Vec<_> =
        greatest.chain([Range::FULL.low, 0, 1, Range::FULL.high - 1, Range::FULL.high]).collect();
    thresholds.sort_unstable();
    thresholds
}

/// The ranges at the start of each block that can be reached; `None` if they take too long to settle.
fn solve(function: &Function, start: &RangeState<'_>) -> Option<Vec<Option<Vec<Range>>>> {
    let thresholds = thresholds(function, start.program);
    let mut entries: Vec<Option<Vec<Range>>> = vec![None; function.blocks.len()];
    entries[0] = Some(start.ranges.clone());
    let mut worklist = BTreeSet::from([0]);
    for _ in 0..MAX_VISITS_PER_BLOCK * (function.blocks.len() + start.tracked.len()) {
        let Some(index) = worklist.pop_first() else { return Some(entries) };
        let block = &function.blocks[index];
        let mut state = RangeState { ranges: entries[index].clone()?, ..start.clone() };
        block.typed_insts().for_each(|(inst, types)| state.run(inst, types));
        if block.exit.callee().is_some() {
            state.forget();
        }
        let test = block
            .typed_insts()
            .last()
            .filter(|(inst, _)| inst.target().is_some_and(|slot| Some(slot) == block.exit.operand()));
        for (next, holds) in block.exit.successors().map(BlockId::index).zip([true, false]) {
            let mut state = state.clone();
            if test.is_some_and(|(inst, types)| !state.assume(inst, types, holds)) {
                continue;
            }
            let merged = entries[next].as_ref().map(|old| {
                let merge = |(old, new): (&Range, &Range)| {
                    if next <= index { old.widened(*new, &thresholds) } else { old.or(*new) }
                };
                old.iter().zip(&state.ranges).map(merge).collect()
            });
            let merged = merged.or(Some(state.ranges));
            if std::mem::replace(&mut entries[next], merged) != entries[next] {
                worklist.insert(next);
            }
        }
    }
    None
}
