//! Script text inside a message.

use aacs_core::wording::{is_command, truncated};

/// [`shortened`], in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

/// The start of the first line, with an ellipsis if there is more.
pub(crate) fn shortened(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    let first_line = text.chars().take_while(|&character| character != '\n');
    truncated(text, first_line.take(MAX_CHARACTERS).count()).into_owned()
}

/// Escapes the characters that a terminal would take as commands.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => safe.push(' '),
            _ if is_command(character) => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
