//! Choices that lead from a state that can be won to a prompt that cannot.

use std::collections::BTreeSet;

use aacs_core::game::{Activity, GameOverPhase};
use aacs_core::ir::{BlockId, Site};
use aacs_core::prompt::Answer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Suspect};
use crate::diagnostic::quoted;
use crate::explore::graph::{self, Backwards, Distances, Graph};
use crate::explore::model::{Cell, CellId, NodeId};
use crate::explore::play::Choice;
use crate::explore::route::Tracer;
use crate::explore::state::{Pause, Position, StateId};
use crate::explore::world::World;

/// Two closing choices have one cause if they have either of these in common.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    Answer(Site, String),
    Changes(BTreeSet<Change>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Change {
    In(NodeId),
    /// Running low is one cause, whichever penalty comes last.
    ToBar(CellId),
    /// For a choice that changes nothing but where play is.
    MoveTo(Site),
}

/// A choice after which the game cannot be won.
struct Closing {
    site: Site,
    /// As the subject of a sentence.
    deed: String,
    changes: BTreeSet<Change>,
    lost_item: Option<String>,
}

pub fn find(
    world: &World<'_>,
    graph: &Graph<'_>,
    backwards: &Backwards,
    win: StateId,
    tracer: &mut Tracer<'_>,
) -> Vec<Suspect> {
    let winning = backwards.toward([win]);
    let hopeful = backwards.toward(graph.hopeful_states().chain([win]));
    let prompting = backwards.toward(graph.all(graph::Kind::Prompt));
    let closes = |[from, to]: &[StateId; 2]| {
        winning.leads_there(*from) && !hopeful.leads_there(*to) && prompting.leads_there(*to)
    };
    let closing: Vec<_> = graph.edges.iter().copied().filter(closes).collect();

    let changes = changes_by_block(world);
    let (mut suspects, mut known) = (Vec::new(), FxHashSet::default());
    let mut position = Position::start(world);
    for edges in closing.chunk_by(|a, b| a[0] == b[0]) {
        let from = edges[0][0];
        let mut targets: FxHashSet<_> = edges.iter().map(|edge| edge[1]).collect();
        graph.store.unpack(from, &mut position);
        let choices = tracer.choices(&position);
        for choice in &choices.all {
            let (mut first_block, mut changed) = (None, BTreeSet::<Change>::new());
            let arrival = tracer.choose(&position, choice, |block| {
                first_block.get_or_insert(block);
                changed.extend(changes.get(&block).into_iter().flatten());
            });
            let Some(to) = arrival.state.filter(|state| closes(&[from, *state])) else { continue };
            let site =
                first_block.and_then(|block| slot_site(world, &position, block)).unwrap_or(choices.site);
            let closing = Closing::new(world, [&position, &arrival.position], choice, site, changed);
            let likenesses =
                [Likeness::Answer(site, closing.deed.clone()), Likeness::Changes(closing.changes.clone())];
            let is_new = likenesses.map(|likeness| known.insert(likeness)) == [true; 2];
            if targets.remove(&to) && is_new {
                let mut path = graph.path_to(from);
                path.extend(way_to_prompt(graph, &prompting, to));
                suspects.push(closing.suspect(world, graph, path));
            }
        }
    }
    suspects
}

/// What each block changes of the cells that steer.
fn changes_by_block(world: &World<'_>) -> FxHashMap<NodeId, Vec<Change>> {
    let model = &world.model;
    let mut changes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for &(cell, block) in &model.writers {
        let Some(block) = block.filter(|_| world.analysis.steering.cells.contains(cell)) else { continue };
        match model.cells.all[cell] {
            // Two ways out of one investigation are one way to leave too early.
            Cell::Progress | Cell::Seen(_) | Cell::PointsSeen(_) | Cell::SpareItems(_) => {}
            Cell::Health | Cell::Psyche | Cell::Badges => {
                changes.entry(block).or_default().push(Change::ToBar(cell))
            }
            _ => changes.entry(block).or_default().push(Change::In(block)),
        }
    }
    changes
}

/// In a sequence, the slot that an answer runs says more than the line where the sequence begins.
fn slot_site(world: &World<'_>, position: &Position, first_block: NodeId) -> Option<Site> {
    let is_sequence =
        matches!(position.game().activities.last(), Some(Activity::Testimony(_) | Activity::Visit(_)));
    (is_sequence && position.pause == Pause::Prompt && world.model.blocks[first_block].1 == BlockId::ENTRY)
        .then(|| world.function_of(first_block).site)
}

/// From `state`, through any draws, to a prompt.
fn way_to_prompt(graph: &Graph<'_>, prompting: &Distances, state: StateId) -> Vec<StateId> {
    let mut way = vec![state];
    for distance in (0..prompting.from(state).unwrap_or(0)).rev() {
        let last = way[way.len() - 1];
        let onward =
            graph.edges.iter().find(|&&[from, to]| from == last && prompting.from(to) == Some(distance));
        way.extend(onward.map(|edge| edge[1]));
    }
    way
}

impl Closing {
    fn new(
        world: &World<'_>,
        [before, after]: [&Position; 2],
        choice: &Choice,
        site: Site,
        mut changes: BTreeSet<Change>,
    ) -> Closing {
        let deed = match choice {
            Choice::Answer(reply) if reply.waited > 0 => "letting the timer run out".to_owned(),
            Choice::Answer(reply) => match reply.answer {
                Answer::Option(place) => match &*before.prompt(world).options[place].label() {
                    // What is only shown is not stored.
                    "Undefined" => format!("option {}", place + 1),
                    label => format!("answering {}", quoted(label)),
                },
                _ => "pointing at the wrong place".to_owned(),
            },
            Choice::Luck(_) | Choice::GoOn => "bad luck in the random draw".to_owned(),
        };
        if changes.is_empty() {
            changes.insert(Change::MoveTo(if after.pause == Pause::Prompt {
                after.prompt(world).site
            } else {
                site
            }));
        }
        let lost = before.game().record.iter().find(|held| !after.game().record.contains(held));
        Closing { site, deed, changes, lost_item: lost.map(|held| held.name.to_string()) }
    }

    fn suspect(self, world: &World<'_>, graph: &Graph<'_>, path: Vec<StateId>) -> Suspect {
        let mut stuck = Position::start(world);
        graph.store.unpack(path[path.len() - 1], &mut stuck);
        let message = format!(
            "{} here closes the last way to win, yet play goes on with the prompt at {}",
            self.deed,
            world.place(stuck.prompt(world).site, self.site)
        );
        let help = match stuck.game().game_over {
            GameOverPhase::Playing => {
                Some("that is in frame `GameOver`, which ends in a game over whatever it plays".to_owned())
            }
            _ => self.lost_item.map(|item| format!("it takes {} out of the court record", quoted(&item))),
        };
        Suspect { kind: Kind::SoftLock, site: self.site, message, help, path }
    }
}
