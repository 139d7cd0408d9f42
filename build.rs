//! Generates the parsers, and builds the runtime that the compiler puts in executables.

#[path = "build/runtime.rs"]
mod runtime;

fn main() {
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(&out)
        .process()
        .expect("the grammars are well-formed");
    runtime::embed(&out).expect("the runtime builds");
}
