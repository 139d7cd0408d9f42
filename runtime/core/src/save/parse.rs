//! Reads the text of a save, of any version. Version 1 is version 2 with only a seed and answers.

use std::fmt;
use std::str::FromStr;

use super::entry::*;
use crate::answer;
use crate::encoding::decode_file;
use crate::ids::ItemKind;
use crate::prompt::{Command, PromptKind};
use crate::story::{Digest, Fingerprint, Sketch};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SaveError {
    Empty,
    NotASave,
    Newer { version: u64 },
    Damaged { line: usize, expected: &'static str },
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SaveError::Empty => f.write_str("it is empty"),
            SaveError::NotASave => {
                write!(f, "it is not a save, which would start with \"{}\"", HEADER.trim_end())
            }
            SaveError::Newer { version } => write!(
                f,
                "it is a newer save (version {version}, and this game reads up to version {VERSION}); \
                 build the game with a newer aacsc"
            ),
            SaveError::Damaged { line, expected } => {
                write!(f, "it is damaged at line {line}, which should be {expected}")
            }
        }
    }
}

impl std::error::Error for SaveError {}

impl Save {
    /// Takes any encoding and line ends that an editor may have left.
    pub fn parse(bytes: &[u8]) -> Result<Save, SaveError> {
        let text = decode_file(bytes).replace("\r\n", "\n");
        let mut lines =
            (1..).zip(text.split(['\n', '\r']).map(str::trim)).filter(|(_, line)| !line.is_empty());
        let (header_line, header) = lines.next().ok_or(SaveError::Empty)?;
        match header.strip_prefix(HEADER).ok_or(SaveError::NotASave)?.parse() {
            Ok(1..=VERSION) => {}
            Ok(version) if version > VERSION => return Err(SaveError::Newer { version }),
            _ => return Err(SaveError::Damaged { line: header_line, expected: "a version" }),
        }
        let (line, seed) = lines.next().unwrap_or((header_line + 1, ""));
        let seed = seed.strip_prefix("seed ").and_then(|seed| seed.parse().ok());
        let mut save =
            Save { seed: seed.ok_or(SaveError::Damaged { line, expected: "the seed" })?, ..Save::default() };
        for (line, text) in lines {
            let mut words = Words(text);
            let (expected, read) = save.read_line(&mut words);
            read.filter(|()| words.0.is_empty()).ok_or(SaveError::Damaged { line, expected })?;
        }
        Ok(save)
    }

    /// Gives what the line was taken for, and whether it was that.
    fn read_line(&mut self, words: &mut Words<'_>) -> (&'static str, Option<()>) {
        const GAME: &str = "a description of the game";
        if words.take("game") {
            let game = words.string().map(|name| GameId { name, ..GameId::default() });
            (GAME, game.map(|game| self.game = Some(game)))
        } else if words.take("id") {
            (GAME, self.game.as_mut().zip(words.string()).map(|(game, id)| game.id = Some(id)))
        } else if words.take("sample") {
            let samples = words.word().split_once(':').and_then(|(a, b)| digests(a).zip(digests(b)));
            (GAME, self.game.as_mut().zip(samples).map(|(game, read)| (game.speech, game.containers) = read))
        } else if words.take("outline") {
            (GAME, words.outline().map(|(group, members)| drop(self.outlines.insert(group, members))))
        } else if words.take("reading") {
            let read = words.number().zip(digest(words.word()));
            (
                "a place in the speech",
                read.map(|(count, words)| self.bookmark = Some(Bookmark { count, words })),
            )
        } else if words.take("draw") {
            ("a random draw", words.draws().map(|draws| self.entries.push(Entry::Draws(draws))))
        } else if words.take("prompt") {
            ("a prompt", words.prompt().map(|prompt| self.entries.push(prompt)))
        } else {
            self.bookmark = None;
            ("an answer", words.answer().map(|answer| self.entries.push(Entry::Answer(answer))))
        }
    }
}

fn digest(text: &str) -> Option<Digest> {
    u32::from_str_radix(text, 16).ok().map(Digest)
}

fn digests(text: &str) -> Option<Vec<Digest>> {
    text.split_terminator(',').map(digest).collect()
}

