//! Plays a game from one pause to the next.

mod chapters;
mod choices;
mod dice;
mod hang;
mod samples;
mod waits;

use std::collections::BTreeSet;

use aacs_core::ending::{Ending, RunError};
use aacs_core::interp::Stop;
use aacs_core::ir::Site;
use fixedbitset::FixedBitSet;

use super::context::Context;
use super::model::{Cell, NodeId};
use super::state::{Pause, Paused, Position};
pub use choices::{Choices, Chooser};
pub use dice::{Choice, Dice};
use hang::CycleDetector;
pub use hang::site_of_loop;

/// The steps, or blocks entered, that any run may take without using up the budget.
const FREE_STEPS: u64 = 10_000;
/// The steps before cycle detection first starts, and the fewest for which it stays on or off.
const MIN_CHECK_INTERVAL: u64 = 256;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Win,
    GameOver,
    /// From the chapter menu, with a chapter still to play.
    Quit,
    Error(RunError),
    Hang(Site),
    /// A loop that was given up on, and may or may not end.
    OutOfSteps(Site),
    /// At the line that a way was sought to.
    Goal,
}

pub struct Runner<'w> {
    context: &'w Context<'w>,
    /// The draws to pause at. No other can change a cell that is being told apart.
    draws: FixedBitSet,
    /// Steps left for long runs. Each may take half, so that one endless loop does not starve the rest.
    pub step_budget: u64,
    /// The most steps of any run that was not given up on.
    pub longest_run: u64,
}

impl<'w> Runner<'w> {
    /// One run may take `max_steps`.
    pub fn new(context: &'w Context<'w>, cells: &FixedBitSet, max_steps: u64) -> Runner<'w> {
        let draws = draws_that_change(context, cells);
        Runner { context, draws, step_budget: max_steps.saturating_mul(2), longest_run: 0 }
    }

    /// Makes a choice and plays on, telling `observe` of each block. Gives the ending, if it comes to one.
    pub fn choose(
        &mut self,
        position: &mut Position,
        choice: &Choice,
        observe: impl FnMut(NodeId),
    ) -> Option<End> {
        self.run(position, choice, &mut Dice::for_choice(choice), observe)
    }

    /// As [`Runner::choose`], but `dice` make the draws.
    pub fn run(
        &mut self,
        position: &mut Position,
        choice: &Choice,
        dice: &mut Dice,
        mut observe: impl FnMut(NodeId),
    ) -> Option<End> {
        let context = self.context;
        let mut reply = if let Choice::Answer(reply) = choice { Some(reply) } else { None };
        let (mut steps, mut next_toggle, mut block) = (0, MIN_CHECK_INTERVAL, 0);
        let mut detector: Option<CycleDetector> = None;
        let end = loop {
            let stop = position.machine.run(
                &context.code,
                context.rules,
                dice,
                reply.take(),
                |function, entered| {
                    block = context.model.block(function, entered);
                    observe(block);
                    steps += 1;
                    let is_back = detector.as_mut().is_some_and(|detector| detector.comes_back(block));
                    !(is_back || steps >= next_toggle || self.draws.contains(block) || context.is_goal(block))
                },
            );
            match stop {
                Err(ending) => break Some(End::of(context, &position.finished, ending)),
                Ok(Stop::Prompt) => {
                    let was_playing = position.pause != Pause::Start;
                    position.pause = Pause::Prompt;
                    if was_playing && position.is_at_chapter_menu() {
                        position.finished.insert(position.game().chapter);
                    }
                    break None;
                }
                Ok(Stop::Watcher) if context.is_goal(block) => break Some(End::Goal),
                Ok(Stop::Watcher) if self.draws.contains(block) => {
                    position.pause = Pause::Draw(block);
                    break None;
                }
                Ok(Stop::Watcher) => {}
            }
            if let Some(detector) = &mut detector {
                if detector.has_repeated(context, block, &position.machine) {
                    break Some(End::Hang(site_of_loop(context, &detector.visited)));
                }
                if steps >= next_toggle && steps > FREE_STEPS + self.step_budget / 2 {
                    break Some(End::OutOfSteps(site_of_loop(context, &detector.visited)));
                }
            }
            // Cycle detection is slow, so it is on for only part of the time, in intervals that grow.
            if steps >= next_toggle {
                detector = detector.is_none().then(|| CycleDetector::new(context, block, &position.machine));
                next_toggle =
                    steps + (steps / if detector.is_some() { 16 } else { 4 }).max(MIN_CHECK_INTERVAL);
            }
        };
        self.step_budget = self.step_budget.saturating_sub(steps.saturating_sub(FREE_STEPS));
        if !matches!(end, Some(End::OutOfSteps(_))) {
            self.longest_run = self.longest_run.max(steps);
        }
        end
    }
}

impl End {
    /// `finished` are the chapters that were played to their end.
    pub fn of(context: &Context<'_>, finished: &BTreeSet<usize>, ending: Ending) -> End {
        let chapters = if context.has_chapter_menu { context.story.chapters.len() } else { 0 };
        match ending {
            Ending::Finished if finished.len() == chapters => End::Win,
            Ending::Finished => End::Quit,
            Ending::GameOver => End::GameOver,
            Ending::Error(error) => End::Error(*error),
            Ending::InputEnded | Ending::Left | Ending::Restart => unreachable!("only a player ends so"),
        }
    }
}

/// The blocks whose random draw may change one of the cells.
pub fn draws_that_change(context: &Context<'_>, cells: &FixedBitSet) -> FixedBitSet {
    let matters = |block: &NodeId| {
        let mut targets = context.model.nodes[*block].flows.iter().filter_map(|flow| flow.target);
        targets.any(|cell| cells.contains(cell) && matches!(context.model.cells.all[cell], Cell::Variable(_)))
    };
    let mut draws = context.no_blocks();
    draws.extend(context.model.draws.keys().copied().filter(matters));
    draws
}

/// Lists a block that has run. Keeps the first block first, and a long loop from filling memory.
pub fn note_block(blocks: &mut Vec<NodeId>, block: NodeId) {
    if blocks.len() == blocks.capacity() && blocks.len() > 1_000 {
        blocks[1..].sort_unstable();
        blocks.dedup();
        blocks.reserve(blocks.len());
    }
    blocks.push(block);
}
