//! How front ends make a [`Program`].

use crate::story::{Action, ActionKind, Chapter};
use rustc_hash::FxHashMap;

use super::*;

#[derive(Default)]
pub struct ProgramBuilder {
    /// Front ends fill in the files, containers, definitions and chapters themselves.
    pub story: Story,
    functions: Vec<Function>,
    named: FxHashMap<Box<str>, Slot>,
    constants: FxHashMap<ConstantKey, Slot>,
    temporaries: Vec<Slot>,
    counters: Vec<Slot>,
}

#[derive(PartialEq, Eq, Hash)]
enum ConstantKey {
    Undefined,
    Boolean(bool),
    Number(i32),
    FloatBits(u64),
    Text(Box<str>),
}

impl ProgramBuilder {
    /// The author's variable of this name, which starts Undefined unless the story is changed.
    pub fn variable(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.named.get(name) {
            return slot;
        }
        let slot = self.story.add_variable(Role::Named(name.into()), Literal::Undefined);
        self.named.insert(name.into(), slot);
        slot
    }

    /// A new variable that the author cannot see.
    pub fn hidden(&mut self, initial: Literal) -> Slot {
        self.story.add_variable(Role::Hidden, initial)
    }

    /// A hidden variable for a loop. It only ever holds Numbers, no action names it, and if it is saved
    /// then it is set anew, and used only until it is restored.
    pub fn counter(&mut self) -> Slot {
        let slot = self.hidden(Literal::Number(0));
        self.counters.push(slot);
        slot
    }

    /// The `index`th temporary. Its value lasts only to the end of the block that sets it, and
    /// actions cannot read it.
    pub fn temporary(&mut self, index: usize) -> Slot {
        while self.temporaries.len() <= index {
            let slot = self.story.add_variable(Role::Temporary, Literal::Undefined);
            self.temporaries.push(slot);
        }
        self.temporaries[index]
    }

    pub fn constant(&mut self, literal: Literal) -> Slot {
        let key = match &literal {
            Literal::Undefined => ConstantKey::Undefined,
            Literal::Boolean(truth) => ConstantKey::Boolean(*truth),
            Literal::Number(number) => ConstantKey::Number(*number),
            Literal::Float(float) => ConstantKey::FloatBits(float.to_bits()),
            Literal::Text(text) => ConstantKey::Text(text.clone()),
        };
        if let Some(&slot) = self.constants.get(&key) {
            return slot;
        }
        let slot = self.story.add_variable(Role::Constant, literal);
        self.constants.insert(key, slot);
        slot
    }

    pub fn action(&mut self, site: Site, kind: ActionKind) -> ActionId {
        self.story.actions.push(Action { site, kind });
        ActionId::new(self.story.actions.len() - 1)
    }

    /// Reserves a function, so that it can be called before it is defined.
    pub fn declare(&mut self, name: String, site: Site) -> FunctionId {
        self.functions.push(Function { name, site, blocks: vec![Block::default()], ..Function::default() });
        FunctionId::new(self.functions.len() - 1)
    }

    /// Gives a function its body. A call that nothing follows becomes a tail call.
    pub fn define(&mut self, id: FunctionId, body: FunctionBuilder) {
        let mut blocks = body.blocks;
        mark_tail_calls(&mut blocks);
        self.functions[id.index()].blocks = blocks;
        self.functions[id.index()].loops = body.loops;
        self.functions[id.index()].conditions = body.conditions;
    }

    /// If the story has no chapter yet, `main` becomes its only one.
    pub fn finish(mut self, main: FunctionId) -> Program {
        if self.story.chapters.is_empty() {
            self.story.chapters.push(Chapter::new(String::new(), main));
        }
        let ProgramBuilder { story, functions, counters, .. } = self;
        let mut program = Program { story, functions, main, counters, arrays: Vec::new() };
        program.story.landmarks = landmarks::find(&program);
        recursion::prepare(&mut program);
        debug_assert_eq!(verify(&program), Ok(()));
        program
    }
}

fn mark_tail_calls(blocks: &mut [Block]) {
    let mut jumps_to = vec![Vec::new(); blocks.len()];
    let mut only_returns = vec![false; blocks.len()];
    let mut pending = Vec::new();
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.insts.is_empty()) {
        match block.exit {
            Exit::Return => pending.push(index),
            Exit::Jump(next) => jumps_to[next.index()].push(index),
            _ => {}
        }
    }
    while let Some(index) = pending.pop() {
        only_returns[index] = true;
        pending.append(&mut jumps_to[index]);
    }
    for block in blocks {
        if let Exit::Call { callee, next, .. } = block.exit
            && only_returns[next.index()]
        {
            block.exit = Exit::TailCall(callee);
        }
    }
}

/// Appends to one block at a time. A block that is never given an exit returns.
pub struct FunctionBuilder {
    blocks: Vec<Block>,
    current: BlockId,
    loops: Vec<(BlockId, Site)>,
    conditions: Vec<(BlockId, Site)>,
}

impl Default for FunctionBuilder {
    fn default() -> Self {
        FunctionBuilder {
            blocks: vec![Block::default()],
            current: BlockId::ENTRY,
            loops: Vec::new(),
            conditions: Vec::new(),
        }
    }
}

impl FunctionBuilder {
    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        BlockId::new(self.blocks.len() - 1)
    }

    /// Notes that the current block tests the loop at `site`.
    pub fn mark_loop(&mut self, site: Site) {
        self.loops.push((self.current, site));
    }

    /// Notes that the current block follows when the condition at `site` holds.
    pub fn mark_condition(&mut self, site: Site) {
        self.conditions.push((self.current, site));
    }

    pub fn push(&mut self, inst: Inst) {
        self.blocks[self.current.index()].insts.push(inst);
    }

    pub fn unary(&mut self, op: UnaryOp, target: Slot, operand: Slot, site: Site) {
        self.push(Inst::Unary { op, target, operand, site });
    }

    pub fn copy(&mut self, target: Slot, operand: Slot, site: Site) {
        self.unary(UnaryOp::Copy, target, operand, site);
    }

    pub fn binary(&mut self, op: BinaryOp, target: Slot, left: Slot, right: Slot, site: Site) {
        self.push(Inst::Binary { op, target, left, right, site });
    }

    /// Performs an action that cannot prompt or play. Neighbouring actions share one instruction.
    pub fn perform(&mut self, action: ActionId) {
        match self.blocks[self.current.index()].insts.last_mut() {
            Some(Inst::Perform { first, count }) if first.0 + *count == action.0 => *count += 1,
            _ => self.push(Inst::Perform { first: action, count: 1 }),
        }
    }

    /// Ends the current block with `exit`, and goes on building in `resume_at`.
    pub fn end(&mut self, exit: Exit, resume_at: BlockId) {
        self.blocks[self.current.index()].exit = exit;
        self.current = resume_at;
    }

    /// Calls, and goes on building after the call.
    pub fn call(&mut self, callee: Callee, site: Site) {
        let next = self.new_block();
        self.end(Exit::Call { callee, next, site }, next);
    }
}
