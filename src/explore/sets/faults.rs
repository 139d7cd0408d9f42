//! Finds faults in the sets of states, each with a path that has been played.

use std::collections::BTreeSet;

use aacs_core::ir::Site;
use aacs_core::ir::graph::Components;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::playing::Player;
use super::reach::{Layers, Place, Reachable, forward, successors};
use super::space::{Failure, Space, Vertex, VertexId};
use super::zdd::Set;
use crate::explore::findings::{Candidate, Causes, Future};
use crate::explore::play::End;
use crate::explore::state::{Pause, StateId};

pub struct Faults<'a, 'w> {
    pub space: &'a mut Space<'w>,
    pub reachable: &'a Reachable,
    pub player: &'a mut Player<'w>,
}

impl Faults<'_, '_> {
    /// All the states of those vertices that fit.
    pub fn states_where(&self, fits: impl Fn(&Vertex) -> bool) -> Vec<(VertexId, Set)> {
        let vertices = (0..self.space.vertices.len()).filter(|&vertex| fits(&self.space.vertices[vertex]));
        vertices
            .map(|vertex| (vertex, self.reachable.layers.all(vertex)))
            .filter(|(_, all)| !all.is_empty())
            .collect()
    }

    fn path_to(&mut self, vertex: VertexId, states: Set) -> Result<Vec<Place>, Failure> {
        let goal = self.reachable.layers.earliest(&mut self.space.diagrams, vertex, states);
        self.reachable.path_to(self.space, goal.ok_or(Failure::GaveUp)?)
    }

    /// Plays to one of the states.
    pub fn play_to(&mut self, (vertex, states): (VertexId, Set)) -> Result<Vec<StateId>, Failure> {
        let path = self.path_to(vertex, states)?;
        self.player.play(self.space, &self.reachable.layers, &path, |_, _, _| {})
    }

    /// The paths to each error and each endless loop.
    pub fn bad_endings(&mut self) -> Result<Vec<Vec<StateId>>, Failure> {
        let mut goals = self.states_where(|vertex| matches!(vertex.control, Err(End::Error(_))));
        let mut sites = FxHashSet::default();
        goals.retain(|&(vertex, _)| matches!(&self.space.vertices[vertex].control, Err(End::Error(error)) if sites.insert(error.site)));
        goals.extend(self.endless_loops()?);
        goals.into_iter().map(|goal| self.play_to(goal)).collect()
    }

    /// For each cycle of controls that has no prompt, the states that can never leave it.
    fn endless_loops(&mut self) -> Result<Vec<(VertexId, Set)>, Failure> {
        let vertices = &self.space.vertices;
        let edges = self.space.edges.iter().filter(|edge| !vertices[edge.from].is_prompt());
        let components = Components::new(vertices.len(), edges.map(|edge| (edge.from, edge.to)));
        let mut looping =
            Vec::from_iter((0..vertices.len()).filter(|&vertex| components.is_in_cycle(vertex)));
        if looping.is_empty() {
            return Ok(Vec::new());
        }
        // A real game pauses at draws, so a path can end at one.
        looping.sort_by_key(|&vertex| vertices[vertex].pause().is_none());
        let stops = self
            .states_where(|vertex| vertex.is_prompt() || vertex.control.is_err() || vertex.doubt.is_some());
        let stopping = self.reachable.backward(self.space, stops, |vertex| !vertex.is_prompt())?;
        let mut known = FxHashSet::default();
        let endless = looping.into_iter().filter_map(|vertex| {
            let states =
                self.space.diagrams.difference(self.reachable.layers.all(vertex), stopping.all(vertex));
            (!states.is_empty() && known.insert(components.of[vertex])).then_some((vertex, states))
        });
        Ok(endless.collect())
    }

    /// Each prompt's line, with the first vertex that has it, in the order found.
    pub fn prompts(&mut self) -> Vec<(Site, (VertexId, Set))> {
        let mut first = FxHashMap::default();
        for (vertex, states) in self.states_where(Vertex::is_prompt) {
            let site = self.space.vertices[vertex].control.as_ref().map(|control| self.space.site(control));
            first.entry(site.unwrap_or_default()).or_insert((vertex, states));
        }
        let mut prompts = Vec::from_iter(first);
        prompts.sort_by_key(|(_, (vertex, _))| *vertex);
        prompts
    }

