//! Finds faults in the graph of states.

mod soft_locks;
mod unreached;

use aacs_core::instructions::GAME_OVER_FRAME;
use aacs_core::ir::Site;
use rustc_hash::FxHashSet;

use super::context::Context;
use super::graph::{Predecessors, START, StateGraph, StateKind};
use super::model::special_frames;
use super::play::{End, site_of_loop};
use super::route::{Replayer, Route};
use super::search::SearchResult;
use super::state::{Position, StateId};
use crate::diagnostic::quoted;
pub use unreached::{Unreached, unreached};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    Error,
    Hang,
    Unwinnable,
    SoftLock,
    Unreached,
}

impl FindingKind {
    pub fn name(self) -> &'static str {
        match self {
            FindingKind::Error => "error",
            FindingKind::Hang => "hang",
            FindingKind::Unwinnable => "unwinnable",
            FindingKind::SoftLock => "soft-lock",
            FindingKind::Unreached => "unreached",
        }
    }
}

pub struct Finding {
    pub kind: FindingKind,
    pub site: Site,
    pub message: String,
    pub help: Option<String>,
    /// `None` for what is unreached.
    pub route: Option<Route>,
}

/// A finding before its path has been played.
struct Candidate {
    kind: FindingKind,
    site: Site,
    message: String,
    help: Option<String>,
    path: Vec<StateId>,
}

/// Every finding but `Unreached`. Each is true even if the search was incomplete.
pub fn faults(
    context: &Context<'_>,
    searched: &SearchResult<'_>,
    predecessors: &Predecessors,
    replayer: &mut Replayer<'_>,
) -> Vec<Finding> {
    let graph = &searched.graph;
    let mut candidates = bad_endings(graph);
    candidates.extend(endless_draws(context, graph, predecessors, replayer));
    let mut places = FxHashSet::default();
    candidates.retain(|candidate| places.insert((candidate.kind.name(), candidate.site)));
    match graph.win() {
        Some(win) => candidates.extend(soft_locks::find(context, graph, predecessors, win, replayer)),
        None if graph.undecided_states().next().is_none() => {
            candidates.push(unwinnable(context, searched, candidates.first()))
        }
        None => {}
    }
    let confirm = |Candidate { kind, site, message, help, path }| {
        let route = replayer.route(&path);
        debug_assert!(route.is_some(), "the path to \"{message}\" does not replay");
        Some(Finding { kind, site, message, help, route: Some(route?) })
    };
    candidates.into_iter().filter_map(confirm).collect()
}

fn bad_endings(graph: &StateGraph<'_>) -> Vec<Candidate> {
    let candidate = |(state, end): &(StateId, End)| match end {
        End::Error(error) => Some(Candidate {
            kind: FindingKind::Error,
            site: error.site,
            message: error.fault.to_string(),
            help: error.fault.help().map(str::to_owned),
            path: graph.path_to(*state),
        }),
        End::Hang(site) => Some(hang(*site, graph.path_to(*state))),
        _ => None,
    };
    graph.ends.iter().filter_map(candidate).collect()
}

fn hang(site: Site, path: Vec<StateId>) -> Candidate {
    let message = "play goes round here for ever, and never comes to a prompt or an end".to_owned();
    let help = "check that something in the loop changes what its condition tests".to_owned();
    Candidate { kind: FindingKind::Hang, site, message, help: Some(help), path }
}

/// Loops that draw random numbers, none of which lets them end.
fn endless_draws(
    context: &Context<'_>,
    graph: &StateGraph<'_>,
    predecessors: &Predecessors,
    replayer: &mut Replayer<'_>,
) -> Vec<Candidate> {
    /// Enough to be well inside the loop, and then to go round it.
    const DRAWS: usize = 100;
    const MAX_ENTRANCES: usize = 200;
    let stops = graph.all(StateKind::Prompt).chain(graph.all(StateKind::End)).chain(graph.open_states());
    let stopping = predecessors.distances_to(stops);
    let entrances = graph.all(StateKind::Draw).filter(|&state| {
        let parent = graph.parents[state as usize];
        !stopping.has_path(state) && (parent == START || stopping.has_path(parent))
    });
    let candidate = |state| {
        let (mut position, mut visited) = (Position::start(context), context.no_blocks());
        graph.store.unpack(state, &mut position);
        for draw in 0..2 * DRAWS {
            let choices = replayer.choices(&position).all;
            let observe = |block| visited.extend((draw >= DRAWS).then_some(block));
            position = replayer.choose(&position, &choices[draw % choices.len()], observe).position;
        }
        hang(site_of_loop(context, &visited), graph.path_to(state))
    };
    entrances.take(MAX_ENTRANCES).map(candidate).collect()
}

fn unwinnable(context: &Context<'_>, searched: &SearchResult<'_>, fault: Option<&Candidate>) -> Candidate {
    let graph = &searched.graph;
    let has_run = |block: usize| searched.first_runs[block].is_some();
    let locked = context.story.chapters.iter().find(|chapter| !has_run(context.model.entry(chapter.entry)));
    let help = locked.map(|chapter| format!("chapter {} is never unlocked", quoted(&chapter.name)));
    let furthest = searched.prompts.iter().max_by_key(|(_, state)| **state);
    let (site, path, detail) = match (furthest, fault) {
        (Some((&site, &state)), _) => {
            (site, graph.path_to(state), "this is the furthest prompt that play reaches")
        }
        (None, Some(fault)) => (fault.site, fault.path.clone(), "play never gets past this line"),
        (None, None) => {
            let run = (0..searched.first_runs.len()).filter(|&block| has_run(block));
            let actions = run.filter_map(|block| context.model.called_action(context.program, block));
            let losing = (actions.map(|action| context.story.action(action)))
                .filter(|action| special_frames(&action.kind).any(|frame| frame == GAME_OVER_FRAME));
            let site = losing.map(|action| action.site).max().unwrap_or(Site { file: 0, line: 1 });
            (
                site,
                graph.path_to(graph.ends.first().map_or(START, |(state, _)| *state)),
                "the game is over before any prompt",
            )
        }
    };
    Candidate {
        kind: FindingKind::Unwinnable,
        site,
        message: format!("no way of playing wins: {detail}"),
        help,
        path,
    }
}
