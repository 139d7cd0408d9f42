//! Finds the divisions whose operands cannot be negative, which are the cheapest; those whose divisor cannot
//! be 0, which never give Undefined; the parts of arrays that an index can reach; and the branches that all
//! this decides. It looks at one hot function at a time.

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

#[derive(Default)]
pub(super) struct Outcome {
    /// Whether the types should be inferred again.
    pub improves_types: bool,
    /// The divisions by a variable whose operands may be negative only for all that is known: each by its
    /// function, block and position.
    pub doubtful: BTreeSet<(usize, usize, usize)>,
}

pub(super) fn run(program: &mut Program) -> Outcome {
    let mut outcome = Outcome::default();
    for index in 0..program.functions.len() {
        let Some(findings) = findings(&program.functions[index], program) else { continue };
        let mut blocks = std::mem::take(&mut program.functions[index].blocks);
        for (number, (block, Findings { operands, only_way })) in blocks.iter_mut().zip(findings).enumerate()
        {
            let insts = block.insts.iter_mut().zip(&mut block.facts.types);
            for (position, ((inst, types), [left, right])) in insts.zip(operands).enumerate() {
                outcome.improves_types |= apply(program, inst, types, [left, right]);
                // A divisor that counts from 0 is likely to be 0 at first.
                if is_division(inst)
                    && right.low != right.high
                    && right.low != 0
                    && left.low.min(right.low) < 0
                {
                    outcome.doubtful.insert((index, number, position));
                }
            }
            if let Some(next) = only_way {
                block.exit = Exit::Jump(next);
                outcome.improves_types = true;
            }
        }
        program.functions[index].blocks = blocks;
    }
    outcome
}

/// Says whether that improves the types.
fn apply(program: &mut Program, inst: &mut Inst, types: &mut InstTypes, [left, right]: [Range; 2]) -> bool {
    if is_division(inst) {
        types.bounds.unsigned_dividend |= left.low >= 0;
        types.bounds.positive_divisor |= right.low > 0;
        return right.low > 0 && types.result.may_be(Types::UNDEFINED);
    }
    let (Inst::Load { array, .. } | Inst::Store { array, .. }) = inst else { return false };
    let whole = program.array(*array);
    let (first, last) = (i64::from(whole.first), i64::from(whole.last()));
    types.bounds.index_in_array = first <= left.low && left.high <= last;
    let [low, high] = [left.low, left.high].map(|index| index.clamp(first, last));
    let reached = whole.elements[(low - first) as usize..=(high - first) as usize].to_vec();
    let drops_types = whole.variables.is_empty()
        && !whole.constant_types.tags().all(|tag| {
            reached
                .iter()
                .filter_map(|&slot| program.constant(slot))
                .any(|literal| Types::of_literal(literal) == Types::of_tag(tag))
        });
    if drops_types {
        *array = program.add_array(low as i32, reached);
    }
    drops_types
}

fn is_division(inst: &Inst) -> bool {
    matches!(inst, Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, .. })
}

/// Whether the ranges of its operands matter.
fn has_bounds(inst: &Inst) -> bool {
    is_division(inst) || matches!(inst, Inst::Load { .. } | Inst::Store { .. })
}

/// What is known in one block.
struct Findings {
    /// For each instruction.
    operands: Vec<[Range; 2]>,
    /// Where its branch always goes.
    only_way: Option<BlockId>,
}

fn findings(function: &Function, program: &Program) -> Option<Vec<Findings>> {
    let tracked = Some(function).filter(|function| function.hot).map(|function| tracked(function, program));
    let tracked = tracked.filter(|tracked| !tracked.is_empty())?;
    let start = RangeState {
        program,
        tracked: &tracked,
        ranges: vec![Range::FULL; tracked.len()],
        quotients: Vec::new(),
    };
    let found = function.blocks.iter().zip(solve(function, &start)?).map(|(block, entry)| {
        let mut state = RangeState { ranges: entry.unwrap_or_else(|| start.ranges.clone()), ..start.clone() };
        let operands = block.typed_insts().map(|(inst, types)| {
            let mut ranges = inst.operands().map(|slot| state.get(slot));
            let ranges = [(); 2].map(|()| ranges.next().unwrap_or(Range::FULL));
            state.run(inst, types);
            ranges
        });
        let operands = operands.collect();
        let only_way = match (block.exit, &Vec::from_iter(ways_out(block, &state))[..]) {
            (Exit::Branch { .. }, [(next, _)]) => Some(*next),
            _ => None,
        };
        Findings { operands, only_way }
    });
    Some(found.collect())
}

/// The successors that can be reached from `state` at the block's end, each with the ranges on the way there.
fn ways_out(block: &Block, state: &RangeState<'_>) -> impl Iterator<Item = (BlockId, Vec<Range>)> {
    let test = block
        .typed_insts()
        .last()
        .filter(|(inst, _)| inst.target().is_some_and(|slot| Some(slot) == block.exit.operand()));
    block.exit.successors().zip([true, false]).filter_map(move |(next, holds)| {
        let mut state = state.clone();
        test.is_none_or(|(inst, types)| state.assume(inst, types, holds)).then_some((next, state.ranges))
    })
}

/// The operands of divisions and indexes of arrays, then the variables that those are made from or compared with.
fn tracked(function: &Function, program: &Program) -> Vec<Slot> {
    let insts = || function.blocks.iter().flat_map(|block| &block.insts);
    let mut tracked = Vec::new();
    let mut next = None;
    for done in 0.. {
        let is_relevant = |inst: &&Inst| match (next, **inst) {
            (None, _) => has_bounds(inst),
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
        for (next, ranges) in ways_out(block, &state) {
            let next = next.index();
            let merged = entries[next].as_ref().map(|old| {
                let merge = |(old, new): (&Range, &Range)| {
                    if next <= index { old.widened(*new, &thresholds) } else { old.or(*new) }
                };
                old.iter().zip(&ranges).map(merge).collect()
            });
            let merged = merged.or(Some(ranges));
            if std::mem::replace(&mut entries[next], merged) != entries[next] {
                worklist.insert(next);
            }
        }
    }
    None
}
