//! Turns a chain whose branches differ only in their constants and variables into one branch that picks
//! those from arrays. That is how scripts write a table or an array, and it leaves no jump to mispredict.

mod shape;
mod template;

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::chains::{Chain, Interval, Link};
use shape::Branch;
use template::Template;

/// The fewest branches that are merged.
const FEWEST: usize = 4;
/// The most keys from the first of a table to its last.
const LONGEST: i64 = 4_096;
/// The most elements that a branch may cost each array, on average.
const MAX_KEYS_PER_BRANCH: i64 = 256;

/// The last branch may be an `Else`.
const SHORTEST_CHAIN: usize = FEWEST - 1;

pub(super) fn may_find_any(program: &Program) -> bool {
    let mut hot = program.functions.iter().filter(|function| function.hot);
    hot.any(|function| !Chain::find_all(program, function, SHORTEST_CHAIN).is_empty())
}

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        if !program.functions[index].hot {
            continue;
        }
        let mut function = std::mem::take(&mut program.functions[index]);
        let predecessors = function.predecessor_counts();
        // All are found first, because merging leaves the counts of predecessors wrong.
        let mut is_taken = vec![false; function.blocks.len()];
        let mut tables = Vec::new();
        for chain in Chain::find_all(program, &function, SHORTEST_CHAIN) {
            if !is_taken[chain.links[0].block]
                && let Some(table) = Table::of(program, &function, &predecessors, chain)
            {
                let blocks = table.branches.values().flat_map(|branch| &branch.blocks);
                blocks.for_each(|block| is_taken[block.index()] = true);
                tables.push(table);
            }
        }
        tables.iter().for_each(|table| table.replace_chain(program, &mut function));
        program.functions[index] = function;
    }
}

struct Table {
    chain: Chain,
    key_types: Types,
    /// Those that are merged, by link.
    branches: FxHashMap<Option<usize>, Branch>,
    /// From the first that is merged to the last.
    intervals: Vec<Interval>,
    /// The keys that have an element. An interval with no end needs only one.
    keys: std::ops::RangeInclusive<i64>,
}

impl Table {
    fn of(program: &Program, function: &Function, predecessors: &[usize], chain: Chain) -> Option<Table> {
        let key_types = chain.key_types(function);
        let has_numbers = chain.links.iter().all(|link| program.constant_number(link.constant).is_some());
        if !has_numbers || !key_types.is_numeric() {
            return None;
        }
        let all = (0..chain.links.len()).map(Some).chain([None]);
        let all: Vec<_> = all
            .filter_map(|link| {
                Some((link, Branch::at(program, function, predecessors, chain.destination(link))?))
            })
            .collect();
        let mut counts = FxHashMap::default();
        all.iter().for_each(|(_, branch)| *counts.entry(&branch.shape).or_insert(0) += 1);
        let commonest =
            all.iter().map(|(_, branch)| &branch.shape).max_by_key(|shape| counts[shape])?.clone();
        let branches: FxHashMap<_, _> =
            all.into_iter().filter(|(_, branch)| branch.shape == commonest).collect();

        let mut intervals = chain.intervals(program);
        let is_merged = |interval: &Interval| branches.contains_key(&interval.link);
        intervals.truncate(intervals.iter().rposition(is_merged)? + 1);
        intervals.drain(..intervals.iter().position(is_merged)?);
        let (first, last) = (intervals[0], intervals[intervals.len() - 1]);
        let low = if first.low == i64::from(i32::MIN) { first.high } else { first.low };
        let high = if last.high == i64::from(i32::MAX) { last.low } else { last.high };
        let count = branches.len();
        let pays = count >= FEWEST
            && 4 * count >= 3 * chain.links.len()
            && (1..LONGEST.min(MAX_KEYS_PER_BRANCH * count as i64)).contains(&(high - low));
        pays.then_some(Table { chain, key_types, branches, intervals, keys: low..=high })
    }

    /// Each key's branch, if that is merged.
    fn rows(&self) -> Vec<Option<&Branch>> {
        let rows = self.intervals.iter().flat_map(|interval| {
            let keys = interval.low.max(*self.keys.start())..=interval.high.min(*self.keys.end());
            keys.map(|_| self.branches.get(&interval.link))
        });
        rows.collect()
    }

    fn replace_chain(&self, program: &mut Program, function: &mut Function) {
        let (key, head, first) = (self.chain.key(), self.chain.links[0].block, *self.keys.start() as i32);
        let rows = self.rows();
        let merged = Template::write(program, function, key, first, &rows);
        let (target, site) = (program.add_temporary(), function.site);
        let branch = |then, otherwise| Exit::Branch { condition: target, then, otherwise };
        let test = |op, left, right| Inst::Binary { op, target, left, right, site };

        // The code is built from its end. Keys that are not in the table go through what is left of the chain.
        let left =
            self.chain.links.iter().enumerate().filter(|(link, _)| !self.branches.contains_key(&Some(*link)));
        let rest =
            left.rev().fold(self.chain.destination(None), |next, (_, &Link { op, constant, then, .. })| {
                function.add_block(vec![test(op, key, constant)], branch(then, next))
            });
        let mut start = merged;
        if rows.iter().any(Option::is_none) {
            let [no, yes] = [0, 1].map(|number| program.add_constant(Literal::Number(number)));
            let array = program.add_array(first, rows.iter().map(|row| row.map_or(no, |_| yes)).collect());
            let insts = vec![Inst::Load { target, array, index: key }, test(BinaryOp::Equal, target, yes)];
            start = function.add_block(insts, branch(start, rest));
        }
        let (low, high) =
            (self.intervals[0].low as i32, self.intervals[self.intervals.len() - 1].high as i32);
        for (op, outside) in [(BinaryOp::Less, high.checked_add(1)), (BinaryOp::Greater, low.checked_sub(1))]
        {
            if let Some(outside) = outside {
                let outside = program.add_constant(Literal::Number(outside));
                start = function.add_block(vec![test(op, key, outside)], branch(start, rest));
            }
        }
        if self.key_types != Types::NUMBER {
            let is_undefined = test(BinaryOp::Equal, key, program.add_constant(Literal::Undefined));
            start = function.add_block(vec![is_undefined], branch(self.chain.destination(None), start));
        }
        function.blocks[head].insts.pop();
        function.blocks[head].exit = Exit::Jump(start);
    }
}
