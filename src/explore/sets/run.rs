//! Runs code from one control to the next, on the state of a [`Trial`].
//!
//! A run stops early once it has made a few tests. The paths through a row of `If`s then meet again at
//! each stop, and their number adds up rather than multiplies.

use aacs_core::ending::{Ending, Fault, MAX_DEPTH};
use aacs_core::game::{Activity, Held, Step};
use aacs_core::ir::{ActionId, BinaryOp, Block, Callee, Exit, FunctionId, Inst, Program, Slot};
use aacs_core::value::{self, Scratch, Value};

use super::control::{At, Control, RegionId, Regions};
use super::picks::Pick;
use super::trial::Trial;
use crate::explore::limits::Doubt;
use crate::explore::model::NodeId;
use crate::explore::play::{Chooser, End};
use crate::explore::state::{Pause, Paused};

const MAX_TESTS: usize = 4;
/// A longer run stops at a block, so that an endless one comes out as a cycle of controls.
const MAX_BLOCKS: usize = 2_000;
/// A run whose stack has grown by this much is in a recursion, and goes on to the limit on depth.
const RECURSION: usize = 64;

/// Why a run has stopped.
pub enum Stop {
    /// At its control.
    Arrived,
    Ended(End),
    /// Its state does not offer the pick.
    Impossible,
    /// At an item whose name no instruction spells.
    NewItem(Held),
    /// At something that sets would hold badly.
    Unsuited,
}

pub struct Run<'r, 'w> {
    pub trial: Trial<'r, 'w>,
    pub regions: &'r mut Regions<'w>,
    pub chooser: &'r mut Chooser<'w>,
    pub control: Control,
    /// That of the last pause.
    pub region: RegionId,
    /// The blocks that it has entered.
    pub blocks: Vec<NodeId>,
    /// The variables that it has written, in order.
    pub assigned: Vec<Slot>,
    /// How many results the draw has that it began with.
    pub results: usize,
    /// Why those are only a sample, if they are.
    pub doubt: Option<Doubt>,
}

impl Run<'_, '_> {
    pub fn play(&mut self, pick: &Pick) -> Stop {
        let stop = self.begin(pick).and_then(|()| self.go_on()).expect_err("a run goes on until it stops");
        if let Stop::Arrived = stop {
            self.store_assigned();
            self.keep_temporaries();
        }
        stop
    }

    fn begin(&mut self, pick: &Pick) -> Result<(), Stop> {
        for (slot, value) in std::mem::take(&mut self.control.temporaries) {
            self.trial.variables.slots[slot.index()] = value;
        }
        match (self.control.at, pick) {
            (At::Pause(Pause::Start), _) => {
                self.start_chapter(self.trial.context.program.main)?;
                self.enter_function(self.trial.context.program.main)
            }
            (At::Pause(Pause::Draw(block)), &Pick::Draw(result)) => {
                self.draw(self.trial.context.model.draws[&block], Some(result))?;
                self.control.at = At::Code(block, 1);
                Ok(())
            }
            (At::Pause(_), _) => self.answer(pick).and_then(|step| self.take(step)),
            (At::Wait(block), _) => {
                let runs_out = *pick == Pick::RunOut;
                self.control.game.timer.iter_mut().filter(|_| runs_out).for_each(|timer| timer.left = 1);
                let stopped = self.leave(block);
                // It took no time after all.
                if runs_out && self.control.game.timer.is_some() { Err(Stop::Impossible) } else { stopped }
            }
            (At::Code(..) | At::Resume, _) => Ok(()),
        }
    }

