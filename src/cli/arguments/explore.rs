//! The arguments of `aacsc explore`.

use std::path::PathBuf;

use clap::Args;

use super::{Format, SourceOptions};
use crate::explore::Limits;

#[derive(Args)]
pub struct Explore {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    pub input: PathBuf,
    /// How to print the report
    #[arg(long, default_value = "human")]
    pub format: Format,
    /// Write the walkthrough as a save, for a game's --replay
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Save the way to this finding instead, counting from 1
    #[arg(long, value_name = "N", requires = "save", value_parser = clap::value_parser!(u32).range(1..))]
    pub finding: Option<u32>,
    /// Let --save replace a save that is already there
    #[arg(long, requires = "save")]
    pub overwrite: bool,
    /// Draw the frames and sequences: as Graphviz in a .dot or .gv file, as Mermaid in a .mmd or .mermaid file
    #[arg(long, value_name = "FILE", value_parser = graph_file)]
    pub graph: Option<GraphFile>,
    /// Exit with status 1 if the search is incomplete, and so proves nothing
    #[arg(long)]
    pub require_complete: bool,
    /// Stop after this many states
    #[arg(long, value_name = "N", default_value_t = Limits::USUAL.states as u32, value_parser = clap::value_parser!(u32).range(1..=4_000_000_000))]
    pub max_states: u32,
    /// Stop when the states take this much memory
    #[arg(long, value_name = "MiB", default_value_t = (Limits::USUAL.bytes >> 20) as u32, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
    /// Give up on a loop after this many steps without a prompt
    #[arg(long, value_name = "N", default_value_t = Limits::USUAL.steps)]
    pub max_steps: u64,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Clone)]
pub struct GraphFile {
    pub path: PathBuf,
    pub format: GraphFormat,
}

#[derive(Clone, Copy)]
pub enum GraphFormat {
    Dot,
    Mermaid,
}

fn graph_file(name: &str) -> Result<GraphFile, String> {
    let path = PathBuf::from(name);
    match &*path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase() {
        "dot" | "gv" => Ok(GraphFile { path, format: GraphFormat::Dot }),
        "mmd" | "mermaid" => Ok(GraphFile { path, format: GraphFormat::Mermaid }),
        _ => Err("end the name in .dot or .gv for Graphviz, or in .mmd or .mermaid for Mermaid".to_owned()),
    }
}
