//! Carries types through blocks and calls until nothing changes.
//!
//! A call changes only the variables that its callee may write, to what they are at the callee's
//! exits. The rules are one more callee, which may play any of their functions in any order.

use std::collections::BTreeSet;

use aacs_core::ir::calls::CallGraph;
use aacs_core::ir::*;
use aacs_core::types::writes::randomised;
use aacs_core::value::is_only_a_string;
use rustc_hash::FxHashMap;

use super::state::{EdgeTypes, MAX_TRACKED, Tracked, TypeState, merge};
use super::writes::{Write, Writes};

pub(super) struct TypeSolver<'a> {
    program: &'a Program,
    writes: Writes,
    constant_values: Vec<Option<Slot>>,
    calls: CallGraph,
    /// All functions' blocks in one list, each with its function.
    blocks: Vec<(usize, &'a Block)>,
    first_blocks: Vec<usize>,
    /// By node of the call graph: the tracked variables that it may write, and who calls it.
    written: Vec<u128>,
    callers: Vec<Vec<usize>>,
    /// By variable, the blocks that read it untracked; and those that restore it.
    readers: Vec<Vec<usize>>,
    restorers: FxHashMap<Slot, Vec<usize>>,

    state: TypeState,
    entries: Vec<Option<Box<Tracked>>>,
    /// By node of the call graph.
    exits: Vec<Option<Box<Tracked>>>,
    saved: FxHashMap<Slot, Types>,
    worklist: BTreeSet<usize>,
    rules_changed: bool,
}

