//! Explores each good build of `aacsc run --watch` beside the play, and sends its faults to the stage.

use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use aacs_core::ir::Program;
use aacs_runtime::player::Notifier;

use super::explore::faults;
use crate::explore::{self, Limits};

/// Lower than usual, since a search cannot be stopped when the next build comes.
const LIMITS: Limits = Limits { states: 500_000, bytes: 256 << 20, steps: 25_000_000 };

pub struct Explorer {
    builds: Sender<(u64, Program)>,
    notifier: Notifier,
}

impl Explorer {
    pub fn start(notifier: Notifier) -> io::Result<Explorer> {
        let ((builds, waiting), publisher) = (mpsc::channel::<(u64, Program)>(), notifier.clone());
        thread::Builder::new().spawn(move || {
            while let Ok(oldest) = waiting.recv() {
                let (search, program) = waiting.try_iter().last().unwrap_or(oldest);
                let files = program.story.files.clone();
                let report = explore::explore(program, &LIMITS, false, &mut |_| {});
                publisher.end_search(search, faults(&report, &files));
            }
        })?;
        Ok(Explorer { builds, notifier })
    }

    pub fn explore(&self, program: &Program) {
        if !program.story.line_based {
            _ = self.builds.send((self.notifier.begin_search(), program.clone()));
        }
    }
}
