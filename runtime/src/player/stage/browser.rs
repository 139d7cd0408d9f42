//! Opens an address in the player's browser. The crates for this parse URLs, whose Unicode tables are
//! larger than the whole stage.

use std::process::{Command, Stdio};

/// Does not wait: some browsers return only when they are closed.
pub(super) fn open(address: &str) {
    let chosen = std::env::var("BROWSER").unwrap_or_default();
    let usual = match std::env::consts::OS {
        "windows" => "rundll32 url.dll,FileProtocolHandler",
        "macos" => "open",
        _ => "xdg-open:wslview:sensible-browser",
    };
    let commands = if chosen.trim().is_empty() { usual } else { &chosen };
    let separator = if cfg!(windows) { ';' } else { ':' };
    let Some(mut browser) = commands.split(separator).find_map(|command| start(command, address)) else {
        return crate::player::harmless::complain(
            "No browser could be started, so open that address yourself.",
        );
    };
    _ = std::thread::Builder::new().spawn(move || browser.wait());
}

/// By convention, `BROWSER` lists commands in which `%s` stands for the address, which else comes last.
fn start(command: &str, address: &str) -> Option<std::process::Child> {
    let is_one_path = std::path::Path::new(command).is_file();
    let mut words = if is_one_path { vec![command] } else { command.split_whitespace().collect() };
    if !command.contains("%s") {
        words.push("%s");
    }
    let [program, arguments @ ..] = &words[..] else { return None };
    let mut command = Command::new(program);
    command.args(arguments.iter().map(|word| word.replace("%s", address)));
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()
}
