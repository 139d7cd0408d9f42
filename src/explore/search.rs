//! The search of single states: breadth-first by the number of answers, with every choice tried in every state.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use aacs_core::ir::Site;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::deep_states;
use super::graph::{START, StateGraph, StateKind};
use super::limits::{Doubt, Limits, Progress};
use super::play::{Choice, Chooser, End, Runner};
use super::state::{KeyMaker, Pause, Position, StateId, StateKey};

/// A state past either limit is probably one of infinitely many, so it is deferred until the rest are done.
const MAX_REPEATS: usize = 3;
const MAX_DRAWS_IN_A_ROW: u32 = 200;
/// A deferred state counts against the limit as this many states, plus its stack depth.
const DEFERRED_COST: usize = 16;

pub struct SearchResult<'w> {
    pub graph: StateGraph<'w>,
    pub doubts: BTreeSet<Doubt>,
    /// For each block that ran, a range that holds the states then waiting for their turn.
    pub first_runs: Vec<Option<Range<StateId>>>,
    /// The first state at each prompt.
    pub prompts: FxHashMap<Site, StateId>,
    /// The most steps of any run that was not given up on.
    pub longest_run: u64,
}

/// A state, and how many draws in a row led to it.
type Queued = (StateId, u32);

pub struct Search<'w> {
    context: &'w Context<'w>,
    limits: &'w Limits,
    found: SearchResult<'w>,
    runner: Runner<'w>,
    chooser: Chooser<'w>,
    keys: KeyMaker<'w>,
    /// A draw costs no answer, so these go first.
    draws: VecDeque<Queued>,
    prompts: VecDeque<Queued>,
    /// Prompts where the player might wait for a timer, which only a terminal lets them do.
    timed: VecDeque<StateId>,
    deferred: VecDeque<Queued>,
    deferred_cost: usize,
    is_at_goal: bool,
    expanded: FixedBitSet,
    first_unexpanded: StateId,
    here: Position,
    next: Position,
}

