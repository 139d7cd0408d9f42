//! Writing results: whole or not at all, and never over a source.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::assets::Payload;
use crate::lang::is_source_name;
use crate::source::{Sources, paths};
use crate::web::WebGame;

#[derive(Clone, Copy)]
pub enum FileKind<'a> {
    /// With the assets that follow its bytes.
    Program(&'a Payload<'a>),
    /// It has no other bytes.
    Web(&'a WebGame<'a>),
    Data,
    /// The only copy of someone's work, with the permissions that it is to keep.
    Source(Option<&'a fs::Permissions>),
}

/// Writes to standard output. A reader that has gone away is no failure.
pub fn print(bytes: &[u8]) -> Result<(), String> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {}", paths::reason(&error)))
        }
        _ => Ok(()),
    }
}

pub fn write(path: &Path, bytes: &[u8], kind: FileKind, sources: &Sources) -> Result<(), String> {
    let refusal = |reason: &str| format!("cannot write `{}`: {reason}", path.display());
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let written = match fs::metadata(path) {
        Ok(existing) if existing.is_dir() => return Err(refusal("it is a folder; give the name of a file")),
        // A device or a pipe must be written to, not replaced.
        Ok(existing) if !existing.is_file() => {
            fs::File::create(path).and_then(|mut file| fill(&mut file, bytes, kind))
        }
        Ok(_) if is_source(&real, sources) => {
            return Err(refusal("it is a source file, which would be lost; give another name with `-o`"));
        }
        _ => replace(&real, bytes, kind),
    };
    written.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => refusal("its folder does not exist"),
        // Windows lets nobody replace a program that is running.
        io::ErrorKind::PermissionDenied if cfg!(windows) && path.is_file() => {
            refusal(&format!("{}; if it is running or open, close it first", paths::reason(&error)))
        }
        _ => refusal(&paths::reason(&error)),
    })
}

/// Whether `path` is named like a script, or is a file that the compiler has read.
pub fn is_source(path: &Path, sources: &Sources) -> bool {
    let is_read = |real: PathBuf| {
        let mut read = sources.paths().chain(sources.assets.iter().map(PathBuf::as_path));
        read.any(|source| source.canonicalize().is_ok_and(|source| source == real))
    };
    is_source_name(path) || path.canonicalize().is_ok_and(is_read)
}

/// Replaces a file that the author edits too: through any link, and with its permissions.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let permissions = fs::metadata(&path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    replace(&path, bytes, FileKind::Source(permissions.as_ref()))
}

fn fill(file: &mut fs::File, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    file.write_all(bytes)?;
    match kind {
        FileKind::Program(payload) => payload.write_to(file),
        FileKind::Web(game) => game.write_to(file),
        FileKind::Data => Ok(()),
        FileKind::Source(permissions) => {
            permissions.into_iter().try_for_each(|permissions| file.set_permissions(permissions.clone()))?;
            file.sync_all()
        }
    }
}

fn replace(path: &Path, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    let appended = match kind {
        FileKind::Program(payload) => payload.length(),
        FileKind::Web(game) => game.length(),
        FileKind::Data | FileKind::Source(_) => 0,
    };
    if largest_file().is_some_and(|most| bytes.len() as u64 + appended > most) {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut options = fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if matches!(kind, FileKind::Program(_)) { 0o777 } else { 0o666 },
    );
    let folder = Path::new(".").join(paths::folder_of(path));
    let mut file = tempfile::Builder::new().prefix(".aacsc").make_in(folder, |path| options.open(path))?;
    fill(file.as_file_mut(), bytes, kind)?;
    // Close it before the rename: a program that is open for writing cannot be started (ETXTBSY).
    file.into_temp_path().persist(path).map_err(|failure| failure.error)
}

/// Writing past this limit would kill the process, and leave the temporary file behind.
fn largest_file() -> Option<u64> {
    #[cfg(unix)]
    return rustix::process::getrlimit(rustix::process::Resource::Fsize).current;
    #[cfg(not(unix))]
    None
}
