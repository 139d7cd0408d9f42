//! Saves on disk, written so that no kill or full disk leaves half of one.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use aacs_core::save::{Save, Step};

const MAX_SAVE_BYTES: u64 = 64 << 20;

pub(super) fn read(path: &Path) -> Result<Save, String> {
    let failed = |reason: &dyn std::fmt::Display| format!("cannot load {}: {reason}", path.display());
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SAVE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| failed(&error))?;
    if bytes.len() as u64 > MAX_SAVE_BYTES {
        return Err(failed(&format_args!("it is too large: the limit is {} MiB", MAX_SAVE_BYTES >> 20)));
    }
    Save::parse(&bytes).map_err(|error| failed(&error))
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
pub(super) fn replace(path: &Path, save: &Save) -> io::Result<()> {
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
fn create_beside(path: &Path, suffix: &str, bytes: &[u8]) -> io::Result<PathBuf> {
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

/// The file of `--record`. An answer is one appended line, so long games cost no more than short.
pub(super) struct Recorder {
    path: PathBuf,
    file: File,
    length: u64,
}

impl Recorder {
    /// Opens a save to add to, or starts one with `seed` in a vacant file.
    pub fn open(path: &Path, seed: u64) -> io::Result<Recorder> {
        let existed = path.exists();
        let mut file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
        if file.metadata()?.is_file() && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(io::Error::other("another game is recording to it"));
        }
        let length = file.metadata()?.len();
        let start = match length {
            0 => Save { seed, steps: Vec::new() }.to_string(),
            _ if last_byte(&mut file)? == b'\n' => String::new(),
            _ => "\n".to_owned(),
        };
        let mut recorder = Recorder { path: path.to_owned(), file, length };
        if let Err(error) = recorder.write(&start) {
            if !existed {
                let _ = fs::remove_file(path);
            }
            return Err(error);
        }
        Ok(recorder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn append(&mut self, step: &Step) -> io::Result<()> {
        self.write(&format!("{step}\n"))
    }

    pub fn rewrite(&mut self, save: &Save) -> io::Result<()> {
        replace(&self.path, save)?;
        *self = Recorder::open(&self.path, save.seed)?;
        Ok(())
    }

    /// Copies the file as it is, and gives the copy's name.
    pub fn back_up(&self) -> io::Result<PathBuf> {
        create_beside(&self.path, "old", &fs::read(&self.path)?)
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        self.file.write_all(text.as_bytes()).inspect_err(|_| drop(self.file.set_len(self.length)))?;
        self.length += text.len() as u64;
        Ok(())
    }
}

fn last_byte(file: &mut File) -> io::Result<u8> {
    let mut byte = [0];
    io::Seek::seek(file, io::SeekFrom::End(-1))?;
    file.read_exact(&mut byte)?;
    Ok(byte[0])
}
