//! Prints findings and the command's own messages.

use std::io::{self, IsTerminal, Write};

use super::arguments::Format;
use super::output;
use crate::diagnostic::{Severity, counted, printable};
use crate::lang::Analysis;

/// Prints the findings, and says whether the script has passed.
pub fn findings(analysis: &Analysis, format: Format, deny_warnings: bool) -> Result<bool, String> {
    let Analysis { sources, findings, .. } = analysis;
    let shown = findings.shown();
    match format {
        Format::Json => {
            let lines: String = shown.iter().map(|finding| finding.to_json(sources) + "\n").collect();
            output::print(lines.as_bytes())?;
        }
        Format::Human => {
            shown.iter().for_each(|finding| print_line(&(finding.render(sources, is_colored()) + "\n")))
        }
    }
    let [errors, warnings, advice] =
        [Severity::Error, Severity::Warning, Severity::Advice].map(|severity| findings.count(severity));
    let unshown = errors + warnings + advice - shown.len();
    if unshown > 0 {
        print_line(&format!(
            "{} not shown; fix these first, or silence a code with `--allow`",
            counted(unshown, "more finding")
        ));
    }
    if shown.len() > 1 && format == Format::Human {
        let (errors, warnings) = (counted(errors, "error"), counted(warnings, "warning"));
        status(&format!("Found {errors}, {warnings} and {} of advice", counted(advice, "piece")));
    }
    let is_denied = deny_warnings && warnings > 0;
    if is_denied && errors == 0 && format == Format::Human {
        error(&format!("stopped by {}, because of `--deny-warnings`", counted(warnings, "warning")));
    }
    Ok(errors == 0 && !is_denied)
}

pub fn warning(message: &str) {
    let label = if is_colored() { "\x1b[1;33mwarning\x1b[0m" } else { "warning" };
    print_line(&format!("{label}: {}", printable(message)));
}

pub fn error(message: &str) {
    let lines: Vec<_> = message.lines().map(printable).collect();
    let label = if is_colored() { "\x1b[1;91merror\x1b[0m" } else { "error" };
    print_line(&format!("{label}: {}", lines.join("\n")));
}

pub fn note(message: &str) {
    print_line(&format!("note: {}", printable(message)));
}

/// Says how a command went, but only on a terminal: programs have the exit status.
pub fn status(message: &str) {
    if io::stderr().is_terminal() {
        print_line(&printable(message));
    }
}

fn print_line(line: &str) {
    // There is nowhere left to report that standard error has failed.
    let _ = writeln!(io::stderr(), "{line}");
}

fn is_colored() -> bool {
    let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stderr().is_terminal() && !is_unwanted && aacs_runtime::player::window::obeys_escapes()
}
