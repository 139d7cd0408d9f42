//! Tells what a file is from its header, and reads no more of it than that takes.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use super::svg;
use crate::source::{FileSystem, Metadata, paths};

pub const MAX_FILE_BYTES: u64 = 1 << 30;
/// Browsers decode no larger picture, or run out of memory with it.
pub const MAX_SIDE: u64 = 32_767;
pub const MAX_PIXELS: u64 = 128_000_000;
const HEADER_BYTES: u64 = 4096;
/// The header of a WAV file. No format holds any sound in less.
const MIN_SOUND_BYTES: u64 = 44;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Medium {
    Picture,
    Sound,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Format {
    pub name: &'static str,
    pub media_type: &'static str,
    pub medium: Medium,
    /// The usual one first.
    pub extensions: &'static [&'static str],
}

const fn format(
    name: &'static str,
    media_type: &'static str,
    medium: Medium,
    extensions: &'static [&'static str],
) -> Format {
    Format { name, media_type, medium, extensions }
}

const WEBP: Format = format("WebP", "image/webp", Medium::Picture, &["webp"]);
const PNG: Format = format("PNG", "image/png", Medium::Picture, &["png", "apng"]);
const GIF: Format = format("GIF", "image/gif", Medium::Picture, &["gif"]);
const SVG: Format = format("SVG", "image/svg+xml", Medium::Picture, &["svg"]);
const JPEG: Format = format("JPEG", "image/jpeg", Medium::Picture, &["jpg", "jpeg", "jfif"]);
const M4A: Format = format("M4A", "audio/mp4", Medium::Sound, &["m4a"]);
const MP3: Format = format("MP3", "audio/mpeg", Medium::Sound, &["mp3"]);
const WAV: Format = format("WAV", "audio/wav", Medium::Sound, &["wav"]);
/// Opus comes in an Ogg container too.
pub const OGG: Format = format("Ogg", "audio/ogg", Medium::Sound, &["ogg", "opus", "oga"]);
static FORMATS: [Format; 9] = [WEBP, PNG, GIF, SVG, JPEG, M4A, MP3, WAV, OGG];

/// Which of several files with one name counts: an animation before a still, and portable sound first.
const PREFERENCE: [&str; 11] =
    ["webp", "apng", "gif", "png", "svg", "jpg", "jpeg", "m4a", "mp3", "wav", "ogg"];

/// A file's name without its extension, and that extension. `Mr. Vale` has none.
pub fn split_extension(name: &str) -> (&str, &str) {
    let is_extension =
        |text: &str| (1..=8).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    name.rsplit_once('.').filter(|(_, extension)| is_extension(extension)).unwrap_or((name, ""))
}

/// The format that a file's name claims, if it is one that the stage takes.
pub fn claimed_by(name: &str) -> Option<&'static Format> {
    let extension = split_extension(name).1;
    FORMATS.iter().find(|format| format.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)))
}

/// Drops only an extension that the stage takes, so that a name such as `Take 1.5` stays whole.
pub fn without_extension(name: &str) -> &str {
    if claimed_by(name).is_some() { split_extension(name).0 } else { name }
}

/// Sorts files that share a name, the one to use first.
pub fn preference(name: &str, wanted: Medium) -> (bool, usize) {
    let extension = split_extension(name).1;
    let rank = PREFERENCE.iter().position(|known| known.eq_ignore_ascii_case(extension));
    (claimed_by(name).is_none_or(|format| format.medium != wanted), rank.unwrap_or(PREFERENCE.len()))
}

#[derive(Debug)]
pub struct Header {
    pub format: &'static Format,
    pub length: u64,
    pub size: Option<[u32; 2]>,
}

