//! Says why a player is stuck: what the way on needs, and which line takes that away or fails to give it.
//!
//! The search has settled which blocks can still run. This works back from one that cannot, such as the
//! script's last, to a gate that stays shut; from there to the lines that would open it; and so on to a
//! cause that has none behind it. It proves nothing, and only chooses the words of a finding.

mod conditions;
mod flow;
mod index;
mod needs;

use aacs_core::ir::Site;
use fixedbitset::FixedBitSet;

use super::context::Context;
use super::findings::Future;
use super::model::NodeId;
use super::route::Past;
use super::state::Paused;
use index::Index;

/// How many consequences of a cause are told, at most.
const MAX_CONSEQUENCES: usize = 3;

pub struct Blockers<'w> {
    context: &'w Context<'w>,
    index: Index<'w>,
}

/// Where several causes are found, the likeliest is told.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// It can be had, but also lost.
    Possible,
    /// What gives it is out of reach.
    Missed,
    Plain,
    /// The answer that closed the last way to win did it.
    Certain,
}

/// Something that a line needs.
struct Want {
    what: String,
    site: Site,
}

struct Cause {
    likelihood: Likelihood,
    want: Want,
    /// A clause that starts with "which" or "but".
    reason: String,
    /// What is wanted in turn, each with the line that would give it, and the verb for that.
    consequences: Vec<(Want, Site, &'static str)>,
}

fn likeliest(causes: impl IntoIterator<Item = Option<Cause>>) -> Option<Cause> {
    causes
        .into_iter()
        .flatten()
        .reduce(|best, next| if next.likelihood > best.likelihood { next } else { best })
}

/// One stuck player's case.
struct Inquiry<'a, 'w> {
    context: &'w Context<'w>,
    index: &'a Index<'w>,
    past: &'a Past,
    future: &'a Future,
    /// The finding's, whose file needs no name.
    site: Site,
    /// The blocks that the calls under way return to.
    returns: FixedBitSet,
    /// The blocks that have been asked about: why they cannot run, and why their callees cannot return.
    asked: [FixedBitSet; 2],
}

impl<'w> Blockers<'w> {
    pub fn new(context: &'w Context<'w>) -> Blockers<'w> {
        Blockers { context, index: Index::new(context) }
    }

    fn inquiry<'a>(&'a self, past: &'a Past, future: &'a Future, site: Site) -> Inquiry<'a, 'w> {
        let context = self.context;
        let mut returns = context.no_blocks();
        returns.extend(past.position.returns(context).flatten());
        let asked = [(); 2].map(|()| FixedBitSet::with_capacity(context.model.nodes.len()));
        Inquiry { context, index: &self.index, past, future, site, returns, asked }
    }

    /// Why the game cannot be won.
    pub fn explain(&self, past: &Past, future: &Future, site: Site) -> Option<String> {
        let mut inquiry = self.inquiry(past, future, site);
        let cause = inquiry.why_no_win();
        let low_bar = inquiry
            .low_bar()
            .filter(|_| cause.as_ref().is_none_or(|cause| cause.likelihood == Likelihood::Possible));
        low_bar.or_else(|| Some(inquiry.tell(cause?)))
    }

    /// Why none of the blocks can run.
    pub fn explain_unreached(
        &self,
        past: &Past,
        future: &Future,
        blocks: &[NodeId],
        site: Site,
    ) -> Option<String> {
        let mut inquiry = self.inquiry(past, future, site);
        let cause = likeliest(blocks.iter().map(|&block| inquiry.why_not_run(block)))?;
        Some(inquiry.tell(cause))
    }
}

impl Inquiry<'_, '_> {
    fn line(&self, site: Site) -> String {
        self.context.describe_line(site, self.site)
    }

    fn can_run(&self, block: NodeId) -> bool {
        self.future.blocks.contains(block)
    }

    /// When a block last ran on the way here.
    fn last_run(&self, block: NodeId) -> Option<usize> {
        self.past.last_runs.get(&block).map(|&(_, clock)| clock)
    }

    fn ran_in_losing_step(&self, block: NodeId) -> bool {
        self.past.last_runs.get(&block).is_some_and(|&(step, _)| Some(step) >= self.future.losing_step)
            && self.future.losing_step.is_some()
    }

    fn tell(&self, Cause { want, reason, mut consequences, .. }: Cause) -> String {
        let mut text = format!("{} needs {}, {reason}", self.line(want.site), want.what);
        let skips = consequences.len() > MAX_CONSEQUENCES;
        if skips {
            consequences.drain(MAX_CONSEQUENCES - 1..consequences.len() - 1);
        }
        let count = consequences.len();
        for (number, (want, giver, verb)) in (1..).zip(consequences) {
            let link = if skips && number == count { "in the end" } else { "so" };
            let (giver, user) = (self.line(giver), self.line(want.site));
            text += &format!("; {link} {giver} cannot {verb} {}, which {user} needs", want.what);
        }
        text
    }
}