    fn go_on(&mut self) -> Result<(), Stop> {
        let (context, start_depth) = (self.trial.context, self.control.stack.len());
        loop {
            let At::Code(node, index) = self.control.at else {
                self.stop_if_tested(true)?;
                let step = self.resume()?;
                self.take(step)?;
                continue;
            };
            if index == 0
                && self.blocks.len() > MAX_BLOCKS
                && self.control.stack.len() < start_depth + RECURSION
            {
                return Err(Stop::Arrived);
            }
            if self.blocks.len() > 100 * MAX_DEPTH as usize {
                return Err(Stop::Unsuited);
            }
            let block = context.model.code(context.program, node);
            match (block.insts.get(index), block.exit) {
                (Some(_), Exit::Branch { then, otherwise, .. })
                    if let Some(slots) = conjunction(context.program, block, index) =>
                {
                    self.stop_if_tested(true)?;
                    let next = if self.trial.are_all_true(&slots) { then } else { otherwise };
                    self.enter(context.model.block(context.model.blocks[node].0, next))?;
                }
                (Some(inst), _) => {
                    self.execute(inst)?;
                    self.control.at = At::Code(node, index + 1);
                }
                (None, exit) => {
                    let action = context.model.called_action(context.program, node);
                    let action = action.map(|action| &context.story.action(action).kind);
                    if self.control.may_be_late && action.is_some_and(|action| action.only_shows()) {
                        self.control.at = At::Wait(node);
                        return Err(Stop::Arrived);
                    }
                    let is_unknown = exit.operand().is_some_and(|slot| self.trial.is_unknown(slot));
                    self.stop_if_tested(is_unknown || action.is_some_and(|action| !action.only_shows()))?;
                    self.leave(node)?;
                }
            }
        }
    }

    fn stop_if_tested(&self, may_test: bool) -> Result<(), Stop> {
        // Where a row of `If`s counts flags, all paths must stop at the same places. Otherwise each place
        // gets the states that happened to stop there, and those sets have no simple form.
        let follows_count = matches!(self.control.at, At::Code(node, _) if self.trial.context.analysis.after_counting.contains(node));
        let most = if follows_count { 1 } else { MAX_TESTS };
        if may_test && self.trial.notes.tests.len() >= most { Err(Stop::Arrived) } else { Ok(()) }
    }

    fn execute(&mut self, inst: &Inst) -> Result<(), Stop> {
        let context = self.trial.context;
        let is_idle =
            |target| context.is_mutable(target) && !context.is_among(&self.trial.facts.tracked, target);
        if matches!(inst, Inst::Unary { target, .. } | Inst::Binary { target, .. } if is_idle(*target)) {
            return Ok(());
        }
        let is_unknown = inst.operands().any(|slot| self.trial.is_unknown(slot));
        self.stop_if_tested(is_unknown)?;
        inst.operands().for_each(|slot| self.trial.load(slot));
        let (slots, control) = (&mut self.trial.variables.slots, &mut self.control);
        let done = match *inst {
            Inst::Unary { op, target, operand, site } => {
                value::unary(op, slots, target.index(), operand.index())
                    .map_err(|error| Fault::from(error).at(site))
            }
            Inst::Binary { op, target, left, right, site } => {
                let done = value::binary(op, slots, target.index(), left.index(), right.index());
                done.map_err(|error| Fault::from(error).at(site))
            }
            Inst::Perform { .. } => {
                return inst.actions().try_for_each(|action| self.start(action).map(drop));
            }
            Inst::Save(slot) => {
                control.saved.push(slots[slot.index()].clone());
                Ok(())
            }
            Inst::Restore(slot) => {
                slots[slot.index()] = control.saved.pop().unwrap_or_default();
                Ok(())
            }
            Inst::Descend(site) if control.depth >= MAX_DEPTH => Err(Fault::TooDeep.at(site)),
            Inst::Descend(_) | Inst::Ascend => {
                control.depth =
                    control.depth.saturating_add_signed(if *inst == Inst::Ascend { -1 } else { 1 });
                Ok(())
            }
            Inst::Load { .. } | Inst::Store { .. } => unreachable!("only the optimiser makes arrays"),
        };
        done.map_err(|ending| self.end(ending))?;
        inst.target().map_or(Ok(()), |target| self.assign(target))
    }

    /// Notes that a slot has a new value.
    pub fn assign(&mut self, slot: Slot) -> Result<(), Stop> {
        const LONGEST_TEXT: usize = 1 << 16;
        if self.trial.context.is_mutable(slot) {
            self.trial.assigned(slot);
            self.assigned.extend((self.assigned.last() != Some(&slot)).then_some(slot));
        }
        match &self.trial.variables.slots[slot.index()] {
            Value::Text(text) if text.as_str().len() > LONGEST_TEXT => Err(Stop::Unsuited),
            _ => Ok(()),
        }
    }

    /// Only a variable's last value in a run gets a code.
    pub fn store_assigned(&mut self) {
        std::mem::take(&mut self.assigned).into_iter().for_each(|slot| self.trial.store(slot));
    }

