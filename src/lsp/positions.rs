//! Between byte offsets and the protocol's lines and columns.

use std::ops::Range;

use serde_json::{Value, json};

use crate::source::SourceFile;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// The first of the client's that is known.
    pub fn agreed(offered: &Value) -> Unit {
        let known = |name: &Value| {
            [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| name == unit.name())
        };
        offered.as_array().into_iter().flatten().find_map(known).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    fn of(self, character: char) -> usize {
        match self {
            Unit::Utf8 => character.len_utf8(),
            Unit::Utf16 => character.len_utf16(),
            Unit::Utf32 => 1,
        }
    }

    pub fn length(self, text: &str) -> usize {
        match self {
            Unit::Utf8 => text.len(),
            // Characters of four bytes take two units. Counting so is quick even on a very long line.
            Unit::Utf16 => text.chars().count() + text.bytes().filter(|&byte| byte >= 0xf0).count(),
            Unit::Utf32 => text.chars().count(),
        }
    }

    /// A position past the end of its line, or of the file, means that end.
    pub fn offset(self, file: &SourceFile, position: &Value) -> Option<usize> {
        let [line, column] = ["line", "character"].map(|field| position[field].as_u64());
        let Some(start) = file.line_start(usize::try_from(line?).ok()?) else { return Some(file.text.len()) };
        let (line, column) = (file.line_range(start), column?);
        let mut passed = 0;
        let mut characters = file.text[line.clone()].char_indices();
        let found = characters.find(|&(_, character)| {
            passed += self.of(character) as u64;
            passed > column
        });
        Some(found.map_or(line.end, |(at, _)| line.start + at))
    }

    pub fn offsets(self, file: &SourceFile, range: &Value) -> Option<Range<usize>> {
        let (start, end) = (self.offset(file, &range["start"])?, self.offset(file, &range["end"])?);
        Some(start.min(end)..start.max(end))
    }

    pub fn position(self, file: &SourceFile, offset: usize) -> Value {
        let offset = file.text.floor_char_boundary(offset);
        let column = self.length(&file.text[file.line_range(offset as u32).start..offset]);
        json!({ "line": file.line(offset as u32) - 1, "character": column })
    }

    pub fn range(self, file: &SourceFile, range: Range<usize>) -> Value {
        object([("start", self.position(file, range.start)), ("end", self.position(file, range.end))])
    }
}

/// Unlike `json!`, it moves its values and does not copy them.
pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::Object(
        fields
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(name, value)| (name.to_owned(), value))
            .collect(),
    )
}
