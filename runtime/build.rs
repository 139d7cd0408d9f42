//! Packs the stage's page, and exports this crate's folder, from which the compiler builds the runtime
//! that it embeds.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
    // By their full paths, or cargo would keep the old folder after the sources have moved.
    println!("cargo::rerun-if-changed={folder}/build.rs");
    println!("cargo::rerun-if-changed={folder}/stage");
    println!("cargo::metadata=folder={folder}");

    let mut packed = String::new();
    pack(&Path::new(&folder).join("stage"), "", &mut packed)?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("stage.deflate"), miniz_oxide::deflate::compress_to_vec(packed.as_bytes(), 9))
}

/// In the form that `player/stage/page.rs` reads.
fn pack(folder: &Path, prefix: &str, packed: &mut String) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            pack(&entry.path(), &format!("{name}/"), packed)?;
        } else {
            *packed += &format!("{name}\0{}\0", fs::read_to_string(entry.path())?);
        }
    }
    Ok(())
}
