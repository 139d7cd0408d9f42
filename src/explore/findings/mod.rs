//! Finds faults in the graph of states.

mod soft_locks;
mod unreached;

use std::cell::LazyCell;

use aacs_core::instructions::GAME_OVER_FRAME;
use aacs_core::ir::Site;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::blockers::Blockers;
use super::context::Context;
use super::coverage::blocks_run;
use super::graph::{Predecessors, START, StateGraph, StateKind};
use super::model::special_frames;
use super::play::{End, site_of_loop};
use super::route::{Replayer, Route};
use super::search::SearchResult;
use super::state::{Position, StateId};
use crate::diagnostic::quoted;
pub use soft_locks::Causes;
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
    /// `None` for what is unreached, and for a path that does not replay.
    pub route: Option<Route>,
}

/// A finding before its path has been played.
pub struct Candidate {
    kind: FindingKind,
    site: Site,
    message: String,
    help: Option<String>,
    path: Vec<StateId>,
    /// For a player who is stuck at the end of the path.
    future: Option<Future>,
}

pub struct Future {
    /// The blocks that can still run.
    pub blocks: FixedBitSet,
    /// Which choice on the path closed the last way to win, if there ever was one.
    pub losing_step: Option<usize>,
}

/// Every finding but `Unreached`. Each is true even if the search was incomplete.
pub fn faults(
    context: &Context<'_>,
    searched: &SearchResult<'_>,
    predecessors: &Predecessors,
    replayer: &mut Replayer<'_>,
) -> Vec<Finding> {
    let graph = &searched.graph;
    let bad_ends = graph.ends.iter().filter(|(_, end)| matches!(end, End::Error(_) | End::Hang(_)));
    let ends = bad_ends.map(|(state, _)| *state).chain(endless_draws(graph, predecessors));
    let candidates =
        ends.filter_map(|state| Candidate::at_end(context, graph, graph.path_to(state), replayer));
    let mut candidates = distinct(candidates.collect());
    match graph.win() {
        Some(win) => candidates.extend(soft_locks::find(context, graph, predecessors, win, replayer)),
        None if graph.undecided_states().next().is_none() => {
            let furthest = searched.prompts.iter().max_by_key(|(_, state)| **state);
            let furthest = furthest.map(|(&site, &state)| (site, graph.path_to(state)));
            let to_ending = graph.path_to(graph.ends.first().map_or(START, |(state, _)| *state));
            let run = blocks_run(context, searched);
            candidates.push(unwinnable(context, run, furthest, candidates.first(), to_ending))
        }
        None => {}
    }
    confirm(context, candidates, replayer)
}

/// The first of each kind at each line.
pub fn distinct(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut places = FxHashSet::default();
    candidates.retain(|candidate| places.insert((candidate.kind.name(), candidate.site)));
    candidates
}

/// Plays each path, and says what blocks the way of a player who is stuck. A finding whose path does not
/// replay is kept without it, or the report would pass for a proof.
pub fn confirm(
    context: &Context<'_>,
    candidates: Vec<Candidate>,
    replayer: &mut Replayer<'_>,
) -> Vec<Finding> {
    let blockers = LazyCell::new(|| Blockers::new(context));
    let confirm = |Candidate { kind, site, message, help, path, future }| {
        let played = replayer.play(&path);
        debug_assert!(played.is_some(), "the path to \"{message}\" does not replay");
        let (route, past) = played.unzip();
        let cause = past.zip(future).and_then(|(past, future)| blockers.explain(&past, &future, site));
        Finding { kind, site, message, help: cause.or(help), route }
    };
    candidates.into_iter().map(confirm).collect()
}

impl Candidate {
    /// The fault that a path ends in: an error, a hang, or a draw in a loop that no result ends.
    pub fn at_end(
        context: &Context<'_>,
        graph: &StateGraph<'_>,
        path: Vec<StateId>,
        replayer: &mut Replayer<'_>,
    ) -> Option<Candidate> {
        let last = *path.last()?;
        match graph.ends.binary_search_by_key(&last, |(state, _)| *state).map(|index| &graph.ends[index].1) {
            Ok(End::Error(error)) => Some(Candidate {
                kind: FindingKind::Error,
                site: error.site,
                message: error.fault.to_string(),
                help: error.fault.help().map(str::to_owned),
                path,
                future: None,
            }),
            Ok(End::Hang(site)) => Some(hang(*site, path)),
            Ok(_) => None,
            Err(_) => Some(hang(site_of_endless_draws(context, graph, last, replayer), path)),
        }
    }
}

fn hang(site: Site, path: Vec<StateId>) -> Candidate {
    let message = "play goes round here for ever, and never comes to a prompt or an end".to_owned();
    let help = "check that something in the loop changes what its condition tests".to_owned();
    Candidate { kind: FindingKind::Hang, site, message, help: Some(help), path, future: None }
}

/// The ways into loops that draw random numbers, none of which lets them end.
fn endless_draws(graph: &StateGraph<'_>, predecessors: &Predecessors) -> Vec<StateId> {
    const MAX_ENTRANCES: usize = 200;
    let stops = graph.all(StateKind::Prompt).chain(graph.all(StateKind::End)).chain(graph.open_states());
    let stopping = predecessors.distances_to(stops);
    let entrances = graph.all(StateKind::Draw).filter(|&state| {
        let parent = graph.parents[state as usize];
        !stopping.has_path(state) && (parent == START || stopping.has_path(parent))
    });
    entrances.take(MAX_ENTRANCES).collect()
}

fn site_of_endless_draws(
    context: &Context<'_>,
    graph: &StateGraph<'_>,
    state: StateId,
    replayer: &mut Replayer<'_>,
) -> Site {
    /// Enough to be well inside the loop, and then to go round it.
    const DRAWS: usize = 100;
    let (mut position, mut visited) = (Position::start(context), context.no_blocks());
    graph.store.unpack(state, &mut position);
    for draw in 0..2 * DRAWS {
        let choices = replayer.choices(&position).all;
        let observe = |block| visited.extend((draw >= DRAWS).then_some(block));
        position = replayer.choose(&position, &choices[draw % choices.len()], observe).position;
    }
    site_of_loop(context, &visited)
}

/// `run` are all the blocks that can. The finding is at the `furthest` prompt, else at the `fault`, else on
/// the way to an ending.
pub fn unwinnable(
    context: &Context<'_>,
    run: FixedBitSet,
    furthest: Option<(Site, Vec<StateId>)>,
    fault: Option<&Candidate>,
    to_ending: Vec<StateId>,
) -> Candidate {
    let locked =
        context.story.chapters.iter().find(|chapter| !run.contains(context.model.entry(chapter.entry)));
    let help = locked.map(|chapter| format!("chapter {} is never unlocked", quoted(&chapter.name)));
    let (site, path, detail) = match (furthest, fault) {
        (Some((site, path)), _) => (site, path, "this is the furthest prompt that play reaches"),
        (None, Some(fault)) => (fault.site, fault.path.clone(), "play never gets past this line"),
        (None, None) => {
            let actions = run.ones().filter_map(|block| context.model.called_action(context.program, block));
            let losing = (actions.map(|action| context.story.action(action)))
                .filter(|action| special_frames(&action.kind).any(|frame| frame == GAME_OVER_FRAME));
            let site = losing.map(|action| action.site).max().unwrap_or(Site { file: 0, line: 1 });
            (site, to_ending, "the game is over before any prompt")
        }
    };
    let message = format!("no way of playing wins: {detail}");
    let future = Some(Future { blocks: run, losing_step: None });
    Candidate { kind: FindingKind::Unwinnable, site, message, help, path, future }
}
