//! Plays a game from one pause to the next.

mod chapters;
mod choices;
mod hang;
mod samples;

use aacs_core::ending::{Ending, RunError};
use aacs_core::event::{Event, Host};
use aacs_core::interp::Stop;
use aacs_core::ir::Site;
use aacs_core::prompt::Reply;
use aacs_core::random::Random;
use fixedbitset::FixedBitSet;

use super::model::NodeId;
use super::state::{Pause, Position};
use super::world::World;
pub use choices::{Choices, Chooser};
use hang::Probe;
pub use hang::site_of_loop;

/// Blocks that any run may take without touching the allowance.
const FREE_STEPS: u64 = 10_000;
/// Blocks before a run is first looked at for a hang, and the fewest that a look lasts.
const SHORTEST_LOOK: u64 = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    /// At the start, or at a draw that is left to the dice.
    GoOn,
    Answer(Reply),
    /// What the draw gives, from 0.
    Luck(u64),
}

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
}

/// A host that shows nothing.
#[derive(Clone, Copy)]
pub struct Dice {
    pub random: Random,
    forced: Option<u64>,
    /// How many draws it has made, and the bound of the first.
    pub draws: u64,
    pub first_bound: u64,
}

impl Dice {
    /// Draws as a game with this seed does.
    pub fn seeded(seed: u64) -> Dice {
        Dice { random: Random(seed), forced: None, draws: 0, first_bound: 1 }
    }

    pub fn for_choice(choice: &Choice) -> Dice {
        match *choice {
            Choice::Luck(first) => Dice { forced: Some(first), ..Dice::seeded(first) },
            _ => Dice::seeded(0),
        }
    }
}

impl Host for Dice {
    fn show(&mut self, _: &Event<'_>) -> Result<(), Ending> {
        Ok(())
    }

    fn draw(&mut self, _: aacs_core::ir::ActionId, bound: u64) -> u64 {
        if self.draws == 0 {
            self.first_bound = bound;
        }
        self.draws += 1;
        self.forced.take().unwrap_or_else(|| self.random.draw()) % bound
    }
}

pub struct Runner<'w> {
    world: &'w World<'w>,
    /// The draws to pause at. No other can change a cell that is being told apart.
    draws: FixedBitSet,
    /// Steps left for long runs. Each may take half, so that one endless loop does not starve the rest.
    pub allowance: u64,
    /// The most steps of any run that was not given up on.
    pub longest_run: u64,
}

impl<'w> Runner<'w> {
    /// One run may take `most_steps`.
    pub fn new(world: &'w World<'w>, cells: &FixedBitSet, most_steps: u64) -> Runner<'w> {
        let matters = |block: &NodeId| {
            let mut targets = world.model.nodes[*block].effects.iter().filter_map(|effect| effect.target);
            targets.any(|cell| {
                cells.contains(cell) && matches!(world.model.cells.all[cell], super::model::Cell::Variable(_))
            })
        };
        let mut draws = world.no_blocks();
        draws.extend(world.model.draws.keys().copied().filter(matters));
        Runner { world, draws, allowance: most_steps.saturating_mul(2), longest_run: 0 }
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
        let world = self.world;
        let mut reply = if let Choice::Answer(reply) = choice { Some(reply) } else { None };
        let (mut steps, mut next_look, mut block) = (0, SHORTEST_LOOK, 0);
        let mut probe: Option<Probe> = None;
        let end = loop {
            let stop =
                position.machine.run(&world.code, world.rules, dice, reply.take(), |function, entered| {
                    block = world.model.block(function, entered);
                    observe(block);
                    steps += 1;
                    let is_back = probe.as_mut().is_some_and(|probe| probe.comes_back(block));
                    !(is_back || steps >= next_look || self.draws.contains(block))
                });
            match stop {
                Err(ending) => break Some(self.end(position, ending)),
                Ok(Stop::Prompt) => {
                    let was_playing = position.pause != Pause::Start;
                    position.pause = Pause::Prompt;
                    if was_playing && position.is_at_chapter_menu() {
                        position.finished.insert(position.game().chapter);
                    }
                    break None;
                }
                Ok(Stop::Watcher) if self.draws.contains(block) => {
                    position.pause = Pause::Draw(block);
                    break None;
                }
                Ok(Stop::Watcher) => {}
            }
            if let Some(probe) = &mut probe {
                if probe.has_repeated(world, block, &position.machine) {
                    break Some(End::Hang(site_of_loop(world, &probe.visited)));
                }
                if steps >= next_look && steps > FREE_STEPS + self.allowance / 2 {
                    break Some(End::OutOfSteps(site_of_loop(world, &probe.visited)));
                }
            }
            // Looking is slow, so it takes only a part of the time, in spells that grow.
            if steps >= next_look {
                probe = probe.is_none().then(|| Probe::new(world, block, &position.machine));
                next_look = steps + (steps / if probe.is_some() { 16 } else { 4 }).max(SHORTEST_LOOK);
            }
        };
        self.allowance = self.allowance.saturating_sub(steps.saturating_sub(FREE_STEPS));
        if !matches!(end, Some(End::OutOfSteps(_))) {
            self.longest_run = self.longest_run.max(steps);
        }
        end
    }

    fn end(&self, position: &Position, ending: Ending) -> End {
        let chapters = if self.world.has_chapter_menu { self.world.story.chapters.len() } else { 0 };
        match ending {
            Ending::Finished if position.finished.len() == chapters => End::Win,
            Ending::Finished => End::Quit,
            Ending::GameOver => End::GameOver,
            Ending::Error(error) => End::Error(*error),
            Ending::InputEnded | Ending::Left | Ending::Restart => unreachable!("only a player ends so"),
        }
    }
}