impl<'w> Search<'w> {
    pub fn new(context: &'w Context<'w>, limits: &'w Limits) -> Search<'w> {
        let mut search = Search::empty(context, limits);
        search.add(START, None, 0);
        search
    }

    /// Searches until it is done, and says so, or until it has found more than `states`. Once it has come to
    /// the deferred states, it has found all that are few enough to count, and goes on regardless.
    pub fn run(&mut self, states: usize, progress: Progress<'_>) -> bool {
        let mut expansions = 0_u32;
        while self.limit().is_none() && !self.is_at_goal && self.expand_next() {
            expansions = expansions.wrapping_add(1);
            if expansions.is_multiple_of(256) {
                progress(self.found.graph.states());
            }
            if self.found.graph.states() > states && self.deferred_cost == 0 && !self.is_at_goal {
                return false;
            }
        }
        true
    }

    fn empty(context: &'w Context<'w>, limits: &'w Limits) -> Search<'w> {
        let cells = &context.analysis.steering.cells;
        let graph = StateGraph::new(context);
        let blocks = context.model.blocks.len();
        Search {
            context,
            limits,
            found: SearchResult {
                graph,
                doubts: BTreeSet::new(),
                first_runs: vec![None; blocks],
                prompts: FxHashMap::default(),
                longest_run: 0,
            },
            runner: Runner::new(context, cells, limits.steps),
            chooser: Chooser::new(context, cells),
            keys: KeyMaker::new(context, None),
            draws: VecDeque::new(),
            prompts: VecDeque::new(),
            timed: VecDeque::new(),
            deferred: VecDeque::new(),
            deferred_cost: 0,
            is_at_goal: false,
            expanded: FixedBitSet::new(),
            first_unexpanded: START,
            here: Position::start(context),
            next: Position::start(context),
        }
    }

    /// The limit that a new state was refused for.
    fn limit(&self) -> Option<&Doubt> {
        self.found.doubts.first().filter(|doubt| matches!(doubt, Doubt::States | Doubt::Memory))
    }

    /// Expands one state, if any is left.
    fn expand_next(&mut self) -> bool {
        let graph = &self.found.graph;
        // A search that will not finish spends its last tenth going deep, where the endings are.
        let is_depth_first = graph.states() > self.limits.states - self.limits.states / 10
            || graph.size() > self.limits.bytes - self.limits.bytes / 10;
        let waiting = match is_depth_first {
            true => self.draws.pop_back().or_else(|| self.prompts.pop_back()),
            false => self.draws.pop_front().or_else(|| self.prompts.pop_front()),
        };
        if let Some(waiting) = waiting {
            self.expand(waiting);
        } else if let Some(state) = self.timed.pop_front() {
            self.found.graph.store.unpack(state, &mut self.here);
            let choices = self.chooser.after_waiting(&self.here);
            choices.doubt.into_iter().for_each(|doubt| self.doubt(state, doubt));
            self.try_all((state, 0), &choices.all);
            self.note_expanded(state);
        } else if self.deferred_cost < self.limits.states
            && let Some(waiting) = self.deferred.pop_front()
        {
            self.expand(waiting);
            self.deferred_cost += DEFERRED_COST + self.here.machine.stack.len();
        } else {
            return false;
        }
        true
    }

    fn expand(&mut self, waiting @ (state, _): Queued) {
        self.found.graph.store.unpack(state, &mut self.here);
        let choices = self.chooser.at(&self.here);
        if self.here.pause == Pause::Prompt {
            self.found.prompts.entry(choices.site).or_insert(state);
        }
        if let Some(doubt) = choices.doubt {
            self.doubt(state, doubt);
        }
        self.try_all(waiting, &choices.all);
        if self.here.has_alarm() && self.here.pause == Pause::Prompt {
            self.timed.push_back(state);
        } else {
            self.note_expanded(state);
        }
    }

    fn note_expanded(&mut self, state: StateId) {
        self.expanded.grow_and_insert(state as usize);
        while self.expanded.contains(self.first_unexpanded as usize) {
            self.first_unexpanded += 1;
        }
    }

    fn try_all(&mut self, (state, draws): Queued, choices: &[Choice]) {
        let waiting = self.first_unexpanded..self.found.graph.kinds.len() as StateId;
        let mut targets = Vec::with_capacity(choices.len());
        for choice in choices {
            self.next.restore(self.context, &self.here);
            let end = self.runner.choose(&mut self.next, choice, |block| {
                self.found.first_runs[block].get_or_insert_with(|| waiting.clone());
            });
            if let Some(End::OutOfSteps(site)) = end {
                self.doubt(state, Doubt::LongLoop(site));
            } else {
                targets.extend(self.add(state, end, draws).filter(|&target| target != state));
            }
        }
        targets.sort_unstable();
        targets.dedup();
        self.found.graph.edges.extend(targets.into_iter().map(|target| [state, target]));
    }

    /// The state of an ending, or else of the position just reached. `None` if there is no room for it.
    fn add(&mut self, parent: StateId, end: Option<End>, draws: u32) -> Option<StateId> {
        let key = end.as_ref().map_or_else(|| self.keys.of(&self.next), StateKey::of);
        let graph = &mut self.found.graph;
        if let Some(state) = graph.store.find(key) {
            return Some(state);
        }
        if end.is_none() && !graph.kinds.is_empty() {
            let limit = (graph.states() >= self.limits.states).then_some(Doubt::States);
            let size = graph.size() + self.next.string_bytes(self.context);
            if let Some(doubt) = limit.or((size >= self.limits.bytes).then_some(Doubt::Memory)) {
                self.doubt(parent, doubt);
                return None;
            }
        }
        self.is_at_goal |= end == Some(End::Goal);
        let state = graph.add(key, parent, end.map_or(Ok(&self.next), Err));
        let (queue, draws) = match graph.kind(state) {
            StateKind::End => {
                self.expanded.grow_and_insert(state as usize);
                return Some(state);
            }
            StateKind::Start => (&mut self.draws, 0),
            StateKind::Draw => (&mut self.draws, draws + 1),
            StateKind::Prompt => (&mut self.prompts, 0),
        };
        let is_deferred = draws > MAX_DRAWS_IN_A_ROW || self.keys.repeats(&self.next) > MAX_REPEATS;
        if is_deferred { &mut self.deferred } else { queue }.push_back((state, draws));
        Some(state)
    }

    fn doubt(&mut self, state: StateId, doubt: Doubt) {
        self.found.graph.open.grow_and_insert(state as usize);
        self.found.doubts.insert(doubt);
    }

    pub fn finish(mut self) -> SearchResult<'w> {
        let deferred: Vec<_> = self.deferred.iter().map(|&(state, _)| state).collect();
        if let (None, Some(&(state, draws))) = (self.limit(), self.deferred.front()) {
            self.found.graph.store.unpack(state, &mut self.here);
            let site = self.chooser.at(&self.here).site;
            self.found.doubts.insert(if draws > MAX_DRAWS_IN_A_ROW {
                Doubt::ManyDraws(site)
            } else {
                Doubt::Nesting(site)
            });
            let proved_lost =
                deep_states::proved_lost(self.context, &self.found.graph, &deferred, self.limits);
            self.found.graph.proved_lost = proved_lost.into_iter().map(|state| state as usize).collect();
        }
        let open = &mut self.found.graph.open;
        let waiting = self.draws.into_iter().chain(self.prompts).map(|(state, _)| state);
        waiting.chain(deferred).chain(self.timed).for_each(|state| open.grow_and_insert(state as usize));
        SearchResult { longest_run: self.runner.longest_run, ..self.found }
    }
}
