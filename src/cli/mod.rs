//! The `aacsc` command: arguments, printing and exit statuses.

mod arguments;
mod build;
mod check;
mod exit;
mod explore;
mod front_end;
mod output;
mod report;
mod run;
mod watch;

use std::process::ExitCode;

use arguments::Command;
use exit::{FAILURE, Failure};

/// Runs the `aacsc` command with this process's arguments.
pub fn main() -> ExitCode {
    let (own, player_flags) = arguments::take_player_flags(std::env::args_os().collect());
    let arguments = arguments::parse(&own);
    let outcome = match arguments.command {
        Some(Command::Run(options)) if options.watch => watch::watch(options, player_flags),
        Some(Command::Run(options)) => run::run(&options, player_flags),
        Some(Command::Check(options)) => check::check(&options),
        Some(Command::Explore(options)) => explore::explore(&options),
        None => build::build(&arguments.input.expect("clap requires it"), &arguments.build),
    };
    if let Err(Failure::Message(message)) = &outcome {
        report::error(message);
    }
    ExitCode::from(outcome.unwrap_or(FAILURE))
}
