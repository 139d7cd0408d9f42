//! Saves on disk, written so that no kill or full disk leaves half of one.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use aacs_core::save::{Index, Save};
use aacs_core::story::Story;

pub(super) const MAX_SAVE_BYTES: u64 = 64 << 20;

/// Not `env::home_dir`, which would link the C library's user database and name resolver into every game.
pub(super) fn home_folder() -> Option<PathBuf> {
    let home = std::env::var_os(if cfg!(windows) { "USERPROFILE" } else { "HOME" })?;
    (!home.is_empty()).then(|| home.into())
}

/// A name for the game's saves or their folder. Windows takes a few, with any extension, for devices.
pub(super) fn stem(story: &Story) -> String {
    let stem = story.file_stem();
    let is_device = cfg!(windows)
        && (matches!(&*stem, "con" | "prn" | "aux" | "nul")
            || matches!(stem.as_bytes(), [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']));
    if is_device { stem + "-game" } else { stem }
}

pub(super) fn read(path: &Path) -> Result<Save, String> {
    let failed = |reason: &dyn Display| format!("cannot load {}: {reason}", path.display());
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SAVE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| failed(&error))?;
    if bytes.len() as u64 > MAX_SAVE_BYTES {
        return Err(failed(&format_args!("it is too large: the limit is {} MiB", MAX_SAVE_BYTES >> 20)));
    }
    Save::parse(&bytes).map_err(|error| failed(&error))
}

/// Refuses a save of another game.
pub(super) fn read_own(path: &Path, index: &Index<'_>) -> Result<Save, String> {
    let save = read(path)?;
    index.accept(&save).map_err(|refusal| format!("cannot load {}: {refusal}", path.display()))?;
    Ok(save)
}

/// Whether writing to `path` would lose nothing.
pub(super) fn is_vacant(path: &Path) -> bool {
    fs::metadata(path).map_or(true, |metadata| metadata.len() == 0 && !metadata.is_dir())
}

pub(super) fn same_file(a: &Path, b: &Path) -> bool {
    a == b || resolved(a).is_some_and(|a| Some(a) == resolved(b))
}

/// A path without links or dots, even if only its folder exists so far.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| {
        let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    })
}

/// Writes beside `path` and renames, so that `path` holds the old save or the new one.
pub(super) fn replace(path: &Path, save: &(impl Display + ?Sized)) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let draft = create_beside(&path, "new", save.to_string().as_bytes())?;
    old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions()))
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Makes the first of `PATH.suffix`, `PATH.suffix2`, … that does not exist.
pub(super) fn create_beside(path: &Path, suffix: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut count = 1;
    loop {
        let extension = if count == 1 { suffix.to_owned() } else { format!("{suffix}{count}") };
        let name = path.with_added_extension(extension);
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => count += 1,
            created => {
                let mut file = created?;
                let written = file.write_all(bytes).and_then(|()| file.sync_all());
                return written.inspect_err(|_| drop(fs::remove_file(&name))).map(|()| name);
            }
        }
    }
}
