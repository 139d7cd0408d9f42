//! Plays the real game along a path through the sets, and finds a real game's place among them.

use aacs_core::ir::Site;

use rustc_hash::FxHashMap;

use super::control::{At, Control};
use super::order::FactId;
use super::reach::{Layers, Place};
use super::space::{Failure, Space, VertexId};
use crate::explore::context::Context;
use crate::explore::graph::{START, StateGraph};
use crate::explore::limits::Limits;
use crate::explore::model::NodeId;
use crate::explore::play::{Choice, Chooser, End, Runner, note_block};
use crate::explore::state::{KeyMaker, Pause, Position, StateId, StateKey};

const FORGETTING_INTERVAL: usize = 32;

/// One choice of a real game.
pub struct Move {
    pub choice: Choice,
    /// That of the prompt or the draw.
    pub site: Site,
    pub blocks: Vec<NodeId>,
    pub after: Position,
    pub end: Option<End>,
}

pub struct Player<'w> {
    context: &'w Context<'w>,
    pub runner: Runner<'w>,
    pub chooser: Chooser<'w>,
    keys: KeyMaker<'w>,
    /// The states on the paths that it has played, for [`Replayer`](crate::explore::route::Replayer).
    pub graph: StateGraph<'w>,
    supports: FxHashMap<VertexId, Vec<FactId>>,
}

