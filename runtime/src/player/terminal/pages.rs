//! What a key shows on top of the game: the court record and the help.

use aacs_core::ending::Ending;
use aacs_core::story::ItemKind;

use super::Terminal;
use super::keys::Key;
use super::text::{Row, Style, hanging, indented, more, rule, styled};

const HELP: [(&str, &str); 13] = [
    ("Enter", "Finish the line, go on, or pick the marked option"),
    ("Space", "The same, but it never picks"),
    ("Tab", "Skip to the next choice"),
    ("↑ ↓", "Move in a menu"),
    ("1 to 9", "Pick an option by its number"),
    ("← →", "The previous or next statement"),
    ("Esc", "Cancel, or else open the menu of commands"),
    ("F2", "The menu of commands"),
    ("r", "The court record"),
    ("s, l", "Save or load, at a choice"),
    ("u", "Undo the last answer, at a choice"),
    ("q", "Quit"),
    ("?", "This help"),
];

impl Terminal<'_> {
    pub(super) fn browse_help(&mut self) -> Result<(), Ending> {
        self.browse("Help", |_, columns| {
            let entry = |(key, effect): (&str, &str)| {
                hanging(styled(Style::BOLD, format!("  {key:8}")), &[styled(Style::PLAIN, effect)], columns)
            };
            HELP.into_iter().flat_map(entry).collect()
        })
    }

    pub(super) fn browse_record(&mut self) -> Result<(), Ending> {
        self.browse("Court record", |terminal, columns| {
            let mut rows = Vec::new();
            for entries in terminal.hud.record.chunk_by(|a, b| a.kind == b.kind) {
                let heading = if entries[0].kind == ItemKind::Evidence { "Evidence" } else { "Profiles" };
                rows.extend(indented(&[styled(Style::GREEN, heading)], columns));
                for entry in entries {
                    let mut text = vec![styled(Style::BOLD, &entry.display)];
                    text.extend(
                        entry.description.iter().map(|about| styled(Style::PLAIN, format!(": {about}"))),
                    );
                    rows.extend(hanging(styled(Style::DIM, "  • "), &text, columns));
                }
            }
            if rows.is_empty() {
                rows = indented(&[styled(Style::PLAIN, "The court record is empty.")], columns);
            }
            rows.push(Row::new());
            rows.extend(terminal.hud.gauges(None, columns));
            rows
        })
    }

    /// Shows rows that the arrow keys scroll, until another key is pressed.
    fn browse(&mut self, title: &str, lay_out: impl Fn(&Self, usize) -> Vec<Row>) -> Result<(), Ending> {
        let draw = |terminal: &Self, (top, height): &mut (usize, usize), columns| {
            let rows = lay_out(terminal, columns);
            *height = terminal.screen.panel_height().saturating_sub(3).max(1);
            let lowest_top = rows.len().saturating_sub(*height);
            *top = lowest_top.min(*top);
            let hint = match lowest_top - *top {
                0 if *top == 0 => "Any key closes this".to_owned(),
                below => format!("{} · Esc closes", more(*top, below)),
            };
            let mut panel = rule(title, Style::ACCENT, columns);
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
