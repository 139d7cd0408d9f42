//! The IR laid out flat, with the commonest pairs of instructions fused.

use serde::{Deserialize, Serialize};

use crate::ir::*;

/// An index into the bytecode.
pub type Address = u32;

/// Where a function that the rules asked for returns to.
pub const RESUME: Address = 0;

/// Two operands and a target, as indexes of variables.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Operands {
    pub target: u32,
    pub left: u32,
    pub right: u32,
}

/// A comparison into a temporary, and the branch on it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Comparison {
    pub left: u32,
    pub right: u32,
    pub then: Address,
    pub otherwise: Address,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Opcode {
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Divide(Operands),
    /// Division by a constant above 1, as a multiplication.
    DivideBy {
        target: u32,
        left: u32,
        right: u32,
        reciprocal: Reciprocal,
    },
    /// The first of the pair in [`Inst::rounds_down_with`]. On Numbers it does both, and skips the second.
    RoundDown(Operands),
    Less(Operands),
    Greater(Operands),
    Binary(BinaryOp, Operands),
    Copy {
        target: u32,
        operand: u32,
    },
    Unary {
        op: UnaryOp,
        target: u32,
        operand: u32,
    },
    IfLess(Comparison),
    IfGreater(Comparison),
    IfEqual(Comparison),
    IfNotEqual(Comparison),
    If {
        condition: u32,
        then: Address,
        otherwise: Address,
    },
    Jump(Address),
    Call {
        callee: Address,
        next: Address,
    },
    Return,
    Perform {
        first: ActionId,
        count: u32,
    },
    CallAction {
        action: ActionId,
        next: Address,
    },
    TailAction(ActionId),
    Resume,
    Save(Slot),
    Restore(Slot),
    Descend,
    Ascend,
    Fail(Slot),
    Watch(FunctionId, BlockId),
}

impl Opcode {
    fn map_addresses(&mut self, map: impl Fn(Address) -> Address) {
        let (first, second) = match self {
            Opcode::IfLess(comparison)
            | Opcode::IfGreater(comparison)
            | Opcode::IfEqual(comparison)
            | Opcode::IfNotEqual(comparison) => (&mut comparison.then, Some(&mut comparison.otherwise)),
            Opcode::If { then, otherwise, .. } => (then, Some(otherwise)),
            Opcode::Call { callee, next } => (callee, Some(next)),
            Opcode::Jump(next) | Opcode::CallAction { next, .. } => (next, None),
            _ => return,
        };
        for address in [Some(first), second].into_iter().flatten() {
            *address = map(*address);
        }
    }

