//! Keys: two positions with the same one have the same future, but for the words shown.

use std::hash::{Hash, Hasher};

use aacs_core::game::{Activity, Game, Mark, MarkKind};
use aacs_core::story::{ContainerId, ItemKind};
use aacs_core::value::Value;
use fixedbitset::FixedBitSet;

use super::Position;
use crate::explore::model::{Cell, NodeId};
use crate::explore::world::World;

/// A hash wide enough that two of all the states that fit in memory will not share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key([u64; 2]);

impl Key {
    pub fn of(value: &impl Hash) -> Key {
        let mut bytes = Bytes::default();
        value.hash(&mut bytes);
        bytes.key()
    }
}

/// Gathers what is hashed.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn put(&mut self, value: impl Hash) {
        value.hash(self);
    }

    /// Ends the list with a mark of its own, so that no two lists run together.
    fn put_all(&mut self, values: impl IntoIterator<Item = impl Hash>) {
        values.into_iter().for_each(|value| self.put((true, value)));
        self.put(false);
    }

    fn key(&self) -> Key {
        let hash = xxhash_rust::xxh3::xxh3_128(&self.0);
        Key([hash as u64, (hash >> 64) as u64])
    }
}

impl Hasher for Bytes {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.key().0[0]
    }
}

/// Makes keys, and reuses its buffers.
pub struct Keys<'w> {
    world: &'w World<'w>,
    /// Cells that tell states apart although they only pick words.
    also: Option<FixedBitSet>,
    kept: FixedBitSet,
    more: FixedBitSet,
    stack: Vec<Option<NodeId>>,
    bytes: Bytes,
}

impl<'w> Keys<'w> {
    pub fn new(world: &'w World<'w>, also: Option<FixedBitSet>) -> Keys<'w> {
        let (kept, more) = (world.no_cells(), world.no_cells());
        Keys { world, also, kept, more, stack: Vec::new(), bytes: Bytes::default() }
    }

    pub fn of(&mut self, position: &Position) -> Key {
        let (world, game) = (self.world, position.game());
        self.bytes.0.clear();
        self.bytes.put((position.pause, &position.finished, &game.unlocked, &game.activities));
        world.analysis.returns.fold(position.returns(world), &mut self.stack);
        if position.is_at_chapter_menu() {
            return self.bytes.key();
        }
        position.find_live(world, &world.analysis.steering_live, &mut self.kept);
        if let Some(also) = &self.also {
            position.find_live(world, &world.analysis.deciding_live, &mut self.more);
            self.more.intersect_with(also);
            self.kept.union_with(&self.more);
        }
        self.keep_what_gives_spares(position);
        self.bytes.put((game.chapter, game.game_over, &self.stack, &position.machine.variables.saved));
        self.put_variables(position);
        self.put_record(game);
        self.put_marks(game);
        self.put_the_rest(game);
        self.bytes.key()
    }

    /// How often the stack of the position last keyed holds again something that it already held.
    pub fn repeats(&mut self, position: &Position) -> usize {
        let hearings =
            position.game().activities.iter().filter(|activity| matches!(activity, Activity::Testimony(_)));
        self.stack.retain(Option::is_some);
        let calls = self.stack.len();
        self.stack.sort_unstable();
        self.stack.dedup();
        (calls - self.stack.len()).max(hearings.count().saturating_sub(1))
    }

    fn keep_what_gives_spares(&mut self, position: &Position) {
        let world = self.world;
        let has_spare = [ItemKind::Evidence, ItemKind::Profile].map(|kind| {
            position
                .game()
                .record
                .iter()
                .any(|held| held.kind == kind && !world.has_item(&self.kept, &held.name))
        });
        for (liveness, _) in world.analysis.live_without_spare.iter().zip(has_spare).filter(|(_, has)| !has) {
            position.find_live(world, liveness, &mut self.more);
            self.kept.union_with(&self.more);
        }
    }

    fn put_variables(&mut self, position: &Position) {
        let is_kept = |cell: Option<usize>| cell.is_some_and(|cell| self.kept.contains(cell));
        for variable in &self.world.deciding {
            let value = position.value(variable.slot);
            match value {
                Value::Undefined => {}
                &Value::Number(number) if is_kept(variable.value) => {
                    let class = self.world.analysis.counters.class(variable.slot, number);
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
    fn put_record(&mut self, game: &Game) {
        let mut has_spare = [false; 2];
        let mut named = Vec::new();
        for held in &game.record {
            match self.world.has_item(&self.kept, &held.name) {
                true => named.push((held.kind, &*held.name)),
                false => has_spare[held.kind as usize] = true,
            }
        }
        named.sort_unstable();
        self.bytes.put((has_spare, named));
    }

    fn put_marks(&mut self, game: &Game) {
        let has = |cell| self.world.has(&self.kept, cell);
        self.bytes.put_all(game.marks.iter().filter(|(mark, _)| has(cell_of(**mark))));
        let here = game.activities.iter().find_map(|activity| match activity {
            Activity::Visit(visit) => Some(visit.here),
            _ => None,
        });
        // Of the points that only speak, the count is enough. Elsewhere it is enough whether any is
        // left, since the player can go through all but the last with no effect.
        let is_quiet = |mark: &Mark| mark.kind == MarkKind::PointSeen && !has(Cell::Seen(*mark));
        let rooms: Vec<_> =
            game.marks.keys().filter(|mark| is_quiet(mark)).map(|mark| mark.container).collect();
        let seen = rooms.chunk_by(ContainerId::eq).map(|marks| (marks[0], marks.len()));
        self.bytes.put_all(seen.filter(|&(container, count)| {
            let mark = |index| Mark { container, kind: MarkKind::PointSeen, index };
            let all = || (0..self.world.points_in(game.chapter, container)).map(mark).filter(is_quiet);
            has(Cell::PointsSeen(container)) && (here == Some(container) || count == all().count())
        }));
    }

    fn put_the_rest(&mut self, game: &Game) {
        let (world, kept) = (self.world, &self.kept);
        let bars = [(Cell::Health, game.health), (Cell::Psyche, game.psyche), (Cell::Badges, game.badges)];
        self.bytes.put(bars.map(|(cell, level)| world.has(kept, cell).then_some(level)));
        self.bytes.put_all(game.rebound.iter().filter(|(id, _)| world.has(kept, Cell::Binding(**id))));
        self.bytes.put_all(game.task_lists.iter().filter(|(name, _)| has_tasks(world, kept, name)));
        self.bytes.put(game.timer.as_ref().filter(|timer| timer.frame.is_some()));
        let rooms = if world.has(kept, Cell::EarlierRooms) { game.rooms.len() } else { 1 };
        self.bytes.put_all(game.rooms.iter().rev().take(rooms));
    }
}

pub(super) fn cell_of(mark: Mark) -> Cell<'static> {
    match mark.kind {
        MarkKind::StatementHidden | MarkKind::TopicHidden | MarkKind::MoveHidden => {
            Cell::Hidden(mark.container)
        }
        MarkKind::Entered | MarkKind::TopicSeen | MarkKind::PointSeen | MarkKind::ReactionSeen => {
            Cell::Seen(mark)
        }
    }
}

pub(super) fn has_tasks(world: &World<'_>, cells: &FixedBitSet, list: &str) -> bool {
    world.has(cells, Cell::Tasks((!world.names.names_tasks_by_variable).then_some(list)))
}
