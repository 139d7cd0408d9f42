//! The bytes of a game's pictures and sounds, by their index in the story's manifest.
//!
//! A built game has them at the end of its executable, where the system loads none of them:
//!
//! ```text
//! program | the files' bytes | start and length of each | length of the bytes | count of files | MAGIC
//! ```
//!
//! Numbers are 64 bits, little-endian. A start counts from the end of the program.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;

const MAGIC: [u8; 8] = *b"AACSasst";
const ENTRY_BYTES: u64 = 16;
const TRAILER_BYTES: u64 = 24;

/// Where the files are. Nothing is opened until one is asked for.
#[derive(Clone, Debug)]
pub enum Assets {
    /// In the running executable.
    Embedded,
    OnDisk(Vec<PathBuf>),
}

impl Assets {
    /// Each reader has a handle of its own, so threads may read side by side. An error is worded
    /// to follow "cannot read NAME: ".
    pub fn open(&self, index: usize) -> io::Result<AssetReader> {
        match self {
            Assets::Embedded => AssetReader::within(running_executable()?, index),
            Assets::OnDisk(paths) => {
                let file = File::open(paths.get(index).ok_or_else(no_such_file)?)?;
                Ok(AssetReader { length: file.metadata()?.len(), file, start: 0, position: 0 })
            }
        }
    }
}

fn running_executable() -> io::Result<File> {
    // Linux keeps this path valid after the game is moved, deleted or built anew.
    if cfg!(target_os = "linux")
        && let Ok(file) = File::open("/proc/self/exe")
    {
        return Ok(file);
    }
    File::open(std::env::current_exe()?)
}

fn no_such_file() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "the game has no such file")
}

/// What follows the files' bytes in an executable. Identical files may share a range.
pub fn directory(files: &[Range<u64>]) -> Vec<u8> {
    let entries = files.iter().flat_map(|file| [file.start, file.end - file.start]);
    let total = files.iter().map(|file| file.end).max().unwrap_or(0);
    entries.chain([total, files.len() as u64]).flat_map(u64::to_le_bytes).chain(MAGIC).collect()
}

/// One file's bytes.
#[derive(Debug)]
pub struct AssetReader {
    file: File,
    start: u64,
    length: u64,
    position: u64,
}

impl AssetReader {
    /// The file with this index in a built game.
    pub fn within(mut executable: File, index: usize) -> io::Result<AssetReader> {
        let damaged = || {
            let message = "the game's pictures and sounds are gone from its program, which was cut short or \
                           stripped; get a whole copy, or build it again";
            io::Error::new(io::ErrorKind::InvalidData, message)
        };
        let trailer = executable.metadata()?.len().checked_sub(TRAILER_BYTES).ok_or_else(damaged)?;
        let [total, count, magic] = numbers_at(&mut executable, trailer)?;
        let entries = count.checked_mul(ENTRY_BYTES).and_then(|size| trailer.checked_sub(size));
        let entries = entries.filter(|_| magic.to_le_bytes() == MAGIC).ok_or_else(damaged)?;
        let base = entries.checked_sub(total).ok_or_else(damaged)?;
        if index as u64 >= count {
            return Err(no_such_file());
        }
        let [start, length] = numbers_at(&mut executable, entries + index as u64 * ENTRY_BYTES)?;
        if start.checked_add(length).is_none_or(|end| end > total) {
            return Err(damaged());
        }
        Ok(AssetReader { file: executable, start: base + start, length, position: 0 })
    }

    /// In bytes.
    pub fn length(&self) -> u64 {
        self.length
    }
}

fn numbers_at<const N: usize>(file: &mut File, offset: u64) -> io::Result<[u64; N]> {
    let mut numbers = [[0; 8]; N];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(numbers.as_flattened_mut())?;
    Ok(numbers.map(u64::from_le_bytes))
}

impl Read for AssetReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.length {
            return Ok(0);
        }
        self.file.seek(SeekFrom::Start(self.start + self.position))?;
        let count = (&self.file).take(self.length - self.position).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for AssetReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
