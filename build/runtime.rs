//! Builds the runtime a second time, in the two forms that get linked: `runtime.exe` for the built-in
//! linker, and `runtime.a` with `runtime.libs` for a C compiler.

use std::path::Path;
use std::{fs, io};

use crate::toolchain::Toolchain;
use crate::wrapper::{Wrapper, path_of};

pub const OUTPUTS: [&str; 3] = ["runtime.exe", "runtime.a", "runtime.libs"];

/// Games spend no time in these, so they are built for size.
const COLD_CRATES: &str = "package.crossterm.opt-level = 'z'\npackage.serde_json.opt-level = 'z'";

pub fn wrapper(out: &Path, toolchain: Toolchain) -> io::Result<Wrapper> {
    let sections = format!(
        "[lib]\nname = 'library'\npath = 'library.rs'\ncrate-type = ['staticlib']\n\
         [[bin]]\nname = 'prelinked'\npath = 'prelinked.rs'\n\
         [dependencies]\naacs-runtime = {{ path = {} }}",
        path_of("aacs-runtime")
    );
    let sources = [
        ("library.rs", include_str!("library.rs")),
        ("prelinked.rs", include_str!("prelinked.rs")),
        ("no-unwinding.ld", include_str!("no-unwinding.ld")),
    ];
    Wrapper::write(out, toolchain, &sections, COLD_CRATES, &sources)
}

pub fn embed(out: &Path) -> io::Result<()> {
    let [executable, library, system_libraries] = OUTPUTS.map(|name| out.join(name));
    let wrapper = wrapper(out, Toolchain::native())?;
    let target = &wrapper.toolchain.target;

    let built = wrapper.build(&["--lib", "--", "--print", "native-static-libs"])?;
    let log = String::from_utf8_lossy(&built.stderr);
    let listed = log.lines().find_map(|line| line.split_once("native-static-libs:"));
    fs::write(system_libraries, listed.map_or("", |(_, libraries)| libraries))?;
    let name = if target.ends_with("msvc") { "library.lib" } else { "liblibrary.a" };
    fs::copy(wrapper.artifact(name), library)?;

    if !(target.starts_with("x86_64") && target.contains("linux")) {
        return fs::write(executable, "");
    }
    let fixed = ["--bin", "prelinked", "--", "-Crelocation-model=static", "-Cstrip=symbols"];
    let standalone = ["-Ctarget-feature=+crt-static", "-Clink-arg=-Wl,-T,no-unwinding.ld,--no-eh-frame-hdr"];
    if wrapper.build(&[&fixed[..], &standalone].concat()).is_err() {
        println!("cargo::warning=no static C library was found, so games will need the shared one to run");
        wrapper.build(&fixed)?;
    }
    fs::copy(wrapper.artifact("prelinked"), executable).map(drop)
}