/// The rest of a line.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn word(&mut self) -> &'a str {
        let (word, rest) = self.0.split_once(' ').unwrap_or((self.0, ""));
        self.0 = rest.trim_start();
        word
    }

    /// Passes over the next word if it is this one.
    fn take(&mut self, keyword: &str) -> bool {
        let mut ahead = Words(self.0);
        let is_next = ahead.word() == keyword;
        if is_next {
            *self = ahead;
        }
        is_next
    }

    fn number<T: FromStr>(&mut self) -> Option<T> {
        self.word().parse().ok()
    }

    /// A number from 1, as an index from 0.
    fn index(&mut self) -> Option<usize> {
        self.number::<usize>()?.checked_sub(1)
    }

    /// What `read` makes of the words after `keyword`, if that comes next. `None` if it fails.
    fn optional<T>(&mut self, keyword: &str, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.take(keyword) { read(self).map(Some) } else { Some(None) }
    }

    fn string(&mut self) -> Option<String> {
        let mut strings = serde_json::Deserializer::from_str(self.0).into_iter();
        let string = strings.next()?.ok()?;
        self.0 = self.0[strings.byte_offset()..].trim_start();
        Some(string)
    }

    fn group(&mut self) -> Option<Group> {
        let name = self.word();
        let (_, kind) = GroupKind::NAMES.into_iter().find(|(known, _)| *known == name)?;
        Some(kind.with(&if kind.has_id() { self.string()? } else { String::new() }))
    }

    fn outline(&mut self) -> Option<(Group, Vec<Fingerprint>)> {
        let group = self.group()?;
        let member = |text: &str| {
            let mut parts = Vec::from_iter(text.split(':'));
            if parts.len() == 4 {
                parts.resize(7, "0");
            }
            let [shape, holder, words, detail, nearer, further, sketch] = parts.try_into().ok()?;
            Some(Fingerprint {
                shape: digests(shape)?,
                holder: digest(holder)?,
                words: digest(words)?,
                detail: digest(detail)?,
                earlier: [digest(nearer)?, digest(further)?],
                sketch: Sketch(u64::from_str_radix(sketch, 16).ok()?),
            })
        };
        Some((group, std::mem::take(&mut self.0).split_whitespace().map(member).collect::<Option<_>>()?))
    }

    fn draws(&mut self) -> Option<Draws> {
        let (count, first) =
            (self.number().filter(|&count| count > 0)?, self.optional("from", Words::number)??);
        Some(Draws { by: self.optional("by", Words::index)?, first, count })
    }

    fn prompt(&mut self) -> Option<Entry> {
        let name = self.word();
        let kind = PromptKind::ALL.iter().copied().find(|kind| kind.name() == name)?;
        let id = PromptId {
            kind,
            group: self.optional("in", Words::group)??,
            member: self.optional("at", Words::index)?,
        };
        Some(Entry::Prompt {
            id,
            cue: self.optional("cue", |words| {
                Some(Cue { words: digest(words.word())?, of: words.optional("of", Words::number)?? })
            })?,
        })
    }

    fn answer(&mut self) -> Option<SavedAnswer> {
        let waited = self.optional("after", |words| words.word().strip_suffix("ms")?.parse().ok())?;
        let point = self.optional("point", Words::point)?;
        let pick = match self.word() {
            "" if point.is_some() => Pick::Anywhere,
            "button" => {
                let (label, frame) = (self.string()?, self.optional("plays", Words::string)??);
                let (nth, of) = if self.0.is_empty() {
                    (0, 1)
                } else {
                    (self.index()?, self.optional("of", Words::number)??)
                };
                Pick::Button { label, frame, nth, of }
            }
            "evidence" => Pick::Item(ItemKind::Evidence, self.string()?),
            "profile" => Pick::Item(ItemKind::Profile, self.string()?),
            "emotion" => Pick::Emotion(self.string()?),
            "entry" => Pick::Member(self.number::<usize>()?.checked_sub(1), self.string()?),
            "spot" => Pick::Spot,
            "choose" => Pick::Label {
                label: self.string()?,
                earlier: if self.0.is_empty() { 0 } else { self.index()? },
            },
            "type" => Pick::Typed(self.string()?),
            name => Pick::Command(Command::ALL.iter().copied().find(|command| command.name() == name)?),
        };
        Some(SavedAnswer { pick, point, waited: waited.unwrap_or(0) })
    }

    /// A point alone on its line may have spaces in it.
    fn point(&mut self) -> Option<(i32, i32)> {
        answer::point(self.0).inspect(|_| self.0 = "").or_else(|| answer::point(self.word()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHOLE: &str = r#"aacsc save 2
seed 7
game "Caf\u0085é \"2\""
id "x"
sample 1,2:
outline choices a,b:0:c:d :0:0:0
outline topics "A b"
draw 3 from 0 by 1
draw 1 from 3
prompt choose in choices at 2 cue ff of 2
after 20ms button "a\nb" plays "F" 2 of 3
prompt examine in points "A b"
point -1,2 entry 1 "0,0"
point 3,4
next
evidence "Café"
choose "Yes" 2
reading 4 1f
"#;

    #[test]
    fn a_save_is_printed_as_it_was_read() {
        assert_eq!(Save::parse(WHOLE.as_bytes()).unwrap().to_string(), WHOLE);
    }

    #[test]
    fn it_reads_the_same_however_an_editor_stored_it() {
        let units = |unit: fn(u16) -> [u8; 2], mark: &str| {
            Vec::from_iter(format!("{mark}{WHOLE}").encode_utf16().flat_map(unit))
        };
        for bytes in [
            format!("\u{feff}{}", WHOLE.replace('\n', " \r\n\r\n")).into_bytes(),
            WHOLE.replace('\n', "\r").into_bytes(),
            WHOLE.chars().map(|character| character as u8).collect(),
            units(u16::to_le_bytes, "\u{feff}"),
            units(u16::to_be_bytes, "\u{feff}"),
            units(u16::to_le_bytes, ""),
            units(u16::to_be_bytes, ""),
        ] {
            assert_eq!(Save::parse(&bytes), Save::parse(WHOLE.as_bytes()));
        }
    }

    #[test]
    fn faults_are_told_apart() {
        let damaged = |line, expected| SaveError::Damaged { line, expected };
        for (text, error) in [
            (&b" \n"[..], SaveError::Empty),
            (b"\x89PNG", SaveError::NotASave),
            (b"aacsc save 3\nanything", SaveError::Newer { version: 3 }),
            (b"aacsc save 0\n", damaged(1, "a version")),
            (b"aacsc save 1\n", damaged(2, "the seed")),
            (b"aacsc save 1\r\nseed 1\r\n\r\nchoose \"a\" 0\r\n", damaged(4, "an answer")),
            (b"aacsc save 2\nseed 1\nprompt choose in choices at", damaged(3, "a prompt")),
            (b"aacsc save 2\nseed 1\nnext next", damaged(3, "an answer")),
        ] {
            assert_eq!(Save::parse(text), Err(error));
        }
    }
}
