//! What a key shows on top of the game: the court record and the help.

use aacs_core::ending::Ending;
use aacs_core::story::ItemKind;

use super::Terminal;
use super::scenery::rule;
use super::text::{Row, Style, hanging, indented, more, span};
use super::tty::Key;

const HELP: [(&str, &str); 12] = [
    ("Enter", "Finish the line, go on, or pick the marked option"),
    ("Space", "The same, but it never picks"),
    ("Tab", "Skip to the next choice"),
    ("↑ ↓", "Move in a menu"),
    ("1 to 9", "Pick an option by its number"),
    ("← →", "The previous or next statement"),
    ("Esc", "Cancel"),
    ("r", "The court record"),
    ("s, l", "Save or load, at a choice"),
    ("u", "Undo the last answer, at a choice"),
    ("q", "Quit"),
    ("?", "This help"),
];

impl Terminal<'_> {
    pub(super) fn browse_help(&mut self) -> Result<(), Ending> {
        self.browse("Help", |_, room| {
            let entry = |(key, effect): (&str, &str)| {
                hanging(span(Style::BOLD, format!("  {key:8}")), &[span(Style::PLAIN, effect)], room)
            };
            HELP.into_iter().flat_map(entry).collect()
        })
    }

    pub(super) fn browse_record(&mut self) -> Result<(), Ending> {
        self.browse("Court record", |terminal, room| {
            let mut rows = Vec::new();
            for entries in terminal.standing.record.chunk_by(|a, b| a.kind == b.kind) {
                let heading = if entries[0].kind == ItemKind::Evidence { "Evidence" } else { "Profiles" };
                rows.extend(indented(&[span(Style::GREEN, heading)], room));
                for entry in entries {
                    let mut text = vec![span(Style::BOLD, &entry.display)];
                    text.extend(
                        entry.description.iter().map(|about| span(Style::PLAIN, format!(": {about}"))),
                    );
                    rows.extend(hanging(span(Style::DIM, "  • "), &text, room));
                }
            }
            if rows.is_empty() {
                rows = indented(&[span(Style::PLAIN, "The court record is empty.")], room);
            }
            rows.push(Row::new());
            rows.extend(terminal.standing.gauges(None, room));
            rows
        })
    }

    /// Shows rows that the arrow keys scroll, until another key is pressed.
    fn browse(&mut self, title: &str, lay_out: impl Fn(&Self, usize) -> Vec<Row>) -> Result<(), Ending> {
        let mut top = 0;
        loop {
            let room = self.screen.room();
            let rows = lay_out(self, room);
            let height = self.screen.panel_height().saturating_sub(3).max(1);
            let lowest_top = rows.len().saturating_sub(height);
            top = top.min(lowest_top);
            let hint = match lowest_top - top {
                0 if top == 0 => "Any key closes this".to_owned(),
                below => format!("{} · Esc closes", more(top, below)),
            };
            let mut panel = vec![Row::new()];
            panel.extend(rule(title, Style::ACCENT, room));
            panel.extend(rows.into_iter().skip(top).take(height));
            panel.extend(indented(&[span(Style::DIM, hint)], room));
            self.screen.show_panel(&panel)?;
            top = match self.key(None)? {
                Key::Redraw => top,
                Key::Up | Key::Character('k') => top.saturating_sub(1),
                Key::Down | Key::Character('j') => top + 1,
                Key::Home => top.saturating_sub(height),
                Key::End => top + height,
                _ => return Ok(()),
            };
        }
    }
}
