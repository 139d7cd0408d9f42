//! Saves: their files, and how they outlast edits to the game.

mod edits;
mod files;
mod identity;
mod random_edits;

pub use files::answers;

use crate::support::{Folder, Outcome, Script, aacsc, run};

/// The save that these answers leave, with the transcript.
fn recorded(script: &str, input: &str) -> (String, String) {
    let folder = Folder::with(&[("script.aacs", script)]);
    let arguments = ["run", "script.aacs", "--seed", "1", "--record", "my.save"];
    let played = run(aacsc().current_dir(folder.path()).args(arguments), input);
    (std::fs::read_to_string(folder.path().join("my.save")).unwrap(), played.stdout)
}

/// Plays a script every way from a save, and then from `input`.
fn replayed(script: &str, save: &str, input: &str, flags: &[&str]) -> Outcome {
    let folder = Folder::with(&[("script.aacs", script), ("my.save", save)]);
    Script::at(folder.path().join("script.aacs"))
        .flags(&["--replay", "my.save"])
        .flags(flags)
        .input(input)
        .play()
}
