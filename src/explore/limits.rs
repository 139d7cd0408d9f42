//! How far a search may go, and the reasons why it may be incomplete.

use aacs_core::ir::Site;

#[derive(Clone, Copy)]
pub struct Limits {
    pub states: usize,
    pub bytes: usize,
    /// Blocks run between one prompt and the next.
    pub steps: u64,
}

impl Limits {
    pub const USUAL: Limits = Limits { states: 5_000_000, bytes: 1 << 30, steps: 250_000_000 };
}

/// Called now and then with the number of states found.
pub type Progress<'a> = &'a mut (dyn FnMut(usize) + Send);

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
            Doubt::Timer(site) => (
                "too much happens after this prompt to try every moment at which the timer may run out",
                Some(site),
            ),
            Doubt::Undecided(site) => {
                ("no path was found that shows this, nor proof that none does", Some(site))
            }
        }
    }
}
