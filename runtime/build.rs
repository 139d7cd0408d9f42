//! Packs the stage's page and the licences' notices, and exports this crate's folder, from which the compiler builds the runtime
//! that it embeds.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
    // By their full paths, or cargo would keep the old folder after the sources have moved.
    println!("cargo::rerun-if-changed={folder}/build.rs");
    println!("cargo::rerun-if-changed={folder}/stage");
    println!("cargo::rerun-if-changed={folder}/licenses");
    println!("cargo::metadata=folder={folder}");

    let mut packed = String::new();
    pack(&Path::new(&folder).join("stage"), "", &mut packed)?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let write = |name, text: String| {
        fs::write(out.join(name), miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9))
    };
    write("stage.deflate", packed)?;
    write("licenses.deflate", notices(&Path::new(&folder).join("licenses"))?)
}

/// Those of this system's crates, and of the C runtime that is linked in.
fn notices(folder: &Path) -> io::Result<String> {
    let setting = |name| env::var(name).unwrap_or_default();
    let names: &[&str] = match (&*setting("CARGO_CFG_TARGET_OS"), &*setting("CARGO_CFG_TARGET_ENV")) {
        ("windows", "gnu") => &["windows.txt", "c/mingw.txt"],
        ("windows", _) => &["windows.txt"],
        ("linux", "gnu") => &["unix.txt", "c/glibc.txt"],
        ("linux", "musl") => &["unix.txt", "c/musl.txt"],
        _ => &["unix.txt"],
    };
    names.iter().map(|name| fs::read_to_string(folder.join(name))).collect()
}

/// Also without indentation. The two are a quarter of the page, which is in every game.
fn without_comments(text: &str) -> String {
    let (mut kept, mut is_in_comment) = (String::new(), false);
    for line in text.lines().map(str::trim) {
        let comment = if is_in_comment { Some(line) } else { line.strip_prefix("/*") };
        let code = comment.map_or(Some(line), |comment| Some(comment.split_once("*/")?.1));
        is_in_comment = code.is_none();
        kept.extend(
            code.filter(|code| !code.is_empty() && !code.starts_with("//")).map(|code| format!("{code}\n")),
        );
    }
    kept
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
            *packed += &format!("{name}\0{}\0", without_comments(&fs::read_to_string(entry.path())?));
        }
    }
    Ok(())
}
