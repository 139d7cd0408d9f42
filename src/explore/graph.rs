//! The states that a search has found, and the transitions between them.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::context::Context;
use super::play::End;
use super::state::{Pause, Position, StateId, StateKey, StateStore};

pub const START: StateId = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StateKind {
    Start,
    Prompt,
    Draw,
    End,
}

pub struct StateGraph<'w> {
    pub store: StateStore<'w>,
    pub kinds: Vec<StateKind>,
    /// The state from which each was first reached, which gives the shortest way to it.
    pub parents: Vec<StateId>,
    /// From and to, in the order found.
    pub edges: Vec<[StateId; 2]>,
    pub ends: Vec<(StateId, End)>,
    /// The states that may have successors which the search did not find.
    pub open: FixedBitSet,
    /// The open states that are proved not to lead to a win.
    pub proved_lost: FixedBitSet,
}

impl<'w> StateGraph<'w> {
    pub fn new(context: &'w Context<'w>) -> StateGraph<'w> {
        StateGraph {
            store: StateStore::new(context),
            kinds: Vec::new(),
            parents: Vec::new(),
            edges: Vec::new(),
            ends: Vec::new(),
            open: FixedBitSet::new(),
            proved_lost: FixedBitSet::new(),
        }
    }

    /// Adds a position or an ending whose key is new.
    pub fn add(&mut self, key: StateKey, parent: StateId, reached: Result<&Position, End>) -> StateId {
        let state = self.store.add(key, reached.as_ref().ok().copied());
        self.parents.push(parent);
        self.kinds.push(match reached.as_ref().map(|position| position.pause) {
            Ok(Pause::Start) => StateKind::Start,
            Ok(Pause::Draw(_)) => StateKind::Draw,
            Ok(Pause::Prompt) => StateKind::Prompt,
            Err(_) => StateKind::End,
        });
        self.ends.extend(reached.err().map(|end| (state, end)));
        state
    }

    /// Endings are not counted.
    pub fn states(&self) -> usize {
        self.kinds.len() - self.ends.len()
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.store.size() + self.kinds.len() + size_of_val(&self.parents[..]) + size_of_val(&self.edges[..])
    }

    pub fn kind(&self, state: StateId) -> StateKind {
        self.kinds[state as usize]
    }

    pub fn all(&self, kind: StateKind) -> impl Iterator<Item = StateId> {
        (0..self.kinds.len() as StateId).filter(move |&state| self.kind(state) == kind)
    }

    pub fn win(&self) -> Option<StateId> {
        self.ending(&End::Win)
    }

    pub fn ending(&self, wanted: &End) -> Option<StateId> {
        self.ends.iter().find(|(_, end)| end == wanted).map(|(state, _)| *state)
    }

    pub fn open_states(&self) -> impl Iterator<Item = StateId> {
        self.open.ones().map(|state| state as StateId)
    }

    /// The open states that may yet lead to a win.
    pub fn undecided_states(&self) -> impl Iterator<Item = StateId> {
        self.open_states().filter(|&state| !self.proved_lost.contains(state as usize))
    }

    /// From the start to `state`, both included.
    pub fn path_to(&self, state: StateId) -> Vec<StateId> {
        let parent = |&state: &StateId| (state != START).then(|| self.parents[state as usize]);
        let mut path: Vec<_> = std::iter::successors(Some(state), parent).collect();
        path.reverse();
        path
    }
}

/// The reversed graph, in compressed sparse rows.
pub struct Predecessors {
    starts: Vec<usize>,
    sources: Vec<StateId>,
}

impl Predecessors {
    pub fn new(states: usize, edges: &[[StateId; 2]]) -> Predecessors {
        let mut starts = vec![0; states + 1];
        edges.iter().for_each(|&[_, to]| starts[to as usize] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let mut sources = vec![START; edges.len()];
        for &[from, to] in edges.iter().rev() {
            starts[to as usize] -= 1;
            sources[starts[to as usize]] = from;
        }
        Predecessors { starts, sources }
    }

    pub fn distances_to(&self, goals: impl IntoIterator<Item = StateId>) -> Distances {
        let mut distances = vec![UNREACHED; self.starts.len() - 1];
        let mut pending = VecDeque::from_iter(goals);
        pending.iter().for_each(|&goal| distances[goal as usize] = 0);
        while let Some(state) = pending.pop_front().map(|state| state as usize) {
            for &source in &self.sources[self.starts[state]..self.starts[state + 1]] {
                if distances[source as usize] == UNREACHED {
                    distances[source as usize] = distances[state] + 1;
                    pending.push_back(source);
                }
            }
        }
        Distances(distances)
    }
}

const UNREACHED: u32 = u32::MAX;

/// How many edges each state is from the nearest of some goals.
pub struct Distances(Vec<u32>);

impl Distances {
    pub fn from(&self, state: StateId) -> Option<u32> {
        Some(self.0[state as usize]).filter(|&distance| distance != UNREACHED)
    }

    pub fn has_path(&self, state: StateId) -> bool {
        self.from(state).is_some()
    }
}
