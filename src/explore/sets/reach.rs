//! Which states can be reached, and which can reach a goal: least fixed points over the graph of controls.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::hash::Hash;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::space::{EdgeId, Failure, START, Space, Vertex, VertexId};
use super::zdd::{Diagrams, Set, State};

/// One state of a game.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub vertex: VertexId,
    pub state: State,
}

/// A set for each vertex, with every stage by which it grew. A state was added because of one with an
/// earlier time, so following the times down gives a path.
#[derive(Default)]
pub struct Layers {
    stages: Vec<Vec<(usize, Set)>>,
    clock: usize,
}

impl Layers {
    fn stages(&self, vertex: VertexId) -> &[(usize, Set)] {
        self.stages.get(vertex).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self, vertex: VertexId) -> Set {
        self.stages(vertex).last().map_or(Set::EMPTY, |&(_, set)| set)
    }

    /// Says whether any of the states is new.
    fn add(&mut self, diagrams: &mut Diagrams, vertex: VertexId, states: Set) -> bool {
        let all = diagrams.union(self.all(vertex), states);
        let is_new = all != self.all(vertex);
        if is_new {
            self.stages.resize_with(self.stages.len().max(vertex + 1), Vec::new);
            self.clock += 1;
            self.stages[vertex].push((self.clock, all));
        }
        is_new
    }

    /// When a state was added, if it was.
    pub fn time_of(&self, diagrams: &Diagrams, place: &Place) -> Option<usize> {
        let stages = self.stages(place.vertex);
        stages
            .get(stages.partition_point(|&(_, set)| !diagrams.contains(set, &place.state)))
            .map(|&(time, _)| time)
    }

    /// The first of some states to have been added, and when.
    pub fn earliest(&self, diagrams: &mut Diagrams, vertex: VertexId, states: Set) -> Option<(usize, Place)> {
        let stages = self.stages(vertex);
        let &(time, set) =
            stages.get(stages.partition_point(|&(_, set)| diagrams.intersection(set, states).is_empty()))?;
        let first = diagrams.intersection(set, states);
        Some((time, Place { vertex, state: diagrams.any_state(first) }))
    }
}

/// Work that waits because a set has grown, in the order that keeps the sets simple.
///
/// One region is finished before the next. Within it, states first spread along every walk, so that all
/// rooms have the same set. The other picks then take turns, each on all that the earlier ones have added.
struct Worklist<T> {
    waiting: BTreeSet<(usize, Option<usize>, T)>,
    is_waiting: FxHashSet<T>,
    /// For each region, the round and the item that last had a turn.
    turns: FxHashMap<usize, (usize, T)>,
}

impl<T: Copy + Ord + Hash> Worklist<T> {
    fn new() -> Worklist<T> {
        Worklist { waiting: BTreeSet::new(), is_waiting: FxHashSet::default(), turns: FxHashMap::default() }
    }

    fn push(&mut self, region: usize, is_walk: bool, item: T) {
        if self.is_waiting.insert(item) {
            let round =
                || self.turns.get(&region).map_or(0, |&(round, last)| round + usize::from(item <= last));
            self.waiting.insert((region, (!is_walk).then(round), item));
        }
    }

    fn pop(&mut self) -> Option<T> {
        let (region, round, item) = self.waiting.pop_first()?;
        self.turns.extend(round.map(|round| (region, (round, item))));
        self.is_waiting.remove(&item);
        Some(item)
    }
}

/// All that can follow from a state. `goes_on` hears of each edge that is taken, and may end the search.
pub fn forward(
    space: &mut Space<'_>,
    start: &Place,
    mut goes_on: impl FnMut(&Space<'_>, EdgeId) -> bool,
) -> Result<Layers, Failure> {
    let mut reached = Layers::default();
    let first = space.diagrams.only(&start.state);
    reached.add(&mut space.diagrams, start.vertex, first);
    let push = |work: &mut Worklist<_>, space: &Space<'_>, vertex: VertexId, picks: Range<usize>| {
        let Vertex { region, picks: all, .. } = &space.vertices[vertex];
        picks.for_each(|pick| work.push(*region, all[pick].is_walk == Some(true), (vertex, pick)));
    };
    let (mut work, mut done) = (Worklist::new(), FxHashMap::default());
    push(&mut work, space, start.vertex, 0..space.vertices[start.vertex].picks.len());
    // Paths that do not wait for a timer get the earlier times, and so are the ones reported.
    let (mut late, mut may_wait) = (BTreeSet::new(), false);
    loop {
        let Some((vertex, pick)) = work.pop() else {
            if late.is_empty() {
                return Ok(reached);
            }
            may_wait = true;
            std::mem::take(&mut late)
                .into_iter()
                .for_each(|(vertex, pick)| push(&mut work, space, vertex, pick..pick + 1));
            continue;
        };
        if !may_wait && space.vertices[vertex].picks[pick].pick.waits() {
            late.insert((vertex, pick));
            continue;
        }
        let known = done.insert((vertex, pick), reached.all(vertex)).unwrap_or_default();
        let new = space.diagrams.difference(reached.all(vertex), known);
        let picks = space.vertices[vertex].picks.len();
        for (edge, states) in space.edges_of(vertex, pick, new)? {
            let (to, image) = (space.edges[edge].to, space.image(edge, states));
            if reached.add(&mut space.diagrams, to, image) {
                push(&mut work, space, to, 0..space.vertices[to].picks.len());
            }
            if !goes_on(space, edge) {
                return space.check().map(|()| reached);
            }
        }
        push(&mut work, space, vertex, picks..space.vertices[vertex].picks.len());
        space.check()?;
    }
}

