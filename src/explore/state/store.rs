//! The states found so far: for each key, the first position that had it, packed into a few bytes.

use std::collections::BTreeSet;

use aacs_core::game::{Game, Held, Mark, MarkKind};
use aacs_core::ir::{Literal, Slot};
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::key::{StateKey, cell_of, has_tasks};
use super::{Pause, Paused, Position};
use crate::explore::context::Context;
use crate::explore::model::Cell;

/// States are numbered in the order in which they were found.
pub type StateId = u32;

/// A position, less what nothing will read again.
#[derive(Serialize, Deserialize)]
struct Packed {
    pause: Pause,
    finished: BTreeSet<usize>,
    at: u32,
    stack: Vec<u32>,
    depth: u32,
    saved: Vec<Literal>,
    values: Vec<(Slot, Literal)>,
    /// Whole and in order, since answers count their way through it.
    record: Vec<usize>,
    game: Game,
}

pub struct StateStore<'w> {
    context: &'w Context<'w>,
    ids: FxHashMap<StateKey, StateId>,
    bytes: Vec<u8>,
    starts: Vec<usize>,
    items: Vec<Held>,
    item_numbers: FxHashMap<Held, usize>,
    live: FixedBitSet,
}

impl<'w> StateStore<'w> {
    pub fn new(context: &'w Context<'w>) -> StateStore<'w> {
        StateStore {
            context,
            ids: FxHashMap::default(),
            bytes: Vec::new(),
            starts: Vec::new(),
            items: Vec::new(),
            item_numbers: FxHashMap::default(),
            live: context.no_cells(),
        }
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.bytes.len()
            + size_of_val(&self.starts[..])
            + self.ids.capacity() * (size_of::<(StateKey, StateId)>() + 1)
    }

    pub fn find(&self, key: StateKey) -> Option<StateId> {
        self.ids.get(&key).copied()
    }

    /// Adds a key that is new. An ending has no position.
    pub fn add(&mut self, key: StateKey, position: Option<&Position>) -> StateId {
        let id = self.starts.len() as StateId;
        self.ids.insert(key, id);
        self.starts.push(self.bytes.len());
        if let Some(packed) = position.map(|position| self.pack(position)) {
            let bytes = postcard::to_extend(&packed, std::mem::take(&mut self.bytes));
            self.bytes = bytes.expect("a position is plain data");
        }
        id
    }

    fn pack(&mut self, position: &Position) -> Packed {
        let (context, machine) = (self.context, &position.machine);
        position.find_live(context, &context.analysis.deciding_live, &mut self.live);
        let live = &self.live;
        let mut game = machine.game.clone();
        game.marks.retain(|mark, _| is_live(context, live, *mark));
        game.task_lists.retain(|name, _| has_tasks(context, live, name));
        let record = std::mem::take(&mut game.record).into_iter().map(|held| {
            *self.item_numbers.entry(held).or_insert_with_key(|held| {
                self.items.push(held.clone());
                self.items.len() - 1
            })
        });
        let variables = context.deciding.iter().filter(|variable| {
            variable.value.into_iter().chain(variable.type_of).any(|cell| live.contains(cell))
                && *position.value(variable.slot) != variable.initial
        });
        Packed {
            pause: position.pause,
            finished: position.finished.clone(),
            at: machine.at,
            stack: machine.stack.clone(),
            depth: machine.depth,
            saved: machine.variables.saved.iter().map(literal).collect(),
            values: variables
                .map(|variable| (variable.slot, literal(position.value(variable.slot))))
                .collect(),
            record: record.collect(),
            game,
        }
    }

    /// `position` must be the start, or one that nothing but this has changed.
    pub fn unpack(&self, id: StateId, position: &mut Position) {
        let (packed, _): (Packed, _) =
            postcard::take_from_bytes(&self.bytes[self.starts[id as usize]..]).expect("it was packed here");
        (position.pause, position.finished) = (packed.pause, packed.finished);
        let machine = &mut position.machine;
        (machine.at, machine.stack, machine.depth) = (packed.at, packed.stack, packed.depth);
        machine.game = packed.game;
        machine.game.record = packed.record.iter().map(|&number| self.items[number].clone()).collect();
        machine.variables.saved = packed.saved.iter().map(Value::from).collect();
        let slots = &mut machine.variables.slots;
        self.context
            .deciding
            .iter()
            .for_each(|variable| slots[variable.slot.index()] = variable.initial.clone());
        packed.values.iter().for_each(|(slot, value)| slots[slot.index()] = Value::from(value));
    }
}

fn is_live(context: &Context<'_>, live: &FixedBitSet, mark: Mark) -> bool {
    context.has(live, cell_of(mark))
        || mark.kind == MarkKind::PointSeen && context.has(live, Cell::PointsSeen(mark.container))
}

impl Position {
    /// Drops the marks that nothing will read, so that a long game is as cheap to copy as a short one. `with_items`
    /// also drops all spare items but one of each kind, and answers then no longer fit the real game.
    pub fn forget_past(&mut self, context: &Context<'_>, with_items: bool) {
        let mut live = context.no_cells();
        self.find_live(context, &context.analysis.deciding_live, &mut live);
        let (game, mut has_spare) = (&mut self.machine.game, [false; 2]);
        game.marks.retain(|mark, _| is_live(context, &live, *mark));
        game.record.retain(|held| {
            !with_items
                || context.has_item(&live, &held.name)
                || !std::mem::replace(&mut has_spare[held.kind as usize], true)
        });
    }
}

fn literal(value: &Value) -> Literal {
    match value {
        Value::Undefined => Literal::Undefined,
        Value::False => Literal::Boolean(false),
        Value::True => Literal::Boolean(true),
        Value::Number(number) => Literal::Number(*number),
        Value::Float(float) => Literal::Float(*float),
        Value::Text(text) => Literal::Text(text.as_str().into()),
    }
}
