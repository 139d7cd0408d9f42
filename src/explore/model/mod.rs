//! A game reduced to what reads and writes which part of its state, and what may run what.
//!
//! Code and rules come out alike, as [`Node`]s over [`Cell`]s, so the analyses know neither.

mod actions;
mod code;
mod names;
mod sequences;
mod timers;

use aacs_core::game::{Mark, Rules};
use aacs_core::instructions::Bar;
use aacs_core::ir::{ActionId, Block, BlockId, Callee, FunctionId, Program, Slot};
use aacs_core::story::{Arg, ContainerId, DefinitionId, ItemKind};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

pub use actions::special_frames;
pub use code::isolate_draws;
pub use names::{NameAnalysis, sets_alarm};

pub type NodeId = usize;
pub type CellId = usize;

/// A part of a game's state that can be kept or forgotten by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell<'s> {
    Variable(Slot),
    /// All that `GenerateRandom` reads of the value that it replaces.
    TypeOf(Slot),
    Seen(Mark),
    /// How many of a room's points have been examined, whichever they are.
    PointsSeen(ContainerId),
    /// Which statements, topics and moves are hidden.
    Hidden(ContainerId),
    Binding(ContainerId),
    /// Whether the record holds this name.
    Item(&'s str),
    /// Stands for all the items at once.
    EveryItem,
    /// Whether the record holds anything of this kind that is not kept by name, and so offers a wrong answer.
    SpareItems(ItemKind),
    /// `None` stands for all lists, where one is named by a variable.
    Tasks(Option<&'s str>),
    Bar(Bar),
    /// The open investigations before the current one.
    EarlierRooms,
    /// What is never forgotten: the sequences under way, the timer, the unlocked chapters.
    Progress,
}

#[derive(Default)]
pub struct Cells<'s> {
    pub all: Vec<Cell<'s>>,
    ids: FxHashMap<Cell<'s>, CellId>,
}

impl<'s> Cells<'s> {
    /// `None` if nothing in the game reads or writes it.
    pub fn id<'a>(&'a self, cell: Cell<'a>) -> Option<CellId> {
        self.ids.get(&cell).copied()
    }

    fn add(&mut self, cell: Cell<'s>) -> CellId {
        *self.ids.entry(cell).or_insert_with(|| {
            self.all.push(cell);
            self.all.len() - 1
        })
    }
}

/// A write to a cell, and the cells that it depends on.
pub struct Dataflow {
    /// `None` if the sources steer the game itself: a prompt, an ending, an error, a loop.
    pub target: Option<CellId>,
    pub sources: Vec<CellId>,
    /// Whether nothing of the target's old value is left.
    pub overwrites: bool,
}

/// Applies its flows, then calls any of `calls`, then goes on to one of `next` or returns.
#[derive(Default)]
pub struct Node {
    pub flows: Vec<Dataflow>,
    /// What picks among `calls` or `next`.
    pub deciders: Vec<CellId>,
    pub calls: Vec<NodeId>,
    /// Whether its one callee is sure to run, there and then.
    pub always_calls: bool,
    pub next: Vec<NodeId>,
    /// The branches that it is control dependent on.
    pub guards: Vec<NodeId>,
    /// The start of its function, if that is another node.
    pub entry: Option<NodeId>,
}

#[derive(Default)]
pub struct Model<'s> {
    pub cells: Cells<'s>,
    /// The blocks of all functions, then the definitions, then the rest.
    pub nodes: Vec<Node>,
    /// Each block's place in the program.
    pub blocks: Vec<(FunctionId, BlockId)>,
    entries: Vec<NodeId>,
    /// The nodes of the actions that may prompt or play.
    pub actions: FxHashMap<ActionId, NodeId>,
    /// The `GenerateRandom` that a block consists of.
    pub draws: FxHashMap<NodeId, ActionId>,
    /// For each write to a cell, a block that runs no later than that write. `None` if it may come at any time.
    pub writers: Vec<(CellId, Option<NodeId>)>,
}

