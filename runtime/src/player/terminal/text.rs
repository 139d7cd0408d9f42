//! Styled text, and how it breaks into rows.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::player::harmless::harmless;

/// More than this in one text is left out: nobody reads it, and laying it out would stall the game.
const MAX_BYTES: usize = 1 << 20;
const TAB: &str = "    ";
const RULE_WIDTH: usize = 60;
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
pub(super) struct StyledText {
    text: String,
    pub style: Style,
    /// In wrapped text, the index of the text that this is a part of.
    pub origin: usize,
}

pub(super) type Row = Vec<StyledText>;

pub(super) fn styled(style: Style, text: impl AsRef<str>) -> StyledText {
    let whole = text.as_ref();
    let shown = &whole[..whole.floor_char_boundary(MAX_BYTES)];
    let mut text = harmless(shown).replace('\t', TAB);
    if shown.len() < whole.len() {
        text += " [the rest is too long to show]";
    }
    StyledText { text, style, origin: 0 }
}

impl StyledText {
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// Display width. Terminals measure each grapheme separately.
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(UnicodeWidthStr::width).sum() }
}

pub(super) fn row_width(row: &[StyledText]) -> usize {
    row.iter().map(|part| width(&part.text)).sum()
}

struct Grapheme<'a> {
    text: &'a str,
    width: usize,
    origin: usize,
}

impl Grapheme<'_> {
    fn is_blank(&self) -> bool {
        self.text == " " || self.text == "\n"
    }

    fn stays_with(&self, next: &Grapheme<'_>) -> bool {
        let both_narrow = self.width < 2 && next.width < 2;
        !self.is_blank() && !next.is_blank() && (both_narrow || CLOSERS.contains(next.text))
    }
}

/// Breaks text into rows of at most `columns` columns, of which the first already has `used`. Rows end
/// at spaces and beside wide characters; a word longer than a row is split. Gives at least one row.
pub(super) fn wrap(parts: &[StyledText], mut used: usize, columns: usize) -> Vec<Row> {
    let graphemes = parts.iter().enumerate().flat_map(|(origin, part)| {
        part.text.graphemes(true).map(move |text| Grapheme { text, width: width(text), origin })
    });
    let graphemes: Vec<_> = graphemes.collect();
    let mut rows = Vec::new();
    let mut row = Row::new();
    for word in graphemes.chunk_by(Grapheme::stays_with) {
        let word_width: usize = word.iter().map(|grapheme| grapheme.width).sum();
        for (index, grapheme) in word.iter().enumerate() {
            let needed = if index == 0 && word_width <= columns { word_width } else { grapheme.width };
            if grapheme.text == " " && used >= columns {
                continue;
            }
            if grapheme.text == "\n" || (used > 0 && used + needed > columns) {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            if grapheme.text == "\n" {
                continue;
            }
            used += grapheme.width;
            match row.last_mut().filter(|part| part.origin == grapheme.origin) {
                Some(part) => part.text.push_str(grapheme.text),
                None => {
                    let style = parts[grapheme.origin].style;
                    row.push(StyledText { text: grapheme.text.to_owned(), style, origin: grapheme.origin });
                }
            }
        }
    }
    rows.push(row);
    rows
}

/// Wraps text after `prefix`, with later rows indented as far.
pub(super) fn hanging(prefix: StyledText, parts: &[StyledText], columns: usize) -> Vec<Row> {
    let indent = width(&prefix.text);
    let mut prefix = Some(prefix);
    let mut rows = wrap(parts, 0, columns.saturating_sub(indent).max(2));
    for row in &mut rows {
        row.insert(0, prefix.take().unwrap_or_else(|| styled(Style::PLAIN, " ".repeat(indent))));
    }
    rows
}

/// Wraps text at the margin that speech has.
pub(super) fn indented(parts: &[StyledText], columns: usize) -> Vec<Row> {
    hanging(styled(Style::PLAIN, "  "), parts, columns)
}

/// Sets items side by side at the margin, and starts a new row rather than break one.
pub(super) fn listed(
    items: impl IntoIterator<Item = Row>,
    separator: StyledText,
    columns: usize,
) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for item in items {
        match rows.last_mut() {
            Some(row) if row_width(row) + width(&separator.text) + row_width(&item) <= columns => {
                row.push(separator.clone());
                row.extend(item);
            }
            _ => rows.extend(indented(&item, columns)),
        }
    }
    rows
}

/// A dim list of keys and what they do.
pub(super) fn hints<'a>(hints: impl IntoIterator<Item = &'a str>, columns: usize) -> Vec<Row> {
    listed(hints.into_iter().map(|hint| vec![styled(Style::DIM, hint)]), styled(Style::DIM, " · "), columns)
}

/// Says how much of a list is out of sight.
pub(super) fn more(above: usize, below: usize) -> String {
    match (above, below) {
        (0, _) => format!("↓ {below} more"),
        (_, 0) => format!("↑ {above} more"),
        _ => format!("↑ {above} ↓ {below} more"),
    }
}

/// Text in a frame.
pub(super) fn boxed(text: &str, style: Style, columns: usize) -> Vec<Row> {
    let rows = wrap(&[styled(style, text)], 0, columns.saturating_sub(8).max(2));
    let inner = rows.iter().map(|row| row_width(row)).max().unwrap_or(0);
    let edge = |left, right| vec![styled(style, format!("  {left}{}{right}", "━".repeat(inner + 4)))];
    let framed = rows.into_iter().map(|row| {
        let right = format!("{}  ┃", " ".repeat(inner - row_width(&row)));
        [vec![styled(style, "  ┃  ")], row, vec![styled(style, right)]].concat()
    });
    [edge('┏', '┓')].into_iter().chain(framed).chain([edge('┗', '┛')]).collect()
}

/// A heading in a horizontal line.
pub(super) fn rule(text: &str, style: Style, columns: usize) -> Vec<Row> {
    let mut rows = hanging(styled(Style::DIM, "── "), &[styled(style, text)], columns);
    if let Some(row) = rows.last_mut()
        && let Some(left) = columns.min(RULE_WIDTH).checked_sub(row_width(row) + 1)
    {
        row.push(styled(Style::DIM, format!(" {}", "─".repeat(left))));
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, used: usize, columns: usize) -> Vec<String> {
        let rows = wrap(&[styled(Style::PLAIN, text)], used, columns);
        rows.iter()
            .map(|row| row.iter().map(StyledText::text).collect::<String>().trim_end().to_owned())
            .collect()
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
