//! A prompt as a menu.

use std::time::{Duration, Instant};

use aacs_core::answer;
use aacs_core::ending::Ending;
use aacs_core::prompt::{Answer, Command, Prompt, PromptKind, PromptOption, Reply};
use aacs_core::translation::Wording;
use aacs_core::translation::words::{self, Word};

use super::Terminal;
use super::keys::{Key, Paste};
use super::text::{Row, Style, hanging, indented, rule, styled, window};
use crate::player::journal::Journal;

const KEYS: [Word; 6] =
    [words::KEY_RECORD, words::KEY_SAVE, words::KEY_LOAD, words::KEY_UNDO, words::KEY_QUIT, words::KEY_HELP];
const TIMER_TICK: Duration = Duration::from_millis(200);
const MIN_OPTION_ROWS: usize = 3;
const MAX_TYPED: usize = 24;

struct Menu<'a> {
    prompt: &'a Prompt<'a>,
    wording: Wording<'a>,
    selected: usize,
    /// The digits of an option's number, or of a point.
    typed: String,
    /// The result of the last key, such as an error.
    message: Option<String>,
}

impl Menu<'_> {
    /// Acts on a key that moves or picks, and gives the answer once there is one.
    fn press(&mut self, key: Key) -> Option<Answer> {
        let (count, kind) = (self.prompt.options.len(), self.prompt.kind);
        let last = count.saturating_sub(1);
        let named = |command| self.prompt.find(command).map(Answer::Option);
        match key {
            Key::Character(character @ '0'..='9') => return self.type_character(character),
            Key::Character(character @ (',' | '-')) if kind.takes_point() => {
                return self.type_character(character);
            }
            Key::Character(' ') if !self.typed.is_empty() => {}
            Key::Paste(paste) => return self.paste(paste),
            Key::Backspace => drop(self.typed.pop()),
            Key::Escape | Key::ClearLine if !self.typed.is_empty() => self.typed.clear(),
            Key::Enter if !self.typed.is_empty() || count == 0 => return self.submit(),
            Key::Enter => return Some(Answer::Option(self.selected)),
            Key::Escape => return named(Command::Cancel),
            Key::Right => return named(Command::Next),
            Key::Left => return named(Command::Back),
            Key::Up | Key::Character('k') => self.select(self.selected.checked_sub(1).unwrap_or(last)),
            Key::Down | Key::Character('j') => {
                self.select(if self.selected < last { self.selected + 1 } else { 0 })
            }
            Key::Home => self.select(0),
            Key::End => self.select(last),
            _ => {}
        }
        None
    }

    /// Takes a number or a point, and no other text.
    fn paste(&mut self, paste: Paste) -> Option<Answer> {
        let text = self.typed.clone() + paste.text.trim();
        if text.len() > MAX_TYPED || !text.bytes().all(|byte| b"0123456789,- ".contains(&byte)) {
            self.message = Some(self.wording.word(words::PASTE_IGNORED).to_owned());
            return None;
        }
        self.typed = text;
        paste.ends_with_enter.then(|| self.submit()).flatten()
    }

    fn select(&mut self, index: usize) {
        self.selected = index;
        self.typed.clear();
    }

    /// A number picks at once, unless it may be the start of a longer one or of a point.
    fn type_character(&mut self, character: char) -> Option<Answer> {
        if self.typed.len() < MAX_TYPED {
            self.typed.push(character);
        }
        let count = self.prompt.options.len();
        let number = self.typed.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
        if let Some(number) = number {
            self.selected = number - 1;
        }
        let may_go_on = self.prompt.kind.takes_point() || number.is_some_and(|number| number * 10 <= count);
        if may_go_on { None } else { self.submit() }
    }

    fn submit(&mut self) -> Option<Answer> {
        let typed = std::mem::take(&mut self.typed);
        let answer = answer::read(self.prompt, &typed);
        if answer.is_none() {
            self.message = Some(match self.prompt.options.len() {
                0 => self.wording.word(words::NO_POINT).to_owned(),
                count => self.wording.phrase(words::NO_OPTION, &[&typed, &count]),
            });
        }
        answer
    }
}

