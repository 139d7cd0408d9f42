//! The PO format. It is read here and not by a crate, because a mistake needs its place, and obsolete
//! entries and earlier wordings must survive a rewrite.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct Entry {
    /// The translator's own, each with its `#`.
    pub comments: Vec<String>,
    pub note: Option<String>,
    pub references: Vec<String>,
    pub flags: Vec<String>,
    /// What a fuzzy translation was made for.
    pub previous: Option<String>,
    pub context: Option<String>,
    pub original: String,
    pub translated: String,
    pub is_obsolete: bool,
    /// The bytes of its `msgstr`, as it was read.
    pub place: Range<usize>,
}

pub const FUZZY: &str = "fuzzy";

impl Entry {
    pub fn is_fuzzy(&self) -> bool {
        self.flags.iter().any(|flag| flag == FUZZY)
    }

    pub fn is_header(&self) -> bool {
        self.context.is_none() && self.original.is_empty()
    }

    pub fn context(&self) -> &str {
        self.context.as_deref().unwrap_or_default()
    }
}

pub struct Mistake {
    pub line: Range<usize>,
    pub problem: &'static str,
}

/// The field that a string on its own line continues.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Field {
    #[default]
    None,
    Previous,
    Context,
    Original,
    Translated,
    /// A plural or a previous context, which no game has.
    Ignored,
}

#[derive(Default)]
struct Reader {
    entries: Vec<Entry>,
    mistakes: Vec<Mistake>,
    entry: Entry,
    field: Field,
    has_original: bool,
    has_translation: bool,
    is_damaged: bool,
}

/// An entry with a mistake is left out.
pub fn parse(text: &str) -> (Vec<Entry>, Vec<Mistake>) {
    let mut reader = Reader::default();
    let mut last = 0..0;
    for written in text.split('\n').map(str::trim).filter(|line| !line.is_empty()) {
        let start = written.as_ptr() as usize - text.as_ptr() as usize;
        let line = start..start + written.len();
        if let Err(problem) = reader.line(written, &line, &last) {
            reader.mistakes.extend((!reader.is_damaged).then(|| Mistake { line: line.clone(), problem }));
            reader.is_damaged = true;
        }
        last = line;
    }
    // Comments after the last entry would otherwise be lost.
    if let Some(entry) = reader.entries.last_mut().filter(|_| !reader.has_original) {
        entry.comments.append(&mut reader.entry.comments);
    }
    reader.finish_entry(&last);
    let mut keys = FxHashSet::default();
    for entry in reader.entries.iter().filter(|entry| !entry.is_obsolete) {
        if !keys.insert((&entry.context, &entry.original)) {
            let problem = "an earlier entry has the same `msgctxt` and `msgid`: keep only one of them";
            reader.mistakes.push(Mistake { line: entry.place.clone(), problem });
        }
    }
    (reader.entries, reader.mistakes)
}

impl Reader {
    fn line(&mut self, written: &str, line: &Range<usize>, last: &Range<usize>) -> Result<(), &'static str> {
        let (is_obsolete, written) = match written.strip_prefix("#~") {
            Some(rest) => (true, rest.trim_start()),
            None => (false, written),
        };
        let previous = written.strip_prefix("#|").or(written.strip_prefix('|').filter(|_| is_obsolete));
        let content = previous.map_or(written, str::trim_start);
        let (keyword, string) = content.split_at(content.find('"').unwrap_or(content.len()));
        let keyword = keyword.trim_end();
        let is_comment = previous.is_none() && written.starts_with('#');
        let begins_entry = is_comment || previous.is_some() || matches!(keyword, "msgctxt" | "msgid");
        if begins_entry && self.has_original {
            self.finish_entry(last);
        }
        if is_comment {
            match written.get(..2) {
                Some("#,") => {
                    self.entry.flags.extend(written[2..].split(',').map(|flag| flag.trim().to_owned()))
                }
                Some("#." | "#:") => {}
                _ => self.entry.comments.push(written.to_owned()),
            }
            return Ok(());
        }
        self.entry.is_obsolete |= is_obsolete;
        self.field = match (keyword, previous.is_some()) {
            ("", _) if string.is_empty() => return Ok(()),
            ("", _) if self.field == Field::None => return Err("this text follows no `msgid` or `msgstr`"),
            ("", _) => self.field,
            ("msgid", true) => Field::Previous,
            ("msgctxt" | "msgid_plural", true) | ("msgid_plural", _) => Field::Ignored,
            ("msgctxt", _) => Field::Context,
            ("msgid", _) => Field::Original,
            ("msgstr" | "msgstr[0]", _) if self.has_original && !self.has_translation => Field::Translated,
            ("msgstr", _) => return Err("this `msgstr` has no `msgid` of its own"),
            (plural, _) if plural.starts_with("msgstr[") => Field::Ignored,
            _ => return Err("this line starts with none of `msgctxt`, `msgid`, `msgstr`, `\"` and `#`"),
        };
        self.has_original |= self.field == Field::Original;
        if self.field == Field::Translated {
            let is_first = !std::mem::replace(&mut self.has_translation, true);
            self.entry.place = if is_first { line.start } else { self.entry.place.start }..line.end;
        }
        let text = unquoted(string)?;
        match self.field {
            Field::Previous => *self.entry.previous.get_or_insert_default() += &text,
            Field::Context => *self.entry.context.get_or_insert_default() += &text,
            Field::Original => self.entry.original += &text,
            Field::Translated => self.entry.translated += &text,
            Field::None | Field::Ignored => {}
        }
        Ok(())
    }

    fn finish_entry(&mut self, last_line: &Range<usize>) {
        let entry = std::mem::take(&mut self.entry);
        if self.has_translation && !self.is_damaged {
            self.entries.push(entry);
        } else if self.has_original && !self.is_damaged {
            self.mistakes.push(Mistake { line: last_line.clone(), problem: "this entry has no `msgstr`" });
        }
        (self.field, self.has_original, self.has_translation, self.is_damaged) = Default::default();
    }
}

