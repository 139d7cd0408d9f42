//! The `aacsc` command: arguments, printing and exit statuses.

mod arguments;
mod build;
mod check;
mod exit;
mod explore;
mod format;
mod from;
mod front_end;
mod output;
mod report;
mod run;
mod translate;
mod watch;
mod watch_explorer;

use std::ffi::OsString;
use std::process::ExitCode;

use aacs_runtime::player::window;

use arguments::Command;
use exit::{BAD_USAGE, FAILURE, Failure, SUCCESS};

/// Written by `.ci/js/licenses.js`.
const LICENSES: &[u8] = include_bytes!("licenses.txt");

/// Runs the `aacsc` command with this process's arguments.
pub fn main() -> ExitCode {
    let status = obey(std::env::args_os().collect());
    window::keep_open();
    ExitCode::from(status)
}

fn obey(all: Vec<OsString>) -> u8 {
    let (own, player_flags) = arguments::take_player_flags(all);
    let arguments = match arguments::parse(&own) {
        Ok(arguments) => arguments,
        Err(error) => {
            _ = error.print();
            return if error.use_stderr() { BAD_USAGE } else { SUCCESS };
        }
    };
    let outcome = match arguments.command {
        Some(Command::Run(options))
            if options.from.is_some()
                && let Some(conflict) = from::conflict(&player_flags) =>
        {
            report::error(conflict);
            Ok(BAD_USAGE)
        }
        Some(Command::Run(options)) if options.watch => watch::watch(options, player_flags),
        Some(Command::Run(options)) => run::run(&options, player_flags),
        Some(Command::Check(options)) => check::check(&options),
        Some(Command::Explore(options)) => explore::explore(&options),
        Some(Command::Translate(options)) => translate::translate(&options),
        Some(Command::Fmt(options)) => format::format(&options),
        Some(Command::Lsp { .. }) => Ok(if crate::lsp::serve() { SUCCESS } else { FAILURE }),
        None if arguments.licenses => output::print(LICENSES).map(|()| SUCCESS).map_err(Failure::from),
        None => build::build(&arguments.input.expect("clap requires it"), &arguments.build),
    };
    if let Err(Failure::Message(message)) = &outcome {
        report::error(message);
    }
    outcome.unwrap_or(FAILURE)
}