    /// Whether it never falls through, and so may replace a jump to it.
    fn is_terminator(self) -> bool {
        use Opcode::*;
        matches!(self, IfLess(_) | IfGreater(_) | IfEqual(_) | IfNotEqual(_) | If { .. } | Jump(_) | Return)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Bytecode {
    pub(super) opcodes: Vec<Opcode>,
    /// The source line of each opcode that can fail.
    pub(super) sites: Vec<Site>,
    pub(super) entries: Vec<Address>,
    pub(super) main: FunctionId,
}

impl Bytecode {
    /// With `watched`, the machine tells its watcher of each block that it enters.
    pub fn new(program: &Program, watched: bool) -> Bytecode {
        let mut out =
            Bytecode { opcodes: Vec::new(), sites: Vec::new(), entries: Vec::new(), main: program.main };
        out.push(Opcode::Resume, Site::default());

        // Until all blocks are laid out, an address is a block's index among those of all functions.
        let mut first_blocks = vec![0];
        for function in &program.functions {
            first_blocks.push(first_blocks[first_blocks.len() - 1] + function.blocks.len() as u32);
        }
        let mut starts = Vec::new();
        for (index, function) in program.functions.iter().enumerate() {
            for (position, block) in function.blocks.iter().enumerate() {
                starts.push(out.opcodes.len() as Address);
                if watched {
                    out.push(Opcode::Watch(FunctionId::new(index), BlockId::new(position)), Site::default());
                }
                out.push_block(program, block, &first_blocks, first_blocks[index], starts.len() as u32);
            }
        }
        out.opcodes.iter_mut().for_each(|opcode| opcode.map_addresses(|block| starts[block as usize]));
        out.entries =
            first_blocks[..program.functions.len()].iter().map(|&block| starts[block as usize]).collect();
        out.thread_jumps();
        out
    }

    /// In watched bytecode, the block that starts at `address`, as one does at every return address
    /// but [`RESUME`].
    pub fn block_at(&self, address: Address) -> Option<(FunctionId, BlockId)> {
        match self.opcodes[address as usize] {
            Opcode::Watch(function, block) => Some((function, block)),
            _ => None,
        }
    }

    fn push(&mut self, opcode: Opcode, site: Site) {
        self.opcodes.push(opcode);
        self.sites.push(site);
    }

    fn push_block(
        &mut self,
        program: &Program,
        block: &Block,
        first_blocks: &[u32],
        base: u32,
        following: u32,
    ) {
        let fused = fused_branch(program, block, base);
        let mut insts = block.insts[..block.insts.len() - usize::from(fused.is_some())].iter().peekable();
        while let Some(inst) = insts.next() {
            match translate(program, *inst) {
                (Opcode::Divide(operands), site)
                    if insts.peek().is_some_and(|next| inst.rounds_down_with(next)) =>
                {
                    self.push(Opcode::RoundDown(operands), site)
                }
                (opcode, site) => self.push(opcode, site),
            }
        }
        let opcode = fused.unwrap_or(match block.exit {
            Exit::Return => Opcode::Return,
            Exit::Jump(next) if base + next.0 == following => return,
            Exit::Jump(next) => Opcode::Jump(base + next.0),
            Exit::Branch { condition, then, otherwise } => {
                Opcode::If { condition: condition.0, then: base + then.0, otherwise: base + otherwise.0 }
            }
            Exit::Call { callee: Callee::Function(callee), next, .. } => {
                Opcode::Call { callee: first_blocks[callee.index()], next: base + next.0 }
            }
            Exit::Call { callee: Callee::Action(action), next, .. } => {
                Opcode::CallAction { action, next: base + next.0 }
            }
            Exit::TailCall(Callee::Function(callee)) => Opcode::Jump(first_blocks[callee.index()]),
            Exit::TailCall(Callee::Action(action)) => Opcode::TailAction(action),
            Exit::Fail { message, site } => return self.push(Opcode::Fail(message), site),
        });
        self.push(opcode, Site::default());
    }

    /// Replaces a jump to a branch with that branch, which saves a loop one dispatch in each round.
    fn thread_jumps(&mut self) {
        for _ in 0..2 {
            for position in (0..self.opcodes.len()).rev() {
                if let Opcode::Jump(next) = self.opcodes[position]
                    && self.opcodes[next as usize].is_terminator()
                {
                    self.opcodes[position] = self.opcodes[next as usize];
                }
            }
        }
    }
}

fn translate(program: &Program, inst: Inst) -> (Opcode, Site) {
    let no_site = Site::default();
    match inst {
        Inst::Unary { op: UnaryOp::Copy, target, operand, site } => {
            (Opcode::Copy { target: target.0, operand: operand.0 }, site)
        }
        Inst::Unary { op, target, operand, site } => {
            (Opcode::Unary { op, target: target.0, operand: operand.0 }, site)
        }
        Inst::Binary { op, target, left, right, site } => {
            let operands = Operands { target: target.0, left: left.0, right: right.0 };
            let opcode = match op {
                BinaryOp::Add => Opcode::Add(operands),
                BinaryOp::Subtract => Opcode::Subtract(operands),
                BinaryOp::Multiply => Opcode::Multiply(operands),
                BinaryOp::Divide => match program.constant_number(right).and_then(Reciprocal::of) {
                    Some(reciprocal) => {
                        Opcode::DivideBy { target: target.0, left: left.0, right: right.0, reciprocal }
                    }
                    None => Opcode::Divide(operands),
                },
                BinaryOp::Less => Opcode::Less(operands),
                BinaryOp::Greater => Opcode::Greater(operands),
                _ => Opcode::Binary(op, operands),
            };
            (opcode, site)
        }
        Inst::Perform { first, count } => (Opcode::Perform { first, count }, no_site),
        Inst::Save(slot) => (Opcode::Save(slot), no_site),
        Inst::Restore(slot) => (Opcode::Restore(slot), no_site),
        Inst::Descend(site) => (Opcode::Descend, site),
        Inst::Ascend => (Opcode::Ascend, no_site),
        Inst::Load { .. } | Inst::Store { .. } => unreachable!("only the optimiser makes arrays"),
    }
}

fn fused_branch(program: &Program, block: &Block, base: u32) -> Option<Opcode> {
    let Exit::Branch { condition, then, otherwise } = block.exit else { return None };
    let &Inst::Binary { op, target, left, right, .. } = block.insts.last()? else { return None };
    if target != condition || !program.is_temporary(target) {
        return None;
    }
    let comparison =
        Comparison { left: left.0, right: right.0, then: base + then.0, otherwise: base + otherwise.0 };
    match op {
        BinaryOp::Less => Some(Opcode::IfLess(comparison)),
        BinaryOp::Greater => Some(Opcode::IfGreater(comparison)),
        BinaryOp::Equal => Some(Opcode::IfEqual(comparison)),
        BinaryOp::NotEqual => Some(Opcode::IfNotEqual(comparison)),
        _ => None,
    }
}
