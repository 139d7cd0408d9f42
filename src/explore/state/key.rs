//! State keys. Positions with the same key have the same future, apart from the words shown.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use aacs_core::game::{Activity, Game, Held, Mark, MarkKind};
use aacs_core::instructions::Bar;
use aacs_core::interp::Machine;
use aacs_core::story::{ContainerId, ItemKind};
use aacs_core::value::Value;
use aacs_core::variables::Variables;
use fixedbitset::FixedBitSet;

use super::stack::FoldedStack;
use super::{Paused, Position, rooms_that_matter};
use crate::explore::context::Context;
use crate::explore::model::Cell;

/// A hash wide enough that two of all the states that fit in memory will not share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StateKey([u64; 2]);

impl StateKey {
    pub fn of(value: &impl Hash) -> StateKey {
        let mut bytes = HashInput::default();
        value.hash(&mut bytes);
        bytes.key()
    }
}

/// Collects the bytes of several values, to hash them at once.
#[derive(Default)]
struct HashInput(Vec<u8>);

impl HashInput {
    fn put(&mut self, value: impl Hash) {
        value.hash(self);
    }

    /// Ends the list with a terminator, so that no two lists run together.
    fn put_all(&mut self, values: impl IntoIterator<Item = impl Hash>) {
        values.into_iter().for_each(|value| self.put((true, value)));
        self.put(false);
    }

    fn key(&self) -> StateKey {
        let hash = xxhash_rust::xxh3::xxh3_128(&self.0);
        StateKey([hash as u64, (hash >> 64) as u64])
    }
}

impl Hasher for HashInput {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.key().0[0]
    }
}

/// Makes keys, and reuses its buffers.
pub struct KeyMaker<'w> {
    context: &'w Context<'w>,
    /// Cells that tell states apart although they only pick words.
    also: Option<FixedBitSet>,
    kept: FixedBitSet,
    more: FixedBitSet,
    stack: FoldedStack,
    bytes: HashInput,
}

