//! Jump threading for state machines. Where a chain's key is known to be one Number, the way to the chain is
//! copied, and the copy leads straight to that Number's branch.
//!
//! It only takes away paths, so every fact about a block holds for its copies.

use std::collections::{BTreeMap, BTreeSet};

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::chains::Chain;
use super::loops::copy_blocks;
use super::simplify_cfg;

const SHORTEST_CHAIN: usize = 4;
/// The most instructions that are copied for one Number, and in all.
const LONGEST_WAY: usize = 60;
const BUDGET: usize = 4_000;

pub(super) fn run(program: &mut Program) {
    let mut budget = BUDGET;
    for index in 0..program.functions.len() {
        if !program.functions[index].hot || budget < LONGEST_WAY {
            continue;
        }
        let (mut function, before) = (std::mem::take(&mut program.functions[index]), budget);
        for chain in Chain::find_all(program, &function, SHORTEST_CHAIN) {
            let head = &function.blocks[chain.links[0].block];
            if !head.facts.is_cold && !program.may_write(head, chain.key()) {
                thread(program, &mut function, &chain, &mut budget);
            }
        }
        if budget < before {
            simplify_cfg::reorder(&mut function);
        }
        program.functions[index] = function;
    }
}

fn thread(program: &Program, function: &mut Function, chain: &Chain, budget: &mut usize) {
    let head = chain.links[0].block;
    let mut predecessors = vec![Vec::new(); function.blocks.len()];
    function.edges().for_each(|(from, to)| predecessors[to].push(from));
    let known = KnownKeys::new(program, function, chain, &predecessors);

    // The blocks that lead to the chain with the key unchanged, but do not know it.
    let ways = reach([head], |block| {
        predecessors[block].iter().copied().filter(|&from| {
            let block = &function.blocks[from];
            known.at_start[from].is_none()
                && block.facts.kernel.is_none()
                && !program.may_write(block, chain.key())
        })
    });
    let mut entries: BTreeMap<i32, Vec<(usize, usize)>> = BTreeMap::new();
    for (from, to) in function.edges().filter(|(_, to)| ways.contains(to)) {
        if let Some(number) = known.on_edge(function, from, to) {
            entries.entry(number).or_default().push((from, to));
        }
    }

    let intervals = chain.intervals(program);
    for (number, edges) in entries {
        let way = reach(edges.iter().map(|&(_, to)| to), |block| {
            let next = function.blocks[block].exit.successors().map(BlockId::index);
            let ways = &ways;
            next.filter(move |next| block != head && ways.contains(next))
        });
        let cost: usize = way.iter().map(|&block| function.blocks[block].insts.len() + 1).sum();
        if cost > LONGEST_WAY.min(*budget) || !way.contains(&head) {
            continue;
        }
        *budget -= cost;
        let copies = copy_blocks(function, &Vec::from_iter(way));
        let interval = intervals[intervals.partition_point(|interval| interval.high < number.into())];
        let end = &mut function.blocks[copies[&BlockId::new(head)].index()];
        end.insts.pop();
        end.facts.types.truncate(end.insts.len());
        end.exit = Exit::Jump(chain.destination(interval.link));
        for (from, to) in edges {
            function.blocks[from]
                .exit
                .map_successors(|next| if next.index() == to { copies[&next] } else { next });
        }
    }
}

fn reach<Next: Iterator<Item = usize>>(
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
    while let Some(block) = pending.pop() {
        if reached.insert(block) {
            pending.extend(next(block));
        }
    }
    reached
}

/// The Number that a chain's key surely holds, by block.
struct KnownKeys {
    at_start: Vec<Option<i32>>,
    at_end: Vec<Option<i32>>,
    /// For the links that only one Number passes.
    if_passed: FxHashMap<usize, i32>,
}

impl KnownKeys {
    fn new(program: &Program, function: &Function, chain: &Chain, predecessors: &[Vec<usize>]) -> KnownKeys {
        // A String can equal a Number here, and yet go another way at the next test.
        let is_number = chain.key_types(function) == Types::NUMBER;
        let equalities = chain.links.iter().filter(|link| is_number && link.op == BinaryOp::Equal);
        let if_passed = equalities
            .filter_map(|link| Some((link.block, program.constant_number(link.constant)?)))
            .collect();
        let unknown = vec![None; function.blocks.len()];
        let mut known = KnownKeys { at_start: unknown.clone(), at_end: unknown, if_passed };
        for block in function.reverse_postorder().into_iter().map(BlockId::index) {
            // An edge that goes back has not been seen yet, and so counts as unknown.
            let incoming = predecessors[block].iter().map(|&from| known.on_edge(function, from, block));
            let agreed = incoming.reduce(|one, other| one.filter(|_| one == other)).flatten();
            known.at_start[block] = agreed.filter(|_| block != BlockId::ENTRY.index());
            known.at_end[block] = match program.may_write(&function.blocks[block], chain.key()) {
                true => number_left(program, &function.blocks[block], chain.key()),
                false => known.at_start[block],
            };
        }
        known
    }

    fn on_edge(&self, function: &Function, from: usize, to: usize) -> Option<i32> {
        match (function.blocks[from].exit, self.if_passed.get(&from)) {
            (Exit::Branch { otherwise, .. }, Some(&number)) if otherwise.index() != to => Some(number),
            _ => self.at_end[from],
        }
    }
}

/// The constant that a block sets a variable to last.
fn number_left(program: &Program, block: &Block, variable: Slot) -> Option<i32> {
    let position = block.insts.iter().rposition(|inst| inst.target() == Some(variable))?;
    let Inst::Unary { op: UnaryOp::Copy, operand, .. } = block.insts[position] else { return None };
    let rest = Block::new(block.insts[position + 1..].to_vec(), block.exit);
    program.constant_number(operand).filter(|_| !program.may_write(&rest, variable))
}
