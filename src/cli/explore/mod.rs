//! `aacsc explore`: searches a game, prints what it found, and writes saves and graphs.

mod json;
mod text;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use aacs_core::ir::Program;
use aacs_core::save::{Save, SaveError};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Format, Reading};
use super::{FAILURE, Failure, SUCCESS, output, read_program, report};
use crate::diagnostic::counted;
use crate::explore::{self, Kind, Limits, Map, Report};
use crate::lang::{Language, is_source_name};
use crate::source::Sources;

const BAD_USAGE: u8 = 2;

#[derive(Args)]
pub struct Explore {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    input: PathBuf,
    /// How to print the report
    #[arg(long, default_value = "human")]
    format: Format,
    /// Write the walkthrough as a save, for a game's --replay
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Save the way to this finding instead, counting from 1
    #[arg(long, value_name = "N", requires = "save", value_parser = clap::value_parser!(u32).range(1..))]
    finding: Option<u32>,
    /// Let --save replace a save that is already there
    #[arg(long, requires = "save")]
    overwrite: bool,
    /// Draw the frames and sequences: as Graphviz in a .dot or .gv file, as Mermaid in a .mmd or .mermaid file
    #[arg(long, value_name = "FILE", value_parser = graph_file)]
    graph: Option<GraphFile>,
    /// Stop after this many states
    #[arg(long, value_name = "N", default_value_t = 5_000_000, value_parser = clap::value_parser!(u32).range(1..=4_000_000_000))]
    max_states: u32,
    /// Stop when the states take this much memory
    #[arg(long, value_name = "MiB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: u32,
    /// Give up on a loop after this many steps without a prompt
    #[arg(long, value_name = "N", default_value_t = 250_000_000)]
    max_steps: u64,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone)]
struct GraphFile {
    path: PathBuf,
    write: fn(&Map) -> String,
}

fn graph_file(name: &str) -> Result<GraphFile, String> {
    let path = PathBuf::from(name);
    match &*path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase() {
        "dot" | "gv" => Ok(GraphFile { path, write: Map::to_dot }),
        "mmd" | "mermaid" => Ok(GraphFile { path, write: Map::to_mermaid }),
        _ => Err("end the name in .dot or .gv for Graphviz, or in .mmd or .mermaid for Mermaid".to_owned()),
    }
}

pub fn explore(options: &Explore) -> Result<u8, Failure> {
    if options
        .reading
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
    // Standard output is the report's alone, so the compiler's findings are for people either way.
    let (program, sources) = read_program(&options.input, &options.reading, Format::Human)?;
    check_outputs(options, &sources)?;
    let report = search(*program, options);
    let printed = match options.format {
        Format::Human => text::report(&report, &sources),
        Format::Json => json::report(&report, &sources),
    };
    output::print(printed.as_bytes())?;
    if let (Some(file), Some(map)) = (&options.graph, &report.map) {
        write(&file.path, &(file.write)(map), &sources)?;
    }
    if let Some(path) = &options.save {
        // A game may have been saved there during a long search.
        check_outputs(options, &sources)?;
        write(path, &save(&report, options.finding)?, &sources)?;
    }
    Ok(if report.findings.iter().all(|finding| finding.kind == Kind::Unreached) { SUCCESS } else { FAILURE })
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
    output::write(path, text.as_bytes(), output::Kind::Data, sources)?;
    report::reassure(&format!("Wrote {}", path.display()));
    Ok(())
}

/// Refuses, before the search, what would lose a file after it.
fn check_outputs(options: &Explore, sources: &Sources) -> Result<(), String> {
    let graph = options.graph.as_ref().map(|file| &file.path);
    for (path, is_for_save) in [(options.save.as_ref(), true), (graph, false)] {
        let Some(path) = path else { continue };
        let real = path.canonicalize().ok();
        let is_read = real.is_some() && sources.paths().any(|source| source.canonicalize().ok() == real);
        let reason = match (start_of(path), is_for_save) {
            _ if is_read || is_source_name(path) => "it is the name of a source file; give another",
            (_, true) if Some(path) == graph => "the save and the graph need a name each",
            (Start::Save, true) if !options.overwrite => {
                "it holds a save; give another name, or add `--overwrite`"
            }
            (Start::Save, false) => "it holds a save, which would be lost; give another name",
            (Start::Other, true) => {
                "it holds something other than a save, which would be lost; give another name"
            }
            _ => continue,
        };
        return Err(format!("cannot write `{}`: {reason}", path.display()));
    }
    Ok(())
}

enum Start {
    Nothing,
    Save,
    Other,
}

fn start_of(path: &Path) -> Start {
    if !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0) {
        return Start::Nothing;
    }
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut bytes));
    match read.map(|_| Save::parse(&bytes)) {
        Err(_) | Ok(Err(SaveError::NotASave | SaveError::Empty)) => Start::Other,
        Ok(_) => Start::Save,
    }
}
