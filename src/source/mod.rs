//! Source files, decoded to UTF-8 with LF line ends, and spans in them.

mod decode;
mod edit;
mod file_system;
mod legacy;
mod overlay;
pub(crate) mod paths;

use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub(crate) use decode::{DecodeWarning, decode, with_lf_line_ends};
pub(crate) use edit::{Edit, edited, edited_bytes};
pub(crate) use file_system::{Disk, EntryType, FileSystem, Metadata};
pub(crate) use overlay::Overlay;

/// The most text in a program, with each file counted as often as it is included.
pub(crate) const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The default is for a text that is read alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    /// Its index in [`Sources::names`].
    pub(crate) fn index(self) -> u32 {
        self.0
    }
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, start: usize, end: usize) -> Span {
        // The limit on source size keeps offsets small.
        Span { file, start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// These bytes of it, counted from its start.
    pub(crate) fn part(self, range: Range<usize>) -> Span {
        Span::new(self.file, self.start as usize + range.start, self.start as usize + range.end)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub(crate) struct SourceFile {
    /// As it was opened, and as the compiler's messages show it.
    pub path: PathBuf,
    pub text: String,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, text: String) -> SourceFile {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes());
        let line_starts = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        SourceFile { path, text, line_starts }
    }

    /// Where the line starts that has `count` others before it.
    pub fn line_start(&self, count: usize) -> Option<u32> {
        self.line_starts.get(count).copied()
    }

    /// The line that holds `offset`, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of the line that holds `offset`, without its line break.
    pub fn line_range(&self, offset: u32) -> Range<usize> {
        let line = self.line(offset);
        let end = self.line_starts.get(line).map_or(self.text.len(), |&next| next as usize - 1);
        self.line_starts[line - 1] as usize..end
    }

    /// In code points, from 1.
    pub fn column(&self, offset: u32) -> usize {
        self.text[self.line_range(offset).start..offset as usize].chars().count() + 1
    }
}

/// Every file that a compilation has read.
#[derive(Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    /// Where each file of the story's manifest is, in its order.
    pub(crate) assets: Vec<PathBuf>,
    /// The folders in which they were looked for.
    pub(crate) asset_folders: Vec<PathBuf>,
}

/// A file that has been read and decoded.
pub(crate) struct Loaded {
    pub file: FileId,
    pub warnings: Vec<(Range<usize>, DecodeWarning)>,
}

pub(crate) enum ReadError {
    Unreadable(io::Error),
    /// Holds what it is instead, such as "a PNG image".
    NotText(&'static str),
    TooLarge,
}

impl Sources {
    pub(crate) fn read(&mut self, file_system: &dyn FileSystem, path: &Path) -> Result<Loaded, ReadError> {
        let bytes = read_bounded(file_system, path).map_err(ReadError::Unreadable)?;
        let cut_short = bytes.len() > MAX_FILE_BYTES;
        let decoded = decode(bytes).map_err(ReadError::NotText)?;
        if cut_short || decoded.text.len() > MAX_SOURCE_BYTES {
            return Err(ReadError::TooLarge);
        }
        let file = FileId(self.files.len() as u32);
        self.files.push(SourceFile::new(path.to_owned(), decoded.text));
        Ok(Loaded { file, warnings: decoded.warnings })
    }

    pub(crate) fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }

    /// The file with this [`FileId::index`].
    pub(crate) fn file_at(&self, index: u32) -> &SourceFile {
        self.file(FileId(index))
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.range()]
    }

    /// The line on which `span` starts.
    pub(crate) fn line(&self, span: Span) -> usize {
        self.file(span.file).line(span.start)
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| &*file.text)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| &*file.path)
    }

    /// The files' names relative to the folder `root`, so that no game holds its author's paths.
    pub(crate) fn names(&self, root: &Path) -> Vec<String> {
        self.paths().map(|path| paths::name_within(root, path)).collect()
    }
}

/// UTF-16 takes two bytes for most of what UTF-8 holds in one.
const MAX_FILE_BYTES: usize = 2 * MAX_SOURCE_BYTES + 2;

/// Stops just past the limit, so that an endless file is refused rather than read.
fn read_bounded(file_system: &dyn FileSystem, path: &Path) -> io::Result<Vec<u8>> {
    let file = file_system.open(path)?;
    let limit = MAX_FILE_BYTES as u64 + 2;
    let mut bytes = Vec::new();
    if let Metadata::File { length } = file_system.metadata(path)? {
        bytes.reserve_exact(length.min(limit) as usize);
    }
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
