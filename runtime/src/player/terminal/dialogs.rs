//! The player's own questions: yes or no, a choice of command, a file's name.
//!
//! The key that opens or closes one may still be down afterwards, so each ignores its repeats.

use aacs_core::ending::Ending;
use aacs_core::translation::words::{self, Word};

use super::Terminal;
use super::keys::Key;
use super::text::{Row, Style, hanging, hints, indented, rule, styled, window};

const MAX_NAME_BYTES: usize = 1_000;
const LISTED_SAVES: usize = 6;

impl Terminal<'_> {
    /// Shows a panel and takes keys until `press` gives a result. `state` is for those two to share.
    pub(super) fn dialog<S, T>(
        &mut self,
        mut state: S,
        draw: impl Fn(&Self, &mut S, usize) -> Vec<Row>,
        press: impl Fn(&mut S, Key) -> Option<T>,
    ) -> Result<T, Ending> {
        self.tty.keyboard.ignore_repeats();
        loop {
            let panel = draw(self, &mut state, self.screen.columns());
            self.screen.show_panel(&[vec![Row::new()], panel].concat())?;
            let key = self.typed_key(None)?;
            if let Some(result) =
                Some(key).filter(|key| *key != Key::Redraw).and_then(|key| press(&mut state, key))
            {
                self.tty.keyboard.ignore_repeats();
                return Ok(result);
            }
        }
    }

    /// What the keys do.
    pub(super) fn hints(&self, keys: &[Word]) -> Vec<Row> {
        hints(keys.iter().map(|&key| self.wording.word(key)), self.screen.columns())
    }

    pub(super) fn confirm(&mut self, question: &str) -> Result<bool, Ending> {
        let draw = |terminal: &Self, &mut is_yes: &mut bool, columns| {
            let button = |word, is_marked| match (terminal.wording.word(word), is_marked) {
                (name, true) => styled(Style::ACCENT, format!("  ❯ {name}")),
                (name, false) => styled(Style::PLAIN, format!("    {name}")),
            };
            let text = [styled(Style::YELLOW, question), styled(Style::DIM, " y/n")];
            [indented(&text, columns), vec![vec![button(words::NO, !is_yes), button(words::YES, is_yes)]]]
                .concat()
        };
        self.dialog(false, draw, |is_yes, key| match key.into_latin() {
            Key::Up | Key::Down | Key::Left | Key::Right => {
                *is_yes = !*is_yes;
                None
            }
            Key::Paste(_) => None,
            Key::Enter => Some(*is_yes),
            key => Some(key == Key::Character('y')),
        })
    }

    /// A list to pick from with the arrows, or by an entry's own key.
    pub(super) fn pick(&mut self, title: Word, entries: &[(char, Word)]) -> Result<Option<usize>, Ending> {
        let count = entries.len();
        let draw = |terminal: &Self, &mut selected: &mut usize, columns| {
            let entry = |index: usize| {
                let (key, name) = entries[index];
                let (mark, style) =
                    if index == selected { ("❯ ", Style::ACCENT) } else { ("  ", Style::PLAIN) };
                hanging(
                    styled(style, mark),
                    &[styled(style, terminal.wording.word(name)), styled(Style::DIM, format!("  {key}"))],
                    columns,
                )
            };
            let list = window(
                count,
                selected,
                terminal.screen.panel_height().saturating_sub(3),
                terminal.wording,
                entry,
            );
            [
                rule(terminal.wording.word(title), Style::ACCENT, columns),
                list,
                terminal.hints(&[words::ARROWS_MOVE, words::ENTER_PICKS, words::ESC_CLOSES]),
            ]
            .concat()
        };
        self.dialog(0, draw, |selected, key| {
            match key.into_latin() {
                Key::Up | Key::Character('k') => *selected = (*selected + count - 1) % count,
                Key::Down | Key::Character('j') => *selected = (*selected + 1) % count,
                Key::Enter => return Some(Some(*selected)),
                Key::Escape | Key::Menu => return Some(None),
                Key::Character(letter) => {
                    return entries.iter().position(|&(key, _)| key == letter).map(Some);
                }
                _ => {}
            }
            None
        })
    }

    /// A field for a file's name. Typing replaces the suggestion, and the arrows go through `saves`.
    pub(super) fn ask_for_file(&mut self, title: Word, saves: &[String]) -> Result<Option<String>, Ending> {
        let draw = |terminal: &Self, field: &mut FileField<'_>, columns| {
            let listed = field.listed();
            let entry = |index| {
                let mark = if listed == Some(index) { '❯' } else { ' ' };
                indented(&[styled(Style::DIM, format!("    {mark} {}", saves[index]))], columns)
            };
            let name = [
                styled(Style::PLAIN, format!("{}: ", terminal.wording.word(words::FILE))),
                styled(Style::BOLD, format!("{}_", field.name)),
            ];
            [
                rule(terminal.wording.word(title), Style::ACCENT, columns),
                indented(&name, columns),
                window(saves.len(), listed.unwrap_or(0), LISTED_SAVES, terminal.wording, entry),
                terminal.hints(&[words::TYPE_NAME, words::ENTER_CONFIRMS, words::ESC_CANCELS]),
            ]
            .concat()
        };
        let field = FileField { name: self.save_name.clone(), is_suggestion: true, saves };
        self.dialog(field, draw, FileField::press)
    }
}

struct FileField<'a> {
    name: String,
    is_suggestion: bool,
    saves: &'a [String],
}

impl FileField<'_> {
    fn listed(&self) -> Option<usize> {
        self.saves.iter().position(|save| *save == self.name)
    }

    fn press(&mut self, key: Key) -> Option<Option<String>> {
        match key {
            Key::Enter if !self.name.trim().is_empty() => return Some(Some(self.name.trim().to_owned())),
            Key::Escape => return Some(None),
            Key::Character(character) => self.insert(character.encode_utf8(&mut [0; 4])),
            Key::Paste(paste) => {
                // A file that is dragged onto a terminal, or copied as a path, comes in quotes.
                let unquoted = |quote| paste.text.trim().strip_prefix(quote)?.strip_suffix(quote);
                self.insert(unquoted('"').or_else(|| unquoted('\'')).unwrap_or(&paste.text));
                return paste.ends_with_enter.then(|| self.press(Key::Enter)).flatten();
            }
            Key::Backspace => {
                self.name.pop();
                self.is_suggestion = false;
            }
            Key::ClearLine => self.name.clear(),
            Key::Up | Key::Down if !self.saves.is_empty() => {
                let count = self.saves.len();
                let step = if key == Key::Down { 1 } else { count - 1 };
                self.name = self.saves[self.listed().map_or(0, |index| (index + step) % count)].clone();
                self.is_suggestion = true;
            }
            _ => {}
        }
        None
    }

    fn insert(&mut self, text: &str) {
        if std::mem::take(&mut self.is_suggestion) {
            self.name.clear();
        }
        self.name += &text[..text.floor_char_boundary(MAX_NAME_BYTES.saturating_sub(self.name.len()))];
    }
}
