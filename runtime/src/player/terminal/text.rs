//! Styled text, and how it breaks into rows.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::player::harmless::harmless;

/// More than this in one span is left out: nobody reads it, and laying it out would stall the game.
const MOST_BYTES: usize = 1 << 20;
const TAB: &str = "    ";
/// Wide punctuation that must not start a row.
const CLOSERS: &str = "、。，．！？：；」』）】〉》ー";

/// The parameters of a Select Graphic Rendition command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Style(pub &'static str);

impl Style {
    pub const PLAIN: Style = Style("");
    pub const BOLD: Style = Style("1");
    pub const DIM: Style = Style("2");
    pub const RED: Style = Style("91");
    pub const GREEN: Style = Style("32");
    pub const YELLOW: Style = Style("33");
    pub const BLUE: Style = Style("94");
    pub const PURPLE: Style = Style("35");
    pub const ALARM: Style = Style("1;91");
    pub const ACCENT: Style = Style("1;36");
}

/// Text that is safe to print: the only way to make one cleans it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Span {
    text: String,
    pub style: Style,
    /// In wrapped text, the place of the span that this is a part of.
    pub origin: usize,
}

pub(super) type Row = Vec<Span>;

pub(super) fn span(style: Style, text: impl AsRef<str>) -> Span {
    let whole = text.as_ref();
    let shown = &whole[..whole.floor_char_boundary(MOST_BYTES)];
    let mut text = harmless(shown).replace('\t', TAB);
    if shown.len() < whole.len() {
        text += " [the rest is too long to show]";
    }
    Span { text, style, origin: 0 }
}

impl Span {
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// Columns on a terminal, which sizes each grapheme by itself.
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(UnicodeWidthStr::width).sum() }
}

pub(super) fn row_width(row: &[Span]) -> usize {
    row.iter().map(|span| width(&span.text)).sum()
}

struct Cell<'a> {
    text: &'a str,
    width: usize,
    origin: usize,
}

impl Cell<'_> {
    fn is_blank(&self) -> bool {
        self.text == " " || self.text == "\n"
    }

    fn stays_with(&self, next: &Cell<'_>) -> bool {
        let both_narrow = self.width < 2 && next.width < 2;
        !self.is_blank() && !next.is_blank() && (both_narrow || CLOSERS.contains(next.text))
    }
}

/// Breaks text into rows of at most `room` columns, of which the first already has `used`. Rows end
/// at spaces and beside wide characters; a word longer than a row is split. Gives at least one row.
pub(super) fn wrap(spans: &[Span], mut used: usize, room: usize) -> Vec<Row> {
    let cells = spans.iter().enumerate().flat_map(|(origin, span)| {
        span.text.graphemes(true).map(move |text| Cell { text, width: width(text), origin })
    });
    let cells: Vec<_> = cells.collect();
    let mut rows = Vec::new();
    let mut row = Row::new();
    for word in cells.chunk_by(Cell::stays_with) {
        let word_width: usize = word.iter().map(|cell| cell.width).sum();
        for (place, cell) in word.iter().enumerate() {
            let needed = if place == 0 && word_width <= room { word_width } else { cell.width };
            if cell.text == " " && used >= room {
                continue;
            }
            if cell.text == "\n" || (used > 0 && used + needed > room) {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            if cell.text == "\n" {
                continue;
            }
            used += cell.width;
            match row.last_mut().filter(|span| span.origin == cell.origin) {
                Some(span) => span.text.push_str(cell.text),
                None => {
                    let style = spans[cell.origin].style;
                    row.push(Span { text: cell.text.to_owned(), style, origin: cell.origin });
                }
            }
        }
    }
    rows.push(row);
    rows
}

/// Wraps text after `prefix`, with later rows indented as far.
pub(super) fn hanging(prefix: Span, spans: &[Span], room: usize) -> Vec<Row> {
    let indent = width(&prefix.text);
    let mut prefix = Some(prefix);
    let mut rows = wrap(spans, 0, room.saturating_sub(indent).max(2));
    for row in &mut rows {
        row.insert(0, prefix.take().unwrap_or_else(|| span(Style::PLAIN, " ".repeat(indent))));
    }
    rows
}

/// Wraps text at the margin that speech has.
pub(super) fn indented(spans: &[Span], room: usize) -> Vec<Row> {
    hanging(span(Style::PLAIN, "  "), spans, room)
}

/// Sets items side by side at the margin, and starts a new row rather than break one.
pub(super) fn listed(items: impl IntoIterator<Item = Row>, separator: Span, room: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for item in items {
        match rows.last_mut() {
            Some(row) if row_width(row) + width(&separator.text) + row_width(&item) <= room => {
                row.push(separator.clone());
                row.extend(item);
            }
            _ => rows.extend(indented(&item, room)),
        }
    }
    rows
}

/// Quiet reminders of what keys do.
pub(super) fn hints<'a>(hints: impl IntoIterator<Item = &'a str>, room: usize) -> Vec<Row> {
    listed(hints.into_iter().map(|hint| vec![span(Style::DIM, hint)]), span(Style::DIM, " · "), room)
}

/// Says how much of a list is out of sight.
pub(super) fn more(above: usize, below: usize) -> String {
    match (above, below) {
        (0, _) => format!("↓ {below} more"),
        (_, 0) => format!("↑ {above} more"),
        _ => format!("↑ {above} ↓ {below} more"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, used: usize, room: usize) -> Vec<String> {
        let rows = wrap(&[span(Style::PLAIN, text)], used, room);
        rows.iter().map(|row| row.iter().map(Span::text).collect::<String>().trim_end().to_owned()).collect()
    }

    #[test]
    fn rows_end_between_words() {
        assert_eq!(wrapped("one two three\n\nfour", 0, 7), ["one two", "three", "", "four"]);
        assert_eq!(wrapped("four", 5, 7), ["", "four"]);
        assert_eq!(wrapped("a abcdefghij", 0, 5), ["a abc", "defgh", "ij"]);
    }

    #[test]
    fn wide_characters_take_two_columns_and_graphemes_stay_whole() {
        assert_eq!(wrapped("異議あり。待った", 0, 8), ["異議あ", "り。待っ", "た"]);
        assert_eq!(wrapped("👩‍⚖️👩‍⚖️👩‍⚖️", 0, 5), ["👩‍⚖️👩‍⚖️", "👩‍⚖️"]);
        assert_eq!(wrapped("e\u{301}e\u{301}e\u{301}", 0, 2), ["e\u{301}e\u{301}", "e\u{301}"]);
    }
}
