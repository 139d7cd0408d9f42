//! Translates a function's blocks and the edges between them.

use std::ops::Range;

use aacs_core::ir::*;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, FuncRef, InstBuilder, Value};

use super::scalar::Condition;
use super::symbols::CodeUnit;
use super::translator::Translator;

/// The translation of one function's control flow.
pub(super) struct ControlFlow<'f> {
    pub function: &'f Function,
    predecessors: Vec<usize>,
    /// Made when something first jumps there.
    starts: Vec<Option<clif::Block>>,
    unwind: Option<clif::Block>,
}

impl Translator<'_> {
    pub fn function(&mut self, function: &Function) {
        self.hot = function.hot;
        let arguments = self.begin();
        self.declare_registers(function);
        let shared = function.family.map(|family| family.region);
        self.bind_incoming(shared, &arguments);
        self.prepare_reciprocals(function);
        self.switch_region(shared, function.blocks[0].facts.region);
        let starts = vec![None; function.blocks.len()];
        let mut flow =
            ControlFlow { function, predecessors: function.predecessor_counts(), starts, unwind: None };
        let mut falls_through = true;
        for (index, block) in function.blocks.iter().enumerate() {
            self.is_cold = is_cold(block);
            match flow.starts[index] {
                Some(start) => self.switch_to(start),
                None if falls_through => {}
                // If-conversion has already emitted it.
                None => continue,
            }
            self.locations.start_block(block.facts.region);
            match block.facts.switches[..] {
                [] => self.insts(block, 0..self.before_branch(block)),
                _ => self.switching_block(&mut flow, index),
            }
            self.take_reciprocals(&block.facts.reciprocals);
            block.facts.kernel.iter().for_each(|kernel| self.run_kernel(kernel));
            falls_through = self.exit(&mut flow, index);
        }
        if let Some(unwind) = flow.unwind {
            self.fill_unwind(unwind);
        }
    }

    pub fn insts(&mut self, block: &Block, positions: Range<usize>) {
        let mut insts = block.typed_insts().take(positions.end).skip(positions.start).peekable();
        while let Some((inst, types)) = insts.next() {
            match *inst {
                Inst::Unary { target, .. } | Inst::Binary { target, .. } | Inst::Load { target, .. }
                    if types.is_scalar_operation(inst) =>
                {
                    let fused = insts.peek().and_then(|&next| self.divide_and_multiply((inst, types), next));
                    let result = fused
                        .inspect(|_| _ = insts.next())
                        .unwrap_or_else(|| self.scalar_operation(inst, types));
                    self.locations.aliases.remove(&target);
                    // Only the last link of a chain such as `x = a + b + c` need be stored.
                    if insts.peek().is_some_and(|(next, types)| {
                        next.target() == Some(target) && types.is_scalar_operation(next)
                    }) {
                        self.hold(target, result, types.old);
                    } else {
                        self.write(target, result, types.old);
                    }
                }
                Inst::Unary { op, target, operand, site } => {
                    self.dynamic_unary(op, target, operand, types, site)
                }
                Inst::Binary { .. } => self.dynamic_binary(inst, types),
                Inst::Load { target, array, index } => {
                    let is_only_read = self.program.is_temporary(target)
                        && (block.insts.iter()).all(|other| {
                            other.target() != Some(target) || matches!(other, Inst::Load { .. })
                        });
                    self.load_element(target, array, index, types, is_only_read);
                }
                Inst::Store { array, index, value } => self.store_element(array, index, value, types),
                Inst::Perform { .. } => self.perform(inst),
                Inst::Save(slot) => {
                    self.spill(slot);
                    self.call_with_constants(Import::Save, &[slot.0]);
                }
                Inst::Restore(slot) => {
                    self.locations.forget(slot);
                    self.call_with_constants(Import::Restore, &[slot.0]);
                }
                Inst::Descend(site) => self.descend(site),
                Inst::Ascend => drop(self.adjust_depth(1)),
            }
        }
    }

    pub fn call_with_constants(&mut self, import: Import, numbers: &[u32]) {
        let args: Vec<_> = numbers.iter().map(|&number| self.constant(number as i32)).collect();
        self.call_runtime(import, &args);
        self.locations.forget_stored();
    }

    fn adjust_depth(&mut self, change: i64) -> Value {
        let depth_left = self.builder.use_var(self.depth_left);
        let depth_left = self.builder.ins().iadd_imm_s(depth_left, change);
        self.builder.def_var(self.depth_left, depth_left);
        depth_left
    }

    fn descend(&mut self, site: Site) {
        let depth_left = self.adjust_depth(-1);
        let is_full = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, depth_left, 0);
        let (full, next) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(is_full, full, &[], next, &[]);
        self.switch_to(full);
        self.switch_region(self.locations.region(), None);
        let site = self.site(site);
        self.call_noreturn(Import::TooDeep, &[site]);
        self.switch_to(next);
    }

    /// Translates a block's exit, and says whether it falls through to the next block.
    fn exit(&mut self, flow: &mut ControlFlow<'_>, index: usize) -> bool {
        let block = &flow.function.blocks[index];
        let (mut region, shared) = (block.facts.region, flow.function.family.map(|family| family.region));
        let member = self.callee_in_family(flow.function, block.exit.callee());
        let next = match block.exit {
            Exit::Jump(next) => next,
            Exit::Branch { .. } if let Some(join) = block.facts.select_until => {
                self.select(flow.function, block, join);
                join
            }
            Exit::Branch { condition, then, otherwise } => {
                self.branch(flow, index, condition, [then, otherwise]);
                return false;
            }
            Exit::Call { next, .. } if let Some(member) = member => {
                self.call_member(member, region, shared);
                region = shared;
                next
            }
            Exit::Call { callee, next, .. } => {
                let (function, args) = self.callee(callee);
                let depth_left = self.call(function, &args).expect("every function returns the depth left");
                if self.symbols.may_unwind(callee) {
                    let unwind = *flow.unwind.get_or_insert_with(|| self.builder.create_block());
                    self.propagate_unwind(depth_left, unwind);
                }
                self.builder.def_var(self.depth_left, depth_left);
                next
            }
            Exit::TailCall(_) if let Some(member) = member => {
                let (function, args) =
                    (self.unit(CodeUnit::Member(member)), self.outgoing_values(region, shared));
                self.builder.ins().return_call(function, &args);
                return false;
            }
            // A plain call, which cannot nest without bound, because nothing outside a family leads back into it.
            Exit::TailCall(callee) if shared.is_some() => {
                let (function, args) = self.callee(callee);
                self.call(function, &args);
                return self.return_from(region, shared);
            }
            Exit::TailCall(callee) => {
                let (function, args) = self.callee(callee);
                self.builder.ins().return_call(function, &args);
                return false;
            }
            Exit::Return => return self.return_from(region, shared),
            Exit::Fail { message, site } => {
                let args = [self.address(message), self.site(site)];
                self.call_noreturn(Import::Fail, &args);
                return false;
            }
        };
        self.switch_region(region, flow.function.blocks[next.index()].facts.region);
        if next.index() == index + 1 && flow.predecessors[index + 1] == 1 {
            return true;
        }
        self.jump(flow, next);
        false
    }

    fn return_from(&mut self, region: Option<usize>, shared: Option<usize>) -> bool {
        let results = self.outgoing_values(region, shared);
        self.builder.ins().return_(&results);
        false
    }

    fn callee(&mut self, callee: Callee) -> (FuncRef, Vec<Value>) {
        let depth_left = self.builder.use_var(self.depth_left);
        match callee {
            Callee::Function(id) => (self.unit(CodeUnit::Function(id)), vec![depth_left]),
            Callee::Action(id) => (self.unit(CodeUnit::Play), vec![depth_left, self.constant(id.0 as i32)]),
        }
    }

    pub fn start(&mut self, flow: &mut ControlFlow<'_>, block: BlockId) -> clif::Block {
        *flow.starts[block.index()].get_or_insert_with(|| {
            match is_cold(&flow.function.blocks[block.index()]) {
                true => self.cold_block(),
                false => self.builder.create_block(),
            }
        })
    }

    pub fn jump(&mut self, flow: &mut ControlFlow<'_>, block: BlockId) {
        let start = self.start(flow, block);
        self.builder.ins().jump(start, &[]);
    }

    /// How many of a block's instructions come before its exit. A test that depends on types is a part of the
    /// branch that reads it.
    pub fn before_branch(&self, block: &Block) -> usize {
        let is_part = match (block.exit, block.insts.last().zip(block.facts.types.last())) {
            (Exit::Branch { condition, .. }, Some((test @ Inst::Binary { target, .. }, types))) => {
                self.hot
                    && *target == condition
                    && self.program.is_temporary(condition)
                    && !types.is_scalar_operation(test)
            }
            _ => false,
        };
        block.insts.len() - usize::from(is_part)
    }

    /// Goes to `then` if both conditions hold.
    pub fn branch_on(&mut self, [first, last]: [Condition; 2], [then, otherwise]: [clif::Block; 2]) {
        if first != Condition::Known(true) {
            let (holds, next) = (self.condition_register(first), self.builder.create_block());
            self.builder.ins().brif(holds, next, &[], otherwise, &[]);
            self.switch_to(next);
        }
        let holds = self.condition_register(last);
        self.builder.ins().brif(holds, then, &[], otherwise, &[]);
    }

    fn branch(&mut self, flow: &mut ControlFlow<'_>, index: usize, condition: Slot, sides: [BlockId; 2]) {
        let blocks = &flow.function.blocks;
        let from = blocks[index].facts.region;
        // An edge gets a block of its own for loads and stores, and also where a region's paths
        // meet, so that what only this edge needs is computed only here.
        let edge_blocks = sides.map(|side| {
            let meets = from.is_some() && side.index() > index && flow.predecessors[side.index()] > 1;
            (meets || blocks[side.index()].facts.region != from).then(|| self.builder.create_block())
        });
        let [then, otherwise] =
            [0, 1].map(|side| edge_blocks[side].unwrap_or_else(|| self.start(flow, sides[side])));

        if is_unlikely(flow, index, sides) {
            self.builder.set_cold_block(then);
        }
        // So is a way out from the middle of a region.
        let goes_on = |side: BlockId| {
            from.is_some() && blocks[side.index()].facts.region == from && side.index() > index
        };
        for (edge, side, other) in [(then, sides[0], sides[1]), (otherwise, sides[1], sides[0])] {
            let BlockFacts { region, is_cold, .. } = blocks[side.index()].facts;
            if is_cold || (region != from && goes_on(other)) {
                self.builder.set_cold_block(edge);
            }
        }

        let block = &blocks[index];
        self.locations.branch_to = Some([then, otherwise]);
        self.insts(block, self.before_branch(block)..block.insts.len());
        self.locations.branch_to = None;
        let conditions = self.truth(condition, block.facts.exit_types);
        self.branch_on(conditions, [then, otherwise]);

        for (edge_block, side) in edge_blocks.into_iter().zip(sides) {
            if let Some(edge_block) = edge_block {
                self.switch_to(edge_block);
                self.discard_overwritten(&blocks[side.index()]);
                self.switch_region(from, blocks[side.index()].facts.region);
                self.jump(flow, side);
            }
        }
    }
}

fn is_cold(block: &Block) -> bool {
    block.facts.is_cold || matches!(block.exit, Exit::Fail { .. })
}

/// Whether a branch is an `If` with no `Else` on a test of equality, or a test for a factor, which most
/// often fail. Its block is then laid out as cold.
fn is_unlikely(flow: &ControlFlow<'_>, index: usize, [then, otherwise]: [BlockId; 2]) -> bool {
    let blocks = &flow.function.blocks;
    matches!(blocks[index].insts.last(), Some(Inst::Binary { op: BinaryOp::Equal, .. }))
        && flow.predecessors[then.index()] == 1
        && (blocks[then.index()].exit == Exit::Jump(otherwise) || blocks[index].tests_for_factor())
}
