//! A program with the results of its static analysis, shared by every part of the search.

use aacs_core::game::Rules;
use aacs_core::interp::Bytecode;
use aacs_core::ir::{Function, Program, Role, Site, Slot};
use aacs_core::story::{ActionKind, Body, ContainerId, Story};
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;

use super::analysis::Analyses;
use super::goal::Goal;
use super::model::{Cell, CellId, Model, NameAnalysis, NodeId};

pub struct Context<'s> {
    pub program: &'s Program,
    pub story: &'s Story,
    pub rules: &'s Rules<'s>,
    pub code: Bytecode,
    pub names: NameAnalysis<'s>,
    pub model: Model<'s>,
    pub analysis: Analyses,
    /// Every variable but the constants and temporaries.
    pub mutable: Vec<Slot>,
    /// The variables that decide something.
    pub deciding: Vec<TrackedVariable>,
    pub has_chapter_menu: bool,
    /// A line at which play stops, to find a way there.
    pub goal: Option<Goal>,
    every_item: Option<CellId>,
}

pub struct TrackedVariable {
    pub slot: Slot,
    pub initial: Value,
    pub value: Option<CellId>,
    pub type_of: Option<CellId>,
}

impl<'s> Context<'s> {
    /// Each draw of the program must have a block of its own.
    pub fn new(program: &'s Program, rules: &'s Rules<'s>, goal: Option<Site>) -> Context<'s> {
        let story = &program.story;
        let names = NameAnalysis::new(program, rules);
        let mut model = Model::new(program, rules, &names);
        let goal = goal.and_then(|line| Goal::new(program, &model, line));
        goal.iter().flat_map(|goal| goal.blocks.ones()).for_each(|block| model.steer_by_running(block));
        let analysis = Analyses::new(program, &model);
        let slots = (0..story.variables.len()).map(Slot::new);
        let mutable: Vec<_> = slots
            .filter(|slot| matches!(story.variables[slot.index()].role, Role::Named(_) | Role::Hidden))
            .collect();
        let if_deciding = |cell| model.cells.id(cell).filter(|&cell| analysis.deciding.cells.contains(cell));
        let variables = mutable.iter().map(|&slot| TrackedVariable {
            slot,
            initial: Value::from(&story.variables[slot.index()].initial),
            value: if_deciding(Cell::Variable(slot)),
            type_of: if_deciding(Cell::TypeOf(slot)),
        });
        Context {
            deciding: variables.filter(|variable| variable.value.or(variable.type_of).is_some()).collect(),
            goal,
            every_item: model.cells.id(Cell::EveryItem),
            code: Bytecode::new(program, true),
            has_chapter_menu: story
                .actions
                .iter()
                .any(|action| matches!(action.kind, ActionKind::ChapterMenu)),
            program,
            story,
            rules,
            names,
            model,
            analysis,
            mutable,
        }
    }

    #[inline]
    pub fn is_goal(&self, block: NodeId) -> bool {
        self.goal.as_ref().is_some_and(|goal| goal.blocks.contains(block))
    }

    pub fn no_cells(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.model.cells.all.len())
    }

    /// The cells that steer, and perhaps some that only pick words.
    pub fn told_apart(&self, also: Option<&FixedBitSet>) -> FixedBitSet {
        let steering = &self.analysis.steering.cells;
        also.map_or_else(|| steering.clone(), |also| also | steering)
    }

    pub fn no_blocks(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.model.blocks.len())
    }

    #[inline]
    pub fn has(&self, cells: &FixedBitSet, cell: Cell<'_>) -> bool {
        self.model.cells.id(cell).is_some_and(|cell| cells.contains(cell))
    }

    /// Whether a slot is a variable, and no constant or temporary.
    pub fn is_mutable(&self, slot: Slot) -> bool {
        matches!(self.story.variables[slot.index()].role, Role::Named(_) | Role::Hidden)
    }

    /// Whether a variable's value or its type is among the cells.
    pub fn is_among(&self, cells: &FixedBitSet, slot: Slot) -> bool {
        self.has(cells, Cell::Variable(slot)) || self.has(cells, Cell::TypeOf(slot))
    }

    pub fn has_item(&self, cells: &FixedBitSet, name: &str) -> bool {
        self.every_item.is_some_and(|cell| cells.contains(cell)) || self.has(cells, Cell::Item(name))
    }

    /// How many points a room has, as it is first defined.
    pub fn points_in(&self, chapter: usize, room: ContainerId) -> usize {
        match self.names.definitions(chapter, room).first().map(|id| &self.story.definitions[id.index()].body)
        {
            Some(Body::Investigation(room)) => room.points.len(),
            _ => 0,
        }
    }

    pub fn function_of(&self, block: NodeId) -> &'s Function {
        &self.program.functions[self.model.blocks[block].0.index()]
    }

    pub fn chapter_of(&self, block: NodeId) -> usize {
        self.names.chapter_of_function[self.model.blocks[block].0.index()]
    }

    /// The line of the condition that ends a block.
    pub fn site_of_branch(&self, block: NodeId) -> Site {
        let (function, then) =
            (self.function_of(block), self.model.code(self.program, block).exit.successors().next());
        function
            .conditions
            .iter()
            .find(|(held, _)| Some(*held) == then)
            .map_or(function.site, |&(_, site)| site)
    }

    /// `line 7`, with the file's name unless it is that of `from`.
    pub fn describe_line(&self, site: Site, from: Site) -> String {
        match site.file == from.file {
            true => format!("line {}", site.line),
            false => format!("line {} of {}", site.line, self.story.files[site.file as usize]),
        }
    }
}
