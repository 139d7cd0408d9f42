//! Builds the core as WebAssembly, for `--target web`. The file is empty if that target is not installed.

use std::path::Path;
use std::{fs, io};

use crate::toolchain::Toolchain;
use crate::wrapper::{Wrapper, path_of};

pub const OUTPUT: &str = "engine.wasm";

pub fn embed(out: &Path) -> io::Result<()> {
    let Some(toolchain) = Toolchain::with_target("wasm32-unknown-unknown") else {
        return fs::write(out.join(OUTPUT), "");
    };
    let sections = format!(
        "[lib]\nname = 'engine'\npath = 'engine.rs'\ncrate-type = ['cdylib']\n\
         [dependencies]\naacs-core = {{ path = {}, features = ['interpreter'] }}",
        path_of("aacs-core")
    );
    let sources = [("engine.rs", include_str!("engine.rs"))];
    // Every player downloads it, and a game spends its time waiting for them.
    let wrapper = Wrapper::write(out, toolchain, &sections, "opt-level = 's'", &sources)?;
    wrapper.build(&["--lib", "--", "-Cstrip=symbols"])?;
    fs::copy(wrapper.artifact("engine.wasm"), out.join(OUTPUT)).map(drop)
}
