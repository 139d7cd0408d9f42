//! The part of a state that is kept one by one, and not in sets: where play is, and what is under way.

use std::collections::BTreeSet;
use std::rc::Rc;

use aacs_core::game::{Activity, Game, Held, Mark, MarkKind, VisitPhase};
use aacs_core::ir::Slot;
use aacs_core::story::{ContainerId, ItemKind};
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::facts::{BARS, Fact, Facts, in_chapter, set_level, usual_level};
use super::order::FactId;
use crate::explore::context::Context;
use crate::explore::model::{Cell, NodeId};
use crate::explore::state::{FoldedStack, Pause, Paused, Position, StateKey, rooms_that_matter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum At {
    /// Where the search of single states pauses too.
    Pause(Pause),
    /// Before this instruction of a block, or past the last, before its exit.
    Code(NodeId, usize),
    /// Before the action that ends a block, during which the timer may run out.
    Wait(NodeId),
    /// A function has returned to the rules.
    Resume,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Control {
    pub at: At,
    /// Without what is in facts.
    pub game: Game,
    pub finished: BTreeSet<usize>,
    /// Outermost first. `None` returns to the rules.
    pub stack: Vec<Option<NodeId>>,
    pub depth: u32,
    pub saved: Vec<Value>,
    /// Those that the rest of the block reads.
    pub temporaries: Vec<(Slot, Value)>,
    /// Whether the player has had a prompt at which to use up some of the timer.
    pub may_be_late: bool,
}

impl Control {
    pub fn of(context: &Context<'_>, position: &Position) -> Control {
        let game = position.game();
        // Field by field, since the marks and the record are long.
        let game = Game {
            unlocked: game.unlocked.clone(),
            rebound: game.rebound.clone(),
            timer: game.timer.clone(),
            rooms: game.rooms.clone(),
            activities: game.activities.clone(),
            record: Vec::new(),
            task_lists: Default::default(),
            marks: Default::default(),
            ..*game
        };
        let mut control = Control {
            at: At::Pause(position.pause),
            game,
            finished: position.finished.clone(),
            stack: position.returns(context).collect(),
            depth: position.machine.depth,
            saved: position.machine.variables.saved.clone(),
            temporaries: Vec::new(),
            may_be_late: false,
        };
        control.drop_facts();
        control
    }

    /// Takes out of the game what is in facts, or changes nothing.
    pub fn drop_facts(&mut self) {
        let game = &mut self.game;
        game.record.clear();
        game.marks.clear();
        game.task_lists.clear();
        BARS.into_iter().for_each(|bar| set_level(game, bar, usual_level(bar)));
        game.timer.take_if(|timer| timer.frame.is_none());
        self.may_be_late &= game.timer.is_some();
        for activity in &mut game.activities {
            if let Activity::Testimony(state) = activity {
                state.pressed.iter_mut().for_each(BTreeSet::clear);
            }
        }
    }
}

impl Paused for Control {
    fn game(&self) -> &Game {
        &self.game
    }

    fn pause(&self) -> Pause {
        match self.at {
            At::Pause(pause) => pause,
            _ => unreachable!("only a pause is keyed by what is live"),
        }
    }

    fn returns<'a>(&'a self, _: &'a Context<'a>) -> impl DoubleEndedIterator<Item = Option<NodeId>> {
        self.stack.iter().copied()
    }
}

pub type RegionId = usize;

/// The pauses at which the same cells are live.
pub struct Region {
    pub live: Rc<FixedBitSet>,
    /// The live items that may be held, by kind.
    pub items: [Rc<[FactId]>; 2],
}

/// Says which controls are one, and what is live at each.
pub struct Regions<'w> {
    context: &'w Context<'w>,
    /// Cells that are told apart although they only pick words.
    also: Option<FixedBitSet>,
    pub all: Vec<Region>,
    ids: FxHashMap<Rc<FixedBitSet>, RegionId>,
    /// Every item that the record may hold.
    pub items: Vec<(Held, FactId)>,
    stack: FoldedStack,
}

