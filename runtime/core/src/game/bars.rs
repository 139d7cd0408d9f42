//! Health, psyche and badges, and the game over that they lead to.

use super::{Activity, Doom, FULL_BAR, Outcome, Step, Turn};
use crate::ending::Ending;
use crate::event::Notice;

fn changed(level: i32, change: i64, most: i32) -> i32 {
    (i64::from(level) + change).clamp(0, most.into()) as i32
}

impl Turn<'_> {
    pub(super) fn change_health(&mut self, change: i64) -> Outcome {
        self.game.health = changed(self.game.health, change, FULL_BAR);
        self.notify(Notice::Health(self.game.health))?;
        if self.game.health == 0 { self.game_over() } else { Ok(Step::Done) }
    }

    pub(super) fn change_badges(&mut self, change: i64) -> Outcome {
        self.game.badges = changed(self.game.badges, change, i32::MAX);
        self.notify(Notice::Badges(self.game.badges))?;
        if self.game.badges == 0 { self.game_over() } else { Ok(Step::Done) }
    }

    pub(super) fn change_psyche(&mut self, change: i64) -> Outcome {
        self.game.psyche = changed(self.game.psyche, change, FULL_BAR);
        self.notify(Notice::Psyche(self.game.psyche))?;
        let frame = self.view().special_frame("PsycheOver").filter(|_| self.game.psyche == 0);
        Ok(frame.map_or(Step::Done, Step::Finally))
    }

    pub(super) fn game_over(&mut self) -> Outcome {
        if self.game.doom != Doom::None {
            return Ok(Step::Done);
        }
        let is_sequence = |activity: &Activity| matches!(activity, Activity::Hearing(_) | Activity::Visit(_));
        match self.game.activities.iter().rposition(is_sequence) {
            Some(innermost) => {
                self.game.doom = Doom::Waiting { depth: innermost + 1 };
                Ok(Step::Done)
            }
            None => self.play_game_over(),
        }
    }

    pub(super) fn play_game_over(&mut self) -> Outcome {
        self.game.doom = Doom::Playing;
        // Nothing that was under way will go on.
        self.game.activities.clear();
        self.game.rooms.clear();
        match self.view().special_frame("GameOver") {
            Some(frame) => Ok(self.call(frame, Activity::GameOver)),
            None => self.end_in_game_over(),
        }
    }

    pub(super) fn end_in_game_over(&mut self) -> Outcome {
        self.notify(Notice::GameOver)?;
        Err(Ending::GameOver)
    }
}
