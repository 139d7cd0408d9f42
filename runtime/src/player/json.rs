//! `--json`: one object a line.

use aacs_core::event::Event;
use aacs_core::json::{self, Object};
use aacs_core::segments::Segmenter;

use super::output::Output;

#[derive(Default)]
pub(super) struct JsonLines {
    segmenter: Segmenter,
    /// Kept to spare an allocation for each line.
    line: String,
}

impl JsonLines {
    pub fn show(&mut self, out: &mut Output, event: &Event<'_>) {
        if let Some(object) = json::event(&mut self.line, &mut self.segmenter, event) {
            object.close();
            self.end_line(out);
        }
    }

    pub fn print(&mut self, out: &mut Output, write: impl FnOnce(&mut String) -> Object<'_>) {
        write(&mut self.line).close();
        self.end_line(out);
    }

    fn end_line(&mut self, out: &mut Output) {
        out.push(&self.line);
        out.push("\n");
        self.line.clear();
    }
}