impl Terminal<'_> {
    /// `timer` is the milliseconds left on the game's timer, if that runs.
    pub(super) fn choose(
        &mut self,
        prompt: &Prompt<'_>,
        timer: Option<u32>,
        journal: &mut Journal,
    ) -> Result<Reply, Ending> {
        let mut menu =
            Menu { prompt, wording: self.wording, selected: 0, typed: String::new(), message: None };
        // Only waiting at the menu itself counts, so the timer stands still under a dialog or a page.
        let mut elapsed = Duration::ZERO;
        let milliseconds = |time: Duration| u32::try_from(time.as_millis()).unwrap_or(u32::MAX);
        self.tty.keyboard.ignore_earlier_keys();
        loop {
            let left = timer.map(|timer| timer.saturating_sub(milliseconds(elapsed)));
            self.screen.show_panel(&self.draw(&menu, left))?;
            let key = self.key(left.filter(|&left| left > 0).map(|_| Instant::now() + TIMER_TICK))?;
            elapsed += self.last_wait;
            if key == Key::Redraw {
                continue;
            }
            menu.message = None;
            let is_character = matches!(key, Key::Character(_));
            if let Some(shortcut) =
                self.shortcut(&key, menu.typed.is_empty() && prompt.find(Command::Cancel).is_none())?
            {
                menu.message = self.run(shortcut, journal)?;
            } else if let Some(answer) = menu.press(key) {
                if is_character {
                    self.tty.keyboard.drop_attached_enter();
                }
                return Ok(Reply { answer, waited: timer.map_or(0, |_| milliseconds(elapsed)) });
            }
        }
    }

    fn draw(&self, menu: &Menu<'_>, timer: Option<u32>) -> Vec<Row> {
        let (columns, height) = (self.screen.columns(), self.screen.panel_height());
        let prompt = menu.prompt;
        let mut above = rule(&self.wording.title(prompt), Style::ACCENT, columns);
        above.truncate(2);
        above.insert(0, Row::new());

        let mut below = Vec::new();
        if prompt.kind.takes_point() || !menu.typed.is_empty() {
            let ask = match (prompt.kind.takes_point(), prompt.options.is_empty()) {
                (true, true) => words::TYPE_POINT,
                (true, false) => words::TYPE_NUMBER_OR_POINT,
                (false, _) => words::NUMBER,
            };
            let field = styled(Style::BOLD, format!("{}_", menu.typed));
            let confirm = if menu.typed.is_empty() {
                String::new()
            } else {
                format!(" {}", self.wording.word(words::ENTER_CONFIRMS))
            };
            let ask = format!("{}: ", self.wording.word(ask));
            below.extend(indented(&[styled(Style::DIM, ask), field, styled(Style::DIM, confirm)], columns));
        }
        if let Some(message) = &menu.message {
            below.extend(indented(&[styled(Style::YELLOW, message)], columns));
        }
        let gauges =
            if prompt.kind == PromptKind::Chapter { Vec::new() } else { self.hud.gauges(timer, columns) };
        let menu_key = if prompt.find(Command::Cancel).is_some() { words::F2_MENU } else { words::ESC_MENU };
        let keys = self.hints(&[&KEYS[..], &[menu_key]].concat());
        // A low window gives up the keys first, then the gauges, then the title.
        let least = prompt.options.len().min(MIN_OPTION_ROWS);
        let mut footer = [vec![Row::new()], gauges, keys].concat();
        footer.truncate(height.saturating_sub(above.len() + least + below.len()));
        above.drain(..(above.len() + least + below.len()).saturating_sub(height).min(above.len()));

        let space = height.saturating_sub(above.len() + below.len() + footer.len());
        let options = window(prompt.options.len(), menu.selected, space, self.wording, |index| {
            self.option(menu, index, columns)
        });
        [above, options, below, footer].concat()
    }

    fn option(&self, menu: &Menu<'_>, index: usize, columns: usize) -> Vec<Row> {
        let option = &menu.prompt.options[index];
        let label = &self.wording.label(option);
        let is_selected = index == menu.selected;
        let (mark, style) = if is_selected { ('❯', Style::ACCENT) } else { (' ', Style::PLAIN) };
        let mut text = match self.hud.caption(menu.prompt, index) {
            Some(caption) => vec![styled(style, caption), styled(Style::DIM, format!(" ({label})"))],
            None => vec![styled(style, label)],
        };
        match option {
            PromptOption::Topic { seen: true, .. } | PromptOption::Spot { seen: true, .. } => {
                text.push(styled(Style::DIM, " ✓"))
            }
            PromptOption::Item(item) if is_selected => text.extend(
                self.wording
                    .item(*item)
                    .description
                    .map(|description| styled(Style::DIM, format!("\n{description}"))),
            ),
            _ => {}
        }
        let digits = menu.prompt.options.len().to_string().len();
        hanging(styled(style, format!("{mark} {:digits$}) ", index + 1)), &text, columns)
    }
}

#[cfg(test)]
mod tests {
    use aacs_core::prompt::Subject;

    use super::*;

    fn prompt(kind: PromptKind, options: &[&'static str]) -> Prompt<'static> {
        let options = options
            .iter()
            .map(|&label| PromptOption::Button { label: label.into(), frame: label.into() })
            .collect();
        Prompt { site: Default::default(), kind, subject: Subject::Chapters, options }
    }

    fn typed(prompt: &Prompt<'_>, keys: &str) -> Option<Answer> {
        let mut menu =
            Menu { prompt, wording: Wording::default(), selected: 0, typed: String::new(), message: None };
        keys.chars().find_map(|key| menu.press(if key == '\r' { Key::Enter } else { Key::Character(key) }))
    }

    #[test]
    fn a_number_picks_as_soon_as_it_is_clear() {
        let twelve = prompt(PromptKind::Present, &["item"; 12]);
        assert_eq!(typed(&twelve, "2"), Some(Answer::Option(1)));
        assert_eq!(typed(&twelve, "1"), None);
        assert_eq!(typed(&twelve, "1\r"), Some(Answer::Option(0)));
        assert_eq!(typed(&twelve, "12"), Some(Answer::Option(11)));
        assert_eq!(typed(&twelve, "13"), None);
    }

    #[test]
    fn a_point_can_be_typed_with_or_without_options() {
        assert_eq!(typed(&prompt(PromptKind::Point, &[]), "\r7\r-3, 4\r"), Some(Answer::Point(-3, 4)));
        assert_eq!(typed(&prompt(PromptKind::Examine, &["9,9"]), "1,2\r"), Some(Answer::Point(1, 2)));
    }
}
