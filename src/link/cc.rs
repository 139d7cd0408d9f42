//! Links with the system's C compiler: `$CC`, or else `cc` (`gcc` on Windows).

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const STATIC_LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));

/// The system libraries that Rust's standard library needs, as rustc listed them.
const SYSTEM_LIBRARIES: &str = include_str!(concat!(env!("OUT_DIR"), "/runtime.libs"));

pub(super) fn link(object: &[u8]) -> Result<Vec<u8>, String> {
    let unwritable =
        |error| format!("cannot write the linker's files in {}: {error}", env::temp_dir().display());
    let folder = tempfile::tempdir().map_err(unwritable)?;
    let [object_path, library_path, output_path] =
        ["script.o", "runtime.a", "script.exe"].map(|name| folder.path().join(name));
    fs::write(&object_path, object).map_err(unwritable)?;
    fs::write(&library_path, STATIC_LIBRARY).map_err(unwritable)?;

    let mut words = command_words(env::var_os("CC").unwrap_or_default())?.into_iter();
    let compiler = words.next().unwrap_or_else(|| if cfg!(windows) { "gcc" } else { "cc" }.into());
    let name = compiler.display();
    let output = Command::new(&compiler)
        .args(words)
        .args([&object_path, &library_path])
        .args(SYSTEM_LIBRARIES.split_whitespace())
        .args(if cfg!(target_vendor = "apple") {
            &["-Wl,-dead_strip"][..]
        } else {
            &["-Wl,--gc-sections,--strip-debug"]
        })
        .arg("-o")
        .arg(&output_path)
        .output()
        .map_err(|error| {
            format!("cannot run the C compiler `{name}`: {error}; install one, or name it in CC")
        })?;
    if !output.status.success() {
        return Err(format!(
            "`{name}` could not link the game:\n{}",
            String::from_utf8_lossy(&output.stderr).trim_end()
        ));
    }
    fs::read(&output_path).map_err(|error| format!("`{name}` left no executable: {error}"))
}

/// Splits `CC` as a shell would, as it does for make. The path of a file stays whole, spaces and all.
fn command_words(command: OsString) -> Result<Vec<OsString>, String> {
    let Some(text) = command.to_str().filter(|text| !Path::new(text).is_file()) else {
        return Ok(vec![command]);
    };
    // On Windows a backslash separates folders, and escapes nothing.
    let words = shlex::split(&if cfg!(windows) { text.replace('\\', "\\\\") } else { text.to_owned() });
    let words =
        words.ok_or_else(|| format!("CC has a quote that is never closed, or ends in `\\`: `{text}`"))?;
    Ok(words.into_iter().map(OsString::from).collect())
}
