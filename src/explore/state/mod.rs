//! A game's state where the search pauses it: what of it is live, its key, and its stored form.

mod key;
mod live;
mod stack;
mod store;

use std::collections::BTreeSet;

use aacs_core::game::{Activity, Game};
use aacs_core::interp::Machine;
use aacs_core::ir::Slot;
use aacs_core::prompt::Prompt;
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use super::analysis::Liveness;
use super::context::Context;
use super::model::NodeId;
pub use key::{KeyMaker, StateKey, cell_of};
pub use live::rooms_that_matter;
pub use stack::FoldedStack;
pub use store::{StateId, StateStore};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pause {
    Start,
    Prompt,
    /// In this block, just before its random draw.
    Draw(NodeId),
}

#[derive(Clone)]
pub struct Position {
    pub machine: Machine,
    pub pause: Pause,
    /// The chapters that have been played to their end.
    pub finished: BTreeSet<usize>,
}

impl Position {
    pub fn start(context: &Context<'_>) -> Position {
        Position {
            machine: Machine::new(&context.code, context.rules),
            pause: Pause::Start,
            finished: BTreeSet::new(),
        }
    }

    /// As `clone_from`, but leaves the constants alone.
    pub fn restore(&mut self, context: &Context<'_>, other: &Position) {
        let Machine { at, stack, depth, variables, game } = &other.machine;
        let machine = &mut self.machine;
        (machine.at, machine.depth, self.pause) = (*at, *depth, other.pause);
        machine.stack.clone_from(stack);
        machine.game.clone_from(game);
        machine.variables.saved.clone_from(&variables.saved);
        machine.variables.unlisted.clone_from(&variables.unlisted);
        for slot in &context.mutable {
            machine.variables.slots[slot.index()] = variables.slots[slot.index()].clone();
        }
        self.finished.clone_from(&other.finished);
    }

    pub fn value(&self, slot: Slot) -> &Value {
        &self.machine.variables.slots[slot.index()]
    }

    pub fn prompt<'a>(&'a self, context: &'a Context<'a>) -> Prompt<'a> {
        self.machine.view(context.rules).prompt()
    }

    /// An estimate of the memory that its strings take while it is being keyed and stored.
    pub fn string_bytes(&self, context: &Context<'_>) -> usize {
        const COPIES: usize = 8;
        let values = context.deciding.iter().map(|variable| self.value(variable.slot));
        COPIES
            * values
                .map(|value| if let Value::Text(text) = value { text.as_str().len() } else { 0 })
                .sum::<usize>()
    }

    /// Whether a timer is running that may play a frame.
    pub fn has_alarm(&self) -> bool {
        self.game().timer.as_ref().is_some_and(|timer| timer.frame.is_some())
    }
}

/// Where a game is paused, which is all that says what of it is live.
pub trait Paused: Sized {
    fn game(&self) -> &Game;

    fn pause(&self) -> Pause;

    /// The blocks that the calls under way return to, outermost first. `None` returns to the rules.
    fn returns<'a>(&'a self, context: &'a Context<'a>) -> impl DoubleEndedIterator<Item = Option<NodeId>>;

    fn is_at_chapter_menu(&self) -> bool {
        self.pause() == Pause::Prompt
            && matches!(self.game().activities.last(), Some(Activity::ChapterMenu(_)))
    }

    /// Fills `live` with the cells that may still be read.
    fn find_live(&self, context: &Context<'_>, liveness: &Liveness, live: &mut FixedBitSet) {
        live::find(self, context, liveness, live);
    }
}

impl Paused for Position {
    fn game(&self) -> &Game {
        &self.machine.game
    }

    fn pause(&self) -> Pause {
        self.pause
    }

    fn returns<'a>(&'a self, context: &'a Context<'a>) -> impl DoubleEndedIterator<Item = Option<NodeId>> {
        let block = |address| {
            context.code.block_at(address).map(|(function, block)| context.model.block(function, block))
        };
        self.machine.stack.iter().map(move |&address| block(address))
    }
}
