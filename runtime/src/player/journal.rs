//! The answers of one play: those given, those that a save has yet to give, and their file.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::Path;

use aacs_core::prompt::{Prompt, Reply};
use aacs_core::save::{Save, Step};
use aacs_core::wording::{counted, shortened};

use super::flags::Flags;
use super::save_file::{self, Recorder};

/// How the recorded file stands to the play.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Recorded {
    /// It holds the answers given.
    Given,
    /// It holds those and the pending ones.
    Ahead,
    /// It holds another play, which must be kept before the next answer replaces it.
    Other,
    /// A write failed, so it must be written whole.
    Stale,
}

pub(super) struct Journal {
    /// Holds the steps only if something may ask for them.
    given: Save,
    keeps_steps: bool,
    pending: VecDeque<Step>,
    replayed: usize,
    recorder: Option<Recorder>,
    recorded: Recorded,
    /// What the player should be told, oldest first.
    pub remarks: Vec<String>,
}

impl Journal {
    pub fn open(flags: &Flags, can_undo: bool) -> Result<Journal, String> {
        let (record, replay) = (flags.record.as_deref(), flags.replay.as_deref());
        let resumes = record.zip(replay).is_some_and(|(record, replay)| save_file::same_file(record, replay));
        // With both flags on one file, the same command starts a game and goes on with it.
        let replay = replay.filter(|path| !(resumes && save_file::is_vacant(path)));
        let save = replay.map(save_file::read).transpose()?;
        if let Some(path) = record.filter(|path| !resumes && !save_file::is_vacant(path)) {
            return Err(occupied(path));
        }

        let saved_seed = save.as_ref().map(|save| save.seed);
        let seed = flags.seed.or(saved_seed).unwrap_or_else(system_seed);
        let other_seed = saved_seed.filter(|&saved| saved != seed);
        let recorder =
            record.map(|path| Recorder::open(path, seed).map_err(|error| unrecorded(path, &error)));
        Ok(Journal {
            given: Save { seed, steps: Vec::new() },
            keeps_steps: can_undo || record.is_some(),
            replayed: 0,
            recorder: recorder.transpose()?,
            recorded: match (resumes && save.is_some(), other_seed) {
                (false, _) => Recorded::Given,
                (true, None) => Recorded::Ahead,
                (true, Some(_)) => Recorded::Other,
            },
            pending: save.map(|save| save.steps.into()).unwrap_or_default(),
            remarks: Vec::from_iter(other_seed.map(|saved| {
                format!(
                    "The save was made with seed {saved}, so with --seed {seed} the game may go otherwise."
                )
            })),
        })
    }

    pub fn given(&self) -> &Save {
        &self.given
    }

    pub fn is_replaying(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Whether a file holds every answer given.
    pub fn is_recorded(&self) -> bool {
        self.recorder.is_some() && matches!(self.recorded, Recorded::Given | Recorded::Ahead)
    }

    pub fn records_to(&self, path: &Path) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| save_file::same_file(recorder.path(), path))
    }

    /// The save's answer to `prompt`, and how recording it went. At the first answer that does not
    /// fit, the rest are dropped.
    #[inline]
    pub fn replay(&mut self, prompt: &Prompt<'_>) -> Option<(Reply, Result<(), String>)> {
        let step = self.pending.front()?;
        let Some(reply) = step.reply(prompt) else {
            self.drop_pending(format!(
                "The save no longer fits this game: its answer {}, \"{}\", is not an option at \"{}\". \
                 Play goes on from here.",
                self.replayed + 1,
                step.label(),
                shortened(&prompt.title()),
            ));
            return None;
        };
        self.pending.pop_front();
        self.replayed += 1;
        if self.keeps_steps {
            self.given.steps.push(Step::new(prompt, &reply));
        }
        let recorded = if self.recorded == Recorded::Given { self.record() } else { Ok(()) };
        Some((reply, recorded))
    }

    /// Notes an answer that the player gave.
    #[inline]
    pub fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply) -> Result<(), String> {
        if !self.keeps_steps {
            return Ok(());
        }
        self.given.steps.push(Step::new(prompt, reply));
        self.record()
    }

    /// Notes that the game is over, perhaps before the save was.
    pub fn close(&mut self) {
        if self.is_replaying() {
            let unused = counted(self.pending.len(), "answer");
            self.drop_pending(format!(
                "The save no longer fits this game, which ended with {unused} unused."
            ));
        }
    }

    /// Prepares to play again up to the last answer, without it.
    pub fn undo(&mut self) -> Result<(), String> {
        self.given.steps.pop();
        let written = if self.recorded == Recorded::Other { Ok(()) } else { self.rewrite() };
        if self.recorded == Recorded::Given {
            self.recorded = Recorded::Ahead;
        }
        let save = std::mem::take(&mut self.given);
        self.start(save);
        written
    }

    /// Prepares to play `save` from the start.
    pub fn load(&mut self, save: Save) {
        let is_recorded = self.is_recorded() && save == self.given;
        self.recorded = if is_recorded { Recorded::Ahead } else { Recorded::Other };
        self.start(save);
    }

    fn start(&mut self, save: Save) {
        self.given = Save { seed: save.seed, steps: Vec::new() };
        self.pending = save.steps.into();
        self.replayed = 0;
    }

    fn drop_pending(&mut self, remark: String) {
        self.remarks.push(remark);
        self.pending.clear();
        if self.recorded == Recorded::Ahead {
            self.recorded = Recorded::Other;
        }
    }

    /// Brings the file up to the answer just given.
    fn record(&mut self) -> Result<(), String> {
        let (Some(recorder), Some(step)) = (&mut self.recorder, self.given.steps.last()) else {
            return Ok(());
        };
        match self.recorded {
            Recorded::Given | Recorded::Ahead => {
                let appended = recorder.append(step);
                self.written(appended)
            }
            Recorded::Other => {
                let copy = recorder.back_up().map_err(|error| unrecorded(recorder.path(), &error))?;
                self.remarks.push(format!("The old save is kept as {}.", copy.display()));
                self.rewrite()
            }
            Recorded::Stale => self.rewrite(),
        }
    }

    fn rewrite(&mut self) -> Result<(), String> {
        let rewritten = self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.rewrite(&self.given));
        self.written(rewritten)
    }

    fn written(&mut self, outcome: io::Result<()>) -> Result<(), String> {
        self.recorded = if outcome.is_ok() { Recorded::Given } else { Recorded::Stale };
        match (outcome, &self.recorder) {
            (Err(error), Some(recorder)) => Err(unrecorded(recorder.path(), &error)),
            _ => Ok(()),
        }
    }
}

/// The standard library keys its hash maps from the system's source of randomness.
fn system_seed() -> u64 {
    RandomState::new().hash_one(0)
}

fn unrecorded(path: &Path, error: &io::Error) -> String {
    format!("cannot record to {}: {error}", path.display())
}

fn occupied(path: &Path) -> String {
    let name = path.display();
    let help = match save_file::read(path) {
        Ok(_) => {
            format!("to go on from that save, give --replay {name} too; to start anew, pick another name")
        }
        Err(_) => "pick another name".to_owned(),
    };
    format!("{name} already exists, and --record would overwrite it\n  help: {help}")
}
