//! Keys, and how terminal events become them on any keyboard layout.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// The letters that the player gives a meaning to.
const LATIN: &str = "rsluqhjkyc";
/// What other layouts have on the same keys. A space stands for a key that types no letter.
const LAYOUTS: [&str; 5] = [
    "кыдгйролнс", // Russian
    "кідгйролнс", // Ukrainian
    "ρσλθ ηξκυψ", // Greek
    "רדךו יחלטב", // Hebrew
    "قسمعضاتنغؤ", // Arabic
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Character(char),
    /// The first line of pasted text.
    Paste(Paste),
    Enter,
    Escape,
    Tab,
    Backspace,
    ClearLine,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    /// F2.
    Menu,
    /// The window changed, or some time went by.
    Redraw,
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D.
    EndOfInput,
    /// Ctrl-Z.
    #[cfg(unix)]
    Suspend,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Paste {
    pub text: String,
    /// Whether it came as keys, of which only the last was Enter. Programs that type for a user send this.
    pub ends_with_enter: bool,
}

impl Key {
    pub fn from_event(event: KeyEvent) -> Option<Key> {
        Some(match event.code {
            KeyCode::Char(letter) if event.modifiers == KeyModifiers::CONTROL => match to_latin(letter) {
                'c' => Key::Interrupt,
                'd' => Key::EndOfInput,
                'h' => Key::Backspace,
                'j' => Key::Enter,
                'u' => Key::ClearLine,
                #[cfg(unix)]
                'z' => Key::Suspend,
                _ => return None,
            },
            KeyCode::Char(character) => Key::Character(character),
            KeyCode::F(1) => Key::Character('?'),
            KeyCode::F(2) => Key::Menu,
            KeyCode::Enter => Key::Enter,
            KeyCode::Esc => Key::Escape,
            KeyCode::Tab => Key::Tab,
            KeyCode::Backspace => Key::Backspace,
            KeyCode::Up => Key::Up,
            KeyCode::Down => Key::Down,
            KeyCode::Left => Key::Left,
            KeyCode::Right => Key::Right,
            KeyCode::Home | KeyCode::PageUp => Key::Home,
            KeyCode::End | KeyCode::PageDown => Key::End,
            _ => return None,
        })
    }

    /// As a command: in lower case, and as on a US keyboard.
    pub fn into_latin(self) -> Key {
        match self {
            Key::Character(character) => Key::Character(to_latin(character)),
            key => key,
        }
    }

    /// Whether it is meant for the process, whatever the game is showing.
    pub fn is_signal(&self) -> bool {
        #[cfg(unix)]
        if *self == Key::Suspend {
            return true;
        }
        matches!(self, Key::Redraw | Key::Interrupt | Key::EndOfInput)
    }
}

/// The lower-case ASCII character that a US keyboard has on the same key, where that is known.
fn to_latin(character: char) -> char {
    let lower = character.to_lowercase().next().unwrap_or(character);
    let shifted = |from: char, to: char| char::from_u32(lower as u32 - from as u32 + to as u32);
    let latin = match lower {
        '\0'..='\x7f' => None,
        // Full-width forms, as Chinese and Japanese input methods type them.
        '！'..='～' => shifted('！', '!'),
        // Arabic and Persian digits.
        '\u{660}'..='\u{669}' => shifted('\u{660}', '0'),
        '\u{6f0}'..='\u{6f9}' => shifted('\u{6f0}', '0'),
        _ => {
            LAYOUTS.iter().find_map(|layout| LATIN.chars().nth(layout.chars().position(|key| key == lower)?))
        }
    };
    latin.unwrap_or(lower)
}

#[cfg(test)]
mod tests {
    use super::to_latin;

    #[test]
    fn other_layouts_give_the_letter_in_the_same_place() {
        let typed: String = "КыІΛוضｑＳ３\u{662} Qé".chars().map(to_latin).collect();
        assert_eq!(typed, "rssluqqs32 qé");
    }
}
