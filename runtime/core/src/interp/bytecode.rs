//! The IR laid out flat, with the commonest pairs of instructions fused.

use crate::ir::*;

/// A place in the bytecode.
pub type Address = u32;

/// Where a function that the rules asked for returns to.
pub const RESUME: Address = 0;

/// Two operands and a target, as indexes of variables.
#[derive(Clone, Copy)]
pub(super) struct Operands {
    pub target: u32,
    pub left: u32,
    pub right: u32,
}

/// A comparison into a temporary, and the branch on it.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub left: u32,
    pub right: u32,
    pub then: Address,
    pub otherwise: Address,
}

#[derive(Clone, Copy)]
pub(super) enum Code {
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
    /// A `Divide` whose quotient the next code multiplies back in place. For Numbers it does both.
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
    IfLess(Test),
    IfGreater(Test),
    IfEqual(Test),
    IfNotEqual(Test),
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

impl Code {
    fn map_addresses(&mut self, map: impl Fn(Address) -> Address) {
        let (first, second) = match self {
            Code::IfLess(test) | Code::IfGreater(test) | Code::IfEqual(test) | Code::IfNotEqual(test) => {
                (&mut test.then, Some(&mut test.otherwise))
            }
            Code::If { then, otherwise, .. } => (then, Some(otherwise)),
            Code::Call { callee, next } => (callee, Some(next)),
            Code::Jump(next) | Code::CallAction { next, .. } => (next, None),
            _ => return,
        };
        for address in [Some(first), second].into_iter().flatten() {
            *address = map(*address);
        }
    }

    /// Whether it never goes on to the next code, and so may stand in for a jump to it.
    fn is_movable_exit(self) -> bool {
        use Code::*;
        matches!(self, IfLess(_) | IfGreater(_) | IfEqual(_) | IfNotEqual(_) | If { .. } | Jump(_) | Return)
    }
}

pub struct Bytecode {
    pub(super) codes: Vec<Code>,
    /// The source line of each code that can fail.
    pub(super) sites: Vec<Site>,
    pub(super) entries: Vec<Address>,
    pub(super) main: FunctionId,
}

impl Bytecode {
    /// With `watched`, the machine tells its watcher of each block that it enters.
    pub fn new(program: &Program, watched: bool) -> Bytecode {
        let mut out =
            Bytecode { codes: Vec::new(), sites: Vec::new(), entries: Vec::new(), main: program.main };
        out.push(Code::Resume, Site::default());

        // Until all are placed, an address is a block's number among those of all functions.
        let mut first_blocks = vec![0];
        for function in &program.functions {
            first_blocks.push(first_blocks[first_blocks.len() - 1] + function.blocks.len() as u32);
        }
        let mut starts = Vec::new();
        for (index, function) in program.functions.iter().enumerate() {
            for (place, block) in function.blocks.iter().enumerate() {
                starts.push(out.codes.len() as Address);
                if watched {
                    out.push(Code::Watch(FunctionId::new(index), BlockId::new(place)), Site::default());
                }
                out.push_block(program, block, &first_blocks, first_blocks[index], starts.len() as u32);
            }
        }
        out.codes.iter_mut().for_each(|code| code.map_addresses(|block| starts[block as usize]));
        out.entries =
            first_blocks[..program.functions.len()].iter().map(|&block| starts[block as usize]).collect();
        out.shorten_jumps();
        out
    }

    /// In watched bytecode, the block that starts at `address`, as one does at every return address
    /// but [`RESUME`].
    pub fn block_at(&self, address: Address) -> Option<(FunctionId, BlockId)> {
        match self.codes[address as usize] {
            Code::Watch(function, block) => Some((function, block)),
            _ => None,
        }
    }

