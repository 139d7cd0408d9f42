//! Jumps by a Number or by a String's hash: by halving the cases, or through tables where they are dense.

use std::collections::BTreeMap;

use aacs_core::ir::{BlockId, Switch, Types};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};

use super::control::ControlFlow;
use super::scalar::{Condition, Int};
use super::translator::Translator;

/// Where the key follows a pattern, three or four comparisons are as quick as one indirect jump.
const MOST_HALVED: usize = 14;
const FEWEST_IN_TABLE: usize = 6;
/// The most entries that a table may have for each case.
const MAX_SPARSENESS: i64 = 16;

impl Translator<'_> {
    /// The instructions of a block that has switches. Its last, the chain's first test, is left for the keys
    /// that no switch takes.
    pub fn switching_block(&mut self, flow: &mut ControlFlow<'_>, index: usize) {
        let block = &flow.function.blocks[index];
        let last = block.insts.len() - 1;
        self.insts(block, 0..last);
        let (first_test, before) = (self.builder.create_block(), self.locations.snapshot());
        for switch in &block.facts.switches {
            let wanted = if switch.hash.is_some() { Types::TEXT } else { Types::NUMBER };
            let (applies, others) =
                (self.holds(switch.key, switch.types, wanted), self.builder.create_block());
            if let Condition::In(applies) = applies {
                let next = self.builder.create_block();
                self.builder.ins().brif(applies, next, &[], others, &[]);
                self.switch_to(next);
            }
            if applies == Condition::Known(false) {
                self.builder.ins().jump(others, &[]);
            } else {
                self.switch(flow, index, switch, first_test);
            }
            self.locations.roll_back(before.clone());
            self.switch_to(others);
        }
        self.builder.ins().jump(first_test, &[]);
        self.switch_to(first_test);
        self.insts(block, last..self.before_branch(block));
    }

    fn switch(&mut self, flow: &mut ControlFlow<'_>, index: usize, switch: &Switch, first_test: Block) {
        let key = match switch.hash {
            Some(hash) => self.text_hash(switch.key, hash),
            None => {
                let key = self.read(switch.key, Types::NUMBER);
                self.register(key.payload)
            }
        };
        let blocks = &flow.function.blocks;
        let region = |block: BlockId| blocks[block.index()].facts.region;
        let from = blocks[index].facts.region;
        let mut edges = BTreeMap::new();
        let cases = switch.cases.iter().map(|&(low, block)| match block {
            _ if switch.hash.is_some() && block.index() == index => (low, first_test),
            _ if region(block) == from => (low, self.start(flow, block)),
            _ => (low, *edges.entry(block).or_insert_with(|| self.builder.create_block())),
        });
        let cases: Vec<_> = cases.collect();
        self.dispatch(key, &cases, switch.is_unpredictable || cases.len() > MOST_HALVED);
        for (block, edge) in edges {
            self.switch_to(edge);
            self.switch_region(from, region(block));
            self.jump(flow, block);
        }
    }

    /// The key is known not to be below the first case.
    fn dispatch(&mut self, key: Value, cases: &[(i32, Block)], may_use_table: bool) {
        let ((_, below), (end, above)) = (cases[0], cases[cases.len() - 1]);
        let Some(&(start, _)) = cases.get(1) else {
            self.builder.ins().jump(below, &[]);
            return;
        };
        let is_dense = may_use_table
            && cases.len() >= FEWEST_IN_TABLE
            && i64::from(end) - i64::from(start) <= MAX_SPARSENESS * cases.len() as i64;
        if !is_dense {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let sides = [lower, upper].map(|cases| (self.builder.create_block(), cases));
            self.branch_below(key, upper[0].0, sides[0].0, sides[1].0);
            for (block, cases) in sides {
                self.switch_to(block);
                self.dispatch(key, cases, may_use_table);
            }
            return;
        }
        // A table has one way out for both ends.
        let outside = if below == above { above } else { self.builder.create_block() };
        let entries = cases[1..].windows(2).flat_map(|pair| (pair[0].0..pair[1].0).map(|_| pair[0].1));
        let entries: Vec<_> = entries.map(|block| self.builder.func.dfg.block_call(block, &[])).collect();
        let default = self.builder.func.dfg.block_call(outside, &[]);
        let table = self.builder.create_jump_table(JumpTableData::new(default, &entries));
        let position = self.builder.ins().iadd_imm_s(key, i64::from(start.wrapping_neg()));
        self.builder.ins().br_table(position, table);
        if below != above {
            self.switch_to(outside);
            self.branch_below(key, start, below, above);
        }
    }

    fn branch_below(&mut self, key: Value, bound: i32, below: Block, otherwise: Block) {
        let is_below = self.compare(IntCC::SignedLessThan, Int::In(key), Int::Known(bound));
        let is_below = self.condition_register(is_below);
        self.builder.ins().brif(is_below, below, &[], otherwise, &[]);
    }
}
