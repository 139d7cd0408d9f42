//! Tries every choice in every state, those with the fewest answers behind them first.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use aacs_core::ir::Site;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Kind, START};
use super::model::sets_alarm;
use super::play::{Choice, Chooser, End, Runner};
use super::state::{Key, Keys, Pause, Position, StateId, Store};
use super::world::World;
use super::{Doubt, Limits, Progress, depths};

/// States past either of these may well go on without end, and so wait until the others are done.
const MOST_REPEATS: usize = 3;
const MOST_DRAWS_IN_A_ROW: u32 = 200;
/// Such a state counts against the limit as this many, and one more for each call under way.
const REMOTE_COST: usize = 16;

pub struct Searched<'w> {
    pub graph: Graph<'w>,
    pub doubts: BTreeSet<Doubt>,
    /// For each block that ran, a range that holds the states then waiting for their turn.
    pub first_runs: Vec<Option<Range<StateId>>>,
    /// The first state at each prompt.
    pub prompts: FxHashMap<Site, StateId>,
    /// The most steps of any run that was not given up on.
    pub longest_run: u64,
}

/// A state, and how many draws in a row led to it.
type Waiting = (StateId, u32);

struct Search<'w> {
    world: &'w World<'w>,
    limits: &'w Limits,
    found: Searched<'w>,
    runner: Runner<'w>,
    chooser: Chooser<'w>,
    keys: Keys<'w>,
    /// A draw costs no answer, so these go first.
    draws: VecDeque<Waiting>,
    prompts: VecDeque<Waiting>,
    /// Prompts where the player might wait for a timer, which only a terminal lets them do.
    timed: VecDeque<StateId>,
    remote: VecDeque<Waiting>,
    remote_cost: usize,
    expanded: FixedBitSet,
    first_unexpanded: StateId,
    /// For each block, the timer that it sets.
    alarms: Vec<Option<Site>>,
    here: Position,
    next: Position,
}

pub fn search<'w>(world: &'w World<'w>, limits: &'w Limits, progress: Progress<'_>) -> Searched<'w> {
    let mut search = Search::new(world, limits);
    search.add(START, None, 0);
    let mut turns = 0_u32;
    while search.limit().is_none() && search.take_turn() {
        turns = turns.wrapping_add(1);
        if turns.is_multiple_of(256) {
            progress(search.found.graph.states());
        }
    }
    search.finish()
}

