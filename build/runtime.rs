//! Builds the runtime again, in the forms that get linked: an executable for each system that the built-in
//! linker knows, and `runtime.a` with `runtime.libs` for this system's C compiler.

use std::path::Path;
use std::{fs, io};

use crate::toolchain::{Toolchain, variable};
use crate::wrapper::{Wrapper, path_of};

/// An executable's file is empty if the toolchain lacks its target.
pub const OUTPUTS: [&str; 4] = ["runtime-linux", "runtime-windows", "runtime.a", "runtime.libs"];

/// Games spend no time in these, so they are built for size.
const COLD_CRATES: &str = "package.crossterm.opt-level = 'z'\npackage.serde_json.opt-level = 'z'";

const MINGW: &str = "x86_64-pc-windows-gnu";
/// Rust brings this target's C library and linker, so any system can build for it.
const MUSL: &str = "x86_64-unknown-linux-musl";

pub fn embed(out: &Path) -> io::Result<()> {
    let [linux, windows, library, system_libraries] = OUTPUTS.map(|name| out.join(name));
    let (static_library, listed) = static_library(out)?;
    fs::write(library, static_library)?;
    fs::write(system_libraries, listed)?;
    fs::write(linux, for_linux(out)?)?;
    fs::write(windows, for_windows(out)?)
}

fn wrapper(out: &Path, toolchain: Toolchain) -> io::Result<Wrapper> {
    let sections = format!(
        "[lib]\nname = 'library'\npath = 'library.rs'\ncrate-type = ['staticlib']\n\
         [[bin]]\nname = 'prelinked'\npath = 'prelinked.rs'\n\
         [dependencies]\naacs-runtime = {{ path = {} }}",
        path_of("aacs-runtime")
    );
    let sources = [
        ("library.rs", include_str!("library.rs")),
        ("prelinked.rs", include_str!("prelinked.rs")),
        ("process_prng.rs", include_str!("../src/process_prng.rs")),
        ("no-unwinding.ld", include_str!("no-unwinding.ld")),
    ];
    Wrapper::write(out, toolchain, &sections, COLD_CRATES, &sources)
}

/// With the system's libraries that it needs.
fn static_library(out: &Path) -> io::Result<(Vec<u8>, String)> {
    let wrapper = wrapper(out, Toolchain::native())?;
    let built = wrapper.build(&["--lib", "--", "--print", "native-static-libs"])?;
    let log = String::from_utf8_lossy(&built.stderr);
    let listed = log.lines().find_map(|line| line.split_once("native-static-libs:"));
    let name = if wrapper.toolchain.target.ends_with("msvc") { "library.lib" } else { "liblibrary.a" };
    Ok((fs::read(wrapper.artifact(name))?, listed.map_or("", |(_, libraries)| libraries).to_owned()))
}

fn is_x86_64(target: &str, system: &str) -> bool {
    target.starts_with("x86_64") && target.contains(system)
}

fn for_linux(out: &Path) -> io::Result<Vec<u8>> {
    let fixed = ["--bin", "prelinked", "--", "-Cstrip=symbols", "-Crelocation-model=static"];
    let own = Some(Toolchain::native()).filter(|own| is_x86_64(&own.target, "linux"));
    let host = Some(variable("HOST")).filter(|host| is_x86_64(host, "linux"));
    if let Some(toolchain) = own.or_else(|| Toolchain::with_target(&host?)) {
        let wrapper = wrapper(out, toolchain)?;
        let standalone =
            ["-Ctarget-feature=+crt-static", "-Clink-arg=-Wl,-T,no-unwinding.ld,--no-eh-frame-hdr"];
        // Only lld, which is not every toolchain's linker, can fold identical functions.
        let folded = wrapper.build(&[&fixed[..], &standalone, &["-Clink-arg=-Wl,--icf=all"]].concat());
        if folded.or_else(|_| wrapper.build(&[&fixed[..], &standalone].concat())).is_err() {
            println!(
                "cargo::warning=no static C library was found, so games will need the shared one to run"
            );
            wrapper.build(&fixed)?;
        }
        return fs::read(wrapper.artifact("prelinked"));
    }
    let Some(toolchain) = Toolchain::with_target(MUSL) else { return Ok(Vec::new()) };
    let wrapper = wrapper(out, toolchain)?;
    // A build ID is a note, whose header the built-in linker takes for its own segment.
    wrapper.build(&[&fixed[..], &["-Clinker=rust-lld", "-Clink-arg=--build-id"]].concat())?;
    fs::read(wrapper.artifact("prelinked"))
}

fn for_windows(out: &Path) -> io::Result<Vec<u8>> {
    let own = Some(Toolchain::native()).filter(|own| is_x86_64(&own.target, "windows"));
    let cross = || Toolchain::with_target(MINGW).filter(|cross| cross.has_linker("x86_64-w64-mingw32-gcc"));
    let Some(toolchain) = own.or_else(cross) else { return Ok(Vec::new()) };
    let wrapper = wrapper(out, toolchain)?;
    // Without the last flag, a game linked by Microsoft's tools would need Visual C++'s DLL.
    wrapper.build(&["--bin", "prelinked", "--", "-Cstrip=symbols", "-Ctarget-feature=+crt-static"])?;
    fs::read(wrapper.artifact("prelinked.exe"))
}
