//! What separates tokens, in every language.

use aacs_core::speech::is_name_character;

use crate::diagnostic::characters::is_invisible;

/// White space, and the invisible marks that pasting leaves, such as zero-width spaces and direction
/// marks. A few invisible characters are letters or combining marks, and so belong to names.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || is_invisible(character) && !is_name_character(character)
}
