//! The command line's grammar and help.

use std::ffi::OsString;
use std::path::PathBuf;

use aacs_runtime::player;
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use crate::diagnostic::suggest::closest;
use crate::diagnostic::{Code, Severity};
use crate::lang::Language;

/// Compiles a courtroom game's script to a program that plays it.
#[derive(Parser)]
#[command(name = "aacsc", version, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(arg_required_else_help = true, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER", required = true)]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub build: Build,
}

#[derive(Subcommand)]
pub enum Command {
    /// Play a script without building it
    #[command(after_help = player::HELP)]
    Run(Run),
    /// Report mistakes without building
    Check(Check),
    /// Try every answer, to prove that a game can be won and find where players get stuck
    Explore(Explore),
}

#[derive(Args)]
pub struct Build {
    /// Where to write the program [default: named after the script]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What the game is to run on [default: by the output's name, else this system]
    #[arg(long)]
    pub target: Option<Target>,
    /// -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, hide_default_value = true)]
    #[arg(value_parser = clap::value_parser!(u8).range(..=3))]
    pub level: u8,
    /// Stop at a stage and show it
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Emit>,
    /// What links the program [default: builtin on x86-64 Linux, else cc]
    #[arg(long)]
    pub linker: Option<LinkerName>,
    /// How to print findings
    #[arg(long, default_value = "human")]
    pub format: Format,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub struct Run {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    pub input: PathBuf,
    /// Play in the browser, and show the same line again whenever a file of the case is saved
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub struct Check {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    pub input: PathBuf,
    /// Count lines and words by speaker
    #[arg(long)]
    pub stats: bool,
    /// How to print findings
    #[arg(long, default_value = "human")]
    pub format: Format,
    #[command(flatten)]
    pub source: SourceOptions,
}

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
    /// Stop after this many states
    #[arg(long, value_name = "N", default_value_t = 5_000_000, value_parser = clap::value_parser!(u32).range(1..=4_000_000_000))]
    pub max_states: u32,
    /// Stop when the states take this much memory
    #[arg(long, value_name = "MiB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
    /// Give up on a loop after this many steps without a prompt
    #[arg(long, value_name = "N", default_value_t = 250_000_000)]
    pub max_steps: u64,
    #[command(flatten)]
    pub source: SourceOptions,
}

/// The options of every command that reads a script.
#[derive(Args)]
pub struct SourceOptions {
    /// The script's language [default: by its extension, else aacs]
    #[arg(long)]
    pub lang: Option<Language>,
    /// Fail if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Silence the findings with this code; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = allowable_code)]
    pub allow: Vec<Code>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    Ast,
    Ir,
    Clif,
    Obj,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    /// A page (.html), or an archive for a static host (.zip)
    Web,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum LinkerName {
    Builtin,
    Cc,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[value(alias = "text")]
    Human,
    Json,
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

/// Ends the process on bad usage, and after `--help` or `--version`.
pub fn parse(all: &[OsString]) -> Arguments {
    Arguments::try_parse_from(all).unwrap_or_else(|error| {
        // Clap takes a second name for a command, and would say that it conflicts with the first.
        if error.kind() != ErrorKind::ArgumentConflict || error.get(ContextKind::InvalidSubcommand).is_none()
        {
            error.exit();
        }
        let mut command = Arguments::command();
        let first = all[1].to_string_lossy();
        let message = match closest(&first, command.get_subcommands().map(clap::Command::get_name)) {
            Some(meant) => format!("there is no such command; did you mean `aacsc {meant}`?"),
            None => {
                "give one script or folder: `aacsc FILE` builds it, and any command comes first".to_owned()
            }
        };
        command.error(ErrorKind::InvalidSubcommand, message).exit()
    })
}

fn allowable_code(name: &str) -> Result<Code, String> {
    match Code::ALL.iter().find(|code| code.name() == name) {
        Some(code) if code.severity() == Severity::Error => Err("an error cannot be silenced".to_owned()),
        Some(&code) => Ok(code),
        None => Err(match closest(name, Code::ALL.iter().map(|code| code.name())) {
            Some(meant) => format!("there is no such code; did you mean `{meant}`?"),
            None => "there is no such code; a finding shows its own in square brackets".to_owned(),
        }),
    }
}

fn graph_file(name: &str) -> Result<GraphFile, String> {
    let path = PathBuf::from(name);
    match &*path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase() {
        "dot" | "gv" => Ok(GraphFile { path, format: GraphFormat::Dot }),
        "mmd" | "mermaid" => Ok(GraphFile { path, format: GraphFormat::Mermaid }),
        _ => Err("end the name in .dot or .gv for Graphviz, or in .mmd or .mermaid for Mermaid".to_owned()),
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
