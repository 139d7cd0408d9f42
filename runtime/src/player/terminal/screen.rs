//! What is on the terminal: text that scrolls away for good, and below it a panel that is redrawn.
//!
//! There is no alternate screen and nothing is cleared, so the whole game stays in scrollback.

use aacs_core::ending::Ending;

use super::text::{Row, Style, StyledText, row_width, width};
use super::tty;
use crate::player::output::Output;

/// Longer rows are hard to read.
const MAX_COLUMNS: usize = 100;
const MAX_HELD_BYTES: usize = 256 << 10;
const NEW_ROW: &str = "\r\n";

pub(super) struct Screen {
    out: Output,
    is_styled: bool,
    /// Where the cursor is, if the last row of text may still go on.
    column: Option<usize>,
    after_gap: bool,
    /// The width of each row of the panel.
    panel: Vec<usize>,
    /// While a save is replayed, the text since its last answer.
    held: Option<String>,
}

impl Screen {
    pub fn new(out: Output, is_styled: bool) -> Screen {
        Screen { out: out.raw(), is_styled, column: None, after_gap: false, panel: Vec::new(), held: None }
    }

    /// The columns to fill. The last stays empty, since terminals differ on what follows it.
    pub fn columns(&self) -> usize {
        (tty::size().0 - 1).clamp(4, MAX_COLUMNS)
    }

    /// The rows that a panel may have.
    pub fn panel_height(&self) -> usize {
        tty::size().1.saturating_sub(2).max(1)
    }

    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// Adds to the last row. `text` is all or part of `part`.
    pub fn put(&mut self, part: &StyledText, text: &str) {
        self.erase_panel();
        self.write_styled(part.style, text);
        self.column = Some(self.column.unwrap_or(0) + width(text));
        self.after_gap = false;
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
        for (index, row) in rows.iter().take(self.panel_height()).enumerate() {
            if index > 0 || self.column.is_some() {
                self.write(NEW_ROW);
            }
            row.iter().for_each(|part| self.write_styled(part.style, part.text()));
            self.panel.push(row_width(row));
        }
        self.flush()
    }

    pub fn erase_panel(&mut self) {
        if self.panel.is_empty() {
            return;
        }
        // A window that has become narrower has folded the rows.
        let columns = tty::size().0;
        let rows: usize = self.panel.drain(..).map(|width| width.div_ceil(columns).max(1)).sum();
        if rows > 1 {
            self.write(&format!("\x1b[{}A", rows - 1));
        }
        // Not from the first column: in the top row, tmux and others would copy the panel to scrollback.
        self.write("\x1b[2G\x1b[J\r\x1b[K");
        if let Some(column) = self.column {
            self.write(&format!("\x1b[A\x1b[{}G", column % columns + 1));
        }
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
        let start = held.rmatch_indices(NEW_ROW).nth(max_rows).map_or(0, |(at, _)| at + NEW_ROW.len());
        self.write(&held[start..]);
    }

    pub fn flush(&mut self) -> Result<(), Ending> {
        self.out.flush()
    }

    fn write_styled(&mut self, style: Style, text: &str) {
        if self.is_styled && style != Style::PLAIN {
            ["\x1b[", style.0, "m", text, "\x1b[0m"].into_iter().for_each(|part| self.write(part));
        } else {
            self.write(text);
        }
    }

    fn write(&mut self, text: &str) {
        let Some(held) = &mut self.held else { return self.out.push(text) };
        if text == NEW_ROW && held.len() > MAX_HELD_BYTES {
            let middle = held.floor_char_boundary(held.len() / 2);
            held.drain(..held[..middle].rfind(NEW_ROW).unwrap_or(0));
        }
        held.push_str(text);
    }
}