/// The cells that matter to the future of a paused game.
pub fn live_cells(context: &Context<'_>, also: Option<&FixedBitSet>, paused: &impl Paused) -> FixedBitSet {
    let (mut live, mut more) = (context.no_cells(), context.no_cells());
    if paused.is_at_chapter_menu() {
        return live;
    }
    if let Some(also) = also {
        paused.find_live(context, &context.analysis.deciding_live, &mut live);
        live.intersect_with(also);
    }
    for liveness in &context.analysis.live_without_spare {
        paused.find_live(context, liveness, &mut more);
        live.union_with(&more);
    }
    live.grow_and_insert(in_chapter(context));
    live
}

impl<'w> Regions<'w> {
    pub fn new(
        context: &'w Context<'w>,
        also: Option<FixedBitSet>,
        items: &[Held],
        facts: &mut Facts<'_>,
    ) -> Regions<'w> {
        let with_fact = |held: &Held| Some((held.clone(), facts.id(Fact::Item(held.clone()))?));
        let items = items.iter().filter_map(with_fact).collect();
        Regions {
            context,
            also,
            all: Vec::new(),
            ids: FxHashMap::default(),
            items,
            stack: FoldedStack::default(),
        }
    }

    pub fn knows(&self, item: &Held) -> bool {
        self.items.iter().any(|(held, _)| held == item)
    }

    pub fn at(&mut self, paused: &Control, facts: &Facts<'_>) -> RegionId {
        self.with(live_cells(self.context, self.also.as_ref(), paused), facts)
    }

    pub fn with(&mut self, live: FixedBitSet, facts: &Facts<'_>) -> RegionId {
        *self.ids.entry(Rc::new(live)).or_insert_with_key(|live| {
            let items = [ItemKind::Evidence, ItemKind::Profile].map(|kind| {
                let held =
                    self.items.iter().filter(|(held, fact)| held.kind == kind && facts.is_live(*fact, live));
                held.map(|(_, fact)| *fact).collect()
            });
            self.all.push(Region { live: live.clone(), items });
            self.all.len() - 1
        })
    }

    /// The key of a pause, less the time on its timer. The control may lose what makes no difference.
    pub fn key(&mut self, control: &mut Control, facts: &Facts<'_>) -> StateKey {
        let context = self.context;
        for activity in &mut control.game.activities {
            if let Activity::Visit(visit) = activity
                && visit.phase == VisitPhase::AllExamined
                && !counts_points(context, facts, control.game.chapter, visit.here)
            {
                visit.phase = VisitPhase::Continue;
            }
        }
        self.stack.fill(context, control);
        let game = &control.game;
        let activities = Vec::from_iter(self.stack.activities.iter().map(|&index| &game.activities[index]));
        let at_menu = (control.at, &control.finished, &game.unlocked, activities);
        if control.is_at_chapter_menu() {
            return StateKey::of(&at_menu);
        }
        let (mut rooms, mut rebound) = (rooms_that_matter(context, game), Vec::from_iter(&game.rebound));
        if rooms.len() > 1 || !rebound.is_empty() {
            let live = live_cells(context, self.also.as_ref(), control);
            rebound.retain(|(id, _)| context.has(&live, Cell::Binding(**id)));
            if !context.has(&live, Cell::EarlierRooms) {
                rooms = &rooms[rooms.len().saturating_sub(1)..];
            }
        }
        let alarm = game.timer.as_ref().map(|timer| timer.frame);
        StateKey::of(&(
            at_menu,
            game.chapter,
            game.game_over,
            &self.stack.returns,
            &control.saved,
            rebound,
            rooms,
            alarm,
        ))
    }

    /// The depth of recursion in a control, which must be the last one keyed.
    pub fn repeats(&self, control: &Control) -> usize {
        self.stack.repeats(&control.game)
    }
}

/// Whether the search knows when all the points of a room have been examined.
pub fn counts_points(context: &Context<'_>, facts: &Facts<'_>, chapter: usize, room: ContainerId) -> bool {
    let mark = |index| Mark { container: room, kind: MarkKind::PointSeen, index };
    context.has(&facts.tracked, Cell::PointsSeen(room))
        || (0..context.points_in(chapter, room))
            .all(|index| context.has(&facts.tracked, Cell::Seen(mark(index))))
}