impl<'w> Player<'w> {
    pub fn new(context: &'w Context<'w>, limits: &Limits) -> Player<'w> {
        let cells = &context.analysis.steering.cells;
        let (mut keys, mut graph) = (KeyMaker::new(context, None), StateGraph::new(context));
        let start = Position::start(context);
        graph.add(keys.of(&start), START, Ok(&start));
        let (runner, chooser) = (Runner::new(context, cells, limits.steps), Chooser::new(context, cells));
        Player { context, runner, chooser, keys, graph, supports: FxHashMap::default() }
    }

    /// The place of a game that is at a prompt. `reached` is every state.
    pub fn locate(&mut self, space: &mut Space<'_>, reached: &Layers, position: &Position) -> Option<Place> {
        let [key, _] = space.keys(&mut Control::of(self.context, position));
        self.place_at(space, reached, space.find(key)?, position)
    }

    fn place_at(
        &mut self,
        space: &Space<'_>,
        reached: &Layers,
        vertex: VertexId,
        position: &Position,
    ) -> Option<Place> {
        let support =
            self.supports.entry(vertex).or_insert_with(|| space.diagrams.support(reached.all(vertex)));
        let live = &space.regions.all[space.vertices[vertex].region].live;
        let mut state = Vec::new();
        for &fact in &*support {
            state.extend(
                Some((fact, space.facts.code_in(fact, position, live)?)).filter(|&(_, code)| code != 0),
            );
        }
        Some(Place { vertex, state })
    }

    fn is_at(&mut self, space: &mut Space<'_>, reached: &Layers, made: &Move, place: &Place) -> bool {
        let vertex = &space.vertices[place.vertex];
        match (&vertex.control, &made.end) {
            // An error's message may show a variable that is not told apart.
            (Err(End::Error(expected)), Some(End::Error(error))) => expected.site == error.site,
            (Err(expected), Some(end)) => expected == end,
            // Between pauses, a path ends only in an endless loop.
            (Ok(control), Some(End::Hang(_))) => match control.at {
                At::Code(block, _) | At::Wait(block) => made.blocks.contains(&block),
                at => at == At::Resume,
            },
            (Ok(control), None) if control.at == At::Pause(made.after.pause) => {
                let untimed = vertex.key;
                let keys = space.keys(&mut Control::of(self.context, &made.after));
                // Sets leave open how long the player waited until that makes a difference.
                let is_there = match made.after.pause {
                    Pause::Prompt => space.find(keys[0]) == Some(place.vertex),
                    _ => keys[1] == untimed,
                };
                is_there && self.place_at(space, reached, place.vertex, &made.after).as_ref() == Some(place)
            }
            _ => false,
        }
    }

    /// Every choice, with those that wait for a timer last.
    pub fn choices(&mut self, position: &Position) -> (Vec<Choice>, Site) {
        self.chooser.want_chapters(|_| true);
        let choices = self.chooser.at(position);
        ([choices.all, self.chooser.after_waiting(position).all].concat(), choices.site)
    }

    /// Plays a path from the start, and gives a state of [`Player::graph`] for each pause on it and for its
    /// end. `observe` hears of each move, with the position before it and its number.
    pub fn play(
        &mut self,
        space: &mut Space<'_>,
        reached: &Layers,
        path: &[Place],
        mut observe: impl FnMut(usize, &Position, &Move),
    ) -> Result<Vec<StateId>, Failure> {
        let is_stop = |&(index, place): &(usize, &Place)| {
            index + 1 == path.len() || space.vertices[place.vertex].pause().is_some()
        };
        let stops = Vec::from_iter(path.iter().enumerate().filter(is_stop).map(|(_, place)| place));
        let (mut states, mut position) = (vec![START], Position::start(self.context));
        let mut spare = Vec::new();
        while states.len() < stops.len() {
            if states.len().is_multiple_of(FORGETTING_INTERVAL) {
                position.forget_past(self.context, false);
            }
            let rest = &stops[states.len()..];
            let draws = rest
                .iter()
                .take_while(|place| matches!(space.vertices[place.vertex].pause(), Some(Pause::Draw(_))));
            let leg = &rest[..rest.len().min(draws.count() + 1)];
            let moves = self.play_leg(space, reached, &position, leg, &mut spare);
            debug_assert!(
                moves.is_some(),
                "step {} of a path through the sets cannot be played",
                states.len()
            );
            for made in moves.ok_or(Failure::GaveUp)? {
                observe(states.len() - 1, &position, &made);
                let (parent, key) = (
                    states[states.len() - 1],
                    made.end.as_ref().map_or_else(|| self.keys.of(&made.after), StateKey::of),
                );
                let state =
                    self.graph.store.find(key).unwrap_or_else(|| {
                        self.graph.add(key, parent, made.end.map_or(Ok(&made.after), Err))
                    });

                self.graph.edges.push([parent, state]);
                states.push(state);
                spare.push(std::mem::replace(&mut position, made.after));
            }
        }
        Ok(states)
    }

    /// Plays from one prompt to the next. It may have to go back, since how long to wait is chosen before
    /// the draws that follow. `spare` holds positions to reuse.
    fn play_leg(
        &mut self,
        space: &mut Space<'_>,
        reached: &Layers,
        start: &Position,
        leg: &[&Place],
        spare: &mut Vec<Position>,
    ) -> Option<Vec<Move>> {
        let mut moves: Vec<Move> = Vec::new();
        let options = |(choices, site): (Vec<Choice>, Site)| (choices.into_iter(), site);
        let mut untried = vec![options(self.choices(start))];
        while moves.len() < leg.len() {
            let (choices, site) = untried.last_mut()?;
            let Some(choice) = choices.next() else {
                // Two results of a draw that agree so far go on agreeing.
                untried.truncate(usize::from(untried.len() > 1));
                moves.clear();
                continue;
            };
            let mut after = spare.pop().unwrap_or_else(|| Position::start(self.context));
            after.restore(self.context, moves.last().map_or(start, |made| &made.after));
            let mut blocks = Vec::new();
            let end = self.runner.choose(&mut after, &choice, |block| note_block(&mut blocks, block));
            let made = Move { choice, site: *site, blocks, after, end };
            if !self.is_at(space, reached, &made, leg[moves.len()]) {
                spare.push(made.after);
                continue;
            }
            untried.extend((moves.len() + 1 < leg.len()).then(|| options(self.choices(&made.after))));
            moves.push(made);
        }
        Some(moves)
    }
}
