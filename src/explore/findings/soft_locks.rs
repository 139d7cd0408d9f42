//! Choices that lead from a state that can be won to a prompt that cannot.

use std::collections::BTreeSet;

use aacs_core::game::{Activity, GameOverPhase};
use aacs_core::instructions::GAME_OVER_FRAME;
use aacs_core::ir::{BlockId, Site};
use aacs_core::prompt::Answer;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Candidate, FindingKind, Future};
use crate::diagnostic::quoted;
use crate::explore::context::Context;
use crate::explore::graph::{Distances, Predecessors, StateGraph, StateKind};
use crate::explore::model::{Cell, CellId, NodeId};
use crate::explore::play::{Choice, note_block};
use crate::explore::route::Replayer;
use crate::explore::state::{Pause, Paused, Position, StateId};

/// Two losing choices have one cause if they have either of these in common.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Answer(Site, String),
    Changes(BTreeSet<Change>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Change {
    In(NodeId),
    /// Running low is one cause, whichever penalty comes last.
    ToBar(CellId),
    /// For a choice that changes nothing but where play is.
    MoveTo(Site),
}

/// A choice after which the game cannot be won.
pub struct LosingChoice {
    site: Site,
    /// As the subject of a sentence.
    description: String,
    changes: BTreeSet<Change>,
    lost_item: Option<String>,
}

/// Tells the causes of losing choices apart.
pub struct Causes<'w> {
    context: &'w Context<'w>,
    changes: FxHashMap<NodeId, Vec<Change>>,
    known: FxHashSet<Cause>,
}

impl<'w> Causes<'w> {
    pub fn new(context: &'w Context<'w>) -> Causes<'w> {
        Causes { context, changes: changes_by_block(context), known: FxHashSet::default() }
    }

    pub fn changes(&self, blocks: impl IntoIterator<Item = NodeId>) -> BTreeSet<Change> {
        blocks.into_iter().filter_map(|block| self.changes.get(&block)).flatten().copied().collect()
    }

    /// Describes a choice at `site`, from the positions on either side of it and the blocks that it runs.
    pub fn examine(
        &self,
        positions: [&Position; 2],
        choice: &Choice,
        site: Site,
        blocks: &[NodeId],
    ) -> LosingChoice {
        let slot = blocks.first().and_then(|&block| slot_site(self.context, positions[0], block));
        LosingChoice::new(
            self.context,
            positions,
            choice,
            slot.unwrap_or(site),
            self.changes(blocks.iter().copied()),
        )
    }

    /// Whether a choice shares no cause with an earlier one.
    pub fn is_new(&mut self, losing: &LosingChoice) -> bool {
        let causes =
            [Cause::Answer(losing.site, losing.description.clone()), Cause::Changes(losing.changes.clone())];
        causes.map(|cause| self.known.insert(cause)) == [true; 2]
    }
}

pub fn find(
    context: &Context<'_>,
    graph: &StateGraph<'_>,
    predecessors: &Predecessors,
    win: StateId,
    replayer: &mut Replayer<'_>,
) -> Vec<Candidate> {
    let winning = predecessors.distances_to([win]);
    let may_win = predecessors.distances_to(graph.undecided_states().chain([win]));
    let prompting = predecessors.distances_to(graph.all(StateKind::Prompt));
    let loses = |[from, to]: &[StateId; 2]| {
        winning.has_path(*from) && !may_win.has_path(*to) && prompting.has_path(*to)
    };
    let losing: Vec<_> = graph.edges.iter().copied().filter(loses).collect();

    let (mut candidates, mut causes) = (Vec::new(), Causes::new(context));
    let mut position = Position::start(context);
    for edges in losing.chunk_by(|a, b| a[0] == b[0]) {
        let from = edges[0][0];
        let mut targets: FxHashSet<_> = edges.iter().map(|edge| edge[1]).collect();
        graph.store.unpack(from, &mut position);
        let choices = replayer.choices(&position);
        for choice in &choices.all {
            let mut blocks = Vec::new();
            let arrival = replayer.choose(&position, choice, |block| note_block(&mut blocks, block));
            let Some(to) = arrival.state.filter(|state| loses(&[from, *state])) else { continue };
            let losing = causes.examine([&position, &arrival.position], choice, choices.site, &blocks);
            let is_new = causes.is_new(&losing);
            if targets.remove(&to) && is_new {
                let mut path = graph.path_to(from);
                let losing_step = Some(path.len() - 1);
                path.extend(way_to_prompt(graph, &prompting, to));
                let future = Future {
                    blocks: blocks_after(context, graph, path[path.len() - 1], replayer),
                    losing_step,
                };
                candidates.push(losing.candidate(context, graph, path, future));
            }
        }
    }
    candidates
}

