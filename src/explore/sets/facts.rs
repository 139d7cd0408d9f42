//! The parts of a state that sets range over, and the codes of their values.

use std::collections::BTreeSet;
use std::rc::Rc;

use aacs_core::game::{Activity, FULL_BAR, Game, Held, Mark, MarkKind, TestimonyState};
use aacs_core::instructions::Bar;
use aacs_core::ir::Slot;
use aacs_core::story::{Chapter, DefinitionId, ItemKind};
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::order::FactId;
use super::zdd::Code;
use crate::explore::context::Context;
use crate::explore::model::{Cell, CellId};
use crate::explore::state::{Paused, Position, cell_of};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// Whether a variable differs from how it starts. Only one whose first value may be read has this.
    Changed(Slot),
    /// Code 0 is the first value that it is given. So a script that begins by clearing all its flags gives
    /// none of them a place in the order, and each can go next to the topic that sets it.
    Variable(Slot),
    TypeOf(Slot),
    Mark(Mark),
    Item(Held),
    /// Whether the record holds an item of this kind that nothing will ask for.
    Spare(ItemKind),
    Bar(Bar),
    TaskList(Rc<str>),
    Task(Rc<str>, i32),
    /// A statement of a testimony, which is inside `nesting` others.
    Pressed {
        testimony: DefinitionId,
        nesting: usize,
        index: usize,
    },
}

/// What a code stands for, where a fact is more than a flag.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Meaning {
    Value(Value),
    Tasks { count: i32, frame: Rc<str> },
}

struct Entry {
    fact: Fact,
    /// It matters while either of these does.
    cells: [Option<CellId>; 2],
    meanings: Vec<Meaning>,
    codes: FxHashMap<Meaning, Code>,
}

pub struct Facts<'w> {
    context: &'w Context<'w>,
    /// The cells that are told apart.
    pub tracked: FixedBitSet,
    /// The cells that may be read before a chapter has written them.
    read_at_start: FixedBitSet,
    entries: Vec<Entry>,
    ids: FxHashMap<Fact, Option<FactId>>,
    pub most_values: usize,
}

/// A cell past the model's, which is live from a chapter's start to its end.
pub fn in_chapter(context: &Context<'_>) -> CellId {
    context.model.cells.all.len()
}

pub fn mark_code(mark: Option<bool>) -> Code {
    mark.map_or(0, |is_set| if is_set { 1 } else { 2 })
}

pub fn mark_of(code: Code) -> Option<bool> {
    (code > 0).then_some(code == 1)
}

/// A value of each type that a random draw tells apart, by code.
pub fn value_of_type(code: Code) -> Value {
    [Value::Undefined, Value::Number(0), Value::False, Value::from(""), Value::Float(0.0)][code as usize]
        .clone()
}

pub fn type_code(value: &Value) -> Code {
    match value {
        Value::Undefined => 0,
        Value::Number(_) => 1,
        Value::False | Value::True => 2,
        Value::Text(_) => 3,
        Value::Float(_) => 4,
    }
}

/// The level that a bar's code 0 stands for.
pub fn usual_level(bar: Bar) -> i32 {
    if bar == Bar::Badges { Chapter::DEFAULT_BADGES } else { FULL_BAR }
}

pub fn level_code(bar: Bar, level: i32) -> Code {
    (level ^ usual_level(bar)) as Code
}

pub fn level_of(bar: Bar, code: Code) -> i32 {
    code as i32 ^ usual_level(bar)
}

pub const BARS: [Bar; 3] = [Bar::Health, Bar::Psyche, Bar::Badges];

pub fn level(game: &Game, bar: Bar) -> i32 {
    match bar {
        Bar::Health => game.health,
        Bar::Psyche => game.psyche,
        Bar::Badges => game.badges,
    }
}

pub fn set_level(game: &mut Game, bar: Bar, level: i32) {
    match bar {
        Bar::Health => game.health = level,
        Bar::Psyche => game.psyche = level,
        Bar::Badges => game.badges = level,
    }
}

/// The testimonies under way, outermost first.
pub fn testimonies(game: &Game) -> impl Iterator<Item = &TestimonyState> {
    game.activities
        .iter()
        .filter_map(|activity| if let Activity::Testimony(state) = activity { Some(state) } else { None })
}