impl<'w> Search<'w> {
    fn new(world: &'w World<'w>, limits: &'w Limits) -> Search<'w> {
        let cells = &world.analysis.steering.cells;
        let graph = Graph {
            store: Store::new(world),
            kinds: Vec::new(),
            parents: Vec::new(),
            edges: Vec::new(),
            ends: Vec::new(),
            open: FixedBitSet::new(),
            hopeless: FixedBitSet::new(),
        };
        let alarm = |block| {
            let action = world.story.action(world.model.called_action(world.program, block)?);
            sets_alarm(&action.kind).then_some(action.site)
        };
        let blocks = world.model.blocks.len();
        Search {
            world,
            limits,
            found: Searched {
                graph,
                doubts: BTreeSet::new(),
                first_runs: vec![None; blocks],
                prompts: FxHashMap::default(),
                longest_run: 0,
            },
            runner: Runner::new(world, cells, limits.steps),
            chooser: Chooser::new(world, cells),
            keys: Keys::new(world, None),
            draws: VecDeque::new(),
            prompts: VecDeque::new(),
            timed: VecDeque::new(),
            remote: VecDeque::new(),
            remote_cost: 0,
            expanded: FixedBitSet::new(),
            first_unexpanded: START,
            alarms: (0..blocks).map(alarm).collect(),
            here: Position::start(world),
            next: Position::start(world),
        }
    }

    /// The limit that a new state was refused for.
    fn limit(&self) -> Option<&Doubt> {
        self.found.doubts.first().filter(|doubt| matches!(doubt, Doubt::States | Doubt::Memory))
    }

    /// Expands one state, if any is left.
    fn take_turn(&mut self) -> bool {
        let graph = &self.found.graph;
        // A search that will not finish spends its last tenth going deep, where the endings are.
        let dives = graph.states() > self.limits.states - self.limits.states / 10
            || graph.size() > self.limits.bytes - self.limits.bytes / 10;
        let waiting = match dives {
            true => self.draws.pop_back().or_else(|| self.prompts.pop_back()),
            false => self.draws.pop_front().or_else(|| self.prompts.pop_front()),
        };
        if let Some(waiting) = waiting {
            self.expand(waiting);
        } else if let Some(state) = self.timed.pop_front() {
            self.found.graph.store.unpack(state, &mut self.here);
            let choices = self.chooser.after_waiting(&self.here);
            self.try_all((state, 0), &choices);
        } else if self.remote_cost < self.limits.states
            && let Some(waiting) = self.remote.pop_front()
        {
            self.expand(waiting);
            self.remote_cost += REMOTE_COST + self.here.machine.stack.len();
        } else {
            return false;
        }
        true
    }

    fn expand(&mut self, waiting @ (state, _): Waiting) {
        self.found.graph.store.unpack(state, &mut self.here);
        let choices = self.chooser.at(&self.here);
        if self.here.pause == Pause::Prompt {
            self.found.prompts.entry(choices.site).or_insert(state);
        }
        if let Some(doubt) = choices.doubt {
            self.doubt(state, doubt);
        }
        if self.here.has_alarm() {
            self.found.graph.open.grow_and_insert(state as usize);
            self.timed.push_back(state);
        }
        self.try_all(waiting, &choices.all);
        self.expanded.grow_and_insert(state as usize);
        while self.expanded.contains(self.first_unexpanded as usize) {
            self.first_unexpanded += 1;
        }
    }

    fn try_all(&mut self, (state, draws): Waiting, choices: &[Choice]) {
        let waiting = self.first_unexpanded..self.found.graph.kinds.len() as StateId;
        let mut targets = Vec::with_capacity(choices.len());
        for choice in choices {
            self.next.restore(self.world, &self.here);
            let mut alarm = None;
            let end = self.runner.choose(&mut self.next, choice, |block| {
                self.found.first_runs[block].get_or_insert_with(|| waiting.clone());
                alarm = alarm.or(self.alarms[block]);
            });
            if let Some(site) = alarm {
                self.doubt(state, Doubt::Timer(site));
            }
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
        let key = end.as_ref().map_or_else(|| self.keys.of(&self.next), Key::of);
        let graph = &mut self.found.graph;
        if let Some(state) = graph.store.find(key) {
            return Some(state);
        }
        if end.is_none() && !graph.kinds.is_empty() {
            let limit = (graph.states() >= self.limits.states).then_some(Doubt::States);
            let size = graph.size() + self.next.bulk(self.world);
            if let Some(doubt) = limit.or((size >= self.limits.bytes).then_some(Doubt::Memory)) {
                self.doubt(parent, doubt);
                return None;
            }
        }
        let state = graph.store.add(key, end.is_none().then_some(&self.next));
        graph.parents.push(parent);
        if let Some(end) = end {
            graph.kinds.push(Kind::End);
            graph.ends.push((state, end));
            self.expanded.grow_and_insert(state as usize);
            return Some(state);
        }
        let (kind, queue, draws) = match self.next.pause {
            Pause::Start => (Kind::Start, &mut self.draws, 0),
            Pause::Draw(_) => (Kind::Draw, &mut self.draws, draws + 1),
            Pause::Prompt => (Kind::Prompt, &mut self.prompts, 0),
        };
        graph.kinds.push(kind);
        let is_remote = draws > MOST_DRAWS_IN_A_ROW || self.keys.repeats(&self.next) > MOST_REPEATS;
        if is_remote { &mut self.remote } else { queue }.push_back((state, draws));
        Some(state)
    }

    fn doubt(&mut self, state: StateId, doubt: Doubt) {
        self.found.graph.open.grow_and_insert(state as usize);
        self.found.doubts.insert(doubt);
    }

    fn finish(mut self) -> Searched<'w> {
        let remote: Vec<_> = self.remote.iter().map(|&(state, _)| state).collect();
        if let (None, Some(&(state, draws))) = (self.limit(), self.remote.front()) {
            self.found.graph.store.unpack(state, &mut self.here);
            let site = self.chooser.at(&self.here).site;
            self.found.doubts.insert(if draws > MOST_DRAWS_IN_A_ROW {
                Doubt::ManyDraws(site)
            } else {
                Doubt::Nesting(site)
            });
            let hopeless = depths::hopeless(self.world, &self.found.graph, &remote, self.limits);
            self.found.graph.hopeless = hopeless.into_iter().map(|state| state as usize).collect();
        }
        let open = &mut self.found.graph.open;
        let waiting = self.draws.into_iter().chain(self.prompts).map(|(state, _)| state);
        waiting.chain(remote).for_each(|state| open.grow_and_insert(state as usize));
        Searched { longest_run: self.runner.longest_run, ..self.found }
    }
}