    /// `winning` are the states that can win.
    pub fn soft_locks(&mut self, winning: &Layers) -> Result<Vec<Candidate>, Failure> {
        let open = self.states_where(|vertex| vertex.doubt.is_some());
        let hopes = [&open[..], &self.states_where(|vertex| vertex.control == Err(End::Win))].concat();
        let hopeful =
            (!open.is_empty()).then(|| self.reachable.backward(self.space, hopes, |_| true)).transpose()?;
        let may_win = hopeful.as_ref().unwrap_or(winning);
        let mut lost = self.states_where(Vertex::is_prompt);
        lost.iter_mut().for_each(|(vertex, states)| {
            *states = self.space.diagrams.difference(*states, may_win.all(*vertex))
        });
        let stuck = self.reachable.backward(self.space, lost, |vertex| !vertex.is_prompt())?;

        let mut losing = Vec::new();
        for (edge, &sources) in self.reachable.sources.iter().enumerate() {
            let (from, to) = (self.space.edges[edge].from, self.space.edges[edge].to);
            let diagrams = &mut self.space.diagrams;
            let targets = diagrams.difference(stuck.all(to), may_win.all(to));
            if !targets.is_empty() {
                let sources = diagrams.intersection(sources, winning.all(from));
                let states = self.space.preimage(edge, sources, targets);
                let first = self.reachable.layers.earliest(&mut self.space.diagrams, from, states);
                losing.extend(first.map(|first| (first, edge)));
            }
        }
        losing.sort_by_key(|((time, _), edge)| (*time, *edge));

        let (mut causes, mut tried, mut candidates) =
            (Causes::new(self.space.context), FxHashSet::default(), Vec::new());
        for ((time, before), edge) in losing {
            let (way, blocks) = self.way_to_prompt(&before, edge, &stuck)?;
            // Playing a path takes long, so those that are sure to have a known cause are left out first.
            let changes = causes.changes(blocks);
            let last = way[way.len() - 1].clone();
            let place = self.space.vertices[last.vertex]
                .control
                .as_ref()
                .ok()
                .map(|control| self.space.site(control));
            if !tried.insert((place.filter(|_| changes.is_empty()), changes)) {
                continue;
            }
            let mut path = self.reachable.path_to(self.space, (time, before))?;
            let step =
                path.iter().filter(|place| self.space.vertices[place.vertex].pause().is_some()).count() - 1;
            path.extend(way);
            let mut choice = None;
            let states =
                self.player.play(self.space, &self.reachable.layers, &path, |number, before, made| {
                    if number == step {
                        choice = Some(causes.examine(
                            [before, &made.after],
                            &made.choice,
                            made.site,
                            &made.blocks,
                        ));
                    }
                })?;
            if let Some(choice) = choice.filter(|choice| causes.is_new(choice)) {
                let future = Future { blocks: self.blocks_after(&last)?, losing_step: Some(step) };
                candidates.push(choice.candidate(self.space.context, &self.player.graph, states, future));
            }
        }
        Ok(candidates)
    }

    /// From where an edge leads, to a prompt that cannot win. Also gives the blocks up to the first pause.
    fn way_to_prompt(
        &mut self,
        before: &Place,
        edge: usize,
        stuck: &Layers,
    ) -> Result<(Vec<Place>, BTreeSet<usize>), Failure> {
        let mut next = successors(self.space, before)?.into_iter().find(|(taken, _)| *taken == edge);
        let (mut way, mut blocks, mut has_paused) = (Vec::new(), BTreeSet::new(), false);
        loop {
            let (edge, place) = next.ok_or(Failure::GaveUp)?;
            blocks.extend(self.space.edges[edge].blocks.iter().filter(|_| !has_paused));
            let pause = self.space.vertices[place.vertex].pause();
            has_paused |= pause.is_some();
            if pause == Some(Pause::Prompt) {
                way.push(place);
                return Ok((way, blocks));
            }
            let onward = successors(self.space, &place)?.into_iter();
            let timed = onward.filter_map(|step| Some((stuck.time_of(&self.space.diagrams, &step.1)?, step)));
            next = timed.min_by_key(|(time, _)| *time).map(|(_, step)| step);
            way.push(place);
        }
    }

    fn blocks_after(&mut self, place: &Place) -> Result<FixedBitSet, Failure> {
        let (mut blocks, mut taken) = (self.space.context.no_blocks(), FixedBitSet::new());
        forward(self.space, place, |space, edge| {
            if !taken.contains(edge) {
                taken.grow_and_insert(edge);
                blocks.extend(space.edges[edge].blocks.iter().copied());
            }
            true
        })?;
        Ok(blocks)
    }
}
