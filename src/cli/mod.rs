//! The `aacsc` command: arguments, printing and exit statuses.

mod arguments;
mod build;
mod check;
mod explore;
mod output;
mod report;
mod run;

use std::path::Path;
use std::process::ExitCode;

use aacs_core::ir::Program;

use crate::lang::{self, Goal, Product};
use crate::source::Sources;
use arguments::{Command, Format, Reading};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;

/// Why a command stopped short.
enum Failure {
    /// Its findings have said why.
    Reported,
    Because(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Because(message)
    }
}

/// Runs the `aacsc` command with this process's arguments.
pub fn main() -> ExitCode {
    let (own, player_flags) = arguments::take_player_flags(std::env::args_os().collect());
    let arguments = arguments::parse(&own);
    let outcome = match arguments.command {
        Some(Command::Run(options)) => run::run(&options, player_flags),
        Some(Command::Check(options)) => check::check(&options),
        Some(Command::Explore(options)) => explore::explore(&options),
        None => build::build(&arguments.input.expect("clap requires it"), &arguments.build),
    };
    if let Err(Failure::Because(message)) = &outcome {
        report::error(message);
    }
    ExitCode::from(outcome.unwrap_or(FAILURE))
}

/// Runs a front end and prints its findings.
fn read(input: &Path, options: &Reading, goal: Goal, format: Format) -> Result<(Product, Sources), Failure> {
    let analysis = lang::analyse(input, options.lang, goal, &options.allow);
    let passed = report::findings(&analysis, format, options.deny_warnings)?;
    Ok((analysis.product.filter(|_| passed).ok_or(Failure::Reported)?, analysis.sources))
}

fn read_program(input: &Path, options: &Reading, format: Format) -> Result<(Box<Program>, Sources), Failure> {
    match read(input, options, Goal::Program, format)? {
        (Product::Program(program), sources) => Ok((program, sources)),
        _ => unreachable!("a front end gives what it was asked for"),
    }
}
