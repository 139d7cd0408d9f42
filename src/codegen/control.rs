//! Translates a function's blocks and the ways between them.

use aacs_core::ir::*;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, FuncRef, InstBuilder, Value};

use super::Unit;
use super::emitter::Emitter;
use super::scalar::Test;

/// The translation of one function's control flow.
struct Flow<'f> {
    function: &'f Function,
    predecessors: Vec<usize>,
    /// Made when something first jumps there.
    starts: Vec<Option<clif::Block>>,
    unwind: Option<clif::Block>,
}

impl Emitter<'_> {
    pub fn function(&mut self, function: &Function) {
        self.hot = function.hot;
        let arguments = self.begin();
        self.declare_registers(function);
        let home = function.family.map(|family| family.region);
        self.take_passed(home, &arguments);
        self.cross(home, function.blocks[0].facts.region);
        let starts = vec![None; function.blocks.len()];
        let mut flow = Flow { function, predecessors: function.predecessor_counts(), starts, unwind: None };
        let mut falls_through = true;
        for (index, block) in function.blocks.iter().enumerate() {
            match flow.starts[index] {
                Some(start) => self.switch_to(start),
                None if falls_through => {}
                // It was a side of a selection.
                None => continue,
            }
            self.whereabouts.start_block(block.facts.region);
            self.insts(block);
            falls_through = self.exit(&mut flow, index);
        }
        if let Some(unwind) = flow.unwind {
            self.fill_unwind(unwind);
        }
    }

    pub fn insts(&mut self, block: &Block) {
        let mut insts = block.typed_insts().peekable();
        while let Some((inst, types)) = insts.next() {
            match *inst {
                Inst::Unary { target, .. } | Inst::Binary { target, .. } if types.make_plain(inst) => {
                    let fused = insts.peek().and_then(|&next| self.divide_and_multiply((inst, types), next));
                    let result =
                        fused.inspect(|_| _ = insts.next()).unwrap_or_else(|| self.plain(inst, types));
                    // Only the last link of a chain such as `x = a + b + c` need be stored.
                    if insts
                        .peek()
                        .is_some_and(|(next, types)| next.target() == Some(target) && types.make_plain(next))
                    {
                        self.hold(target, result, types.old);
                    } else {
                        self.write(target, result, types.old);
                    }
                }
                Inst::Unary { op, target, operand, site } => {
                    self.dynamic_unary(op, target, operand, types, site)
                }
                Inst::Binary { .. } => self.dynamic_binary(inst, types),
                Inst::Perform { first, count } => self.with_numbers(Import::Perform, &[first.0, count]),
                Inst::Save(slot) => {
                    self.put_in_memory(slot);
                    self.with_numbers(Import::Save, &[slot.0]);
                }
                Inst::Restore(slot) => {
                    self.whereabouts.forget(slot);
                    self.with_numbers(Import::Restore, &[slot.0]);
                }
                Inst::Descend(site) => self.descend(site),
                Inst::Ascend => drop(self.change_room(1)),
            }
        }
    }

    fn with_numbers(&mut self, import: Import, numbers: &[u32]) {
        let args: Vec<_> = numbers.iter().map(|&number| self.constant(number as i32)).collect();
        self.call_runtime(import, &args);
        self.whereabouts.forget_stored();
    }

    fn change_room(&mut self, change: i64) -> Value {
        let room = self.builder.use_var(self.room);
        let room = self.builder.ins().iadd_imm_s(room, change);
        self.builder.def_var(self.room, room);
        room
    }

    fn descend(&mut self, site: Site) {
        let room = self.change_room(-1);
        let is_full = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, room, 0);
        let (full, next) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(is_full, full, &[], next, &[]);
        self.switch_to(full);
        self.cross(self.whereabouts.region(), None);
        let site = self.site(site);
        self.stop(Import::TooDeep, &[site]);
        self.switch_to(next);
    }

    /// Says whether the next block goes on where this one leaves off.
    fn exit(&mut self, flow: &mut Flow<'_>, index: usize) -> bool {
        let block = &flow.function.blocks[index];
        let (mut region, home) = (block.facts.region, flow.function.family.map(|family| family.region));
        let member = self.fellow_member(flow.function, block.exit.callee());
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
                self.call_member(member, region, home);
                region = home;
                next
            }
            Exit::Call { callee, next, .. } => {
                let (function, args) = self.callee(callee);
                let room = self.call(function, &args).expect("every function returns its room");
                if self.symbols.may_unwind(callee) {
                    let unwind = *flow.unwind.get_or_insert_with(|| self.builder.create_block());
                    self.unwind_if_told(room, unwind);
                }
                self.builder.def_var(self.room, room);
                next
            }
            Exit::TailCall(_) if let Some(member) = member => {
                let (function, args) = (self.unit(Unit::Member(member)), self.hand_over(region, home));
                self.builder.ins().return_call(function, &args);
                return false;
            }
            // This cannot pile up, because nothing outside a family leads back into it.
            Exit::TailCall(callee) if home.is_some() => {
                let (function, args) = self.callee(callee);
                self.call(function, &args);
                return self.return_from(region, home);
            }
            Exit::TailCall(callee) => {
                let (function, args) = self.callee(callee);
                self.builder.ins().return_call(function, &args);
                return false;
            }
            Exit::Return => return self.return_from(region, home),
            Exit::Fail { message, site } => {
                let args = [self.address(message), self.site(site)];
                self.stop(Import::Fail, &args);
                return false;
            }
        };
        self.cross(region, flow.function.blocks[next.index()].facts.region);
        if next.index() == index + 1 && flow.predecessors[index + 1] == 1 {
            return true;
        }
        self.jump(flow, next);
        false
    }

    fn return_from(&mut self, region: Option<usize>, home: Option<usize>) -> bool {
        let results = self.hand_over(region, home);
        self.builder.ins().return_(&results);
        false
    }

    fn callee(&mut self, callee: Callee) -> (FuncRef, Vec<Value>) {
        let room = self.builder.use_var(self.room);
        match callee {
            Callee::Function(id) => (self.unit(Unit::Function(id)), vec![room]),
            Callee::Action(id) => (self.unit(Unit::Play), vec![room, self.constant(id.0 as i32)]),
        }
    }

    fn start(&mut self, flow: &mut Flow<'_>, block: BlockId) -> clif::Block {
        *flow.starts[block.index()].get_or_insert_with(|| match flow.function.blocks[block.index()].exit {
            Exit::Fail { .. } => self.cold_block(),
            _ => self.builder.create_block(),
        })
    }

    fn jump(&mut self, flow: &mut Flow<'_>, block: BlockId) {
        let start = self.start(flow, block);
        self.builder.ins().jump(start, &[]);
    }

    fn branch(&mut self, flow: &mut Flow<'_>, index: usize, condition: Slot, sides: [BlockId; 2]) {
        let blocks = &flow.function.blocks;
        let from = blocks[index].facts.region;
        // An edge gets a block of its own for loads and stores, and also where a region's paths
        // meet, so that what only this edge needs is computed only here.
        let detours = sides.map(|side| {
            let meets = from.is_some() && side.index() > index && flow.predecessors[side.index()] > 1;
            (meets || blocks[side.index()].facts.region != from).then(|| self.builder.create_block())
        });
        let [then, otherwise] =
            [0, 1].map(|side| detours[side].unwrap_or_else(|| self.start(flow, sides[side])));

        if is_rare_aside(flow, index, sides) {
            self.builder.set_cold_block(then);
        }

        let [first, last] = self.truth(condition, blocks[index].facts.exit_types);
        if first != Test::Known(true) {
            let (holds, next) = (self.test_register(first), self.builder.create_block());
            self.builder.ins().brif(holds, next, &[], otherwise, &[]);
            self.switch_to(next);
        }
        let holds = self.test_register(last);
        self.builder.ins().brif(holds, then, &[], otherwise, &[]);

        for (detour, side) in detours.into_iter().zip(sides) {
            if let Some(detour) = detour {
                self.switch_to(detour);
                self.cross(from, blocks[side.index()].facts.region);
                self.jump(flow, side);
            }
        }
    }
}

/// Whether a branch is an `If` with no `Else` on a test of equality, which most often fails. Its
/// block is better out of the way.
fn is_rare_aside(flow: &Flow<'_>, index: usize, [then, otherwise]: [BlockId; 2]) -> bool {
    let blocks = &flow.function.blocks;
    matches!(blocks[index].insts.last(), Some(Inst::Binary { op: BinaryOp::Equal, .. }))
        && flow.predecessors[then.index()] == 1
        && blocks[then.index()].exit == Exit::Jump(otherwise)
}
