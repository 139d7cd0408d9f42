//! The arguments of `aacsc run`.

use std::ffi::OsString;
use std::path::PathBuf;

use aacs_runtime::player;
use clap::Args;

use super::SourceOptions;

#[derive(Args)]
pub struct Run {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    pub input: PathBuf,
    /// Play in the browser, and show the same line again whenever a file of the case is saved
    #[arg(long)]
    pub watch: bool,
    /// Start at this line, with the answers that lead there already given
    #[arg(long, value_name = "FILE:LINE", value_parser = file_line)]
    pub from: Option<FileLine>,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Clone)]
pub struct FileLine {
    pub file: PathBuf,
    pub line: u32,
}

fn file_line(text: &str) -> Result<FileLine, String> {
    let parts = text.rsplit_once(':').filter(|(file, _)| !file.is_empty());
    match parts.map(|(file, line)| (file, line.parse())) {
        Some((file, Ok(line @ 1..))) => Ok(FileLine { file: file.into(), line }),
        _ => Err("give a file and a line from 1 up, such as Prelude.aacs:40".to_owned()),
    }
}

/// Splits the arguments of `aacsc run` into the compiler's and the player's, which the player parses itself.
pub fn take_player_flags(all: Vec<OsString>) -> (Vec<OsString>, Vec<OsString>) {
    if all.get(1).is_none_or(|command| command != "run") {
        return (all, Vec::new());
    }
    let (mut own, mut players) = (Vec::new(), Vec::new());
    let mut rest = all.into_iter();
    while let Some(argument) = rest.next() {
        match player::flag_takes_value(&argument.to_string_lossy()) {
            // Players' flags may also follow a `--`, as they do with `cargo run`.
            None if argument == "--" && rest.as_slice().first().is_some_and(is_player_flag) => {}
            Some(takes_value) if argument != "--help" && argument != "-h" => {
                players.push(argument);
                players.extend(rest.by_ref().take(usize::from(takes_value)));
            }
            _ => own.push(argument),
        }
    }
    (own, players)
}

fn is_player_flag(argument: &OsString) -> bool {
    player::flag_takes_value(&argument.to_string_lossy()).is_some()
}
