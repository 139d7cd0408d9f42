//! Text as Windows tools store it. The compiler reads scripts with `encoding_rs`, whose tables are too
//! large to put in every game.

use std::borrow::Cow;

/// What Windows-1252 has at 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8, and any byte that is not as Windows-1252. Drops a byte-order mark.
#[inline]
pub fn decode_line(line: &[u8]) -> Cow<'_, str> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    str::from_utf8(line).map_or_else(|_| decode_legacy(line).into(), Cow::Borrowed)
}

#[cold]
fn decode_legacy(line: &[u8]) -> String {
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(byte.wrapping_sub(0x80).into()).unwrap_or(byte.into());
    line.utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy)))
        .collect()
}

/// Reads a whole file that starts with ASCII: as UTF-16 if it is that, marked or not, or else as a line.
pub fn decode_file(bytes: &[u8]) -> Cow<'_, str> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| unit(pair)))).into()
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=255, 0, ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=255, ..] => wide(rest, u16::from_be_bytes),
        _ => decode_line(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_that_are_not_utf8_are_windows_1252() {
        assert_eq!(decode_line(b"\x80\x93caf\xe9\x94 \xc3\xa9 \x9f"), "€“café” é Ÿ");
    }
}
