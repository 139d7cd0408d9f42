//! The file of `--record`. An answer is appended, so that long games cost no more than short ones.
//! The file is written whole only when it holds something other than the play so far.

use std::collections::HashSet;
use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use aacs_core::save::{Group, Playthrough, Save, outline_line};

use super::save_file;
#[cfg(windows)]
use crate::windows::try_lock;

pub(super) enum Holds {
    Nothing,
    /// This many entries of the play, and the outlines of these groups.
    Entries(usize, HashSet<Group>),
    /// The save that is being replayed, which stays as it is until the player answers.
    Replayed,
    /// Another play, of which a copy must be kept before the player's next answer replaces it.
    Other,
    /// Less than it should, because a write failed.
    Stale,
}

pub(super) struct Recorder {
    path: PathBuf,
    /// Locked. `None` only while it is being replaced, or if that failed.
    file: Option<File>,
    /// As the last write left it.
    length: u64,
    holds: Holds,
}

impl Recorder {
    pub fn open(path: &Path, holds: Holds, play: &Playthrough<'_>) -> Result<Recorder, String> {
        let existed = path.exists();
        let mut recorder = Recorder { path: path.to_owned(), file: None, length: 0, holds };
        let opened = recorder.lock().and_then(|()| match recorder.holds {
            Holds::Nothing => {
                recorder.holds = Holds::Entries(0, HashSet::new());
                let start = play.index.save(play.seed(), Vec::new()).to_string();
                recorder.append(&start).inspect_err(|_| _ = (!existed).then(|| fs::remove_file(path)))
            }
            _ => Ok(()),
        });
        recorder.reported(opened).map(|()| recorder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the file holds every answer given.
    pub fn is_current(&self) -> bool {
        matches!(self.holds, Holds::Entries(..) | Holds::Replayed) && self.is_intact()
    }

    /// Notes that a save is about to be replayed, and whether that is the one in the file.
    pub fn expect_replay(&mut self, is_same: bool) {
        self.holds = if is_same && self.is_current() { Holds::Replayed } else { Holds::Other };
    }

    /// Brings the file up to date with the play.
    pub fn update(&mut self, play: &mut Playthrough<'_>, is_players_answer: bool) -> Result<(), String> {
        let must_rewrite = match self.holds {
            // What the save has yet to give must be in the file before the player's own answer is.
            Holds::Entries(..) => !self.is_intact() || (is_players_answer && play.is_replaying()),
            Holds::Replayed => is_players_answer || (!play.has_lost_answers() && !self.is_intact()),
            Holds::Nothing | Holds::Other | Holds::Stale => is_players_answer,
        };
        let written = if must_rewrite {
            let save = play.save();
            let holds = match play.is_replaying() {
                true => Holds::Replayed,
                false => Holds::Entries(save.entries.len(), save.outlines.keys().cloned().collect()),
            };
            self.rewrite(play, &save, false).map(|()| self.holds = holds)
        } else {
            self.append_new_entries(play)
        };
        self.reported(written)
    }

    /// Takes the file back to `earlier`, which is about to be replayed.
    pub fn go_back(&mut self, play: &mut Playthrough<'_>, earlier: &Save) -> Result<(), String> {
        if matches!(self.holds, Holds::Other) {
            return Ok(());
        }
        let written = self.rewrite(play, earlier, play.is_replaying()).map(|()| self.holds = Holds::Replayed);
        self.reported(written)
    }

    fn append_new_entries(&mut self, play: &Playthrough<'_>) -> io::Result<()> {
        let Holds::Entries(count, groups) = &mut self.holds else { return Ok(()) };
        let mut text = String::new();
        for entry in &play.entries()[std::mem::replace(count, play.entries().len())..] {
            if let Some(group) = entry.group().filter(|group| groups.insert(group.clone())) {
                text += &(outline_line(&group, &play.index.outline(&group)) + "\n");
            }
            text += &format!("{entry}\n");
        }
        self.append(&text).inspect_err(|_| self.holds = Holds::Stale)
    }

    /// Keeps a copy first if the file holds anything that `save` does not.
    fn rewrite(&mut self, play: &mut Playthrough<'_>, save: &Save, drops_answers: bool) -> io::Result<()> {
        let is_intact = self.is_intact();
        let is_precious = match self.holds {
            Holds::Other => true,
            Holds::Replayed => drops_answers || play.has_lost_answers(),
            Holds::Nothing | Holds::Entries(..) | Holds::Stale => false,
        };
        if is_precious || !is_intact {
            let old = if self.path.is_file() { fs::read(&self.path)? } else { Vec::new() };
            let is_contained = !is_precious && Save::parse(&old).is_ok_and(|old| save.continues(&old));
            if !old.is_empty() && !is_contained {
                let copy = save_file::create_beside(&self.path, "old", &old)?;
                play.remarks.push(format!("The old save is kept as {}.", copy.display()));
            }
        }
        play.forget_lost_answers();
        self.holds = Holds::Stale;
        // Windows would not replace a file that is open.
        self.file = None;
        let replaced = save_file::replace(&self.path, save);
        let locked = self.lock();
        replaced.and(locked)
    }

    fn lock(&mut self) -> io::Result<()> {
        let mut file =
            OpenOptions::new().read(true).write(true).create(true).truncate(false).open(&self.path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            if matches!(try_lock(&file), Err(TryLockError::WouldBlock)) {
                return Err(io::Error::other("another game is recording to it"));
            }
            file.seek(io::SeekFrom::End(0))?;
        }
        (self.file, self.length) = (Some(file), metadata.len());
        Ok(())
    }

    /// Whether the path still leads to the open file, as it was left. People delete saves, and tools
    /// that sync folders replace them with copies.
    fn is_intact(&self) -> bool {
        let Some(Ok(open)) = self.file.as_ref().map(File::metadata) else { return false };
        let is_unchanged = |named: Metadata| is_same_file(&open, &named) && named.len() == self.length;
        !open.is_file() || fs::metadata(&self.path).is_ok_and(is_unchanged)
    }

    /// A failed write is taken back, so that the file stays whole.
    fn append(&mut self, text: &str) -> io::Result<()> {
        let file = self.file.as_mut().ok_or(io::ErrorKind::NotFound)?;
        file.write_all(text.as_bytes()).inspect_err(|_| drop(file.set_len(self.length)))?;
        self.length += text.len() as u64;
        Ok(())
    }

    fn reported(&self, outcome: io::Result<()>) -> Result<(), String> {
        outcome.map_err(|error| format!("cannot record to {}: {error}", self.path.display()))
    }
}

#[cfg(not(windows))]
fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// The standard library has no stable file identity here.
#[cfg(not(unix))]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    a.created().ok() == b.created().ok() && a.modified().ok() == b.modified().ok()
}
