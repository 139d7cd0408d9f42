//! `aacsc explore`: searches a game, prints what it found, and writes saves and graphs.

mod json;
mod text;

use std::fs;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use aacs_core::ir::Program;
use aacs_core::save::{Save, SaveError};
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Explore, Format, GraphFormat};
use super::exit::{BAD_USAGE, FAILURE, Failure, SUCCESS};
use super::front_end::read_program;
use super::{output, report};
use crate::diagnostic::counted;
use crate::explore::{self, FindingKind, Limits, Report};
use crate::lang::Language;
use crate::source::Sources;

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
    check_outputs(options, &sources)?;
    let report = search(*program, options);
    let printed = match options.format {
        Format::Human => text::report(&report, &sources),
        Format::Json => json::report(&report, &sources),
    };
    output::print(printed.as_bytes())?;
    if let (Some(file), Some(diagram)) = (&options.graph, &report.diagram) {
        let text = match file.format {
            GraphFormat::Dot => diagram.to_dot(),
            GraphFormat::Mermaid => diagram.to_mermaid(),
        };
        write(&file.path, &text, &sources)?;
    }
    if let Some(path) = &options.save {
        // A game may have been saved there during a long search.
        check_outputs(options, &sources)?;
        write(path, &save(&report, options.finding)?, &sources)?;
    }
    Ok(if report.findings.iter().all(|finding| finding.kind == FindingKind::Unreached) {
        SUCCESS
    } else {
        FAILURE
    })
}

fn search(program: Program, options: &Explore) -> Report {
    let limits = Limits {
        states: options.max_states as usize,
        bytes: (options.max_memory as usize).saturating_mul(1 << 20),
        steps: options.max_steps,
    };
    // It draws on standard error, and only if that is a terminal.
    let template = "{spinner} Exploring: {human_pos} states in {elapsed}";
    let bar = ProgressBar::new_spinner()
        .with_style(ProgressStyle::with_template(template).expect("it is well formed"));
    bar.enable_steady_tick(Duration::from_millis(200));
    let mut progress = |states: usize| bar.set_position(states as u64);
    let report = explore::explore(program, &limits, options.graph.is_some(), &mut progress);
    bar.finish_and_clear();
    report
}

fn save(report: &Report, finding: Option<u32>) -> Result<String, String> {
    let route = match finding {
        None => report.walkthrough.as_ref().ok_or("no win was found, so there is no walkthrough to save")?,
        Some(number) => {
            let count = counted(report.findings.len(), "finding");
            let finding = (report.findings.get(number as usize - 1))
                .ok_or_else(|| format!("there is no finding {number} to save: the report has {count}"))?;
            finding
                .route
                .as_ref()
                .ok_or_else(|| format!("finding {number} is unreached, so no path leads there"))?
        }
    };
    Ok(route
        .save()
        .ok_or("no seed was found that gives this path its luck, so it cannot be saved")?
        .to_string())
}

fn write(path: &Path, text: &str, sources: &Sources) -> Result<(), String> {
    output::write(path, text.as_bytes(), output::FileKind::Data, sources)?;
    report::status(&format!("Wrote {}", path.display()));
    Ok(())
}

/// Fails if writing the save or the graph would destroy a file.
fn check_outputs(options: &Explore, sources: &Sources) -> Result<(), String> {
    let graph = options.graph.as_ref().map(|file| &file.path);
    for (path, is_for_save) in [(options.save.as_ref(), true), (graph, false)] {
        let Some(path) = path else { continue };
        let reason = match (contents_of(path), is_for_save) {
            _ if output::is_source(path, sources) => "it is the name of a source file; give another",
            (_, true) if Some(path) == graph => "the save and the graph need a name each",
            (FileContents::Save, true) if !options.overwrite => {
                "it holds a save; give another name, or add `--overwrite`"
            }
            (FileContents::Save, false) => "it holds a save, which would be lost; give another name",
            (FileContents::Other, true) => {
                "it holds something other than a save, which would be lost; give another name"
            }
            _ => continue,
        };
        return Err(format!("cannot write `{}`: {reason}", path.display()));
    }
    Ok(())
}

enum FileContents {
    Empty,
    Save,
    Other,
}

fn contents_of(path: &Path) -> FileContents {
    if !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0) {
        return FileContents::Empty;
    }
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut bytes));
    match read.map(|_| Save::parse(&bytes)) {
        Err(_) | Ok(Err(SaveError::NotASave | SaveError::Empty)) => FileContents::Other,
        Ok(_) => FileContents::Save,
    }
}
