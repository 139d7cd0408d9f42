//! Appends a game's files to its executable, in the format that `aacs_runtime::player::assets` reads.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use aacs_core::assets::AssetFile;
use aacs_runtime::player::assets::directory;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::source::paths::reason;

/// Files of one length are told apart by a hash of this many bytes, before any are compared whole.
const SAMPLE_BYTES: u64 = 4096;

/// What to append, with identical files stored once. It is empty for a game with no files.
pub struct Payload<'a> {
    /// The files to copy, and their lengths when the case was read.
    copies: Vec<(&'a Path, u64)>,
    directory: Vec<u8>,
}

impl<'a> Payload<'a> {
    pub fn plan(files: &[AssetFile], paths: &'a [PathBuf]) -> Payload<'a> {
        let mut of_length = FxHashMap::<u64, usize>::default();
        files.iter().for_each(|file| *of_length.entry(file.length).or_default() += 1);
        let mut first_with_sample = FxHashMap::default();
        let (mut copies, mut ranges, mut end) = (Vec::new(), Vec::<Range<u64>>::new(), 0);
        for (index, (&AssetFile { length, .. }, path)) in files.iter().zip(paths).enumerate() {
            // A file that cannot be read here is reported when it is copied.
            let sample = (of_length[&length] > 1).then(|| sample_hash(path).ok()).flatten();
            let first =
                sample.map_or(index, |hash| *first_with_sample.entry((length, hash)).or_insert(index));
            if first != index && are_identical(&paths[first], path).unwrap_or(false) {
                ranges.push(ranges[first].clone());
            } else {
                copies.push((path.as_path(), length));
                ranges.push(end..end + length);
                end += length;
            }
        }
        Payload { copies, directory: if files.is_empty() { Vec::new() } else { directory(&ranges) } }
    }

    pub fn length(&self) -> u64 {
        self.copies.iter().map(|(_, length)| length).sum::<u64>() + self.directory.len() as u64
    }

    /// Takes a `File` so that the system can copy the bytes without passing them through this process.
    pub fn write_to(&self, out: &mut File) -> io::Result<()> {
        self.copies.iter().try_for_each(|&(path, length)| copy_asset(path, length, out))?;
        out.write_all(&self.directory)
    }
}

/// Fails unless the file still has the length that it had when the case was read.
pub fn copy_asset(path: &Path, length: u64, out: &mut impl Write) -> io::Result<()> {
    let failure = |what: &str| io::Error::other(format!("`{}` {what}", path.display()));
    let file = File::open(path).map_err(|error| failure(&format!("cannot be read: {}", reason(&error))))?;
    if io::copy(&mut (&file).take(length), out)? != length || file.metadata()?.len() != length {
        return Err(failure("changed during the build; build again"));
    }
    Ok(())
}

fn sample_hash(path: &Path) -> io::Result<u64> {
    let mut sample = Vec::with_capacity(SAMPLE_BYTES as usize);
    File::open(path)?.take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    Ok(xxh3_64(&sample))
}

fn are_identical(one: &Path, other: &Path) -> io::Result<bool> {
    let open = |path| File::open(path).map(|file| BufReader::with_capacity(1 << 16, file));
    let (mut one, mut other) = (open(one)?, open(other)?);
    loop {
        let (left, right) = (one.fill_buf()?, other.fill_buf()?);
        let count = left.len().min(right.len());
        if count == 0 || left[..count] != right[..count] {
            return Ok(left.is_empty() && right.is_empty());
        }
        one.consume(count);
        other.consume(count);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::{Seek, SeekFrom};

    use aacs_runtime::player::assets::{AssetReader, Assets};

    use super::*;

    fn written(folder: &Path, contents: &[&[u8]]) -> (Vec<AssetFile>, Vec<PathBuf>) {
        let write = |(index, bytes): (usize, &&[u8])| {
            let (name, length) = (format!("File{index}"), bytes.len() as u64);
            let path = folder.join(&name);
            fs::write(&path, bytes).unwrap();
            (AssetFile { name, media_type: String::new(), length, width: None, height: None }, path)
        };
        contents.iter().enumerate().map(write).unzip()
    }

    fn built(payload: &Payload) -> io::Result<File> {
        let mut game = tempfile::tempfile()?;
        game.write_all(b"program")?;
        payload.write_to(&mut game).map(|()| game)
    }

    fn rest(mut reader: AssetReader) -> Vec<u8> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).unwrap();
        bytes
    }

    #[test]
    fn each_file_reads_back_and_identical_ones_are_stored_once() {
        let folder = tempfile::tempdir().unwrap();
        let [long, differs_late] = [1, 2].map(|last| [vec![7; 99_999], vec![last]].concat());
        let contents: [&[u8]; 5] = [b"abcdef", &long, b"uvwxyz", &long, &differs_late];
        let (files, paths) = written(folder.path(), &contents);
        let payload = Payload::plan(&files, &paths);
        let game = built(&payload).unwrap();
        assert_eq!(payload.length(), 200_012 + 5 * 16 + 24);
        assert_eq!(game.metadata().unwrap().len(), 7 + payload.length());
        let embedded = |index| AssetReader::within(game.try_clone().unwrap(), index);
        let on_disk = |index| Assets::OnDisk(paths.clone()).open(index);
        for open in [&embedded as &dyn Fn(usize) -> _, &on_disk] {
            for (index, bytes) in contents.iter().enumerate() {
                let reader = open(index).unwrap();
                assert_eq!((reader.length(), &rest(reader)[..]), (bytes.len() as u64, *bytes));
            }
            for (to, left) in
                [(SeekFrom::End(-2), "yz"), (SeekFrom::Start(3), "xyz"), (SeekFrom::Start(9), "")]
            {
                let mut reader = open(2).unwrap();
                reader.seek(to).unwrap();
                assert_eq!(rest(reader), left.as_bytes());
            }
            assert!(open(2).unwrap().seek(SeekFrom::Current(-1)).is_err());
            assert_eq!(open(5).unwrap_err().kind(), io::ErrorKind::NotFound);
        }
    }

    #[test]
    fn a_program_that_is_cut_anywhere_says_so() {
        let folder = tempfile::tempdir().unwrap();
        let (files, paths) = written(folder.path(), &[b"abcdef"]);
        let game = built(&Payload::plan(&files, &paths)).unwrap();
        for length in (0..game.metadata().unwrap().len()).rev() {
            game.set_len(length).unwrap();
            let error = AssetReader::within(game.try_clone().unwrap(), 0).unwrap_err();
            assert!(error.to_string().contains("cut short or stripped"), "{error}");
        }
        assert!(Assets::Embedded.open(0).unwrap_err().to_string().contains("cut short or stripped"));
    }

    #[test]
    fn a_file_that_changes_during_the_build_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let (files, paths) = written(folder.path(), &[b"abcdef"]);
        let payload = Payload::plan(&files, &paths);
        for changed in ["abc", "abcdefgh"] {
            fs::write(&paths[0], changed).unwrap();
            assert!(built(&payload).unwrap_err().to_string().contains("File0` changed during the build"));
        }
        fs::remove_file(&paths[0]).unwrap();
        assert!(built(&payload).unwrap_err().to_string().contains("File0` cannot be read"));
    }
}