/// Every state of a game.
pub struct Reachable {
    pub layers: Layers,
    /// For each edge, the states that take it.
    pub sources: Vec<Set>,
}

impl Reachable {
    /// `layers` must be from the start.
    pub fn new(space: &mut Space<'_>, layers: Layers) -> Result<Reachable, Failure> {
        let mut sources = Vec::new();
        for vertex in 0..space.vertices.len() {
            for (edge, states) in space.edges_from(vertex, layers.all(vertex))? {
                sources.resize(space.edges.len(), Set::EMPTY);
                sources[edge] = states;
            }
        }
        sources.resize(space.edges.len(), Set::EMPTY);
        space.check().map(|()| Reachable { layers, sources })
    }

    /// The states that can lead to a goal, by way of vertices that `may_pass`.
    pub fn backward(
        &self,
        space: &mut Space<'_>,
        goals: impl IntoIterator<Item = (VertexId, Set)>,
        may_pass: impl Fn(&Vertex) -> bool,
    ) -> Result<Layers, Failure> {
        let (mut found, mut work) = (Layers::default(), Worklist::new());
        let add =
            |work: &mut Worklist<_>, found: &mut Layers, space: &mut Space<'_>, vertex: VertexId, states| {
                if found.add(&mut space.diagrams, vertex, states) {
                    for &id in &space.vertices[vertex].incoming {
                        let (edge, from) = (&space.edges[id], &space.vertices[space.edges[id].from]);
                        if may_pass(from) {
                            let is_walk = from.picks[edge.pick].is_walk == Some(true);
                            work.push(usize::MAX - from.region, is_walk, Reverse((edge.from, edge.pick, id)));
                        }
                    }
                }
            };
        goals.into_iter().for_each(|(vertex, states)| add(&mut work, &mut found, space, vertex, states));
        while let Some(Reverse((_, _, edge))) = work.pop() {
            let (from, to) = (space.edges[edge].from, space.edges[edge].to);
            if found.all(from) != self.layers.all(from) {
                let states = space.preimage(edge, self.sources[edge], found.all(to));
                add(&mut work, &mut found, space, from, states);
                space.check()?;
            }
        }
        Ok(found)
    }

    /// From the start to a state, both included.
    pub fn path_to(
        &self,
        space: &mut Space<'_>,
        (mut time, goal): (usize, Place),
    ) -> Result<Vec<Place>, Failure> {
        let mut path = vec![goal];
        while let Some(place) = path.last().filter(|place| place.vertex != START) {
            let target = space.diagrams.only(&place.state);
            let incoming = space.vertices[place.vertex].incoming.clone();
            let earlier = incoming.into_iter().filter_map(|edge| {
                let states = space.preimage(edge, *self.sources.get(edge)?, target);
                self.layers.earliest(&mut space.diagrams, space.edges[edge].from, states)
            });
            let before = earlier.min_by_key(|(time, _)| *time).filter(|(earlier, _)| *earlier < time);
            let (earlier, place) = before.ok_or(Failure::GaveUp)?;
            time = earlier;
            path.push(place);
        }
        path.reverse();
        Ok(path)
    }
}

/// Each edge that a state takes, with where it leads.
pub fn successors(space: &mut Space<'_>, place: &Place) -> Result<Vec<(EdgeId, Place)>, Failure> {
    let only = space.diagrams.only(&place.state);
    let edges = space.edges_from(place.vertex, only)?;
    let arrival = |(edge, states)| {
        let image = space.image(edge, states);
        (edge, Place { vertex: space.edges[edge].to, state: space.diagrams.any_state(image) })
    };
    Ok(edges.into_iter().map(arrival).collect())
}