/// The blocks that can run after a state, as far as the first few thousand states show.
fn blocks_after(
    context: &Context<'_>,
    graph: &StateGraph<'_>,
    state: StateId,
    replayer: &mut Replayer<'_>,
) -> FixedBitSet {
    const MAX_STATES: usize = 20_000;
    let (mut blocks, mut position) = (context.no_blocks(), Position::start(context));
    let (mut seen, mut pending) = (FxHashSet::from_iter([state]), vec![state]);
    while let Some(state) = pending.pop().filter(|_| seen.len() < MAX_STATES) {
        graph.store.unpack(state, &mut position);
        for choice in replayer.choices(&position).all {
            let arrival = replayer.choose(&position, &choice, |block| blocks.insert(block));
            pending.extend(
                arrival.state.filter(|&next| graph.kind(next) != StateKind::End && seen.insert(next)),
            );
        }
    }
    blocks
}

/// What each block changes of the cells that steer.
fn changes_by_block(context: &Context<'_>) -> FxHashMap<NodeId, Vec<Change>> {
    let model = &context.model;
    let mut changes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for &(cell, block) in &model.writers {
        let Some(block) = block.filter(|_| context.analysis.steering.cells.contains(cell)) else { continue };
        match model.cells.all[cell] {
            // Two ways out of one investigation are one way to leave too early.
            Cell::Progress | Cell::Seen(_) | Cell::PointsSeen(_) | Cell::SpareItems(_) => {}
            Cell::Bar(_) => changes.entry(block).or_default().push(Change::ToBar(cell)),
            _ => changes.entry(block).or_default().push(Change::In(block)),
        }
    }
    changes
}

/// In a sequence, the slot that an answer runs says more than the line where the sequence begins.
fn slot_site(context: &Context<'_>, position: &Position, first_block: NodeId) -> Option<Site> {
    let is_sequence =
        matches!(position.game().activities.last(), Some(Activity::Testimony(_) | Activity::Visit(_)));
    (is_sequence && position.pause == Pause::Prompt && context.model.blocks[first_block].1 == BlockId::ENTRY)
        .then(|| context.function_of(first_block).site)
}

/// From `state`, through any draws, to a prompt.
fn way_to_prompt(graph: &StateGraph<'_>, prompting: &Distances, state: StateId) -> Vec<StateId> {
    let mut way = vec![state];
    for distance in (0..prompting.from(state).unwrap_or(0)).rev() {
        let last = way[way.len() - 1];
        let onward =
            graph.edges.iter().find(|&&[from, to]| from == last && prompting.from(to) == Some(distance));
        way.extend(onward.map(|edge| edge[1]));
    }
    way
}

impl LosingChoice {
    fn new(
        context: &Context<'_>,
        [before, after]: [&Position; 2],
        choice: &Choice,
        site: Site,
        mut changes: BTreeSet<Change>,
    ) -> LosingChoice {
        let description = match choice {
            Choice::Answer(reply) if reply.waited > 0 => "letting the timer run out".to_owned(),
            Choice::Answer(reply) => match reply.answer {
                Answer::Option(index) => match &*before.prompt(context).options[index].label() {
                    // What is only shown is not stored.
                    "Undefined" => format!("option {}", index + 1),
                    label => format!("answering {}", quoted(label)),
                },
                _ => "pointing at the wrong place".to_owned(),
            },
            Choice::Draw(_) | Choice::GoOn => "bad luck in the random draw".to_owned(),
        };
        if changes.is_empty() {
            changes.insert(Change::MoveTo(if after.pause == Pause::Prompt {
                after.prompt(context).site
            } else {
                site
            }));
        }
        let lost = before.game().record.iter().find(|held| !after.game().record.contains(held));
        LosingChoice { site, description, changes, lost_item: lost.map(|held| held.name.to_string()) }
    }

    pub fn candidate(
        self,
        context: &Context<'_>,
        graph: &StateGraph<'_>,
        path: Vec<StateId>,
        future: Future,
    ) -> Candidate {
        let mut stuck = Position::start(context);
        graph.store.unpack(path[path.len() - 1], &mut stuck);
        let message = format!(
            "{} here closes the last way to win, yet play goes on with the prompt at {}",
            self.description,
            context.describe_line(stuck.prompt(context).site, self.site)
        );
        let help = match stuck.game().game_over {
            GameOverPhase::Playing => Some(format!(
                "that is in frame `{GAME_OVER_FRAME}`, which ends in a game over whatever it plays"
            )),
            _ => self.lost_item.map(|item| format!("it takes {} out of the court record", quoted(&item))),
        };
        let future = (stuck.game().game_over != GameOverPhase::Playing).then_some(future);
        Candidate { kind: FindingKind::SoftLock, site: self.site, message, help, path, future }
    }
}
