//! Searches every state of a game for a win, and for what stands in its way.
//!
//! `model` and `analysis` work out what may be left out of a state. `search` then plays every
//! choice on the interpreter, and `findings` reads the graph that it leaves. Each path that is
//! reported has been played again by `route`, from the start and with nothing left out.

mod analysis;
mod context;
mod coverage;
mod deep_states;
mod diagram;
mod findings;
mod graph;
mod limits;
mod model;
mod play;
mod route;
mod search;
mod state;
#[cfg(test)]
mod tests;

use aacs_core::game::Rules;
use aacs_core::ir::Program;

use context::Context;
pub use diagram::{Diagram, PART_HEADER};
pub use findings::{Finding, FindingKind};
use graph::Predecessors;
pub use limits::{Doubt, Limits, Progress};
use route::Replayer;
pub use route::Route;

pub struct Report {
    /// Empty if the search was complete.
    pub doubts: Vec<Doubt>,
    pub states: usize,
    /// The most serious first.
    pub findings: Vec<Finding>,
    pub walkthrough: Option<Route>,
    pub diagram: Option<Diagram>,
}

/// The program must be as a front end lowered it, and have no prompt for a free line of text.
pub fn explore(mut program: Program, limits: &Limits, wants_diagram: bool, progress: Progress<'_>) -> Report {
    model::isolate_draws(&mut program);
    let rules = Rules::new(&program.story);
    let context = Context::new(&program, &rules);
    let searched = search::search(&context, limits, progress);
    let graph = &searched.graph;
    let mut doubts = Vec::from_iter(searched.doubts.iter().copied());

    let predecessors = Predecessors::new(graph.kinds.len(), &graph.edges);
    let mut replayer = Replayer::new(&context, graph, &predecessors, searched.longest_run);
    let walkthrough = graph.win().and_then(|win| replayer.route(&graph.path_to(win)));
    let mut findings = findings::faults(&context, &searched, &predecessors, &mut replayer);

    let unreached = doubts.is_empty().then(|| findings::unreached(&context, &searched, limits, progress));
    let diagram = wants_diagram.then(|| Diagram::new(&context, unreached.as_ref()));
    if let Some(unreached) = unreached {
        doubts.extend(unreached.doubts);
        findings.extend(unreached.findings);
    }
    findings.sort_by_key(|finding| (finding.kind, finding.site));
    Report { doubts, states: graph.states(), findings, walkthrough, diagram }
}