/// Why the stage cannot use a file.
#[derive(Debug)]
pub enum Defect {
    Unreadable(String),
    /// It is a symbolic link to something outside the asset folders.
    Outside,
    Empty,
    /// With the usual extension of what it is, if that is known.
    Unsupported(Option<&'static str>),
    Damaged(&'static Format),
    SvgWithoutNamespace,
    TooLong,
    TooLarge([u64; 2]),
}

impl From<io::Error> for Defect {
    fn from(error: io::Error) -> Defect {
        Defect::Unreadable(paths::reason(&error))
    }
}

pub fn read_header(file_system: &dyn FileSystem, path: &Path) -> Result<Header, Defect> {
    let length = match file_system.metadata(path)? {
        Metadata::File { length: 0 } => return Err(Defect::Empty),
        Metadata::File { length } if length > MAX_FILE_BYTES => return Err(Defect::TooLong),
        Metadata::File { length } => length,
        // Opening a pipe would hang.
        _ => return Err(Defect::Unreadable("it is a device or a pipe".to_owned())),
    };
    let mut file = BufReader::with_capacity(HEADER_BYTES as usize, file_system.open(path)?);
    let mut start = Vec::new();
    file.by_ref().take(HEADER_BYTES).read_to_end(&mut start)?;
    file.rewind()?;
    let format = recognise(&start)?;
    let size = match *format {
        Format { medium: Medium::Sound, .. } if length < MIN_SOUND_BYTES => {
            return Err(Defect::Damaged(format));
        }
        Format { medium: Medium::Sound, .. } => None,
        SVG => match svg::root(&mut file)? {
            None => return Err(Defect::Unsupported(None)),
            Some(root) if root.is_malformed => return Err(Defect::Damaged(format)),
            Some(root) if !root.has_namespace => return Err(Defect::SvgWithoutNamespace),
            Some(root) => root.size,
        },
        _ => {
            let size =
                imagesize::reader_size(&mut file).ok().filter(|size| size.width > 0 && size.height > 0);
            size.map(|size| [size.width as u64, size.height as u64])
                .ok_or(Defect::Damaged(format))
                .map(Some)?
        }
    };
    if let Some([width, height]) = size
        && (width.max(height) > MAX_SIDE || width * height > MAX_PIXELS)
    {
        return Err(Defect::TooLarge([width, height]));
    }
    let is_whole = match *format {
        PNG => png_is_whole(file.get_mut(), length)?,
        WEBP => start[4..]
            .first_chunk()
            .is_some_and(|size| u64::from(u32::from_le_bytes(*size)) + 8 <= length + 1),
        _ => true,
    };
    let size = size.map(|size| size.map(|side| side as u32));
    if is_whole { Ok(Header { format, length, size }) } else { Err(Defect::Damaged(format)) }
}

/// Markup counts as SVG here, until its root element is read.
fn recognise(start: &[u8]) -> Result<&'static Format, Defect> {
    if svg::is_markup(start) {
        return Ok(&SVG);
    }
    match infer::get(start).map(|found| found.extension()) {
        // Many encoders give sound the same brand as video.
        Some("mp4") => Ok(&M4A),
        Some(extension) => {
            let format = FORMATS.iter().find(|format| format.extensions.contains(&extension));
            format.ok_or(Defect::Unsupported(Some(extension)))
        }
        // `infer` knows only the commonest frame headers, and none that follows padding.
        None => match start[start.iter().take_while(|&&byte| byte == 0).count()..] {
            [0xff, second, ..] if second & 0xe6 == 0xe2 => Ok(&MP3),
            _ => Err(Defect::Unsupported(None)),
        },
    }
}

/// Whether it has the chunk that ends a PNG, which an interrupted download lacks.
fn png_is_whole(file: &mut (impl Read + Seek), length: u64) -> io::Result<bool> {
    const FRAMING_BYTES: u64 = 12;
    let mut chunk_at = |offset| {
        let mut header = [[0; 4]; 2];
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(header.as_flattened_mut())?;
        io::Result::Ok((u64::from(u32::from_be_bytes(header[0])), header[1]))
    };
    if chunk_at(length.saturating_sub(FRAMING_BYTES))?.1 == *b"IEND" {
        return Ok(true);
    }
    // Some editors append data of their own, so follow the chunks from the first.
    let mut offset = 8;
    while offset + FRAMING_BYTES <= length {
        match chunk_at(offset)? {
            (_, name) if name == *b"IEND" => return Ok(true),
            (size, name) if name.iter().all(u8::is_ascii_alphabetic) => offset += size + FRAMING_BYTES,
            _ => break,
        }
    }
    Ok(false)
}
