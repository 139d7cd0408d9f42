//! The intermediate representation: functions of basic blocks over one array of variables.
//!
//! Every operand is a [`Slot`], constants and temporaries included, and functions take no
//! arguments. Dialogue and game instructions are data in the [`Story`], which the code names by
//! number. Nothing here knows which language a program was written in.

mod arrays;
mod builder;
pub mod calls;
mod facts;
pub mod graph;
mod kernel;
mod landmarks;
mod print;
mod reciprocal;
mod recursion;
mod verify;

pub use crate::story::{ActionId, FunctionId, Literal, Role, Site, Slot, Story};
pub use crate::types::Types;
pub use crate::value::{BinaryOp, UnaryOp};
pub use arrays::{Array, ArrayId};
pub use builder::{FunctionBuilder, ProgramBuilder};
pub use facts::{
    BlockFacts, Bounds, Cases, Divisor, Family, InstTypes, Region, RegionVariable, Switch, TextHash,
};
pub use kernel::{Kernel, Latest, Node, NodeId};
pub use reciprocal::Reciprocal;
pub use verify::verify;

#[derive(Clone, Debug)]
pub struct Program {
    pub story: Story,
    pub functions: Vec<Function>,
    pub main: FunctionId,
    /// See [`ProgramBuilder::counter`].
    pub counters: Vec<Slot>,
    /// From the optimiser.
    pub arrays: Vec<Array>,
}

impl Program {
    pub fn constant(&self, slot: Slot) -> Option<&Literal> {
        let variable = &self.story.variables[slot.index()];
        (variable.role == Role::Constant).then_some(&variable.initial)
    }

    pub fn constant_number(&self, slot: Slot) -> Option<i32> {
        if let Some(Literal::Number(number)) = self.constant(slot) { Some(*number) } else { None }
    }

    /// Whether running a block, with what it calls, may change a variable.
    pub fn may_write(&self, block: &Block, slot: Slot) -> bool {
        block.exit.callee().is_some()
            || block.insts.iter().any(|inst| {
                inst.target() == Some(slot)
                    || self.elements_written(inst).contains(&slot)
                    || inst.actions().any(|id| !self.story.action(id).kind.only_shows())
            })
    }

    pub fn add_constant(&mut self, literal: Literal) -> Slot {
        self.story.add_variable(Role::Constant, literal)
    }

    pub fn add_temporary(&mut self) -> Slot {
        self.story.add_variable(Role::Temporary, Literal::Undefined)
    }