impl<'w> Facts<'w> {
    pub fn new(context: &'w Context<'w>, mut tracked: FixedBitSet, read_at_start: FixedBitSet) -> Facts<'w> {
        tracked.grow_and_insert(in_chapter(context));
        Facts {
            context,
            tracked,
            read_at_start,
            entries: Vec::new(),
            ids: FxHashMap::default(),
            most_values: 0,
        }
    }

    /// `None` if it is not told apart.
    pub fn id(&mut self, fact: Fact) -> Option<FactId> {
        if let Some(&id) = self.ids.get(&fact) {
            return id;
        }
        let cells = self.cells_of(&fact).map(|cell| cell.filter(|&cell| self.tracked.contains(cell)));
        let id = (cells != [None; 2]).then(|| {
            self.entries.push(Entry {
                fact: fact.clone(),
                cells,
                meanings: Vec::new(),
                codes: FxHashMap::default(),
            });
            self.entries.len() as FactId - 1
        });
        self.ids.insert(fact, id);
        id
    }

    fn cells_of(&self, fact: &Fact) -> [Option<CellId>; 2] {
        let context = self.context;
        let id = |cell| context.model.cells.id(cell);
        match fact {
            Fact::Changed(slot) => {
                [id(Cell::Variable(*slot)).filter(|&cell| self.read_at_start.contains(cell)), None]
            }
            Fact::Variable(slot) => [id(Cell::Variable(*slot)), None],
            Fact::TypeOf(slot) => [id(Cell::TypeOf(*slot)), None],
            Fact::Mark(mark) if mark.kind == MarkKind::PointSeen => {
                [id(cell_of(*mark)), id(Cell::PointsSeen(mark.container))]
            }
            Fact::Mark(mark) => [id(cell_of(*mark)), None],
            Fact::Item(held) => [id(Cell::Item(&held.name)), id(Cell::EveryItem)],
            Fact::Spare(_) | Fact::Pressed { .. } => [Some(in_chapter(context)), None],
            Fact::Bar(bar) => [id(Cell::Bar(*bar)), None],
            Fact::TaskList(name) | Fact::Task(name, _) => {
                [id(Cell::Tasks((!context.names.names_tasks_by_variable).then_some(name))), None]
            }
        }
    }

    pub fn fact(&self, id: FactId) -> &Fact {
        &self.entries[id as usize].fact
    }

    #[inline]
    pub fn is_live(&self, id: FactId, live: &FixedBitSet) -> bool {
        self.entries[id as usize].cells.iter().flatten().any(|&cell| live.contains(cell))
    }

    pub fn is_counter(&self, id: FactId) -> bool {
        match *self.fact(id) {
            Fact::Variable(slot) => self.context.analysis.counters.is_stepped(slot),
            Fact::Bar(_) => true,
            _ => false,
        }
    }

    /// Whether it is the kind of thing that is done once, and lets something else be done.
    pub fn may_enable(&self, id: FactId) -> bool {
        match *self.fact(id) {
            Fact::Variable(slot) | Fact::Changed(slot) => !self.context.analysis.counters.is_stepped(slot),
            Fact::Mark(_) | Fact::Item(_) => true,
            _ => false,
        }
    }

    pub fn meaning(&self, id: FactId, code: Code) -> Option<&Meaning> {
        let entry = &self.entries[id as usize];
        entry.meanings.get((code - first_code(&entry.fact)) as usize)
    }

    /// Numbers of a counter that nothing tells apart have one code, which stands for the first of them.
    fn class(&self, id: FactId, meaning: &Meaning) -> Meaning {
        match (self.fact(id), meaning) {
            (&Fact::Variable(slot), &Meaning::Value(Value::Number(number))) => {
                Meaning::Value(Value::Number(self.context.analysis.counters.class(slot, number)))
            }
            _ => meaning.clone(),
        }
    }

    pub fn code(&mut self, id: FactId, meaning: Meaning) -> Code {
        let class = self.class(id, &meaning);
        let entry = &mut self.entries[id as usize];
        *entry.codes.entry(class).or_insert_with(|| {
            entry.meanings.push(meaning);
            self.most_values = self.most_values.max(entry.meanings.len());
            first_code(&entry.fact) + entry.meanings.len() as Code - 1
        })
    }

    /// A fact's code in a real game, if the search has met that value. `live` says which items are spare.
    pub fn code_in(&self, id: FactId, position: &Position, live: &FixedBitSet) -> Option<Code> {
        let (game, story) = (position.game(), self.context.story);
        let known = |meaning| self.entries[id as usize].codes.get(&self.class(id, &meaning)).copied();
        let is_changed =
            |slot: Slot| *position.value(slot) != Value::from(&story.variables[slot.index()].initial);
        let has = |set: Option<&BTreeSet<_>>, index| set.is_some_and(|set| set.contains(index));
        Some(match self.fact(id) {
            Fact::Changed(slot) => is_changed(*slot).into(),
            Fact::Variable(slot)
                if !is_changed(*slot) && self.cells_of(&Fact::Changed(*slot))[0].is_some() =>
            {
                0
            }
            Fact::Variable(slot) => known(Meaning::Value(position.value(*slot).clone()))?,
            Fact::TypeOf(slot) => type_code(position.value(*slot)),
            Fact::Mark(mark) => mark_code(game.marks.get(mark).copied()),
            Fact::Item(held) => game.record.contains(held).into(),
            Fact::Spare(kind) => game
                .record
                .iter()
                .any(|held| held.kind == *kind && !self.context.has_item(live, &held.name))
                .into(),
            Fact::Bar(bar) => level_code(*bar, level(game, *bar)),
            Fact::TaskList(name) => match game.task_lists.get(name) {
                Some(list) => known(Meaning::Tasks { count: list.count, frame: list.frame.clone() })?,
                None => 0,
            },
            Fact::Task(name, index) => {
                has(game.task_lists.get(name).map(|list| &list.finished), index).into()
            }
            Fact::Pressed { testimony, nesting, index } => {
                let state = testimonies(game).nth(*nesting).filter(|state| state.definition == *testimony);
                state
                    .and_then(|state| state.pressed.as_ref())
                    .is_some_and(|pressed| pressed.contains(index))
                    .into()
            }
        })
    }
}

/// A task list's code 0 says that there is no such list.
fn first_code(fact: &Fact) -> Code {
    matches!(fact, Fact::TaskList(_)).into()
}
