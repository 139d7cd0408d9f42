//! A play's answers and random numbers, and the files of `--record` and `--replay`.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use aacs_core::event::Speech;
use aacs_core::prompt::{Prompt, Reply};
use aacs_core::random::Random;
use aacs_core::save::{Bookmark, Index, Playthrough, Save};
use aacs_core::stage;
use aacs_core::story::{ActionId, Story};

use super::flags::Flags;
use super::recorder::{Holds, Recorder};
use super::save_file;

pub(super) struct Journal<'s> {
    /// `None` if nothing will load or save, and play is then a good deal cheaper.
    play: Option<Box<Playthrough<'s>>>,
    /// Used only when there is no playthrough.
    random: Random,
    recorder: Option<Recorder>,
    /// Where the save of `--replay` was being read.
    pub bookmark: Option<Bookmark>,
    /// What the player should be told, oldest first.
    pub remarks: Vec<String>,
}

impl<'s> Journal<'s> {
    /// `is_interactive` says whether the player can save, load or undo during play.
    pub fn open(story: &'s Story, flags: &Flags, is_interactive: bool) -> Result<Journal<'s>, String> {
        let (record, replay) = (flags.record.as_deref(), flags.replay.as_deref());
        let mut journal =
            Journal { play: None, random: Random(0), recorder: None, bookmark: None, remarks: Vec::new() };
        if !is_interactive && record.is_none() && replay.is_none() {
            journal.random = Random(flags.seed.unwrap_or_else(system_seed));
            return Ok(journal);
        }
        let index = Index::new(story);
        let resumes = record.zip(replay).is_some_and(|(record, replay)| save_file::same_file(record, replay));
        // With both flags on one file, the same command starts a game and goes on with it.
        let replay = replay.filter(|path| !(resumes && save_file::is_vacant(path)));
        let loaded = replay.map(|path| save_file::read_own(path, &index)).transpose()?;
        if let Some(path) = record.filter(|path| !resumes && !save_file::is_vacant(path)) {
            return Err(occupied(path, &index));
        }

        journal.bookmark = loaded.as_ref().and_then(|save| save.bookmark);
        let saved_seed = loaded.as_ref().map(|save| save.seed);
        let seed = flags.seed.or(saved_seed).unwrap_or_else(system_seed);
        let other_seed = saved_seed.filter(|&saved| saved != seed);
        journal.remarks.extend(other_seed.map(|saved| {
            format!("The save was made with seed {saved}, so with --seed {seed} the game may go otherwise.")
        }));
        let holds = match (resumes && loaded.is_some(), other_seed) {
            (false, _) => Holds::Nothing,
            (true, None) => Holds::Replayed,
            (true, Some(_)) => Holds::Other,
        };
        let play = Playthrough::new(index, &Save { seed, ..loaded.unwrap_or_default() });
        journal.recorder = record.map(|path| Recorder::open(path, holds, &play)).transpose()?;
        journal.play = Some(Box::new(play));
        Ok(journal)
    }

    #[inline]
    pub fn is_kept(&self) -> bool {
        self.play.is_some()
    }

    /// For the interactive players, which always have one.
    pub fn play(&self) -> &Playthrough<'s> {
        self.play.as_deref().expect("the journal was opened for an interactive player")
    }

    pub fn is_replaying(&self) -> bool {
        self.play.as_ref().is_some_and(|play| play.is_replaying())
    }

    /// Whether a file holds every answer given.
    pub fn is_recorded(&self) -> bool {
        self.recorder.as_ref().is_some_and(Recorder::is_current)
    }

    pub fn records_to(&self, path: &Path) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| save_file::same_file(recorder.path(), path))
    }

    #[inline]
    pub fn draw(&mut self, action: ActionId) -> u64 {
        match &mut self.play {
            None => self.random.draw(),
            Some(play) => play.draw(action),
        }
    }

    #[inline]
    pub fn hear(&mut self, speech: &Speech<'_>) {
        if let Some(play) = &mut self.play {
            play.hear(speech);
        }
    }

    /// Notes that a prompt has come. Gives the save's answer to it, and how recording went.
    #[inline]
    pub fn arrive(&mut self, prompt: &Prompt<'_>) -> (Option<Reply>, Result<(), String>) {
        let Some(play) = &mut self.play else { return (None, Ok(())) };
        (play.arrive(prompt), self.record(false))
    }

    /// Notes an answer that the player gave.
    #[inline]
    pub fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply) -> Result<(), String> {
        let Some(play) = &mut self.play else { return Ok(()) };
        play.note(prompt, reply);
        self.record(true)
    }

    /// Notes that play has stopped. With `is_over`, the game itself has ended, perhaps before the save.
    pub fn close(&mut self, is_over: bool) -> Result<(), String> {
        if let Some(play) = self.play.as_mut().filter(|_| is_over) {
            play.close();
        }
        self.record(false)
    }

    /// Prepares to play again up to the last answer, without it.
    pub fn undo(&mut self) -> Result<(), String> {
        let Some((play, save)) =
            self.play.as_mut().and_then(|play| play.before_last_answer().map(|save| (play, save)))
        else {
            return Ok(());
        };
        let written = self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.go_back(play, &save));
        play.restart(&save);
        written
    }

    /// Prepares to play `save` from the start. It must be this game's.
    pub fn load(&mut self, save: &Save) {
        let Some(play) = &mut self.play else { return };
        if let Some(recorder) = &mut self.recorder {
            let current = play.save();
            recorder.expect_replay(save.continues(&current) && current.continues(save));
        }
        play.restart(save);
    }

    fn record(&mut self, is_players_answer: bool) -> Result<(), String> {
        let Some(play) = &mut self.play else { return Ok(()) };
        let recorded =
            self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.update(play, is_players_answer));
        self.remarks.append(&mut play.remarks);
        recorded
    }
}

impl<'s> stage::Journal<'s> for Journal<'s> {
    fn play(&self) -> &Playthrough<'s> {
        self.play()
    }

    fn arrive(&mut self, prompt: &Prompt<'_>) -> Option<Reply> {
        let (saved, recorded) = self.arrive(prompt);
        self.remarks.extend(recorded.err());
        saved
    }

    fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply) {
        let recorded = self.note(prompt, reply);
        self.remarks.extend(recorded.err());
    }

    fn undo(&mut self) {
        let recorded = self.undo();
        self.remarks.extend(recorded.err());
    }

    fn load(&mut self, save: &Save) {
        self.load(save);
    }

    fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }
}

/// The standard library keys its hash maps from the system's source of randomness.
pub(super) fn system_seed() -> u64 {
    RandomState::new().hash_one(0)
}

fn occupied(path: &Path, index: &Index<'_>) -> String {
    let name = path.display();
    let help = match save_file::read_own(path, index) {
        Ok(_) => {
            format!("to go on from that save, give --replay {name} too; to start anew, pick another name")
        }
        Err(_) => "pick another name".to_owned(),
    };
    format!("{name} already exists, and --record would overwrite it\n  help: {help}")
}
