//! How long to wait at a prompt while a timer is running.
//!
//! A wait matters only if the timer then runs out before the next prompt, since the player could as
//! well wait at that one. So it is enough to try, for each pause on the way there, the wait that
//! makes it the last.

use std::collections::BTreeSet;

use aacs_core::interp::Stop;
use aacs_core::prompt::Reply;

use super::{Choice, Chooser, Dice};
use crate::explore::context::Context;
use crate::explore::state::{Pause, Paused, Position};

const MAX_STEPS: usize = 100_000;

/// The waits before `reply` after which the timer runs out during some pause, and whether those are all.
pub fn that_run_out_later(
    context: &Context<'_>,
    chooser: &mut Chooser<'_>,
    position: &Position,
    reply: &Reply,
) -> (BTreeSet<u32>, bool) {
    let mut waits = BTreeSet::new();
    let mut pending = vec![(position.clone(), Choice::Answer(reply.clone()))];
    let mut steps = 0;
    while let Some((mut position, choice)) = pending.pop() {
        let mut dice = Dice::for_choice(&choice);
        let mut reply = if let Choice::Answer(reply) = &choice { Some(reply) } else { None };
        loop {
            let mut block = 0;
            let stop = position.machine.run(
                &context.code,
                context.rules,
                &mut dice,
                reply.take(),
                |function, entered| {
                    block = context.model.block(function, entered);
                    false
                },
            );
            let Some(timer) = &position.game().timer else { break };
            // What is left after a pause is just what the player would have to use up before it.
            waits.insert(timer.left);
            steps += 1;
            match stop {
                _ if steps > MAX_STEPS => return (waits, false),
                Ok(Stop::Watcher) if chooser.drawing.contains(block) => {
                    position.pause = Pause::Draw(block);
                    pending
                        .extend(chooser.at(&position).all.into_iter().map(|draw| (position.clone(), draw)));
                    break;
                }
                Ok(Stop::Watcher) => {}
                Ok(Stop::Prompt) | Err(_) => break,
            }
        }
    }
    (waits, true)
}