const ESCAPES: [(u8, u8); 9] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'n', b'\n'),
    (b't', b'\t'),
    (b'r', b'\r'),
    (b'a', 7),
    (b'b', 8),
    (b'v', 11),
    (b'f', 12),
];

/// One or more strings side by side, with C's escapes.
fn unquoted(written: &str) -> Result<String, &'static str> {
    let (mut bytes, mut rest, mut is_inside) = (Vec::new(), written.as_bytes(), false);
    while let [byte, after @ ..] = rest {
        rest = after;
        match (*byte, is_inside) {
            (b'"', _) => is_inside = !is_inside,
            (b' ' | b'\t', false) => {}
            (_, false) => {
                return Err("there is text outside the quotes; write `\\\"` for a quote inside them");
            }
            (b'\\', true) => {
                let (radix, digits, most) =
                    rest.strip_prefix(b"x").map_or((8, rest, 3), |digits| (16, digits, 2));
                let count =
                    digits.iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
                let numbered =
                    u8::from_str_radix(str::from_utf8(&digits[..count]).unwrap_or_default(), radix).ok();
                let lettered = ESCAPES.iter().find(|(letter, _)| rest.first() == Some(letter));
                let escaped = numbered
                    .map(|byte| (byte, &digits[count..]))
                    .or(lettered.map(|(_, byte)| (*byte, &rest[1..])));
                let (byte, after) =
                    escaped.ok_or("a backslash must be written twice here, as in `\\\\NL`")?;
                bytes.push(byte);
                rest = after;
            }
            (byte, true) => bytes.push(byte),
        }
    }
    if is_inside || written.is_empty() {
        return Err("the text must be between straight double quotes");
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn quoted(text: &str) -> String {
    let mut written = String::from('"');
    for character in text.chars() {
        _ = match ESCAPES.iter().find(|(_, byte)| char::from(*byte) == character) {
            Some((letter, _)) => write!(written, "\\{}", char::from(*letter)),
            None if character.is_ascii_control() => write!(written, "\\{:03o}", character as u8),
            None => written.write_char(character),
        };
    }
    written + "\""
}

pub fn print(entries: &[Entry]) -> String {
    let mut text = String::new();
    for entry in entries {
        let one_line = |remark: &str| remark.replace(char::is_control, " ");
        let mut lines = entry.comments.clone();
        lines.extend(entry.note.iter().map(|note| format!("#. {}", one_line(note))));
        lines.extend(
            (!entry.references.is_empty()).then(|| format!("#: {}", one_line(&entry.references.join(" ")))),
        );
        lines.extend((!entry.flags.is_empty()).then(|| format!("#, {}", entry.flags.join(", "))));
        let (mark, previous_mark) = if entry.is_obsolete { ("#~ ", "#~| ") } else { ("", "#| ") };
        lines.extend(
            entry.previous.iter().map(|previous| format!("{previous_mark}msgid {}", quoted(previous))),
        );
        lines.extend(entry.context.iter().map(|context| format!("{mark}msgctxt {}", quoted(context))));
        lines.push(format!("{mark}msgid {}", quoted(&entry.original)));
        if entry.is_header() {
            lines.push("msgstr \"\"".to_owned());
            lines.extend(entry.translated.split_inclusive('\n').map(quoted));
        } else {
            lines.push(format!("{mark}msgstr {}", quoted(&entry.translated)));
        }
        text += if text.is_empty() { "" } else { "\n" };
        text.extend(lines.into_iter().map(|line| line + "\n"));
    }
    text
}
