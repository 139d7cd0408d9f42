//! Styled text, and how it breaks into rows.

use aacs_core::translation::{Wording, words};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::player::harmless::harmless;

/// More than this in one text is left out: nobody reads it, and laying it out would stall the game.
const MAX_BYTES: usize = 1 << 20;
const TAB: &str = "    ";
const RULE_WIDTH: usize = 60;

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
    may_start_row: bool,
}

fn graphemes(parts: &[StyledText]) -> Vec<Grapheme<'_>> {
    let whole: String = parts.iter().map(StyledText::text).collect();
    let mut breaks = unicode_linebreak::linebreaks(&whole).map(|(offset, _)| offset).peekable();
    let (mut graphemes, mut offset) = (Vec::new(), 0);
    for (origin, part) in parts.iter().enumerate() {
        for text in part.text.graphemes(true) {
            while breaks.next_if(|&next| next < offset).is_some() {}
            let may_start_row = breaks.peek() == Some(&offset);
            graphemes.push(Grapheme { text, width: width(text), origin, may_start_row });
            offset += text.len();
        }
    }
    graphemes
}

/// Breaks text into one or more rows of at most `columns`, where Unicode's line breaking algorithm
/// (UAX #14) allows. A word longer than a row is split.
pub(super) fn wrap(parts: &[StyledText], columns: usize) -> Vec<Row> {
    let (mut rows, mut row, mut used) = (Vec::new(), Row::new(), 0);
    for word in graphemes(parts).chunk_by(|_, next| !next.may_start_row) {
        let visible = word.iter().rev().skip_while(|grapheme| matches!(grapheme.text, " " | "\n"));
        let word_width: usize = visible.map(|grapheme| grapheme.width).sum();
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
    let mut rows = wrap(parts, columns.saturating_sub(indent).max(2));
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

/// The rows of as many items around the selected one as fit in `space`, with a count of the others.
pub(super) fn window(
    count: usize,
    selected: usize,
    space: usize,
    wording: Wording<'_>,
    rows: impl Fn(usize) -> Vec<Row>,
) -> Vec<Row> {
    if count <= space {
        let all = Vec::from_iter((0..count).flat_map(&rows));
        if all.len() <= space {
            return all;
        }
    }
    let space = space.saturating_sub(1).max(1);
    let mut shown = rows(selected);
    shown.truncate(space);
    let (mut first, mut end) = (selected, selected + 1);
    while first > 0 || end < count {
        let upward = first > 0 && (end == count || selected - first < end - selected);
        let more = rows(if upward { first - 1 } else { end });
        if shown.len() + more.len() > space {
            break;
        }
        let at = if upward { 0 } else { shown.len() };
        shown.splice(at..at, more);
        (first, end) = if upward { (first - 1, end) } else { (first, end + 1) };
    }
    if end - first < count {
        shown.push(vec![styled(Style::DIM, format!("  {}", more(first, count - end, wording)))]);
    }
    shown
}

/// Says how much of a list is out of sight.
pub(super) fn more(above: usize, below: usize, wording: Wording<'_>) -> String {
    let more = wording.word(words::MORE);
    match (above, below) {
        (0, _) => format!("↓ {below} {more}"),
        (_, 0) => format!("↑ {above} {more}"),
        _ => format!("↑ {above} ↓ {below} {more}"),
    }
}

/// Text in a frame.
pub(super) fn boxed(text: &str, style: Style, columns: usize) -> Vec<Row> {
    let rows = wrap(&[styled(style, text)], columns.saturating_sub(8).max(2));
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

    fn wrapped(text: &str, columns: usize) -> Vec<String> {
        let rows = wrap(&[styled(Style::PLAIN, text)], columns);
        rows.iter()
            .map(|row| row.iter().map(StyledText::text).collect::<String>().trim_end().to_owned())
            .collect()
    }

    #[test]
    fn rows_end_between_words() {
        assert_eq!(wrapped("one two three\n\nfour", 7), ["one two", "three", "", "four"]);
        assert_eq!(wrapped("a abcdefghij", 5), ["a abc", "defgh", "ij"]);
    }

    #[test]
    fn rows_follow_the_line_breaking_rules() {
        assert_eq!(wrapped("あい「う」。えっ…", 8), ["あい", "「う」。", "えっ…"]);
        assert_eq!(wrapped("あいうえっ", 8), ["あいう", "えっ"]);
        assert_eq!(wrapped("Ah bon !", 7), ["Ah", "bon !"]);
        assert_eq!(wrapped("a well-known no\u{a0}go", 8), ["a well-", "known", "no\u{a0}go"]);
    }

    #[test]
    fn wide_characters_take_two_columns_and_graphemes_stay_whole() {
        assert_eq!(wrapped("異議あり。待った", 8), ["異議あ", "り。待っ", "た"]);
        assert_eq!(wrapped("👩‍⚖️👩‍⚖️👩‍⚖️", 5), ["👩‍⚖️👩‍⚖️", "👩‍⚖️"]);
        assert_eq!(wrapped("e\u{301}e\u{301}e\u{301}", 2), ["e\u{301}e\u{301}", "e\u{301}"]);
    }

    #[test]
    fn a_long_list_always_shows_the_selected_item_and_fits() {
        for selected in 0..30 {
            let item = |index: usize| vec![vec![styled(Style::PLAIN, index.to_string())]; 1 + index % 3];
            let rows = window(30, selected, 8, Wording::default(), item);
            assert!(rows.len() <= 8 && rows.contains(&item(selected)[0]), "{selected}");
        }
    }
}
