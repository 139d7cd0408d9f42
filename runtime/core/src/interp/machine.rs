//! The interpreter's state and its loop.

use crate::ending::{Ending, Fault, MAX_DEPTH};
use crate::event::Host;
use crate::game::{Game, Rules, Step, Turn, View};
use crate::prompt::Reply;
use crate::value::{self, BinaryOp, Scratch, TextError, UnaryOp, Value};
use crate::variables::Variables;

use super::bytecode::{Address, Bytecode, Comparison, Opcode, Operands, RESUME};
use crate::ir::{BlockId, FunctionId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Machine {
    /// The next opcode to run; [`RESUME`] at a prompt.
    pub at: Address,
    /// The return address of each call under way.
    pub stack: Vec<Address>,
    pub depth: u32,
    pub variables: Variables,
    pub game: Game,
}

/// Why a machine stopped before its game ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It needs a reply to its view's prompt.
    Prompt,
    /// The watcher said so. Running it again, with no reply, goes on from there.
    Watcher,
}

impl Machine {
    pub fn new(bytecode: &Bytecode, rules: &Rules<'_>) -> Machine {
        Machine {
            at: bytecode.entries[bytecode.main.index()],
            stack: Vec::new(),
            depth: 0,
            variables: Variables::new(rules.story),
            game: Game::new(rules.story),
        }
    }

    pub fn view<'a>(&'a self, rules: &'a Rules<'a>) -> View<'a> {
        View { rules, game: &self.game, variables: &self.variables }
    }

    fn turn<'a>(&'a mut self, rules: &'a Rules<'a>, host: &'a mut dyn Host) -> Turn<'a> {
        Turn { rules, game: &mut self.game, variables: &mut self.variables, host }
    }

    /// Runs to the next prompt or the end. `reply` answers the prompt that it last stopped at.
    /// If the bytecode is watched, `watcher` is called for each block, and says whether to go on.
    pub fn run(
        &mut self,
        bytecode: &Bytecode,
        rules: &Rules<'_>,
        host: &mut dyn Host,
        reply: Option<&Reply>,
        mut watcher: impl FnMut(FunctionId, BlockId) -> bool,
    ) -> Result<Stop, Ending> {
        let mut step = reply.map(|reply| self.turn(rules, host).answer(reply)).transpose()?;
        loop {
            match step.take() {
                None => {}
                Some(Step::Done) => self.at = self.stack.pop().ok_or(Ending::Finished)?,
                Some(Step::Call(function)) => {
                    self.stack.push(RESUME);
                    self.at = bytecode.entries[function.index()];
                }
                Some(Step::Finally(function)) => self.at = bytecode.entries[function.index()],
                Some(Step::Ask) => {
                    self.at = RESUME;
                    return Ok(Stop::Prompt);
                }
            }
            let stopped = self.compute(&bytecode.opcodes);
            let fail = |fault: Fault| fault.at(bytecode.sites[self.at as usize - 1]);
            match stopped.map_err(|error| fail(error.into()))? {
                Opcode::Return => return Err(Ending::Finished),
                Opcode::Descend => return Err(fail(Fault::TooDeep)),
                Opcode::Fail(message) => {
                    let message =
                        self.variables.slots[message.index()].spoken(&mut Scratch::default()).to_owned();
                    return Err(fail(Fault::Raised(message)));
                }
                Opcode::Perform { first, count } => self.turn(rules, host).perform(first, count)?,
                Opcode::CallAction { action, next } => {
                    self.stack.push(next);
                    step = Some(self.turn(rules, host).start(action)?);
                }
                Opcode::TailAction(action) => step = Some(self.turn(rules, host).start(action)?),
                Opcode::Resume => step = Some(self.turn(rules, host).resume()?),
                Opcode::Save(slot) => self.variables.save(slot),
                Opcode::Restore(slot) => self.variables.restore(slot),
                Opcode::Watch(function, block) if !watcher(function, block) => return Ok(Stop::Watcher),
                _ => {}
            }
        }
    }

    /// Runs what needs only variables and the stack, and gives the first opcode that needs more.
    /// Keeping this loop small keeps its state in registers.
    #[inline(never)]
    fn compute(&mut self, opcodes: &[Opcode]) -> Result<Opcode, TextError> {
        let slots = &mut self.variables.slots[..];
        let mut at = self.at as usize;
        let stopped = loop {
            let opcode = &opcodes[at];
            at += 1;
            let outcome = match *opcode {
                Opcode::Add(operands) => arithmetic(BinaryOp::Add, slots, operands),
                Opcode::Subtract(operands) => arithmetic(BinaryOp::Subtract, slots, operands),
                Opcode::Multiply(operands) => arithmetic(BinaryOp::Multiply, slots, operands),
                Opcode::Divide(operands) => arithmetic(BinaryOp::Divide, slots, operands),
                Opcode::DivideBy { target, left, right, reciprocal } => match slots[left as usize] {
                    Value::Number(number) => {
                        slots[target as usize].set(Value::Number(reciprocal.divide(number)));
                        continue;
                    }
                    _ => binary(BinaryOp::Divide, slots, Operands { target, left, right }),
                },
                Opcode::RoundDown(operands) => {
                    match (&slots[operands.left as usize], &slots[operands.right as usize]) {
                        (&Value::Number(whole), &Value::Number(divisor @ 1..)) => {
                            slots[operands.target as usize].set(Value::Number(whole - whole % divisor));
                            at += 1;
                            continue;
                        }
                        _ => binary(BinaryOp::Divide, slots, operands),
                    }
                }
                Opcode::Less(operands) => arithmetic(BinaryOp::Less, slots, operands),
                Opcode::Greater(operands) => arithmetic(BinaryOp::Greater, slots, operands),
                Opcode::Binary(op, operands) => binary(op, slots, operands),
                Opcode::Copy { target, operand } => {
                    match slots[operand as usize] {
                        Value::Number(number) => slots[target as usize].set(Value::Number(number)),
                        _ => copy(slots, target as usize, operand as usize),
                    }
                    continue;
                }
                Opcode::Unary { op, target, operand } => match (op, &slots[operand as usize]) {
                    (UnaryOp::ToNumber | UnaryOp::NumberOrZero, &Value::Number(number)) => {
                        slots[target as usize].set(Value::Number(number));
                        continue;
                    }
                    _ => value::unary(op, slots, target as usize, operand as usize),
                },
                Opcode::Descend if self.depth < MAX_DEPTH => {
                    self.depth += 1;
                    continue;
                }
                Opcode::Ascend => {
                    self.depth -= 1;
                    continue;
                }
                _ => {
                    at = match *opcode {
                        Opcode::IfLess(comparison) => branch(BinaryOp::Less, slots, comparison),
                        Opcode::IfGreater(comparison) => branch(BinaryOp::Greater, slots, comparison),
                        Opcode::IfEqual(comparison) => branch(BinaryOp::Equal, slots, comparison),
                        Opcode::IfNotEqual(comparison) => branch(BinaryOp::NotEqual, slots, comparison),
                        Opcode::If { condition, then, otherwise } => {
                            jump_if(matches!(slots[condition as usize], Value::True), then, otherwise)
                        }
                        Opcode::Jump(next) => next,
                        Opcode::Call { callee, next } => {
                            self.stack.push(next);
                            callee
                        }
                        Opcode::Return if let Some(next) = self.stack.pop() => next,
                        _ => break Ok(*opcode),
                    } as usize;
                    continue;
                }
            };
            if let Err(error) = outcome {
                break Err(error);
            }
        };
        self.at = at as Address;
        stopped
    }
}

