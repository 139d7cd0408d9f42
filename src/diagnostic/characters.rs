//! Characters that a message must name, because showing them shows nothing.

use super::text::quoted;

/// Whether it is one of Unicode's default-ignorable code points, which are drawn as nothing.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f | 0x61c | 0x115f..=0x1160 | 0x17b4..=0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f
            | 0x202a..=0x202e | 0x2060..=0x206f | 0x3164 | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8
            | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}

/// The first invisible character in `text`, described.
pub(crate) fn first_invisible(text: &str) -> Option<String> {
    text.matches(is_invisible).next().map(described)
}

/// Such as "an invisible zero-width space (U+200B)".
pub(crate) fn described(grapheme: &str) -> String {
    let name = match grapheme.chars().next().unwrap_or_default() {
        ' ' => "a space",
        '\u{a0}' | '\u{202f}' => "a no-break space",
        '\u{3000}' => "a full-width space",
        '\u{ad}' => "an invisible soft hyphen",
        '\u{200b}' => "an invisible zero-width space",
        '\u{200c}' => "an invisible zero-width non-joiner",
        '\u{200d}' => "an invisible zero-width joiner",
        '\u{feff}' => "an invisible byte-order mark",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            "an invisible direction mark"
        }
        first if is_invisible(first) => "an invisible character",
        first if first.is_whitespace() => "an unusual space",
        _ => &quoted(grapheme),
    };
    format!("{name} ({})", code_points(grapheme))
}

pub(crate) fn code_points(grapheme: &str) -> String {
    const MAX_LISTED: usize = 8;
    let points = grapheme.chars().take(MAX_LISTED).map(|character| format!("U+{:04X}", u32::from(character)));
    Vec::from_iter(points).join(" ")
}
