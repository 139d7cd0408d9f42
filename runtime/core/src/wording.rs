//! Putting a script's text into a message, where it must be short and must stay text.

use std::borrow::Cow;
use std::fmt::Write;

/// The first `limit` characters, with an ellipsis if there were more.
pub fn truncated(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// For text made at run time, which may be any length.
pub fn shortened(text: &str) -> String {
    truncated(text, 200).into_owned()
}

/// `1 topic`, `2 topics`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Whether a terminal would obey this character, or reorder the text after it.
pub fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Whether JSON must escape this character so that it neither acts on a terminal nor ends a line.
pub fn needs_json_escape(character: char) -> bool {
    is_command(character) || matches!(character, '\u{2028}' | '\u{2029}')
}

/// As a JSON string, with every character of [`needs_json_escape`] escaped.
pub fn json_string(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for character in text.chars() {
        match character {
            '"' => quoted.push_str("\\\""),
            '\\' => quoted.push_str("\\\\"),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if needs_json_escape(character) => _ = write!(quoted, "\\u{:04x}", character as u32),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}
