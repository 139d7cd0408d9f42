//! Keeps a script's text from acting on a terminal.

use std::borrow::Cow;
use std::io::Write;

use aacs_core::wording::is_command;

/// A visible stand-in for a character that a terminal would obey, or that reorders what follows.
fn stand_in(character: char) -> Option<char> {
    match character {
        '\n' | '\t' => None,
        // Unicode has a picture for each of these, in the same order.
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32),
        '\x7f' => Some('␡'),
        _ => is_command(character).then_some('\u{fffd}'),
    }
}

pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| stand_in(character).is_none()) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|character| stand_in(character).unwrap_or(character)).collect()
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn complain(message: &str) {
    let _ = std::io::stderr().write_all(format!("{}\n", harmless(message)).as_bytes());
}

#[cfg(test)]
mod tests {
    #[test]
    fn commands_become_pictures() {
        assert_eq!(super::harmless("\x1b[2J\r\u{9b}\x7f é\n"), "␛[2J␍\u{fffd}␡ é\n");
    }
}
