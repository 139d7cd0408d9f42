//! A choice, and the host that makes its random draws.

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host};
use aacs_core::ir::ActionId;
use aacs_core::prompt::Reply;
use aacs_core::random::Random;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    /// At the start, or at a draw that is left to the dice.
    GoOn,
    Answer(Reply),
    /// What the draw gives, from 0.
    Draw(u64),
}

/// A host that shows nothing, and whose first draw can be forced.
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
            Choice::Draw(first) => Dice { forced: Some(first), ..Dice::seeded(first) },
            _ => Dice::seeded(0),
        }
    }
}

impl Host for Dice {
    fn show(&mut self, _: &Event<'_>) -> Result<(), Ending> {
        Ok(())
    }

    fn draw(&mut self, _: ActionId, bound: u64) -> u64 {
        if self.draws == 0 {
            self.first_bound = bound;
        }
        self.draws += 1;
        self.forced.take().unwrap_or_else(|| self.random.draw()) % bound
    }
}
