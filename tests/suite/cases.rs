//! Plays the scripts under `tests/cases` every way, with `--seed 1`.
//!
//! A case is a script or a folder `NAME` with its transcript `NAME.out` beside it. `NAME.in` is its
//! input, `NAME.status` its exit status if not 0, and `NAME.flags` holds more player flags.
//! `AACS_CASE=TEXT` picks the cases with `TEXT` in their path.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Outcome, Script, check_all, first_difference, in_repository};

macro_rules! test_each_folder {
    ($($folder:ident),*) => {
        $(#[test]
        fn $folder() {
            check_folder(stringify!($folder));
        })*

        /// So that no case is left out for being in a new folder.
        #[test]
        fn other_folders() {
            let known = [$(stringify!($folder)),*];
            for path in entries(&in_repository("tests/cases")) {
                let name = path.file_name().unwrap().to_str().unwrap();
                if !known.contains(&name) {
                    check_folder(name);
                }
            }
        }
    };
}

test_each_folder!(core, game, hlkit, aeav);

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

pub fn transcripts_in(folder: &Path) -> Vec<PathBuf> {
    entries(folder)
        .flat_map(|path| if path.is_dir() { transcripts_in(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "out"))
        .collect()
}

fn check_folder(name: &str) {
    let root = in_repository("tests/cases");
    let wanted = std::env::var("AACS_CASE").unwrap_or_default();
    check_all(&transcripts_in(&root.join(name)), usize::MAX, |transcript| {
        let case = transcript.strip_prefix(&root).unwrap().with_extension("").display().to_string();
        if !case.contains(&wanted) {
            return Ok(());
        }
        check_case(transcript, Script::try_play).map_err(|problem| format!("{case}: {problem}"))
    });
}

pub fn check_case(
    transcript: &Path,
    play: impl Fn(&Script) -> Result<Outcome, String>,
) -> Result<(), String> {
    let beside = |extension| transcript.with_extension(extension);
    let read = |extension| fs::read_to_string(beside(extension)).unwrap_or_default();
    let script = ["aacs", "hlk", "aeav", ""].map(beside).into_iter().find(|path| path.exists());
    let script = Script::at(script.ok_or("there is a transcript but no script")?)
        .input(fs::read(beside("in")).unwrap_or_default())
        .flags(&read("flags").split_whitespace().collect::<Vec<_>>());
    let outcome = play(&script)?;
    let status = if beside("status").exists() { read("status").trim().parse().unwrap() } else { 0 };
    if let Some(place) = first_difference(&fs::read_to_string(transcript).unwrap(), &outcome.stdout) {
        return Err(format!("the transcript differs at {place}\n{}", outcome.stderr));
    }
    if outcome.status != status {
        return Err(format!("status {}, expected {status}\n{}", outcome.status, outcome.stderr));
    }
    Ok(())
}
