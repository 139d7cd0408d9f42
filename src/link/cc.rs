//! Links with the system's C compiler: `$CC`, or else `cc`.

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

    let compiler = env::var_os("CC").filter(|name| !name.is_empty()).unwrap_or_else(|| "cc".into());
    let name = compiler.display();
    let output = Command::new(&compiler)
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
