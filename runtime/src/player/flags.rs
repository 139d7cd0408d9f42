//! The command line of a game.

use std::ffi::OsString;
use std::path::PathBuf;

/// The player's flags, as `--help` lists them.
pub const HELP: &str = "\
Player options:
      --browser        Play with pictures and sound, in a web browser
      --fast           Show text at once instead of letter by letter
      --locale <CODE>  Play in one of the game's translations, such as fr
      --plain          Print a plain transcript, as when output is not a terminal
      --json           Print one JSON object a line, for another front end
      --record <FILE>  Keep a save in FILE, current after every answer
      --replay <FILE>  Go on from the save in FILE (with --record, both may name the same file)
      --seed <N>       Make random numbers repeatable
      --stage          Show stage instructions, such as music and fades, in brackets
      --dump-vars      End with the value of each variable
      --licenses       Print the notices of the software that a game contains
  -h, --help           Print this help
";

/// Whether a flag of the player's takes the next argument as its value, or `None` for any other.
pub fn flag_takes_value(flag: &str) -> Option<bool> {
    let (name, attached) = flag.split_once('=').map_or((flag, false), |(name, _)| (name, true));
    match name {
        "--seed" | "--locale" | "--record" | "--replay" => Some(!attached),
        "--browser" | "--fast" | "--plain" | "--json" | "--stage" | "--dump-vars" | "--licenses"
        | "--help" | "-h" => Some(false),
        _ => None,
    }
}

#[derive(Debug, Default)]
pub(super) struct Flags {
    pub help: bool,
    pub licenses: bool,
    pub browser: bool,
    pub fast: bool,
    pub plain: bool,
    pub json: bool,
    pub stage: bool,
    pub dump_vars: bool,
    pub locale: Option<String>,
    pub seed: Option<u64>,
    pub record: Option<PathBuf>,
    pub replay: Option<PathBuf>,
}

impl Flags {
    pub fn parse(args: Vec<OsString>) -> Result<Flags, lexopt::Error> {
        use lexopt::Arg::{Long, Short};

        let mut flags = Flags::default();
        let mut parser = lexopt::Parser::from_args(args);
        while let Some(arg) = parser.next()? {
            match arg {
                Long("help") | Short('h') => return Ok(Flags { help: true, ..flags }),
                Long("licenses") => return Ok(Flags { licenses: true, ..flags }),
                Long("browser") => flags.browser = true,
                Long("fast") => flags.fast = true,
                Long("plain") => flags.plain = true,
                Long("json") => flags.json = true,
                Long("stage") => flags.stage = true,
                Long("dump-vars") => flags.dump_vars = true,
                Long("seed") => flags.seed = Some(seed(&parser.value()?.to_string_lossy())?),
                Long("locale") => flags.locale = Some(parser.value()?.to_string_lossy().into_owned()),
                Long("record") => flags.record = Some(file("--record", parser.value()?)?),
                Long("replay") => flags.replay = Some(file("--replay", parser.value()?)?),
                _ => return Err(arg.unexpected()),
            }
        }
        if flags.plain && flags.json {
            return Err("--plain and --json are different kinds of output: give only one".into());
        }
        if flags.browser && (flags.plain || flags.json) {
            return Err("--browser prints no transcript: leave out --plain and --json".into());
        }
        Ok(flags)
    }
}

fn seed(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("--seed takes a whole number from 0 to {}, not '{text}'", u64::MAX))
}

/// Catches a forgotten file name, which would otherwise make a save called `--fast`.
fn file(flag: &str, value: OsString) -> Result<PathBuf, String> {
    if value.is_empty() || value.to_str().and_then(flag_takes_value).is_some() {
        return Err(format!("{flag} needs the name of a file"));
    }
    Ok(value.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn help_parser_and_pass_through_agree() {
        for line in HELP.lines().skip(1) {
            let flag = line.split_whitespace().find(|word| word.starts_with("--")).unwrap();
            let takes_value = line.contains('<');
            assert_eq!(flag_takes_value(flag), Some(takes_value), "{flag}");
            assert_eq!(Flags::parse(vec![flag.into()]).is_err(), takes_value, "{flag}");
        }
        assert_eq!(flag_takes_value("--seed=1"), Some(false));
        assert_eq!(flag_takes_value("-O0"), None);
    }
}
