//! Proves that blocks which the search did not run cannot run.
//!
//! The search merges states that differ only in what picks words, and so may miss those words. For
//! each such block this searches again, telling apart the few cells that decide it. The cost is the
//! sum of those searches, where remembering every cell at once would cost their product.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::analysis::Liveness;
use super::context::Context;
use super::graph::{START, StateKind};
use super::limits::{Doubt, Limits, Progress};
use super::model::{Cell, CellId, NodeId};
use super::play::{Chooser, End, Runner};
use super::search::SearchResult;
use super::state::{KeyMaker, Paused, Position, StateId, StateStore};

/// One search may find this many states, and four for each of the first search.
const ALLOWED_STATES: usize = 200_000;

pub struct Coverage {
    /// The blocks that can run.
    pub shown: FixedBitSet,
    /// Those of the wanted ones that neither ran nor were proved not to.
    pub undecided: Vec<NodeId>,
    /// What had to be sampled.
    pub doubts: BTreeSet<Doubt>,
}

struct CoverageSearch<'w, 'p> {
    context: &'w Context<'w>,
    searched: &'w SearchResult<'w>,
    limits: &'w Limits,
    progress: Progress<'p>,
    ever_read: Liveness,
    shown: FixedBitSet,
    doubts: BTreeSet<Doubt>,
    states: usize,
    step_budget: u64,
}

pub fn blocks_run(context: &Context<'_>, searched: &SearchResult<'_>) -> FixedBitSet {
    let mut shown = context.no_blocks();
    shown.extend((0..searched.first_runs.len()).filter(|&block| searched.first_runs[block].is_some()));
    shown
}

/// The search must have been complete.
pub fn recheck<'w>(
    context: &'w Context<'w>,
    searched: &'w SearchResult<'w>,
    wanted: &[NodeId],
    limits: &'w Limits,
    progress: Progress<'_>,
) -> Coverage {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (&block, cells) in
        wanted.iter().zip(context.analysis.dependencies.deciders_of_each(&context.model, wanted))
    {
        let chapter = context.chapter_of(block);
        groups.entry((chapter, cells)).or_default().push(block);
    }
    let mut groups = Vec::from_iter(groups);
    // Cheap searches go first, since the blocks that they run need no further search.
    groups.sort_by_key(|((_, cells), _)| cells.len());
    let mut recheck = CoverageSearch {
        context,
        searched,
        limits,
        progress,
        ever_read: Liveness::new(&context.model, &context.analysis.deciding, false),
        shown: blocks_run(context, searched),
        doubts: BTreeSet::new(),
        states: 0,
        step_budget: limits.steps.saturating_mul(2),
    };
    let first_changes = first_changes(context, searched);
    let mut undecided = Vec::new();
    for ((chapter, cells), blocks) in groups {
        // Until one of the cells first changed, the search lost nothing by not telling them apart.
        let waiting = cells.iter().filter_map(|&cell| first_changes[cell].clone()).reduce(earlier);
        if waiting.is_some_and(|waiting| !recheck.search_group(chapter, &cells, &blocks, waiting)) {
            undecided.extend(blocks);
        }
    }
    undecided.retain(|&block| !recheck.shown.contains(block));
    Coverage { shown: recheck.shown, undecided, doubts: recheck.doubts }
}

fn earlier(a: Range<StateId>, b: Range<StateId>) -> Range<StateId> {
    a.start.min(b.start)..a.end.min(b.end)
}

/// For each cell that ever changed, the states that were waiting then.
fn first_changes(context: &Context<'_>, searched: &SearchResult<'_>) -> Vec<Option<Range<StateId>>> {
    let cells = &context.model.cells;
    let mut changes = vec![None; cells.all.len()];
    let note = |change: &mut Option<Range<StateId>>, waiting| {
        *change = change.take().into_iter().chain(waiting).reduce(earlier)
    };
    for &(cell, block) in &context.model.writers {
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

impl CoverageSearch<'_, '_> {
    /// Searches on from the waiting states until all of `blocks` have run, or no more can. Returns
    /// false if it hit a limit or had to sample.
    fn search_group(
        &mut self,
        chapter: usize,
        cells: &[CellId],
        blocks: &[NodeId],
        waiting: Range<StateId>,
    ) -> bool {
        let (context, graph) = (self.context, &self.searched.graph);
        let (mut also, mut read) = (context.no_cells(), context.no_cells());
        also.extend(cells.iter().copied());
        let told_apart = context.told_apart(Some(&also));
        let (mut runner, mut chooser) =
            (Runner::new(context, &told_apart, 0), Chooser::new(context, &told_apart));
        let (mut keys, mut store) = (KeyMaker::new(context, Some(also.clone())), StateStore::new(context));
        let (mut here, mut next) = (Position::start(context), Position::start(context));
        let limit = (ALLOWED_STATES + 4 * graph.states()).min(self.limits.states.saturating_sub(self.states));
        let mut seeds = waiting.filter(|&state| graph.kind(state) != StateKind::End);
        let mut pending = VecDeque::new();
        let (mut unshown, mut is_complete) = (blocks, true);
        for turn in 0_usize.. {
            while let [first, rest @ ..] = unshown
                && self.shown.contains(*first)
            {
                unshown = rest;
            }
            if unshown.is_empty() {
                break;
            }
            // Alternates breadth-first, for speech about a repeated action, with depth-first, for speech that
            // needs everything done.
            match if turn % 2 == 0 { pending.pop_front() } else { pending.pop_back() } {
                Some(state) => store.unpack(state, &mut here),
                None if let Some(seed) = seeds.next() => graph.store.unpack(seed, &mut here),
                None => break,
            }
            if store.len() > limit || store.size() + graph.size() > self.limits.bytes {
                is_complete = false;
                break;
            }
            chooser.want_chapters(|other| other == chapter);
            let (choices, late) = (chooser.at(&here), chooser.after_waiting(&here));
            is_complete &= choices.doubt.or(late.doubt).is_none();
            self.doubts.extend(choices.doubt.or(late.doubt));
            for choice in choices.all.iter().chain(&late.all) {
                next.restore(context, &here);
                runner.step_budget = self.step_budget;
                let end = runner.choose(&mut next, choice, |block| self.shown.insert(block));
                self.step_budget = runner.step_budget;
                is_complete &= !matches!(end, Some(End::OutOfSteps(_)));
                if end.is_some() {
                    continue;
                }
                next.find_live(context, &self.ever_read, &mut read);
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
        is_complete
    }
}
