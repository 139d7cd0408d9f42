//! Generates the parsers, and builds the runtimes that the compiler puts in games.

#[path = "build/runtime.rs"]
mod runtime;
#[path = "build/toolchain.rs"]
mod toolchain;
#[path = "build/web.rs"]
mod web;
#[path = "build/wrapper.rs"]
mod wrapper;

use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = std::path::PathBuf::from(toolchain::variable("OUT_DIR"));
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(&out)
        .process()
        .expect("the grammars are well-formed");
    reserve_stack();
    if cfg!(clippy) || env::var_os("CARGO_CFG_FUZZING").is_some() {
        // Linting and fuzzing need only that the files exist.
        let mut outputs = runtime::OUTPUTS.into_iter().chain([web::OUTPUT]);
        return outputs.try_for_each(|name| fs::write(out.join(name), ""));
    }
    runtime::embed(&out)?;
    web::embed(&out)
}

/// Deeply nested scripts count on the 8 MiB that other systems give a main thread.
fn reserve_stack() {
    if toolchain::variable("CARGO_CFG_TARGET_OS") == "windows" {
        let flag = if toolchain::variable("TARGET").ends_with("msvc") { "/STACK:" } else { "-Wl,--stack," };
        println!("cargo::rustc-link-arg-bins={flag}{}", 8 << 20);
    }
}
