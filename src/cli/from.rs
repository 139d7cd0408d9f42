//! `aacsc run --from`: has the explorer find a way to a line, and plays it unseen.

use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host, Status};
use aacs_core::ir::{ActionId, Program, Site};
use aacs_core::prompt::{Prompt, Reply};
use aacs_core::value::Value;
use aacs_runtime::player::Player;
use tempfile::NamedTempFile;

use super::arguments::FileLine;
use super::explore::with_progress;
use crate::diagnostic::printable;
use crate::explore::{self, Limits};
use crate::source::Sources;

/// What comes before the line, and is not shown.
#[derive(Clone, Copy, Default)]
pub struct Skipped {
    answers: usize,
    /// Those after the last answer.
    speeches: usize,
    is_skipping: bool,
}

/// A way to the line, as a save for the player.
pub struct Way {
    save: NamedTempFile,
    place: String,
    skipped: Skipped,
}

/// Why `--from` does not go with the player's flags, if it does not.
pub fn conflict(args: &[OsString]) -> Option<&'static str> {
    has_flag(args, "--replay").then_some("`--from` and `--replay` each say where to start: give only one")
}

fn has_flag(args: &[OsString], flag: &str) -> bool {
    args.iter().any(|arg| arg.to_string_lossy().split('=').next() == Some(flag))
}

impl Way {
    pub fn find(
        program: &Program,
        sources: &Sources,
        from: &FileLine,
        args: &[OsString],
    ) -> Result<Way, String> {
        let place = format!("{}:{}", from.file.display(), from.line);
        let failure = |reason: &str| format!("cannot start at {place}: {reason}");
        if program.story.line_based {
            return Err(failure("`--from` is for AACS games, and this program only prints and reads lines"));
        }
        let file = file_named(&from.file, program, sources).map_err(|reason| failure(&reason))?;
        let lines = sources.file_at(file).text.lines().count();
        if from.line as usize > lines {
            return Err(failure(&format!("the file ends at line {lines}")));
        }
        let site = Site { file, line: from.line };
        let start =
            with_progress(|progress| explore::start_at(program.clone(), site, &Limits::USUAL, progress));
        let start = start.map_err(|(reason, help)| {
            failure(&reason) + &help.map(|help| format!("\n  help: {}", printable(&help))).unwrap_or_default()
        })?;
        if start.has_draws && has_flag(args, "--seed") {
            return Err(failure(
                "the way there has random draws, and so a seed of its own; leave out `--seed`",
            ));
        }
        let mut save = start.save;
        // With no luck on the way, the game's is as new as in any other play.
        if !start.has_draws {
            save.seed = given_seed(args).unwrap_or_else(|| RandomState::new().hash_one(0));
        }
        let written = NamedTempFile::new()
            .and_then(|mut file| file.write_all(save.to_string().as_bytes()).map(|()| file));
        let save = written.map_err(|error| failure(&format!("cannot write a temporary save: {error}")))?;
        Ok(Way {
            save,
            place,
            skipped: Skipped { answers: start.answers, speeches: start.speeches, is_skipping: true },
        })
    }

    /// The player's flags that replay it.
    pub fn flags(&self) -> [OsString; 2] {
        ["--replay".into(), self.save.path().into()]
    }
}

fn given_seed(args: &[OsString]) -> Option<u64> {
    let mut words = args.iter().filter_map(|arg| arg.to_str()).flat_map(|arg| arg.splitn(2, '='));
    words.find(|&word| word == "--seed").and_then(|_| words.next()?.parse().ok())
}

/// The file of the story that a path leads to, or else the only one whose own path ends so.
fn file_named(name: &Path, program: &Program, sources: &Sources) -> Result<u32, String> {
    let path_of = |file: u32| &sources.file_at(file).path;
    let all = || 0..program.story.files.len() as u32;
    let real = name.canonicalize().ok();
    let mut found =
        Vec::from_iter(all().filter(|&file| real.is_some() && path_of(file).canonicalize().ok() == real));
    if found.is_empty() {
        found.extend(all().filter(|&file| Path::new(&program.story.files[file as usize]) == name));
    }
    if found.is_empty() {
        found.extend(all().filter(|&file| path_of(file).ends_with(name)));
    }
    let listed = |files: &mut dyn Iterator<Item = u32>| {
        Vec::from_iter(files.take(10).map(|file| format!("`{}`", program.story.files[file as usize])))
            .join(", ")
    };
    match found[..] {
        [] => Err(format!("the game has no such file; it has {}", listed(&mut all()))),
        [file, ref others @ ..] if others.iter().all(|&other| path_of(other) == path_of(file)) => Ok(file),
        _ => Err(format!("that could be any of {}", listed(&mut found.into_iter()))),
    }
}

/// A player that is shown nothing until play has come to the line.
pub struct Skipping<'s> {
    pub player: Player<'s>,
    pub left: Skipped,
}

impl<'s> Skipping<'s> {
    pub fn new(mut player: Player<'s>, way: Option<Way>) -> Skipping<'s> {
        way.iter().for_each(|way| player.start_skipping(&way.place));
        Skipping { player, left: way.map(|way| way.skipped).unwrap_or_default() }
    }

    pub fn ask<'a>(&mut self, prompt: &Prompt<'_>, status: &dyn Fn() -> Status<'a>) -> Result<Reply, Ending> {
        if self.left.answers > 0 {
            self.left.answers -= 1;
            return self.player.ask_unseen(prompt, status);
        }
        self.left = Skipped::default();
        self.player.ask(prompt, status)
    }
}

impl Host for Skipping<'_> {
    #[inline]
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        let left = &mut self.left;
        if !left.is_skipping {
            return self.player.show(event);
        }
        match event {
            _ if left.answers > 0 => {}
            Event::Speech(_) if left.speeches > 0 => left.speeches -= 1,
            Event::Speech(_) => {
                left.is_skipping = false;
                self.player.stop_skipping();
                return self.player.show(event);
            }
            _ => {}
        }
        self.player.show_unseen(event)
    }

    #[inline]
    fn show_run(&mut self, run: Range<ActionId>, values: &[Value]) -> Result<u32, Ending> {
        if self.left.is_skipping { Ok(0) } else { self.player.show_run(run, values) }
    }

    #[inline]
    fn draw(&mut self, action: ActionId, bound: u64) -> u64 {
        self.player.draw(action, bound)
    }
}