impl<'w> KeyMaker<'w> {
    pub fn new(context: &'w Context<'w>, also: Option<FixedBitSet>) -> KeyMaker<'w> {
        let (kept, more) = (context.no_cells(), context.no_cells());
        KeyMaker { context, also, kept, more, stack: FoldedStack::default(), bytes: HashInput::default() }
    }

    pub fn of(&mut self, position: &Position) -> StateKey {
        let context = self.context;
        // No `..` here: a new field must not compile until it is in the key, or is known not to matter.
        let Position { machine: Machine { at: _, stack: _, depth: _, variables, game }, pause, finished } =
            position;
        let Variables { slots: _, saved, unlisted: _ } = variables;
        let Game {
            chapter,
            unlocked,
            rebound,
            record,
            health,
            psyche,
            badges,
            task_lists,
            timer,
            marks,
            rooms: _,
            activities,
            game_over,
        } = game;

        self.bytes.0.clear();
        self.stack.fill(context, position);
        self.bytes.put((pause, finished, unlocked));
        self.bytes.put_all(self.stack.activities.iter().map(|&index| &activities[index]));
        if position.is_at_chapter_menu() {
            return self.bytes.key();
        }
        self.find_kept_cells(position);
        self.bytes.put((chapter, game_over, &self.stack.returns, saved));
        self.put_variables(position);
        self.put_record(record);
        self.put_marks(marks, *chapter, activities);

        let (kept, bytes) = (&self.kept, &mut self.bytes);
        let bars = [(Bar::Health, health), (Bar::Psyche, psyche), (Bar::Badges, badges)];
        bytes.put(bars.map(|(bar, level)| context.has(kept, Cell::Bar(bar)).then_some(level)));
        bytes.put_all(rebound.iter().filter(|(id, _)| context.has(kept, Cell::Binding(**id))));
        bytes.put_all(task_lists.iter().filter(|(name, _)| has_tasks(context, kept, name)));
        bytes.put(timer.as_ref().filter(|timer| timer.frame.is_some()));
        let rooms = rooms_that_matter(context, game);
        let kept_rooms = if context.has(kept, Cell::EarlierRooms) { rooms.len() } else { 1 };
        bytes.put_all(rooms.iter().rev().take(kept_rooms));
        bytes.key()
    }

    /// The depth of recursion in `position`, which must be the last one keyed.
    pub fn repeats(&self, position: &Position) -> usize {
        self.stack.repeats(position.game())
    }

    fn find_kept_cells(&mut self, position: &Position) {
        let context = self.context;
        position.find_live(context, &context.analysis.steering_live, &mut self.kept);
        if let Some(also) = &self.also {
            position.find_live(context, &context.analysis.deciding_live, &mut self.more);
            self.more.intersect_with(also);
            self.kept.union_with(&self.more);
        }
        // Until the record holds a spare item of a kind, whatever may add one matters too.
        let has_spare = [ItemKind::Evidence, ItemKind::Profile].map(|kind| {
            position
                .game()
                .record
                .iter()
                .any(|held| held.kind == kind && !context.has_item(&self.kept, &held.name))
        });
        for (liveness, _) in context.analysis.live_without_spare.iter().zip(has_spare).filter(|(_, has)| !has)
        {
            position.find_live(context, liveness, &mut self.more);
            self.kept.union_with(&self.more);
        }
    }

    fn put_variables(&mut self, position: &Position) {
        let is_kept = |cell: Option<usize>| cell.is_some_and(|cell| self.kept.contains(cell));
        for variable in &self.context.deciding {
            let value = position.value(variable.slot);
            match value {
                Value::Undefined => {}
                &Value::Number(number) if is_kept(variable.value) => {
                    let class = self.context.analysis.counters.class(variable.slot, number);
                    self.bytes.put((1u8, variable.slot, class));
                }
                _ if is_kept(variable.value) => self.bytes.put((2u8, variable.slot, value)),
                Value::True if is_kept(variable.type_of) => {
                    self.bytes.put((3u8, variable.slot, Value::False.tag()))
                }
                _ if is_kept(variable.type_of) => self.bytes.put((3u8, variable.slot, value.tag())),
                _ => {}
            }
        }
        self.bytes.put(0u8);
    }

    /// The order of the record changes only the numbers of the options.
    fn put_record(&mut self, record: &[Held]) {
        let mut has_spare = [false; 2];
        let mut named = Vec::new();
        for held in record {
            match self.context.has_item(&self.kept, &held.name) {
                true => named.push((held.kind, &*held.name)),
                false => has_spare[held.kind as usize] = true,
            }
        }
        named.sort_unstable();
        self.bytes.put((has_spare, named));
    }

    fn put_marks(&mut self, marks: &BTreeMap<Mark, bool>, chapter: usize, activities: &[Activity]) {
        let has = |cell| self.context.has(&self.kept, cell);
        self.bytes.put_all(marks.iter().filter(|(mark, _)| has(cell_of(**mark))));
        let here = activities.iter().rev().find_map(|activity| match activity {
            Activity::Visit(visit) => Some(visit.here),
            _ => None,
        });
        // For points that only speak, the number seen is enough. In other rooms, so is whether all were
        // seen, since examining any but the last has no effect.
        let is_quiet = |mark: &Mark| mark.kind == MarkKind::PointSeen && !has(Cell::Seen(*mark));
        let rooms: Vec<_> = marks.keys().filter(|mark| is_quiet(mark)).map(|mark| mark.container).collect();
        let seen = rooms.chunk_by(ContainerId::eq).map(|marks| (marks[0], marks.len()));
        self.bytes.put_all(seen.filter(|&(container, count)| {
            let mark = |index| Mark { container, kind: MarkKind::PointSeen, index };
            let all = || (0..self.context.points_in(chapter, container)).map(mark).filter(is_quiet);
            has(Cell::PointsSeen(container)) && (here == Some(container) || count == all().count())
        }));
    }
}

pub fn cell_of(mark: Mark) -> Cell<'static> {
    match mark.kind {
        MarkKind::StatementHidden | MarkKind::TopicHidden | MarkKind::MoveHidden => {
            Cell::Hidden(mark.container)
        }
        MarkKind::Entered | MarkKind::TopicSeen | MarkKind::PointSeen | MarkKind::ReactionSeen => {
            Cell::Seen(mark)
        }
    }
}

pub(super) fn has_tasks(context: &Context<'_>, cells: &FixedBitSet, list: &str) -> bool {
    context.has(cells, Cell::Tasks((!context.names.names_tasks_by_variable).then_some(list)))
}