    fn push(&mut self, code: Code, site: Site) {
        self.codes.push(code);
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
        let (start, fused) = (self.codes.len(), fused_test(program, block, base));
        for inst in &block.insts[..block.insts.len() - usize::from(fused.is_some())] {
            let (code, site) = inst_code(program, *inst);
            if let (Some(&Code::Divide(first)), Code::Multiply(second)) = (self.codes[start..].last(), code)
                && [second.target, second.left, second.right] == [first.target, first.target, first.right]
                && first.right != first.target
            {
                *self.codes.last_mut().expect("it is the division") = Code::RoundDown(first);
            }
            self.push(code, site);
        }
        let code = fused.unwrap_or(match block.exit {
            Exit::Return => Code::Return,
            Exit::Jump(next) if base + next.0 == following => return,
            Exit::Jump(next) => Code::Jump(base + next.0),
            Exit::Branch { condition, then, otherwise } => {
                Code::If { condition: condition.0, then: base + then.0, otherwise: base + otherwise.0 }
            }
            Exit::Call { callee: Callee::Function(callee), next, .. } => {
                Code::Call { callee: first_blocks[callee.index()], next: base + next.0 }
            }
            Exit::Call { callee: Callee::Action(action), next, .. } => {
                Code::CallAction { action, next: base + next.0 }
            }
            Exit::TailCall(Callee::Function(callee)) => Code::Jump(first_blocks[callee.index()]),
            Exit::TailCall(Callee::Action(action)) => Code::TailAction(action),
            Exit::Fail { message, site } => return self.push(Code::Fail(message), site),
        });
        self.push(code, Site::default());
    }

    /// A jump to a test becomes that test, so a loop costs one code for each round.
    fn shorten_jumps(&mut self) {
        for _ in 0..2 {
            for place in (0..self.codes.len()).rev() {
                if let Code::Jump(next) = self.codes[place]
                    && self.codes[next as usize].is_movable_exit()
                {
                    self.codes[place] = self.codes[next as usize];
                }
            }
        }
    }
}

fn inst_code(program: &Program, inst: Inst) -> (Code, Site) {
    let no_site = Site::default();
    match inst {
        Inst::Unary { op: UnaryOp::Copy, target, operand, site } => {
            (Code::Copy { target: target.0, operand: operand.0 }, site)
        }
        Inst::Unary { op, target, operand, site } => {
            (Code::Unary { op, target: target.0, operand: operand.0 }, site)
        }
        Inst::Binary { op, target, left, right, site } => {
            let operands = Operands { target: target.0, left: left.0, right: right.0 };
            let code = match op {
                BinaryOp::Add => Code::Add(operands),
                BinaryOp::Subtract => Code::Subtract(operands),
                BinaryOp::Multiply => Code::Multiply(operands),
                BinaryOp::Divide => match program.constant_number(right).and_then(Reciprocal::of) {
                    Some(reciprocal) => {
                        Code::DivideBy { target: target.0, left: left.0, right: right.0, reciprocal }
                    }
                    None => Code::Divide(operands),
                },
                BinaryOp::Less => Code::Less(operands),
                BinaryOp::Greater => Code::Greater(operands),
                _ => Code::Binary(op, operands),
            };
            (code, site)
        }
        Inst::Perform { first, count } => (Code::Perform { first, count }, no_site),
        Inst::Save(slot) => (Code::Save(slot), no_site),
        Inst::Restore(slot) => (Code::Restore(slot), no_site),
        Inst::Descend(site) => (Code::Descend, site),
        Inst::Ascend => (Code::Ascend, no_site),
    }
}

fn fused_test(program: &Program, block: &Block, base: u32) -> Option<Code> {
    let Exit::Branch { condition, then, otherwise } = block.exit else { return None };
    let &Inst::Binary { op, target, left, right, .. } = block.insts.last()? else { return None };
    if target != condition || !program.is_temporary(target) {
        return None;
    }
    let test = Test { left: left.0, right: right.0, then: base + then.0, otherwise: base + otherwise.0 };
    match op {
        BinaryOp::Less => Some(Code::IfLess(test)),
        BinaryOp::Greater => Some(Code::IfGreater(test)),
        BinaryOp::Equal => Some(Code::IfEqual(test)),
        BinaryOp::NotEqual => Some(Code::IfNotEqual(test)),
        _ => None,
    }
}
