//! What the graph says about a game.

mod soft_locks;
mod unreached;

use aacs_core::instructions::Op;
use aacs_core::ir::Site;
use aacs_core::story::ActionKind;
use rustc_hash::FxHashSet;

use super::graph::{self, Backwards, Graph, START};
use super::play::{End, site_of_loop};
use super::route::{Route, Tracer};
use super::search::Searched;
use super::state::{Position, StateId};
use super::world::World;
use crate::diagnostic::quoted;
pub use unreached::{Unreached, unreached};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Error,
    Hang,
    Unwinnable,
    SoftLock,
    Unreached,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Error => "error",
            Kind::Hang => "hang",
            Kind::Unwinnable => "unwinnable",
            Kind::SoftLock => "soft-lock",
            Kind::Unreached => "unreached",
        }
    }
}

pub struct Finding {
    pub kind: Kind,
    pub site: Site,
    pub message: String,
    pub help: Option<String>,
    /// `None` for what is unreached.
    pub route: Option<Route>,
}

/// A finding before its path has been played.
struct Suspect {
    kind: Kind,
    site: Site,
    message: String,
    help: Option<String>,
    path: Vec<StateId>,
}

/// All but what is unreached. Each holds whatever the search may have left out.
pub fn faults(
    world: &World<'_>,
    searched: &Searched<'_>,
    backwards: &Backwards,
    tracer: &mut Tracer<'_>,
) -> Vec<Finding> {
    let graph = &searched.graph;
    let mut suspects = bad_endings(graph);
    suspects.extend(endless_draws(world, graph, backwards, tracer));
    let mut places = FxHashSet::default();
    suspects.retain(|suspect| places.insert((suspect.kind.name(), suspect.site)));
    match graph.win() {
        Some(win) => suspects.extend(soft_locks::find(world, graph, backwards, win, tracer)),
        None if graph.hopeful_states().next().is_none() => {
            suspects.push(unwinnable(world, searched, suspects.first()))
        }
        None => {}
    }
    let confirm = |Suspect { kind, site, message, help, path }| {
        let route = tracer.route(&path);
        debug_assert!(route.is_some(), "the path to \"{message}\" does not replay");
        Some(Finding { kind, site, message, help, route: Some(route?) })
    };
    suspects.into_iter().filter_map(confirm).collect()
}

fn bad_endings(graph: &Graph<'_>) -> Vec<Suspect> {
    let suspect = |(state, end): &(StateId, End)| match end {
        End::Error(error) => Some(Suspect {
            kind: Kind::Error,
            site: error.site,
            message: error.fault.to_string(),
            help: error.fault.help().map(str::to_owned),
            path: graph.path_to(*state),
        }),
        End::Hang(site) => Some(hang(*site, graph.path_to(*state))),
        _ => None,
    };
    graph.ends.iter().filter_map(suspect).collect()
}

fn hang(site: Site, path: Vec<StateId>) -> Suspect {
    let message = "play goes round here for ever, and never comes to a prompt or an end".to_owned();
    let help = "check that something in the loop changes what its condition tests".to_owned();
    Suspect { kind: Kind::Hang, site, message, help: Some(help), path }
}

/// Loops that draw random numbers, none of which lets them end.
fn endless_draws(
    world: &World<'_>,
    graph: &Graph<'_>,
    backwards: &Backwards,
    tracer: &mut Tracer<'_>,
) -> Vec<Suspect> {
    /// Enough to be well inside the loop, and then to go round it.
    const DRAWS: usize = 100;
    const MOST_ENTRANCES: usize = 200;
    let stops = graph.all(graph::Kind::Prompt).chain(graph.all(graph::Kind::End)).chain(graph.open_states());
    let stopping = backwards.toward(stops);
    let entrances = graph.all(graph::Kind::Draw).filter(|&state| {
        let parent = graph.parents[state as usize];
        !stopping.leads_there(state) && (parent == START || stopping.leads_there(parent))
    });
    let suspect = |state| {
        let (mut position, mut visited) = (Position::start(world), world.no_blocks());
        graph.store.unpack(state, &mut position);
        for draw in 0..2 * DRAWS {
            let choices = tracer.choices(&position).all;
            let observe = |block| visited.extend((draw >= DRAWS).then_some(block));
            position = tracer.choose(&position, &choices[draw % choices.len()], observe).position;
        }
        hang(site_of_loop(world, &visited), graph.path_to(state))
    };
    entrances.take(MOST_ENTRANCES).map(suspect).collect()
}

fn unwinnable(world: &World<'_>, searched: &Searched<'_>, fault: Option<&Suspect>) -> Suspect {
    let graph = &searched.graph;
    let has_run = |block: usize| searched.first_runs[block].is_some();
    let locked = world.story.chapters.iter().find(|chapter| !has_run(world.model.entry(chapter.entry)));
    let help = locked.map(|chapter| format!("chapter {} is never unlocked", quoted(&chapter.name)));
    let furthest = searched.prompts.iter().max_by_key(|(_, state)| **state);
    let (site, path, detail) = match (furthest, fault) {
        (Some((&site, &state)), _) => {
            (site, graph.path_to(state), "this is the furthest prompt that play reaches")
        }
        (None, Some(fault)) => (fault.site, fault.path.clone(), "play never gets past this line"),
        (None, None) => {
            let run = (0..searched.first_runs.len()).filter(|&block| has_run(block));
            let actions = run.filter_map(|block| world.model.called_action(world.program, block));
            let losing = actions.map(|action| world.story.action(action)).filter(|action| {
                use Op::{DecreaseHealth, DestroyBadges, GameOver};
                matches!(
                    action.kind,
                    ActionKind::Instruction { op: GameOver | DecreaseHealth | DestroyBadges, .. }
                )
            });
            let site = losing.map(|action| action.site).max().unwrap_or(Site { file: 0, line: 1 });
            (
                site,
                graph.path_to(graph.ends.first().map_or(START, |(state, _)| *state)),
                "the game is over before any prompt",
            )
        }
    };
    Suspect { kind: Kind::Unwinnable, site, message: format!("no way of playing wins: {detail}"), help, path }
}
