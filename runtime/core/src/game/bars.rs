//! Health, psyche and badges, and the game over that they lead to.

use super::{Activity, FULL_BAR, GameOverPhase, Outcome, Step, Turn};
use crate::ending::Ending;
use crate::event::Notice;
use crate::instructions::{Bar, GAME_OVER_FRAME};

impl Bar {
    pub fn maximum(self) -> i32 {
        if self == Bar::Badges { i32::MAX } else { FULL_BAR }
    }
}

impl Turn<'_> {
    pub(super) fn change_bar(&mut self, bar: Bar, change: i64) -> Outcome {
        let (level, notice): (_, fn(i32) -> Notice<'static>) = match bar {
            Bar::Health => (&mut self.game.health, Notice::Health),
            Bar::Psyche => (&mut self.game.psyche, Notice::Psyche),
            Bar::Badges => (&mut self.game.badges, Notice::Badges),
        };
        let changed = (i64::from(*level) + change).clamp(0, bar.maximum().into()) as i32;
        *level = changed;
        self.notify(notice(changed))?;
        match changed {
            0 if bar.loses_at_zero() => self.game_over(),
            0 => Ok(self.view().special_frame(bar.frame_at_zero()).map_or(Step::Done, Step::Finally)),
            _ => Ok(Step::Done),
        }
    }

    pub(super) fn game_over(&mut self) -> Outcome {
        if self.game.game_over != GameOverPhase::NotOver {
            return Ok(Step::Done);
        }
        let is_sequence =
            |activity: &Activity| matches!(activity, Activity::Testimony(_) | Activity::Visit(_));
        match self.game.activities.iter().rposition(is_sequence) {
            Some(innermost) => {
                self.game.game_over = GameOverPhase::Pending { depth: innermost + 1 };
                Ok(Step::Done)
            }
            None => self.play_game_over(),
        }
    }

    pub(super) fn play_game_over(&mut self) -> Outcome {
        self.game.game_over = GameOverPhase::Playing;
        // Nothing that was under way will go on.
        self.game.activities.clear();
        self.game.rooms.clear();
        match self.view().special_frame(GAME_OVER_FRAME) {
            Some(frame) => Ok(self.call(frame, Activity::GameOver)),
            None => self.end_in_game_over(),
        }
    }

    pub(super) fn end_in_game_over(&mut self) -> Outcome {
        self.notify(Notice::GameOver)?;
        Err(Ending::GameOver)
    }
}
