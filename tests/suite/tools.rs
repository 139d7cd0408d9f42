//! Finds what some tests need beyond Rust, and says so when they are skipped for lack of it.

use std::io::Write;
use std::path::PathBuf;
use std::{env, io};

use crate::support::Folder;

pub const WINDOWS_TARGET: &str =
    "the Windows target (rustup target add x86_64-pc-windows-gnu, and MinGW-w64)";

pub fn on_path(program: &str) -> Option<PathBuf> {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&name)).find(|path| path.is_file())
}

/// Whether this build of `aacsc` can make games for `--target name`.
pub fn has_target(name: &str) -> bool {
    let folder = Folder::new();
    folder.write("empty.aacs", "Break;");
    let built = folder.aacsc(&["empty.aacs", "--target", name]);
    assert!(built.status == 0 || built.stderr.contains("rustup target add"), "{}", built.stderr);
    built.status == 0
}

/// Says what is skipped and why. Under `AACS_FAIL_ON_SKIP`, which CI sets, a skip is a failure.
pub fn has_all(tests: &str, needs: &[(bool, &str)]) -> bool {
    let missing: Vec<_> = needs.iter().filter(|(present, _)| !present).map(|&(_, need)| need).collect();
    if missing.is_empty() {
        return true;
    }
    let message = format!("{tests} need {}", missing.join(", and "));
    assert!(env::var_os("AACS_FAIL_ON_SKIP").is_none(), "{message}");
    // The test harness hides `eprintln!` in a test that passes.
    _ = writeln!(io::stderr(), "\nSKIPPED: {message}");
    false
}
