//! The calls and sequences under way, without the parts that would make their number endless.

use aacs_core::game::{Activity, Game, GameOverPhase, VisitPhase};

use super::{Pause, Paused};
use crate::explore::context::Context;
use crate::explore::model::NodeId;

#[derive(Default)]
pub struct FoldedStack {
    /// Outermost first. `None` returns to the rules.
    pub returns: Vec<Option<NodeId>>,
    /// Indexes into the game's activities, outermost first.
    pub activities: Vec<usize>,
}

impl FoldedStack {
    pub fn fill(&mut self, context: &Context<'_>, position: &impl Paused) {
        let game = position.game();
        self.activities.clear();
        self.activities.extend(0..game.activities.len());
        // A waiting game over counts activities, and a timer's frame may open a room at any pause.
        let may_fold = !matches!(game.game_over, GameOverPhase::Pending { .. }) && !context.names.timed;
        if may_fold && game.activities.iter().filter(|activity| is_visit(activity)).count() > 1 {
            let returns = self.drop_finished_visits(context, position);
            context.analysis.returns.fold(returns.into_iter().rev(), &mut self.returns);
        } else {
            context.analysis.returns.fold(position.returns(context), &mut self.returns);
        }
    }

    /// Rooms that start one another nest a visit at every move. An inner visit returns only once no room is
    /// open, so the outer one ends at once unless the code between them opens a room. Drops such outer
    /// visits, and gives the returns that are left, innermost first.
    fn drop_finished_visits(&mut self, context: &Context<'_>, position: &impl Paused) -> Vec<Option<NodeId>> {
        // Each return to the rules resumes one activity. A prompt has one more.
        let mut activities = position.game().activities.iter().enumerate().rev();
        let mut are_rooms_closed = position.pause() == Pause::Prompt
            && activities.next().is_some_and(|(_, asking)| is_visit(asking));
        let mut returns = Vec::new();
        for address in position.returns(context).rev() {
            if let Some(node) = address {
                are_rooms_closed &= !context.analysis.returns.steers(node);
            } else {
                match activities.next() {
                    Some((index, Activity::Visit(visit)))
                        if are_rooms_closed && visit.phase != VisitPhase::AllExamined =>
                    {
                        self.activities.remove(index);
                        continue;
                    }
                    resumed => are_rooms_closed = resumed.is_some_and(|(_, activity)| is_visit(activity)),
                }
            }
            returns.push(address);
        }
        returns
    }

    /// The depth of recursion: the return addresses that repeat, or the sequences inside one of their kind.
    pub fn repeats(&self, game: &Game) -> usize {
        let mut calls = Vec::from_iter(self.returns.iter().flatten());
        let count = calls.len();
        calls.sort_unstable();
        calls.dedup();
        let activities = || self.activities.iter().map(|&index| &game.activities[index]);
        let testimonies = activities().filter(|activity| matches!(activity, Activity::Testimony(_))).count();
        let visits = activities().filter(|activity| is_visit(activity)).count();
        (count - calls.len()).max(testimonies.max(visits).saturating_sub(1))
    }
}

fn is_visit(activity: &Activity) -> bool {
    matches!(activity, Activity::Visit(_))
}