    fn keep_temporaries(&mut self) {
        let context = self.trial.context;
        let At::Code(node, index @ 1..) = self.control.at else { return };
        let block = context.model.code(context.program, node);
        let mut needed = Vec::from_iter(block.exit.operand());
        for inst in block.insts[index..].iter().rev() {
            needed.retain(|&slot| Some(slot) != inst.target() && context.program.is_temporary(slot));
            needed.extend(inst.operands());
        }
        needed.retain(|&slot| context.program.is_temporary(slot));
        let with_value = |slot: Slot| (slot, self.trial.variables.slots[slot.index()].clone());
        self.control.temporaries = needed.into_iter().map(with_value).collect();
    }

    /// Takes a block's exit.
    fn leave(&mut self, node: NodeId) -> Result<(), Stop> {
        let model = &self.trial.context.model;
        let (exit, function) = (model.code(self.trial.context.program, node).exit, model.blocks[node].0);
        exit.operand().into_iter().for_each(|slot| self.trial.load(slot));
        let value = |slot: Slot| &self.trial.variables.slots[slot.index()];
        match exit {
            Exit::Return => self.take(Step::Done),
            Exit::Jump(next) => self.enter(model.block(function, next)),
            Exit::Branch { condition, then, otherwise } => self.enter(
                model.block(function, if *value(condition) == Value::True { then } else { otherwise }),
            ),
            Exit::Call { callee, next, .. } => {
                self.control.stack.push(Some(model.block(function, next)));
                self.call(callee)
            }
            Exit::TailCall(callee) => self.call(callee),
            Exit::Fail { message, site } => {
                let message = value(message).spoken(&mut Scratch::default()).to_owned();
                Err(self.end(Fault::Raised(message).at(site)))
            }
        }
    }

    fn call(&mut self, callee: Callee) -> Result<(), Stop> {
        match callee {
            Callee::Function(function) => self.enter_function(function),
            Callee::Action(action) => self.start(action).and_then(|step| self.take(step)),
        }
    }

    fn start(&mut self, action: ActionId) -> Result<Step, Stop> {
        match self.control.game.timer {
            None if self.trial.context.story.action(action).kind.only_shows() => Ok(Step::Done),
            _ => self.act(action),
        }
    }

    fn take(&mut self, step: Step) -> Result<(), Stop> {
        match step {
            Step::Done => match self.control.stack.pop() {
                None => Err(self.end(Ending::Finished)),
                Some(Some(block)) => self.enter(block),
                Some(None) => {
                    self.control.at = At::Resume;
                    Ok(())
                }
            },
            Step::Call(function) => {
                self.control.stack.push(None);
                self.enter_function(function)
            }
            Step::Finally(function) => self.enter_function(function),
            Step::Ask => {
                let is_back = self.control.at == At::Resume;
                (self.control.at, self.control.may_be_late) = (At::Pause(Pause::Prompt), false);
                if is_back && matches!(self.control.game().activities.last(), Some(Activity::ChapterMenu(_)))
                {
                    self.control.finished.insert(self.control.game.chapter);
                }
                Err(Stop::Arrived)
            }
        }
    }

    fn enter_function(&mut self, function: FunctionId) -> Result<(), Stop> {
        self.enter(self.trial.context.model.entry(function))
    }

    fn enter(&mut self, block: NodeId) -> Result<(), Stop> {
        self.blocks.push(block);
        if self.trial.context.is_goal(block) {
            return Err(Stop::Ended(End::Goal));
        }
        let is_draw = self.chooser.drawing.contains(block);
        self.control.at = if is_draw { At::Pause(Pause::Draw(block)) } else { At::Code(block, 0) };
        if is_draw { Err(Stop::Arrived) } else { Ok(()) }
    }

    pub fn end(&self, ending: Ending) -> Stop {
        Stop::Ended(End::of(self.trial.context, &self.control.finished, ending))
    }
}

/// The operands of `a + b + c`, if that is all that is left of a block and is its condition. Such a sum is
/// true only if they all are, which one test can tell.
fn conjunction(program: &Program, block: &Block, from: usize) -> Option<Vec<Slot>> {
    let condition = block.exit.operand().filter(|&slot| program.is_temporary(slot))?;
    let mut operands = Vec::new();
    for inst in &block.insts[from..] {
        let &Inst::Binary { op: BinaryOp::Add, target, left, right, .. } = inst else { return None };
        if target != condition || right == condition || !operands.is_empty() && left != condition {
            return None;
        }
        operands.extend(operands.is_empty().then_some(left).into_iter().chain([right]));
    }
    Some(operands)
}