    pub fn is_temporary(&self, slot: Slot) -> bool {
        self.story.variables[slot.index()].role == Role::Temporary
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// For people: in printed IR, symbols and graphs.
    pub name: String,
    pub site: Site,
    /// Starts at the first, which nothing jumps to.
    pub blocks: Vec<Block>,
    /// The block that tests each loop, with the loop's line. Stale once the optimiser has run.
    pub loops: Vec<(BlockId, Site)>,
    /// The block that each written condition leads to when it holds, with its line. Stale in the same way.
    pub conditions: Vec<(BlockId, Site)>,
    /// From the optimiser: whether any block is in a loop or a cycle of calls.
    pub hot: bool,
    pub regions: Vec<Region>,
    pub family: Option<Family>,
    /// Variables, always Numbers, of which each call has its own. They never reach memory.
    pub locals: Vec<Slot>,
    /// Whether it only finds the frame that a variable names, and plays that.
    pub dispatches: bool,
}

impl Function {
    pub fn add_block(&mut self, insts: Vec<Inst>, exit: Exit) -> BlockId {
        self.blocks.push(Block::new(insts, exit));
        BlockId::new(self.blocks.len() - 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct BlockId(pub u32);

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn new(index: usize) -> BlockId {
        BlockId(u32::try_from(index).expect("the limit on source size keeps functions small"))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub insts: Vec<Inst>,
    pub exit: Exit,
    pub facts: BlockFacts,
}

impl Block {
    pub fn new(insts: Vec<Inst>, exit: Exit) -> Block {
        Block { insts, exit, facts: BlockFacts::default() }
    }

    /// Whether it ends by trying one divisor of many, which seldom divides.
    pub fn tests_for_factor(&self) -> bool {
        matches!(self.insts.last(), Some(Inst::Binary { op: BinaryOp::Equal, .. }))
            && self.facts.types.iter().any(|types| types.divisor == Divisor::Stepping)
    }

    pub fn typed_insts(&self) -> impl Iterator<Item = (&Inst, InstTypes)> {
        self.insts.iter().zip(self.facts.types.iter().copied().chain(std::iter::repeat(InstTypes::default())))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inst {
    Unary {
        op: UnaryOp,
        target: Slot,
        operand: Slot,
        site: Site,
    },
    Binary {
        op: BinaryOp,
        target: Slot,
        left: Slot,
        right: Slot,
        site: Site,
    },
    /// Performs `count` actions from `first` on. None of them can prompt or play anything.
    Perform {
        first: ActionId,
        count: u32,
    },
    /// Pushes a variable's value on a stack, from which its `Restore` takes it back. The pair keeps a
    /// hidden variable safe from its own function being entered again; where that cannot happen
    /// and no other function mentions the variable, they are dropped.
    Save(Slot),
    Restore(Slot),
    /// Counts one more level of nesting, or stops with an error at the limit. With `Ascend` it
    /// brackets each call that can lead back to its own function; front ends emit neither.
    Descend(Site),
    Ascend,
    /// Copies an element of an array. Only the optimiser emits this and `Store`; `index` is a Number.
    Load {
        target: Slot,
        array: ArrayId,
        index: Slot,
    },
    Store {
        array: ArrayId,
        index: Slot,
        value: Slot,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    #[default]
    Return,
    Jump(BlockId),
    /// Takes `then` only on Boolean true.
    Branch {
        condition: Slot,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Plays the callee, then goes on at `next`.
    Call {
        callee: Callee,
        next: BlockId,
        site: Site,
    },
    /// Plays the callee in this function's place.
    TailCall(Callee),
    /// Stops with a run-time error: the message is the variable's value.
    Fail {
        message: Slot,
        site: Site,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    /// An action that may prompt, or ask for any function that the story names to be played.
    Action(ActionId),
}

impl Exit {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        let pair = match *self {
            Exit::Jump(next) | Exit::Call { next, .. } => [Some(next), None],
            Exit::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Exit::Return | Exit::TailCall(_) | Exit::Fail { .. } => [None, None],
        };
        pair.into_iter().flatten()
    }

    pub fn map_successors(&mut self, mut map: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Jump(next) | Exit::Call { next, .. } => *next = map(*next),
            Exit::Branch { then, otherwise, .. } => (*then, *otherwise) = (map(*then), map(*otherwise)),
            Exit::Return | Exit::TailCall(_) | Exit::Fail { .. } => {}
        }
    }

    /// The variable that it reads.
    pub fn operand(&self) -> Option<Slot> {
        match *self {
            Exit::Branch { condition: slot, .. } | Exit::Fail { message: slot, .. } => Some(slot),
            _ => None,
        }
    }

    pub fn operand_mut(&mut self) -> Option<&mut Slot> {
        match self {
            Exit::Branch { condition: slot, .. } | Exit::Fail { message: slot, .. } => Some(slot),
            _ => None,
        }
    }

    pub fn callee(&self) -> Option<Callee> {
        match *self {
            Exit::Call { callee, .. } | Exit::TailCall(callee) => Some(callee),
            _ => None,
        }
    }
}

impl Inst {
    /// The variables that it reads, apart from those that actions read and the elements of arrays.
    pub fn operands(&self) -> impl Iterator<Item = Slot> + use<> {
        let pair = match *self {
            Inst::Unary { operand, .. } | Inst::Save(operand) => [Some(operand), None],
            Inst::Load { index, .. } => [Some(index), None],
            Inst::Store { index, value, .. } => [Some(index), Some(value)],
            Inst::Binary { left, right, .. } => [Some(left), Some(right)],
            Inst::Perform { .. } | Inst::Restore(_) | Inst::Descend(_) | Inst::Ascend => [None, None],
        };
        pair.into_iter().flatten()
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        let pair = match self {
            Inst::Unary { operand, .. } | Inst::Load { index: operand, .. } => [Some(operand), None],
            Inst::Store { index, value, .. } => [Some(index), Some(value)],
            Inst::Binary { left, right, .. } => [Some(left), Some(right)],
            _ => [None, None],
        };
        pair.into_iter().flatten()
    }

    /// Every variable that it names.
    pub fn slots_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        let all = match self {
            Inst::Unary { operand, target, .. } => [Some(operand), Some(target), None],
            Inst::Binary { left, right, target, .. } => [Some(left), Some(right), Some(target)],
            Inst::Load { index, target, .. } => [Some(index), Some(target), None],
            Inst::Store { index, value, .. } => [Some(index), Some(value), None],
            Inst::Save(slot) | Inst::Restore(slot) => [Some(slot), None, None],
            Inst::Perform { .. } | Inst::Descend(_) | Inst::Ascend => [None, None, None],
        };
        all.into_iter().flatten()
    }

    /// The variable that it writes, apart from those that actions write and the elements of arrays.
    pub fn target(&self) -> Option<Slot> {
        match *self {
            Inst::Unary { target, .. }
            | Inst::Binary { target, .. }
            | Inst::Load { target, .. }
            | Inst::Restore(target) => Some(target),
            Inst::Perform { .. } | Inst::Store { .. } | Inst::Save(_) | Inst::Descend(_) | Inst::Ascend => {
                None
            }
        }
    }

    /// Whether this and `next` are `x = a / n` and `x = x * n`, which round `a` toward zero to a multiple
    /// of `n`. AACS has no remainder operator, so scripts do that often, and one division serves both.
    pub fn rounds_down_with(&self, next: &Inst) -> bool {
        let Inst::Binary { op: BinaryOp::Divide, target: quotient, right: divisor, .. } = *self else {
            return false;
        };
        let Inst::Binary { op: BinaryOp::Multiply, target, left, right, .. } = *next else { return false };
        [target, left, right] == [quotient, quotient, divisor] && divisor != quotient
    }

    pub fn actions(&self) -> impl Iterator<Item = ActionId> + use<> {
        match *self {
            Inst::Perform { first, count } => first.0..first.0 + count,
            _ => 0..0,
        }
        .map(ActionId)
    }
}
