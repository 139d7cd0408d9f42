//! Games for Windows, and `aacsc.exe`, under Wine.
//!
//! `AACS_WINDOWS_COMPILER` is the path of an `aacsc.exe`, such as `.ci/release` builds.

mod compiler;
mod console;
mod games;

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::sync::{LazyLock, Once};

use crate::support::{Folder, Outcome, Script, aacsc, check_all, difference, in_repository, run};
use crate::tools::{WINDOWS_TARGET, has_all, has_target, on_path};
use crate::{cases, random};

const RANDOM_PROGRAMS: u64 = 36;

fn has_wine() -> bool {
    let needs = [(on_path("wine").is_some(), "Wine"), (has_target("windows"), WINDOWS_TARGET)];
    has_all("the tests of Windows programs", &needs)
}

/// Wine 8 dies without a word when Linux happens to put its heap where Windows' shared data goes, which is about
/// once in some thousands of starts. Some containers forbid fixing the addresses.
fn with_fixed_addresses(program: &str) -> Command {
    static IS_ALLOWED: LazyLock<bool> = LazyLock::new(|| {
        Command::new("setarch").args(["-R", "true"]).output().is_ok_and(|tried| tried.status.success())
    });
    let mut command = Command::new(if *IS_ALLOWED { "setarch" } else { program });
    if *IS_ALLOWED {
        command.args(["-R", program]);
    }
    command
}

/// In a Wine folder of the tests' own, which is kept for the next run.
fn wine(program: impl AsRef<OsStr>) -> Command {
    let command = |name| {
        let mut command = with_fixed_addresses(name);
        command.env("WINEPREFIX", Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine"));
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
        command.env("WINEDEBUG", "-all").env("LC_ALL", "C.UTF-8").env_remove("XDG_DATA_HOME");
        command
    };
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        std::fs::create_dir_all(Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine")).unwrap();
        // The server takes seconds to start, so it is to outlast the gaps between programs. This fails
        // if there is one already.
        run(command("wineserver").arg("-p30"), "");
        let booted = run(command("wine").args(["cmd", "/c", "exit"]), "");
        assert_eq!(booted.status, 0, "{booted:?}");
    });
    let mut command = command("wine");
    command.arg(program);
    command
}

/// A folder with these files, in which `case.aacs` has been built to `game.exe`.
fn built(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    let build = folder.aacsc(&["case.aacs", "-o", "game.exe"]);
    assert_eq!(build.status, 0, "{}", build.stderr);
    folder
}

fn in_folder(folder: &Folder, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = wine(program);
    command.current_dir(folder.path()).args(arguments);
    command
}

/// Plays what `compiler` builds for Windows, and fails unless the Linux program does just the same.
fn as_on_linux(script: &Script, compiler: Command) -> Result<Outcome, String> {
    let linux = script.try_built(aacsc(), "game", |path| Command::new(path))?;
    let windows = script.try_built(compiler, "game.exe", |path| wine(path))?;
    difference(&linux, &windows).map_or(Ok(windows), |problem| Err(format!("Windows differs: {problem}")))
}

fn check_cases(compiler: impl Fn() -> Command + Sync) {
    check_all(&cases::transcripts_in(&in_repository("tests/cases")), 5, |transcript| {
        let checked = cases::check_case(transcript, |script| as_on_linux(script, compiler()));
        checked.map_err(|problem| format!("{}: {problem}", transcript.display()))
    });
}

fn check_random_programs(compiler: impl Fn() -> Command + Sync) {
    check_all(&Vec::from_iter(0..random::count_of(RANDOM_PROGRAMS)), 5, |&seed| {
        let mut compiler = compiler();
        compiler.args((seed % 5 == 0).then_some("-O0"));
        let script = random::of_any_kind(seed).flags(&["--dump-vars", "--stage"]);
        as_on_linux(&script, compiler).map(drop).map_err(|problem| format!("seed {seed}: {problem}"))
    });
}
