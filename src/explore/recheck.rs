//! Makes sure that what the search did not show cannot be shown.
//!
//! The search merges states that differ only in what picks words, and so may miss those words. For
//! each such block this searches again, telling apart the few cells that decide it. The cost is the
//! sum of those searches, where remembering every cell at once would cost their product.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::analysis::Liveness;
use super::graph::{Kind, START};
use super::model::{Cell, CellId, NodeId};
use super::play::{Chooser, End, Runner};
use super::search::Searched;
use super::state::{Keys, Position, StateId, Store};
use super::world::World;
use super::{Doubt, Limits, Progress};

/// One search may find this many states, and four for each of the first search.
const ALLOWED_STATES: usize = 200_000;

pub struct Rechecked {
    /// The blocks that can run.
    pub shown: FixedBitSet,
    /// Those of the wanted ones that neither ran nor were proved not to.
    pub undecided: Vec<NodeId>,
    /// What had to be sampled.
    pub doubts: BTreeSet<Doubt>,
}

struct Recheck<'w, 'p> {
    world: &'w World<'w>,
    searched: &'w Searched<'w>,
    limits: &'w Limits,
    progress: Progress<'p>,
    ever_read: Liveness,
    shown: FixedBitSet,
    doubts: BTreeSet<Doubt>,
    states: usize,
    allowance: u64,
}

pub fn blocks_run(world: &World<'_>, searched: &Searched<'_>) -> FixedBitSet {
    let mut shown = world.no_blocks();
    shown.extend((0..searched.first_runs.len()).filter(|&block| searched.first_runs[block].is_some()));
    shown
}

/// The search must have been complete.
pub fn recheck<'w>(
    world: &'w World<'w>,
    searched: &'w Searched<'w>,
    wanted: impl IntoIterator<Item = NodeId>,
    limits: &'w Limits,
    progress: Progress<'_>,
) -> Rechecked {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for block in wanted {
        let chapter = world.names.chapter_of_function[world.model.blocks[block].0.index()];
        groups
            .entry((chapter, world.analysis.dependencies.deciders_of(&world.model, block)))
            .or_default()
            .push(block);
    }
    let mut groups = Vec::from_iter(groups);
    // What the cheap searches show, the costly ones need not.
    groups.sort_by_key(|((_, cells), _)| cells.len());
    let mut recheck = Recheck {
        world,
        searched,
        limits,
        progress,
        ever_read: Liveness::new(&world.model, &world.analysis.deciding, false),
        shown: blocks_run(world, searched),
        doubts: BTreeSet::new(),
        states: 0,
        allowance: limits.steps.saturating_mul(2),
    };
    let first_changes = first_changes(world, searched);
    let mut undecided = Vec::new();
    for ((chapter, cells), blocks) in groups {
        // Until one of the cells first changed, the search lost nothing by not telling them apart.
        let waiting = cells.iter().filter_map(|&cell| first_changes[cell].clone()).reduce(earlier);
        if waiting.is_some_and(|waiting| !recheck.settle(chapter, &cells, &blocks, waiting)) {
            undecided.extend(blocks);
        }
    }
    undecided.retain(|&block| !recheck.shown.contains(block));
    Rechecked { shown: recheck.shown, undecided, doubts: recheck.doubts }
}

fn earlier(a: Range<StateId>, b: Range<StateId>) -> Range<StateId> {
    a.start.min(b.start)..a.end.min(b.end)
}

/// For each cell that ever changed, the states that were waiting then.
fn first_changes(world: &World<'_>, searched: &Searched<'_>) -> Vec<Option<Range<StateId>>> {
    let cells = &world.model.cells;
    let mut changes = vec![None; cells.all.len()];
    let note = |change: &mut Option<Range<StateId>>, waiting| {
        *change = change.take().into_iter().chain(waiting).reduce(earlier)
    };
    for &(cell, block) in &world.model.writers {
        note(
            &mut changes[cell],
            block.map_or(Some(START..START + 1), |block| searched.first_runs[block].clone()),
        );
    }
    let of_any_item = cells.id(Cell::EveryItem).and_then(|cell| changes[cell].clone());
    for (cell, change) in cells.all.iter().zip(&mut changes) {
        match cell {
            Cell::Item(_) => note(change, of_any_item.clone()),
            Cell::EveryItem | Cell::SpareItems(_) => *change = Some(START..START + 1),
            _ => {}
        }
    }
    changes
}

impl Recheck<'_, '_> {
    /// Searches on from the waiting states until all of `blocks` have run, or none more can. Says
    /// whether it got that far.
    fn settle(
        &mut self,
        chapter: usize,
        cells: &[CellId],
        blocks: &[NodeId],
        waiting: Range<StateId>,
    ) -> bool {
        let (world, graph) = (self.world, &self.searched.graph);
        let (mut also, mut read) = (world.no_cells(), world.no_cells());
        also.extend(cells.iter().copied());
        let told_apart = &also | &world.analysis.steering.cells;
        let (mut runner, mut chooser) =
            (Runner::new(world, &told_apart, 0), Chooser::new(world, &told_apart));
        let (mut keys, mut store) = (Keys::new(world, Some(also.clone())), Store::new(world));
        let (mut here, mut next) = (Position::start(world), Position::start(world));
        let most = (ALLOWED_STATES + 4 * graph.states()).min(self.limits.states.saturating_sub(self.states));
        let mut seeds = waiting.filter(|&state| graph.kind(state) != Kind::End);
        let mut pending = VecDeque::new();
        let mut is_thorough = true;
        for turn in 0_usize.. {
            if blocks.iter().all(|&block| self.shown.contains(block)) {
                break;
            }
            // Words for a second look are near, and words for having seen everything are far.
            match if turn % 2 == 0 { pending.pop_front() } else { pending.pop_back() } {
                Some(state) => store.unpack(state, &mut here),
                None if let Some(seed) = seeds.next() => graph.store.unpack(seed, &mut here),
                None => break,
            }
            if store.len() > most || store.size() + graph.size() > self.limits.bytes {
                is_thorough = false;
                break;
            }
            chooser.want_chapters(|other| other == chapter);
            let choices = chooser.at(&here);
            is_thorough &= choices.doubt.is_none();
            self.doubts.extend(choices.doubt);
            for choice in &choices.all {
                next.restore(world, &here);
                runner.allowance = self.allowance;
                let end = runner.choose(&mut next, choice, |block| self.shown.insert(block));
                self.allowance = runner.allowance;
                is_thorough &= !matches!(end, Some(End::OutOfSteps(_)));
                if end.is_some() {
                    continue;
                }
                next.find_live(world, &self.ever_read, &mut read);
                let is_past =
                    next.game().chapter == chapter && !next.is_at_chapter_menu() && read.is_disjoint(&also);
                if let Some(key) = (!is_past).then(|| keys.of(&next)).filter(|&key| store.find(key).is_none())
                {
                    pending.push_back(store.add(key, Some(&next)));
                }
            }
            if turn % 256 == 255 {
                (self.progress)(graph.states() + self.states + store.len());
            }
        }
        self.states += store.len();
        is_thorough
    }
}
