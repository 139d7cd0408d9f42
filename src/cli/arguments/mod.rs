//! The command line's grammar and help.

mod explore;
mod run;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use aacs_runtime::player;
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

pub use self::explore::{Explore, GraphFormat};
pub use self::run::{FileLine, Run, take_player_flags};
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
    /// Print the notices of the software that aacsc and its games contain
    #[arg(long, exclusive = true)]
    pub licenses: bool,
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
    /// Lay scripts out in one style, without changing what they do
    Fmt(Fmt),
    /// Write a game's text to Translations/CODE.po for translators, or bring that file up to date
    Translate(Translate),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct Translate {
    /// A script, or the folder of a case
    #[arg(value_name = "FILE|FOLDER")]
    pub input: PathBuf,
    /// The language's code, such as fr or pt_BR; may be repeated
    #[arg(long, value_name = "CODE", required = true, value_delimiter = ',', value_parser = locale)]
    pub to: Vec<String>,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub struct Fmt {
    /// Scripts, or folders to search for them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing: list the scripts that would change, and fail if there are any
    #[arg(long)]
    pub check: bool,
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
    /// What links the program [default: builtin for Linux and Windows, else cc]
    #[arg(long)]
    pub linker: Option<LinkerName>,
    /// How to print findings
    #[arg(long, default_value = "human")]
    pub format: Format,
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
    /// A program (.exe) for Windows 10 or later on x86-64
    Windows,
    /// A program for Linux on x86-64
    Linux,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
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

/// `--help` and `--version` count as errors, whose text is to be printed.
pub fn parse(all: &[OsString]) -> Result<Arguments, clap::Error> {
    Arguments::try_parse_from(all).or_else(|error| as_build_of_namesake(all).ok_or(error)).map_err(|error| {
        // Clap takes a second name for a command, and would say that it conflicts with the first.
        if error.kind() != ErrorKind::ArgumentConflict || error.get(ContextKind::InvalidSubcommand).is_none()
        {
            return error;
        }
        let mut command = Arguments::command();
        let first = all[1].to_string_lossy();
        let message = match closest(&first, command.get_subcommands().map(clap::Command::get_name)) {
            Some(meant) => format!("there is no such command; did you mean `aacsc {meant}`?"),
            None => {
                "give one script or folder: `aacsc FILE` builds it, and any command comes first".to_owned()
            }
        };
        command.error(ErrorKind::InvalidSubcommand, message)
    })
}

/// `aacsc translate -o game` built a folder called `translate` before that was a command, and still does.
fn as_build_of_namesake(all: &[OsString]) -> Option<Arguments> {
    let name = all.get(1).filter(|name| ["fmt", "lsp", "translate"].iter().any(|command| name == command))?;
    let path = Path::new(".").join(name);
    let rewritten =
        [all[0].as_os_str(), path.as_os_str()].into_iter().chain(all[2..].iter().map(OsString::as_os_str));
    Arguments::try_parse_from(rewritten).ok().filter(|_| path.exists())
}

fn locale(code: &str) -> Result<String, String> {
    let help = "give a language's code, such as fr, pt_BR or zh-Hant";
    crate::translation::is_locale(code).then(|| code.to_owned()).ok_or_else(|| help.to_owned())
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
