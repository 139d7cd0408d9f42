//! The one timer, whose clock is the game's own.

use super::{Outcome, Step, Timer, Turn};
use crate::event::Event;
use crate::story::{Arg, ContainerKind, FunctionId};

impl Turn<'_> {
    pub(super) fn set_timer(&mut self, duration: i32, frame: &Arg) -> Step {
        let frame = self.view().filled(frame).and_then(|id| self.rules.container(ContainerKind::Frame, &id));
        self.game.timer = Some(Timer { left: duration.max(0).unsigned_abs(), frame });
        self.advance_clock(0).map_or(Step::Done, Step::Finally)
    }

    pub(super) fn pause(&mut self, duration: u32) -> Outcome {
        self.host.show(&Event::Pause(duration))?;
        Ok(self.advance_clock(duration.into()).map_or(Step::Done, Step::Finally))
    }

    /// Gives the frame to play if the timer runs out.
    pub(super) fn advance_clock(&mut self, elapsed: u64) -> Option<FunctionId> {
        let timer = self.game.timer.as_mut()?;
        timer.left = timer.left.saturating_sub(u32::try_from(elapsed).unwrap_or(u32::MAX));
        let frame = self.game.timer.take_if(|timer| timer.left == 0)?.frame;
        self.view().frame_if_bound(frame)
    }
}
