//! Searches every state of a game for a win, and for what stands in its way.
//!
//! `model` and `analysis` work out what may be left out of a state. `search` then plays every
//! choice on the interpreter, one state at a time, which gives the shortest paths. A game with many
//! states goes to `sets` instead. `findings` reads what either leaves, and `blockers` says why a
//! player is stuck. Each path that is reported has been played again by `route`, from the start and
//! with nothing left out.

mod analysis;
mod blockers;
mod context;
mod coverage;
mod deep_states;
mod diagram;
mod findings;
mod goal;
mod graph;
mod limits;
mod model;
mod play;
mod route;
mod search;
mod sets;
mod state;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use aacs_core::game::Rules;
use aacs_core::ir::{Program, Site};

use context::Context;
pub use diagram::{Diagram, PART_HEADER};
use findings::Unreached;
pub use findings::{Finding, FindingKind};
pub use goal::start_at;
use graph::Predecessors;
pub use limits::{Doubt, Limits, Progress};
use route::Replayer;
pub use route::Route;
use search::{Search, SearchResult};

/// A game with more states than this is searched in sets.
const FEW_STATES: usize = 20_000;
/// Diagrams recurse once for each fact and value. Memory is taken only as the stack is used.
const STACK_BYTES: usize = 128 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// One state at a time, so that each path is the shortest.
    States,
    Sets,
}

pub struct Report {
    pub method: Method,
    /// Empty if the search was complete.
    pub doubts: Vec<Doubt>,
    /// How many states, or sets of them, were stored.
    pub states: usize,
    /// The most serious first.
    pub findings: Vec<Finding>,
    pub walkthrough: Option<Route>,
    pub diagram: Option<Diagram>,
}

/// What a search by either method has found.
struct Outcome {
    method: Method,
    doubts: BTreeSet<Doubt>,
    states: usize,
    findings: Vec<Finding>,
    walkthrough: Option<Route>,
    /// `None` if there are doubts.
    unreached: Option<Unreached>,
}

/// The program must be as a front end lowered it, and have no prompt for a free line of text.
pub fn explore(program: Program, limits: &Limits, wants_diagram: bool, progress: Progress<'_>) -> Report {
    explore_beyond(FEW_STATES, program, limits, wants_diagram, progress)
}

/// Turns to sets once it has found `few_states`.
fn explore_beyond(
    few_states: usize,
    program: Program,
    limits: &Limits,
    wants_diagram: bool,
    progress: Progress<'_>,
) -> Report {
    with_context(program, None, |context| {
        let mut search = Search::new(context, limits);
        let in_sets = (!search.run(few_states, progress)).then(|| sets::explore(context, limits, progress));
        let outcome = in_sets.flatten().unwrap_or_else(|| {
            search.run(usize::MAX, progress);
            outcome_of(context, &search.finish(), limits, progress)
        });
        let Outcome { method, doubts, states, mut findings, walkthrough, unreached } = outcome;
        let mut doubts = Vec::from_iter(doubts);
        let diagram = wants_diagram.then(|| Diagram::new(context, unreached.as_ref()));
        if let Some(unreached) = unreached {
            doubts.extend(unreached.doubts);
            findings.extend(unreached.findings);
        }
        findings.sort_by_key(|finding| (finding.kind, finding.site));
        Report { method, doubts, states, findings, walkthrough, diagram }
    })
}

/// Analyses a program, and does the work on a stack that is large enough.
fn with_context<T: Send>(
    mut program: Program,
    goal: Option<Site>,
    work: impl FnOnce(&Context<'_>) -> T + Send,
) -> T {
    let run = move || {
        model::isolate_draws(&mut program);
        let rules = Rules::new(&program.story);
        work(&Context::new(&program, &rules, goal))
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run);
        thread
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn outcome_of(
    context: &Context<'_>,
    searched: &SearchResult<'_>,
    limits: &Limits,
    progress: Progress<'_>,
) -> Outcome {
    let graph = &searched.graph;
    let predecessors = Predecessors::new(graph.kinds.len(), &graph.edges);
    let mut replayer = Replayer::new(context, graph, &predecessors, searched.longest_run);
    let walkthrough = graph.win().and_then(|win| replayer.route(&graph.path_to(win)));
    let findings = findings::faults(context, searched, &predecessors, &mut replayer);
    let unreached = searched.doubts.is_empty().then(|| {
        let recheck = |wanted: Vec<_>| coverage::recheck(context, searched, &wanted, limits, progress);
        let prompts = searched.prompts.keys().copied().collect();
        findings::unreached(context, coverage::blocks_run(context, searched), &prompts, recheck)
    });
    let doubts = searched.doubts.clone();
    Outcome { method: Method::States, doubts, states: graph.states(), findings, walkthrough, unreached }
}