#[inline(always)]
fn arithmetic(op: BinaryOp, slots: &mut [Value], operands: Operands) -> Result<(), TextError> {
    match (&slots[operands.left as usize], &slots[operands.right as usize]) {
        (&Value::Number(a), &Value::Number(b)) => {
            slots[operands.target as usize].set(op.on_numbers(a, b));
            Ok(())
        }
        (&Value::Float(a), &Value::Float(b)) => {
            slots[operands.target as usize].set(op.on_floats(a, b));
            Ok(())
        }
        (a @ (Value::True | Value::False), b @ (Value::True | Value::False)) => {
            let result = value::evaluate(op, a, b);
            slots[operands.target as usize].set(result);
            Ok(())
        }
        _ => binary(op, slots, operands),
    }
}

#[inline(never)]
fn binary(op: BinaryOp, slots: &mut [Value], operands: Operands) -> Result<(), TextError> {
    value::binary(op, slots, operands.target as usize, operands.left as usize, operands.right as usize)
}

#[inline(never)]
fn copy(slots: &mut [Value], target: usize, source: usize) {
    if let Ok([target, source]) = slots.get_disjoint_mut([target, source]) {
        value::assign(target, source);
    }
}

#[inline(always)]
fn branch(op: BinaryOp, slots: &[Value], comparison: Comparison) -> Address {
    let holds = match (&slots[comparison.left as usize], &slots[comparison.right as usize]) {
        (&Value::Number(a), &Value::Number(b)) => matches!(op.on_numbers(a, b), Value::True),
        (a, b) => holds(op, a, b),
    };
    jump_if(holds, comparison.then, comparison.otherwise)
}

/// Compiles to a real branch, which the processor predicts, and not to a conditional move, which it
/// would have to wait for.
#[inline(always)]
fn jump_if(holds: bool, then: Address, otherwise: Address) -> Address {
    if holds {
        then
    } else {
        std::hint::cold_path();
        otherwise
    }
}

#[inline(never)]
fn holds(op: BinaryOp, a: &Value, b: &Value) -> bool {
    matches!(value::evaluate(op, a, b), Value::True)
}
