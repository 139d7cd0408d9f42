//! Searches every state of a game for a win, and for what stands in its way.
//!
//! `model` and `analysis` work out what may be left out of a state. `search` then plays every
//! choice on the interpreter, and `findings` reads the graph that it leaves. Each path that is
//! reported has been played again by `route`, from the start and with nothing left out.

mod analysis;
mod depths;
mod findings;
mod graph;
mod map;
mod model;
mod play;
mod recheck;
mod route;
mod search;
mod state;
#[cfg(test)]
mod tests;
mod world;

use aacs_core::game::Rules;
use aacs_core::ir::{Program, Site};

pub use findings::{Finding, Kind};
use graph::Backwards;
pub use map::Map;
pub use route::Route;
use route::Tracer;
use world::World;

pub struct Limits {
    pub states: usize,
    pub bytes: usize,
    /// Blocks run between one prompt and the next.
    pub steps: u64,
}

/// Hears now and then how many states have been found.
pub type Progress<'a> = &'a mut dyn FnMut(usize);

/// A reason why a search is incomplete. Those that stop it come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    States,
    Memory,
    LongLoop(Site),
    Nesting(Site),
    ManyDraws(Site),
    LargeRange(Site),
    FreePoint(Site),
    Timer(Site),
    Undecided(Site),
}

impl Doubt {
    pub fn describe(self) -> (&'static str, Option<Site>) {
        match self {
            Doubt::States => ("it reached the limit on states, which --max-states raises", None),
            Doubt::Memory => ("it reached the limit on memory, which --max-memory raises", None),
            Doubt::LongLoop(site) => (
                "this loop had neither ended nor repeated itself within --max-steps; it may be a hang",
                Some(site),
            ),
            Doubt::Nesting(site) => (
                "play can come back here without having returned, ever deeper, and was followed only so far",
                Some(site),
            ),
            Doubt::ManyDraws(site) => {
                ("this draw can come round again and again, and was followed only so far", Some(site))
            }
            Doubt::LargeRange(site) => {
                ("this random draw has too many results to try, and was sampled", Some(site))
            }
            Doubt::FreePoint(site) => ("any point can be given here, and some were sampled", Some(site)),
            Doubt::Timer(site) => {
                ("this timer was sampled: answers came at once, or after it ran out", Some(site))
            }
            Doubt::Undecided(site) => {
                ("no path was found that shows this, nor proof that none does", Some(site))
            }
        }
    }
}

pub struct Report {
    /// Empty if the search was complete.
    pub doubts: Vec<Doubt>,
    pub states: usize,
    /// The gravest first.
    pub findings: Vec<Finding>,
    pub walkthrough: Option<Route>,
    pub map: Option<Map>,
}

/// The program must be as a front end lowered it, and have no prompt for a free line of text.
pub fn explore(mut program: Program, limits: &Limits, wants_map: bool, progress: Progress<'_>) -> Report {
    model::isolate_draws(&mut program);
    let rules = Rules::new(&program.story);
    let world = World::new(&program, &rules);
    let searched = search::search(&world, limits, progress);
    let graph = &searched.graph;
    let mut doubts = Vec::from_iter(searched.doubts.iter().copied());

    let backwards = Backwards::new(graph.kinds.len(), &graph.edges);
    let mut tracer = Tracer::new(&world, graph, &backwards, searched.longest_run);
    let walkthrough = graph.win().and_then(|win| tracer.route(&graph.path_to(win)));
    let mut findings = findings::faults(&world, &searched, &backwards, &mut tracer);

    let unreached = doubts.is_empty().then(|| findings::unreached(&world, &searched, limits, progress));
    let map = wants_map.then(|| Map::new(&world, unreached.as_ref()));
    if let Some(unreached) = unreached {
        doubts.extend(unreached.doubts);
        findings.extend(unreached.findings);
    }
    findings.sort_by_key(|finding| (finding.kind, finding.site));
    Report { doubts, states: graph.states(), findings, walkthrough, map }
}
