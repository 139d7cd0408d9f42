//! What a key shows on top of the game: the court record and the help.

use aacs_core::ending::Ending;
use aacs_core::story::ItemKind;
use aacs_core::translation::words::{self, Word};

use super::Terminal;
use super::keys::Key;
use super::text::{Row, Style, hanging, indented, more, rule, styled};

const HELP: [(&str, Word); 13] = [
    ("Enter", words::HELP_ENTER),
    ("Space", words::HELP_SPACE),
    ("Tab", words::HELP_TAB),
    ("↑ ↓", words::HELP_UP_DOWN),
    ("1 to 9", words::HELP_DIGITS),
    ("← →", words::HELP_LEFT_RIGHT),
    ("Esc", words::HELP_ESC),
    ("F2", words::HELP_F2),
    ("r", words::HELP_RECORD),
    ("s, l", words::HELP_SAVE),
    ("u", words::HELP_UNDO),
    ("q", words::QUIT),
    ("?", words::HELP_HELP),
];

impl Terminal<'_> {
    pub(super) fn browse_help(&mut self) -> Result<(), Ending> {
        self.browse(words::HELP, |terminal, columns| {
            let entry = |(key, effect): (&str, Word)| {
                hanging(
                    styled(Style::BOLD, format!("  {key:8}")),
                    &[styled(Style::PLAIN, terminal.wording.word(effect))],
                    columns,
                )
            };
            HELP.into_iter().flat_map(entry).collect()
        })
    }

    pub(super) fn browse_record(&mut self) -> Result<(), Ending> {
        self.browse(words::COURT_RECORD, |terminal, columns| {
            let mut rows = Vec::new();
            for entries in terminal.hud.record.chunk_by(|a, b| a.kind == b.kind) {
                let heading =
                    if entries[0].kind == ItemKind::Evidence { words::EVIDENCE } else { words::PROFILES };
                rows.extend(indented(&[styled(Style::GREEN, terminal.wording.word(heading))], columns));
                for entry in entries {
                    let mut text = vec![styled(Style::BOLD, &entry.display)];
                    text.extend(
                        entry.description.iter().map(|about| styled(Style::PLAIN, format!(": {about}"))),
                    );
                    rows.extend(hanging(styled(Style::DIM, "  • "), &text, columns));
                }
            }
            if rows.is_empty() {
                rows = indented(&[styled(Style::PLAIN, terminal.wording.word(words::EMPTY_RECORD))], columns);
            }
            rows.push(Row::new());
            rows.extend(terminal.hud.gauges(None, columns));
            rows
        })
    }

    /// Shows rows that the arrow keys scroll, until another key is pressed.
    fn browse(&mut self, title: Word, lay_out: impl Fn(&Self, usize) -> Vec<Row>) -> Result<(), Ending> {
        let draw = |terminal: &Self, (top, height): &mut (usize, usize), columns| {
            let rows = lay_out(terminal, columns);
            *height = terminal.screen.panel_height().saturating_sub(3).max(1);
            let lowest_top = rows.len().saturating_sub(*height);
            *top = lowest_top.min(*top);
            let hint = match lowest_top - *top {
                0 if *top == 0 => terminal.wording.word(words::ANY_KEY_CLOSES).to_owned(),
                below => format!(
                    "{} · {}",
                    more(*top, below, terminal.wording),
                    terminal.wording.word(words::ESC_CLOSES)
                ),
            };
            let mut panel = rule(terminal.wording.word(title), Style::ACCENT, columns);
            panel.extend(rows.into_iter().skip(*top).take(*height));
            panel.extend(indented(&[styled(Style::DIM, hint)], columns));
            panel
        };
        self.dialog((0, 0), draw, |(top, height), key| {
            *top = match key.into_latin() {
                Key::Paste(_) => *top,
                Key::Up | Key::Character('k') => top.saturating_sub(1),
                Key::Down | Key::Character('j') => *top + 1,
                Key::Home => top.saturating_sub(*height),
                Key::End => *top + *height,
                _ => return Some(()),
            };
            None
        })
    }
}
