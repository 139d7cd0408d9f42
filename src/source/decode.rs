//! From bytes as an editor saved them to text.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::legacy;

/// How much of a file's start decides what it is.
const SAMPLE_BYTES: usize = 8192;

pub(crate) struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    /// Each with the characters that it is about.
    pub warnings: Vec<(Range<usize>, DecodeWarning)>,
}

/// Why the text may not be what its author typed.
pub(crate) enum DecodeWarning {
    /// Parts are not valid in this encoding, and were read as `�`.
    Damaged(&'static Encoding),
    /// The file is UTF-8 but for this place, which was read as Windows-1252.
    StrayBytes,
    /// The encoding was detected. The file names none, or gives this unknown name.
    Guessed(&'static Encoding, Option<Box<str>>),
}

/// Fails with what the file is, if it is not text.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    if let Some(kind) = binary_format(&bytes) {
        return Err(kind);
    }
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(sample)?, 0))) {
        return Ok(decode_as(encoding, &bytes[mark..]));
    }
    let controls =
        sample.iter().filter(|&&byte| byte < 0x20 && !b"\t\n\x0b\x0c\r\x1b".contains(&byte)).count();
    let has_zero = sample.contains(&0);
    let mostly_text = controls <= 2 || controls * 20 < sample.len();
    match String::from_utf8(bytes) {
        Ok(text) if mostly_text || !has_zero => {
            Ok(Decoded { text: with_lf_line_ends(text), encoding: UTF_8, warnings: Vec::new() })
        }
        Err(error) if mostly_text && !has_zero => Ok(decode_legacy(error.as_bytes())),
        _ => Err("a binary file"),
    }
}

fn decode_legacy(bytes: &[u8]) -> Decoded {
    let label = legacy::declared_label(bytes);
    if let Some(declared) = label.as_deref().and_then(legacy::labelled) {
        return decode_as(declared, bytes);
    }
    let encoding = legacy::detect(bytes);
    let mut decoded = decode_as(encoding, bytes);
    if encoding != UTF_8 {
        let first = first_match(&decoded.text, |character| !character.is_ascii());
        decoded.warnings = vec![(first, DecodeWarning::Guessed(encoding, label.map(Into::into)))];
    }
    decoded
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Decoded {
    if encoding == UTF_8 {
        return decode_utf8(bytes);
    }
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let text = with_lf_line_ends(text.into_owned());
    let damage = is_damaged.then(|| first_match(&text, |character| character == char::REPLACEMENT_CHARACTER));
    Decoded {
        text,
        encoding,
        warnings: Vec::from_iter(damage.map(|first| (first, DecodeWarning::Damaged(encoding)))),
    }
}

/// Stray bytes nearly always come from text pasted out of a Western program.
fn decode_utf8(bytes: &[u8]) -> Decoded {
    let (mut text, mut warnings) = (String::with_capacity(bytes.len()), Vec::<(Range<usize>, _)>::new());
    for chunk in bytes.utf8_chunks() {
        text += &with_lf_line_ends(chunk.valid().to_owned());
        let start = text.len();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        match warnings.last_mut() {
            Some((last, _)) if last.end == start => last.end = text.len(),
            _ if text.len() > start => warnings.push((start..text.len(), DecodeWarning::StrayBytes)),
            _ => {}
        }
    }
    Decoded { text, encoding: UTF_8, warnings }
}

/// Recognises, by their magic numbers, the formats that get mistaken for a script.
fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    let holds = |part: &[u8]| memchr::memmem::find(bytes, part).is_some();
    let signatures: [(&[u8], &str); 15] = [
        (b"\x89PNG", "a PNG image"),
        (b"\xff\xd8\xff", "a JPEG image"),
        (b"GIF87a", "a GIF image"),
        (b"GIF89a", "a GIF image"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "a Rich Text (RTF) document"),
        (b"\xd0\xcf\x11\xe0", "a Word document (.doc)"),
        (b"\x7fELF", "a program"),
        (b"MZ\x90\0", "a program"),
        (b"OggS\0", "a sound file"),
        (b"\x1f\x8b", "a gzip archive"),
        (b"Rar!\x1a", "a RAR archive"),
        (b"7z\xbc\xaf", "a 7-Zip archive"),
        (b"\xff\xfe\0\0", "UTF-32 text"),
        (b"\0\0\xfe\xff", "UTF-32 text"),
    ];
    match bytes {
        [b'P', b'K', 3, 4, ..] if holds(b"word/") => Some("a Word document (.docx)"),
        [b'P', b'K', 3, 4, ..] if holds(b"opendocument") => Some("an OpenDocument file (.odt)"),
        [b'P', b'K', 3, 4, ..] => Some("a ZIP archive or a Word document (.docx)"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some("a WebP image"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..] | [b'I', b'D', b'3', 2..=4, ..] => {
            Some("a sound file")
        }
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some("a BMP image"),
        _ => signatures.iter().find(|(start, _)| bytes.starts_with(start)).map(|(_, kind)| *kind),
    }
}

/// Detects UTF-16 that has no byte-order mark by its ASCII, which pairs a printable byte with a zero.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let pairs = sample.as_chunks::<2>().0;
    let ascii_count = |unit: fn([u8; 2]) -> u16| {
        let units = || pairs.iter().map(|&pair| unit(pair));
        let is_text = units().filter(|unit| matches!(unit, 0..=8 | 0x0e..=0x19)).count() * 50 <= pairs.len();
        if is_text { units().filter(|unit| matches!(unit, 1..0x7f)).count() } else { 0 }
    };
    let (little, big) = (ascii_count(u16::from_le_bytes), ascii_count(u16::from_be_bytes));
    let ascii = little.max(big);
    (ascii >= 2 && ascii * 16 >= pairs.len()).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

pub(crate) fn with_lf_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut lines = text.split('\r');
    let mut unified = String::with_capacity(text.len());
    unified.extend(lines.next());
    for line in lines {
        if !line.starts_with('\n') {
            unified.push('\n');
        }
        unified.push_str(line);
    }
    unified
}

fn first_match(text: &str, matches: fn(char) -> bool) -> Range<usize> {
    text.match_indices(matches).next().map_or(0..0, |(at, found)| at..at + found.len())
}
