//! Changes to a file's text, and the same changes to its bytes, in whatever encoding those are.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::decode::Decoded;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// In the decoded text.
    pub range: Range<usize>,
    pub text: String,
}

/// `edits` are in order, and do not overlap.
pub(crate) fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result += &text[copied..edit.range.start];
        result += &edit.text;
        copied = edit.range.end;
    }
    result + &text[copied..]
}

/// Applies edits whose text is ASCII, and leaves every other byte as it is, even a damaged one.
///
/// A line break is written like the one that it replaces, or else like the file's last before it.
pub(crate) fn edited_bytes(bytes: &[u8], decoded: &Decoded, edits: &[Edit]) -> Vec<u8> {
    let Characters { starts, line_ends } = Characters::of(bytes, decoded.encoding);
    let encode = |letter: u8| match decoded.encoding {
        utf16 if utf16 == UTF_16LE => vec![letter, 0],
        utf16 if utf16 == UTF_16BE => vec![0, letter],
        _ => vec![letter],
    };
    let (mut result, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for Edit { range, text } in edits {
        let [start, end] =
            [range.start, range.end].map(|at| starts.get(at).map_or(bytes.len(), |&at| at as usize));
        let nearest = line_ends.partition_point(|&(at, _)| at < range.end).saturating_sub(1);
        let line_end = line_ends.get(nearest).map_or("\n", |(_, line_end)| line_end);
        result.extend(&bytes[copied.min(start)..start]);
        result.extend(text.replace('\n', line_end).bytes().flat_map(encode));
        copied = end;
    }
    result.extend(&bytes[copied..]);
    result
}

#[derive(Default)]
struct Characters {
    /// For each byte of the decoded text, where its character starts in the file.
    starts: Vec<u32>,
    /// Where each line break is in the decoded text, and how the file has it.
    line_ends: Vec<(usize, &'static str)>,
}

impl Characters {
    fn of(bytes: &[u8], encoding: &'static Encoding) -> Characters {
        let mut characters = Characters::default();
        let mut at = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        if encoding == UTF_8 {
            for chunk in bytes[at..].utf8_chunks() {
                chunk
                    .valid()
                    .char_indices()
                    .for_each(|(index, character)| characters.push(character, at + index));
                at += chunk.valid().len();
                for stray in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
                    characters.push(stray, at);
                    at += 1;
                }
            }
            return characters;
        }
        let unit = if encoding.is_ascii_compatible() { 1 } else { 2 };
        let (mut decoder, mut text) =
            (encoding.new_decoder_without_bom_handling(), String::with_capacity(64));
        for index in (at..bytes.len()).step_by(unit) {
            let end = bytes.len().min(index + unit);
            _ = decoder.decode_to_string(&bytes[index..end], &mut text, end == bytes.len());
            // Two characters come at once when a unit ends a damaged sequence and stands for itself.
            for (place, character) in text.drain(..).enumerate() {
                characters.push(character, if place == 0 { at } else { index });
                at = end;
            }
        }
        characters
    }

    fn push(&mut self, character: char, start: usize) {
        let at = self.starts.len();
        match (character, self.line_ends.last_mut()) {
            ('\n', Some((last, line_end @ "\r"))) if *last + 1 == at => return *line_end = "\r\n",
            ('\n', _) => self.line_ends.push((at, "\n")),
            ('\r', _) => self.line_ends.push((at, "\r")),
            _ => {}
        }
        self.starts.resize(at + character.len_utf8(), start as u32);
    }
}