impl<'s> Model<'s> {
    pub fn new(program: &'s Program, rules: &'s Rules<'s>, names: &NameAnalysis<'s>) -> Model<'s> {
        let mut model = Model::default();
        for (index, function) in program.functions.iter().enumerate() {
            model.entries.push(model.blocks.len());
            let blocks =
                (0..function.blocks.len()).map(|block| (FunctionId::new(index), BlockId::new(block)));
            model.blocks.extend(blocks);
        }
        model.nodes.resize_with(model.blocks.len() + program.story.definitions.len(), Node::default);
        let mut builder = ModelBuilder {
            program,
            rules,
            names,
            model,
            chapter: 0,
            node: 0,
            witness: None,
            waits: Vec::new(),
        };
        for index in 0..program.functions.len() {
            builder.function(FunctionId::new(index));
        }
        builder.definitions();
        builder.steer_by_timed_waits();
        builder.model
    }

    #[inline]
    pub fn block(&self, function: FunctionId, block: BlockId) -> NodeId {
        self.entries[function.index()] + block.index()
    }

    pub fn entry(&self, function: FunctionId) -> NodeId {
        self.entries[function.index()]
    }

    pub fn definition(&self, definition: DefinitionId) -> NodeId {
        self.blocks.len() + definition.index()
    }

    /// Makes it matter whether a node runs.
    pub fn steer_by_running(&mut self, node: NodeId) {
        self.nodes[node].flows.push(Dataflow { target: None, sources: Vec::new(), overwrites: false });
    }

    /// A node, and every node that may run before it returns.
    pub fn all_run_by(&self, node: NodeId) -> FixedBitSet {
        let (mut all, mut pending) = (FixedBitSet::with_capacity(self.nodes.len()), vec![node]);
        while let Some(node) = pending.pop() {
            if !all.put(node) {
                pending.extend(self.nodes[node].next.iter().chain(&self.nodes[node].calls));
            }
        }
        all
    }

    /// A block's node, with that of the action that it ends in.
    pub fn with_action(&self, program: &Program, block: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        let action = self.called_action(program, block).map(|action| self.actions[&action]);
        std::iter::once(block).chain(action)
    }

    pub fn called_action(&self, program: &Program, block: NodeId) -> Option<ActionId> {
        match self.code(program, block).exit.callee()? {
            Callee::Action(action) => Some(action),
            Callee::Function(_) => None,
        }
    }

    pub fn code<'p>(&self, program: &'p Program, block: NodeId) -> &'p Block {
        let (function, block) = self.blocks[block];
        &program.functions[function.index()].blocks[block.index()]
    }

    /// The actions of a block, in order.
    pub fn actions_in(&self, program: &Program, block: NodeId) -> Vec<ActionId> {
        let performed = self.code(program, block).insts.iter().flat_map(|inst| inst.actions());
        performed.chain(self.called_action(program, block)).collect()
    }
}

struct ModelBuilder<'s, 'n> {
    program: &'s Program,
    rules: &'s Rules<'s>,
    names: &'n NameAnalysis<'s>,
    model: Model<'s>,
    chapter: usize,
    /// The node being filled, and the block that shows that it may have run.
    node: NodeId,
    witness: Option<NodeId>,
    /// Each node that takes time, with its witness and the cells that say how much.
    waits: Vec<(NodeId, Option<NodeId>, Vec<CellId>)>,
}

impl<'s> ModelBuilder<'s, '_> {
    fn cell(&mut self, cell: Cell<'s>) -> CellId {
        self.model.cells.add(cell)
    }

    fn current(&mut self) -> &mut Node {
        &mut self.model.nodes[self.node]
    }

    /// The cells of those arguments that are variables.
    fn variables<'a>(&mut self, args: impl IntoIterator<Item = &'a Arg>) -> Vec<CellId> {
        let slots =
            args.into_iter().filter_map(|arg| if let Arg::Variable(slot) = arg { Some(*slot) } else { None });
        slots.map(|slot| self.cell(Cell::Variable(slot))).collect()
    }

    fn steer(&mut self, sources: Vec<CellId>) {
        self.current().flows.push(Dataflow { target: None, sources, overwrites: false });
    }

    fn steer_by(&mut self, cell: Cell<'s>) {
        let cell = self.cell(cell);
        self.steer(vec![cell]);
    }

    fn write(&mut self, target: Cell<'s>, sources: Vec<CellId>, overwrites: bool) {
        let target = self.cell(target);
        self.model.writers.push((target, self.witness));
        self.current().flows.push(Dataflow { target: Some(target), sources, overwrites });
    }

    /// Adds a node that the current one may call, and has `fill` describe it.
    fn callee(&mut self, fill: impl FnOnce(&mut Self)) -> NodeId {
        let (caller, callee) = (self.node, self.model.nodes.len());
        self.model.nodes.push(Node::default());
        self.current().calls.push(callee);
        self.node = callee;
        fill(self);
        self.node = caller;
        callee
    }

    fn may_run(&mut self, slots: impl IntoIterator<Item = Option<FunctionId>>) {
        let entries: Vec<_> =
            slots.into_iter().flatten().map(|function| self.model.entry(function)).collect();
        self.current().calls.extend(entries);
    }
}