impl<'a> TypeSolver<'a> {
    pub fn new(program: &'a Program) -> TypeSolver<'a> {
        let (mut blocks, mut first_blocks) = (Vec::new(), Vec::new());
        for (index, function) in program.functions.iter().enumerate() {
            first_blocks.push(blocks.len());
            blocks.extend(function.blocks.iter().map(|block| (index, block)));
        }
        let writes = Writes::new(&program.story);
        let calls = CallGraph::new(program);
        let nodes = calls.callees.len();
        let mut solver = TypeSolver {
            program,
            constant_values: writes.constant_values(program),
            writes,
            calls,
            entries: vec![None; blocks.len()],
            blocks,
            first_blocks,
            written: vec![0; nodes],
            callers: vec![Vec::new(); nodes],
            readers: vec![Vec::new(); program.story.variables.len()],
            restorers: FxHashMap::default(),
            state: TypeState::new(program),
            exits: vec![None; nodes],
            saved: FxHashMap::default(),
            worklist: BTreeSet::new(),
            rules_changed: false,
        };
        solver.index_uses();
        solver
    }

    fn index_uses(&mut self) {
        let bit = |slot: Slot| self.state.position(slot).map_or(0, |position| 1_u128 << position);
        for (number, &(function, block)) in self.blocks.iter().enumerate() {
            let mut read = |slot: Slot| {
                let role = &self.program.story.variables[slot.index()].role;
                if self.state.position(slot).is_none() && matches!(role, Role::Named(_) | Role::Hidden) {
                    self.readers[slot.index()].push(number);
                }
            };
            for inst in &block.insts {
                inst.operands().for_each(&mut read);
                self.program.elements_used(inst).iter().copied().for_each(&mut read);
                for slot in self.program.elements_written(inst).iter().copied().chain(inst.target()) {
                    self.written[function] |= bit(slot);
                }
                for write in self.writes.of(inst) {
                    self.written[function] |= match write {
                        Write::Sets(slot, _) => bit(slot),
                        Write::Randomises { slot: Some(slot), .. } => {
                            read(slot);
                            self.program.story.variables[slot.index()]
                                .used_flag
                                .into_iter()
                                .for_each(&mut read);
                            bit(slot)
                        }
                        Write::Randomises { slot: None, .. } => u128::MAX,
                    };
                }
                if let Inst::Restore(slot) = *inst {
                    self.restorers.entry(slot).or_default().push(number);
                }
            }
            block.exit.operand().into_iter().for_each(read);
            if let Some(callee) = block.exit.callee() {
                self.callers[self.calls.node(callee)].push(number);
            }
        }
        self.written[self.calls.rules()] =
            self.writes.prompted.iter().fold(0, |all, (slot, _)| all | bit(*slot));
        self.written = self.calls.propagate(&self.written, |a, b| a | b);
    }

    pub fn solve(&mut self) {
        self.allow_writes_by_name();
        let mut is_playable = vec![false; self.program.functions.len()];
        self.calls.callees[self.calls.rules()].iter().for_each(|&function| is_playable[function] = true);
        self.enter(self.first_blocks[self.program.main.index()], &self.state.tracked.clone());
        loop {
            while let Some(number) = self.worklist.pop_first() {
                if self.run_block(number, |_| {}) {
                    self.leave_block(number, &is_playable);
                }
                for slot in std::mem::take(&mut self.state.grown) {
                    self.worklist.extend(&self.readers[slot.index()]);
                }
            }
            // This touches nearly everything, so it waits until all else has settled.
            if !std::mem::take(&mut self.rules_changed) {
                return;
            }
            let rules = self.calls.rules();
            let state = **self.exits[rules].as_ref().expect("the rules have been reached");
            for function in self.calls.callees[rules].clone() {
                self.enter(self.first_blocks[function], &state);
            }
            self.worklist.extend(&self.callers[rules]);
        }
    }

    /// What the runtime may write to untracked variables at points that no instruction names.
    fn allow_writes_by_name(&mut self) {
        self.writes.prompted.iter().for_each(|&(slot, types)| self.state.widen(slot, types));
        let fresh = self.writes.by_any_name();
        for (index, variable) in self.program.story.variables.iter().enumerate() {
            if fresh != Types::NONE && matches!(variable.role, Role::Named(_)) {
                self.state.widen(Slot::new(index), fresh | Types::BOOLEAN);
            }
        }
    }

    /// For each block that can be reached, what is known in it.
    pub fn facts(&mut self) -> (Vec<Option<BlockFacts>>, EdgeTypes) {
        let mut by_function = vec![None; self.program.functions.len()];
        let count = self.blocks.len();
        let facts_of = |number: usize| {
            let mut facts = BlockFacts::default();
            self.run_block(number, |types| facts.types.push(types)).then(|| {
                for state in self.entries[number].as_deref().into_iter().chain([&self.state.tracked]) {
                    merge(&mut by_function[self.blocks[number].0], state);
                }
                facts.exit_types =
                    self.blocks[number].1.exit.operand().map_or(Types::ANY, |slot| self.state.get(slot));
                facts
            })
        };
        let facts = (0..count).map(facts_of).collect();
        (facts, EdgeTypes { slots: self.state.tracked_slots.clone(), by_function })
    }

    pub fn into_constant_values(self) -> Vec<Option<Slot>> {
        self.constant_values
    }

    fn enter(&mut self, number: usize, state: &Tracked) {
        if merge(&mut self.entries[number], state) {
            self.worklist.insert(number);
        }
    }

    /// Leaves the state as it is at the block's exit; false if the block has not been reached.
    fn run_block(&mut self, number: usize, mut note: impl FnMut(InstTypes)) -> bool {
        let Some(entry) = &self.entries[number] else { return false };
        self.state.tracked = **entry;
        self.state.in_block.clear();
        for (inst, InstTypes { bounds, .. }) in self.blocks[number].1.typed_insts() {
            note(self.run_inst(inst, bounds));
        }
        true
    }

    fn run_inst(&mut self, inst: &Inst, bounds: Bounds) -> InstTypes {
        let mut operands = inst.operands().map(|slot| self.state.get(slot));
        let (left, right) = (operands.next().unwrap_or(Types::NONE), operands.next().unwrap_or(Types::NONE));
        let elements = self.program.elements_used(inst);
        let held = elements.iter().fold(Types::NONE, |all, &slot| all | self.state.get(slot));
        let result = match *inst {
            Inst::Load { array, .. } => held | self.program.array(array).constant_types,
            Inst::Store { .. } => {
                elements.iter().for_each(|&slot| self.state.set(slot, self.state.get(slot) | right));
                Types::NONE
            }
            Inst::Unary { op, .. } => op.result_types(left),
            Inst::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), right: slot, .. }
                if left != Types::NONE
                    && left.is_within(Types::SMALL)
                    && matches!(self.program.constant(slot), Some(Literal::Text(text)) if is_only_a_string(text)) =>
            {
                Types::of_literal(&Literal::Boolean(op == BinaryOp::NotEqual))
            }
            Inst::Binary { op, right: slot, .. } => {
                let number = self.program.constant_number(self.constant_values[slot.index()].unwrap_or(slot));
                // Any positive divisor gives the same types as 1.
                op.result_types(left, right, number.or(bounds.positive_divisor.then_some(1)))
            }
            Inst::Restore(slot) => *self.saved.get(&slot).unwrap_or(&Types::NONE),
            Inst::Save(slot) => {
                let saved = self.saved.entry(slot).or_insert(Types::NONE);
                if !left.is_within(*saved) {
                    *saved |= left;
                    self.worklist.extend(self.restorers.get(&slot).into_iter().flatten());
                }
                Types::NONE
            }
            _ => Types::NONE,
        };
        for write in self.writes.of(inst) {
            apply(write, &mut self.state, &self.program.story);
        }
        let old = inst.target().map_or(held, |target| {
            let old = self.state.get(target);
            self.state.set(target, result);
            old
        });
        InstTypes { left, right, old, result, bounds, divisor: Divisor::Unknown }
    }

    fn leave_block(&mut self, number: usize, is_playable: &[bool]) {
        let (function, block) = self.blocks[number];
        let first = self.first_blocks[function];
        let mut state = self.state.tracked;
        if let Some(callee) = block.exit.callee()
            && !self.call(self.calls.node(callee), &mut state)
        {
            return;
        }
        match block.exit {
            Exit::Jump(next) | Exit::Call { next, .. } => self.enter(first + next.index(), &state),
            Exit::Branch { condition, then, otherwise } => {
                for (next, outcome) in [(then, Types::TRUE), (otherwise, Types::ANY - Types::TRUE)] {
                    if self.state.get(condition).may_be(outcome) {
                        self.enter(first + next.index(), &self.narrowed(block, condition, outcome));
                    }
                }
            }
            Exit::Return | Exit::TailCall(_) => {
                // Callers look only at what it writes.
                let written = self.written[function];
                let state = std::array::from_fn(|position| {
                    if written >> position & 1 == 1 { state[position] } else { Types::NONE }
                });
                if merge(&mut self.exits[function], &state) {
                    self.worklist.extend(&self.callers[function]);
                    if is_playable[function] && self.exits[self.calls.rules()].is_some() {
                        self.rules_changed |= merge(&mut self.exits[self.calls.rules()], &state);
                    }
                }
            }
            Exit::Fail { .. } => {}
        }
    }

    /// Changes `state` to what it is after the call; false if the callee has not been seen to return.
    fn call(&mut self, node: usize, state: &mut Tracked) -> bool {
        if node == self.calls.rules() {
            self.reach_rules(state);
        } else {
            self.enter(self.first_blocks[node], state);
        }
        let Some(exit) = &self.exits[node] else { return false };
        for position in (0..MAX_TRACKED).filter(|position| self.written[node] >> position & 1 == 1) {
            state[position] = exit[position];
        }
        true
    }

    fn reach_rules(&mut self, state: &Tracked) {
        let rules = self.calls.rules();
        let mut state = Some(Box::new(*state));
        if self.exits[rules].is_none() {
            let mut prompted = [Types::NONE; MAX_TRACKED];
            for &(slot, types) in &self.writes.prompted {
                self.state.position(slot).into_iter().for_each(|position| prompted[position] |= types);
            }
            let returned =
                self.calls.callees[rules].iter().filter_map(|&function| self.exits[function].as_deref());
            returned.chain([&prompted]).for_each(|other| _ = merge(&mut state, other));
        }
        self.rules_changed |= state.is_some_and(|state| merge(&mut self.exits[rules], &state));
    }

    /// The state on the side of a branch where the condition is one of `outcome`.
    fn narrowed(&self, block: &Block, condition: Slot, outcome: Types) -> Tracked {
        let mut state = self.state.tracked;
        let mut keep = |slot: Slot, types: Types| {
            self.state
                .position(slot)
                .into_iter()
                .for_each(|position| state[position] = state[position] & types);
        };
        keep(condition, outcome);
        if let Some(&Inst::Binary { op, target, left, right, .. }) = block.insts.last()
            && target == condition
            && left != right
        {
            // An operand that the test overwrote could have been anything.
            let before = |slot| if slot == target { Types::ANY } else { self.state.get(slot) };
            let kept = op.operands_giving(before(left), before(right), outcome);
            [left, right]
                .into_iter()
                .zip(kept)
                .filter(|(slot, _)| *slot != target)
                .for_each(|(slot, types)| keep(slot, types));
        }
        state
    }
}

fn apply(write: Write, state: &mut TypeState, story: &Story) {
    match write {
        Write::Sets(slot, types) => state.set(slot, types),
        Write::Randomises { slot: Some(slot), fresh, may_skip } => {
            let flag = story.variables[slot.index()].used_flag;
            let unused = flag.is_none_or(|flag| state.get(flag) == Types::FALSE);
            state.set(slot, randomised(state.get(slot), fresh, unused && !may_skip));
        }
        Write::Randomises { slot: None, fresh, .. } => {
            let is_named = |slot: &Slot| matches!(story.variables[slot.index()].role, Role::Named(_));
            state.in_block.retain(|slot, _| !is_named(slot));
            for (position, _) in state.tracked_slots.iter().enumerate().filter(|(_, slot)| is_named(slot)) {
                state.tracked[position] = randomised(state.tracked[position], fresh, false);
            }
        }
    }
}
