//! Exports this crate's folder, from which the compiler builds the runtime that it embeds.

#[expect(clippy::disallowed_methods, clippy::disallowed_macros, reason = "this is not the library")]
fn main() {
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
    // By its full path, or cargo would keep the old folder after the sources have moved.
    println!("cargo::rerun-if-changed={folder}/build.rs");
    println!("cargo::metadata=folder={folder}");
}
