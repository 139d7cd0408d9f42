//! Moves through a testimony to the statement at which a save goes on, which an edit may have put
//! further away than the saved moves lead.

use crate::prompt::Command;

#[derive(Default)]
pub(super) struct Navigator {
    here: Option<usize>,
    /// The move that was just made, if it was not one of the save's own.
    heading: Option<Heading>,
    /// Whether play has gone past the last statement since the save last answered.
    has_wrapped: bool,
    is_stuck: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Forward,
    Backward,
    /// Forward, to go past the last statement as the player did.
    Round,
}

impl Navigator {
    pub fn arrive(&mut self, here: usize) {
        let last = self.here.replace(here);
        let has_come_round = last.is_some_and(|last| here <= last);
        self.has_wrapped |= has_come_round;
        match self.heading {
            Some(Heading::Forward) => self.is_stuck = has_come_round,
            Some(Heading::Backward) => self.is_stuck = last == Some(here),
            Some(Heading::Round) if has_come_round => self.heading = None,
            Some(Heading::Round) | None => {}
        }
    }

    /// The move toward `there`, or `None` if play steps over that statement, which must then be hidden.
    pub fn toward(&mut self, there: usize, after_wrap: bool) -> Option<Command> {
        let heading = match Some(there) > self.here {
            _ if after_wrap && !self.has_wrapped => Heading::Round,
            true => Heading::Forward,
            false => Heading::Backward,
        };
        let has_turned = self.heading.replace(heading).is_some_and(|last| last != heading);
        (!self.is_stuck && !has_turned).then_some(if heading == Heading::Backward {
            Command::Back
        } else {
            Command::Next
        })
    }

    /// Notes that the save's step has been used or passed over.
    pub fn next_step(&mut self) {
        *self = Navigator { here: self.here, ..Navigator::default() };
    }
}
