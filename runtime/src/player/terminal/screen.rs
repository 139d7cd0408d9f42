//! What is on the terminal: text that scrolls away for good, and below it a panel that is redrawn.
//!
//! There is no alternate screen and nothing is cleared, so the whole game stays in scrollback. The cursor
//! rests where the panel starts, so the panel can be erased however a resize has folded or cut its rows.

use aacs_core::ending::Ending;

use super::text::{Row, Style, StyledText, row_width, width};
use super::tty;
use crate::player::output::Output;

/// Longer rows are hard to read.
const MAX_COLUMNS: usize = 100;
const MAX_KEPT_BYTES: usize = 256 << 10;
const NEW_ROW: &str = "\r\n";
/// Erases the cursor's row and all below it. It starts in the second column because, from the top left
/// corner, tmux and others would copy the rows to scrollback.
const ERASE_ROWS: &str = "\x1b[2G\x1b[J\r\x1b[K";

pub(super) struct Screen {
    out: Output,
    is_styled: bool,
    /// Where the cursor is, if the last row of text may still go on.
    column: Option<usize>,
    after_gap: bool,
    /// The width of each row of the panel.
    panel: Vec<usize>,
    /// The window's columns and rows when the panel was drawn.
    window: (usize, usize),
    /// Set to the window's width before it narrowed, if that may have pushed rows of a panel into scrollback,
    /// where they cannot be erased.
    stale_width: Option<usize>,
    /// The latest text that was shown.
    recent: String,
    /// While a save is replayed, the text since its last answer.
    held: Option<String>,
}

impl Screen {
    pub fn new(out: Output, is_styled: bool) -> Screen {
        Screen {
            out: out.raw(),
            is_styled,
            column: None,
            after_gap: false,
            panel: Vec::new(),
            window: (0, 0),
            stale_width: None,
            recent: String::new(),
            held: None,
        }
    }

    /// The columns to fill. The last stays empty, since terminals differ on what follows it.
    pub fn columns(&self) -> usize {
        (tty::size().0 - 1).clamp(4, MAX_COLUMNS)
    }

    /// The rows that a panel may have.
    pub fn panel_height(&self) -> usize {
        tty::size().1.saturating_sub(2).max(1)
    }

    /// Whether text can be added to the last row. It cannot if the window has become too narrow for it.
    pub fn has_open_row(&self) -> bool {
        self.column.is_some_and(|column| column <= self.columns())
    }

    /// Adds to the last row. `text` is all or part of `part`.
    pub fn put(&mut self, part: &StyledText, text: &str) {
        self.erase_panel();
        self.write(&self.with_style(part.style, text));
        self.column = Some(self.column.unwrap_or(0) + width(text));
        self.after_gap = false;
    }

    /// Erases the last row from `column` on.
    pub fn truncate_row(&mut self, column: usize) {
        self.erase_panel();
        self.write(&format!("\x1b[{}G\x1b[K", column + 1));
        self.column = Some(column);
    }

    pub fn end_row(&mut self) {
        self.erase_panel();
        if self.column.take().is_some() {
            self.write(NEW_ROW);
        }
    }

    pub fn print(&mut self, rows: impl IntoIterator<Item = Row>) {
        for row in rows {
            self.end_row();
            row.iter().for_each(|part| self.put(part, part.text()));
        }
        self.end_row();
    }

    /// Makes sure of one empty row.
    pub fn gap(&mut self) {
        self.end_row();
        if !std::mem::replace(&mut self.after_gap, true) {
            self.write(NEW_ROW);
        }
    }

    /// Replaces the panel. Text that follows erases it, and goes on where the last text stopped.
    pub fn show_panel(&mut self, rows: &[Row]) -> Result<(), Ending> {
        self.erase_panel();
        if !self.has_open_row() {
            self.end_row();
        }
        self.window = tty::size();
        let height = self.panel_height();
        // Without autowrap, each row takes one line even if the window shrinks meanwhile.
        let mut drawing = String::from("\x1b[?7l");
        for row in rows.iter().filter(|row| rows.len() <= height || !row.is_empty()).take(height) {
            if !self.panel.is_empty() || self.column.is_some() {
                drawing += NEW_ROW;
            }
            drawing.extend(row.iter().map(|part| self.with_style(part.style, part.text())));
            self.panel.push(row_width(row));
        }
        if let lines @ 1.. = drawing.matches(NEW_ROW).count() {
            drawing += &format!("\x1b[{lines}A");
        }
        self.out.push(&format!("{drawing}\x1b[?7h\x1b[{}G", self.column.unwrap_or(0) + 1));
        self.flush()
    }

    pub fn erase_panel(&mut self) {
        if self.panel.is_empty() {
            return;
        }
        self.out.push(if self.column.is_some() { "\x1b[J" } else { ERASE_ROWS });
        let (panel, (columns, rows)) = (std::mem::take(&mut self.panel), tty::size());
        if self.stale_width.is_some() && (columns > self.window.0 || rows > self.window.1) {
            self.repaint(rows, rows.saturating_sub(panel.len()));
            self.stale_width.take_if(|width| columns >= *width);
        } else if columns < self.window.0 {
            // Folding the panel's rows pushes as many off the top: first text, then the panel's own.
            let folded: usize = panel.iter().map(|width| width.saturating_sub(1) / columns).sum();
            let above = self.window.1.saturating_sub(panel.len());
            if folded > self.recent.matches(NEW_ROW).take(above).count() {
                self.stale_width.get_or_insert(self.window.0);
            }
        }
    }

    /// Replaces all that is in the window with the last rows of text. A window that grows takes rows back
    /// from scrollback, and stale ones may be among them.
    fn repaint(&mut self, height: usize, text_rows: usize) {
        let text = last_rows(&self.recent, text_rows);
        if text.len() == self.recent.len() {
            // Output from before the game may be in the window, so that scrolls away instead.
            self.out.push(&NEW_ROW.repeat(height));
        }
        self.out.push(&format!("\x1b[H{ERASE_ROWS}{text}"));
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Keeps text back from now on, and drops what was kept so far.
    pub fn hold(&mut self) {
        self.end_row();
        self.held = Some(String::new());
        self.after_gap = false;
    }

    /// Shows `heading`, and then the last of the rows that were kept back.
    pub fn release(&mut self, heading: Vec<Row>, max_rows: usize) {
        self.end_row();
        let Some(held) = self.held.take() else { return };
        self.after_gap = false;
        self.gap();
        self.print(heading);
        self.write(last_rows(&held, max_rows));
    }

    pub fn flush(&mut self) -> Result<(), Ending> {
        self.out.flush()
    }

    fn with_style(&self, style: Style, text: &str) -> String {
        match self.is_styled && style != Style::PLAIN {
            true => format!("\x1b[{}m{text}\x1b[0m", style.0),
            false => text.to_owned(),
        }
    }

    fn write(&mut self, text: &str) {
        if self.held.is_none() {
            self.out.push(text);
        }
        let kept = self.held.as_mut().unwrap_or(&mut self.recent);
        if text == NEW_ROW && kept.len() > MAX_KEPT_BYTES {
            let middle = kept.floor_char_boundary(kept.len() / 2);
            kept.drain(..kept[..middle].rfind(NEW_ROW).unwrap_or(0));
        }
        kept.push_str(text);
    }
}

/// The last `count` whole rows, and any open row after them.
fn last_rows(text: &str, count: usize) -> &str {
    &text[text.rmatch_indices(NEW_ROW).nth(count).map_or(0, |(at, _)| at + NEW_ROW.len())..]
}
