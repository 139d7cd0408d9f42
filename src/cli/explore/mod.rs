//! `aacsc explore`: searches a game, prints what it found, and writes saves and graphs.

mod files;
mod json;
mod text;

use std::time::Duration;

use aacs_core::ir::Program;
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Explore, Format};
use super::exit::{BAD_USAGE, FAILURE, Failure, SUCCESS};
use super::front_end::read_program;
use super::{output, report};
use crate::explore::{self, FindingKind, Limits, Progress, Report};
use crate::lang::Language;
pub use json::faults;

pub fn explore(options: &Explore) -> Result<u8, Failure> {
    if options
        .source
        .lang
        .or_else(|| Language::of(&options.input))
        .is_some_and(|language| language != Language::Aacs)
    {
        report::error(&format!(
            "`{}` is not an AACS game, so it has no choices to explore; `aacsc check` looks for mistakes in it",
            options.input.display()
        ));
        return Ok(BAD_USAGE);
    }
    // Standard output is for the report, so the compiler's findings go to standard error even with JSON.
    let (program, sources) = read_program(&options.input, &options.source, Format::Human)?;
    files::check_outputs(options, &sources)?;
    let report = search(*program, options);
    let printed = match options.format {
        Format::Human => text::report(&report, &sources),
        Format::Json => json::report(&report, &sources),
    };
    output::print(printed.as_bytes())?;
    files::write_all(options, &report, &sources)?;
    let has_faults = report.findings.iter().any(|finding| finding.kind != FindingKind::Unreached);
    let lacks_proof = options.require_complete && !report.doubts.is_empty();
    if lacks_proof {
        report::error("the search is incomplete, and `--require-complete` asks for a proof");
    }
    Ok(if has_faults || lacks_proof { FAILURE } else { SUCCESS })
}

fn search(program: Program, options: &Explore) -> Report {
    let limits = Limits {
        states: options.max_states as usize,
        bytes: (options.max_memory as usize).saturating_mul(1 << 20),
        steps: options.max_steps,
    };
    with_progress(|progress| explore::explore(program, &limits, options.graph.is_some(), progress))
}

/// Shows a search's progress on standard error, if that is a terminal.
pub fn with_progress<T>(search: impl FnOnce(Progress<'_>) -> T) -> T {
    let template = "{spinner} Exploring: {human_pos} states in {elapsed}";
    let bar = ProgressBar::new_spinner()
        .with_style(ProgressStyle::with_template(template).expect("it is well formed"));
    bar.enable_steady_tick(Duration::from_millis(200));
    let mut progress = |states: usize| bar.set_position(states as u64);
    let found = search(&mut progress);
    bar.finish_and_clear();
    found
}
