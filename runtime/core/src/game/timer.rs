//! The one timer, whose clock is the game's own.

use super::{Outcome, Step, Timer, Turn};
use crate::event::Event;
use crate::instructions::TextArg;
use crate::story::{ContainerKind, FunctionId};

/// The least that a `Pause` waits, in milliseconds.
const SHORTEST_PAUSE: i32 = 10;

impl Turn<'_> {
    pub(super) fn set_timer(&mut self, duration: i32, format: TextArg<'_>, frame: TextArg<'_>) -> Outcome {
        let id = frame.filled(&self.variables.slots);
        let frame = id.and_then(|id| self.rules.container(ContainerKind::Frame, &id));
        let format = frame.map(|_| format.read(&self.variables.slots));
        self.host.show(&Event::TimerSet { format: format.as_deref() })?;
        self.game.timer = Some(Timer { left: duration.max(0).unsigned_abs(), frame });
        Ok(self.advance_clock(0).map_or(Step::Done, Step::Finally))
    }

    pub(super) fn stop_timer(&mut self) -> Outcome {
        self.game.timer = None;
        Ok(Step::Done)
    }

    pub(super) fn pause(&mut self, duration: i32) -> Outcome {
        let duration = duration.max(SHORTEST_PAUSE).unsigned_abs();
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
