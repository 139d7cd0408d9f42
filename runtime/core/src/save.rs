//! Saves: the seed and the answers, as text. `docs/playing.md` describes the format.

use std::fmt;

use crate::answer;
use crate::prompt::{Answer, Prompt, PromptKind, Reply};
use crate::wording::json_string;

const HEADER: &str = "aacsc save ";
const VERSION: u64 = 1;

/// Its `Display` is the text of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Save {
    pub seed: u64,
    pub steps: Vec<Step>,
}

/// One answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    choice: Choice,
    /// Milliseconds at the prompt that counted against the timer.
    waited: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Choice {
    /// The option with this label, after `earlier` others that have the same.
    Label {
        label: String,
        earlier: usize,
    },
    Point(i32, i32),
    /// Read as the plain player reads a line.
    Typed(String),
}

impl Step {
    /// Names an option by its label alone, and so outlasts more edits than a line of input can.
    pub fn new(prompt: &Prompt<'_>, reply: &Reply) -> Step {
        let choice = match &reply.answer {
            Answer::Option(place) => {
                let label = prompt.options[*place].label();
                let earlier = prompt.labels().take(*place).filter(|other| *other == label).count();
                Choice::Label { label: label.to_string(), earlier }
            }
            Answer::Point(x, y) => Choice::Point(*x, *y),
            Answer::Line(line) => Choice::Typed(line.clone()),
        };
        Step { choice, waited: reply.waited }
    }

    /// What this step answers to `prompt`, if it still fits.
    pub fn reply(&self, prompt: &Prompt<'_>) -> Option<Reply> {
        let answer = match &self.choice {
            Choice::Typed(line) => answer::read(prompt, line)?,
            _ if prompt.kind == PromptKind::Line => return None,
            Choice::Label { label, earlier: 0 } => Answer::Option(answer::labelled(prompt, label)?),
            Choice::Label { label, earlier } => {
                let mut same = prompt.labels().enumerate().filter(|(_, option)| *option == **label);
                Answer::Option(same.nth(*earlier)?.0)
            }
            Choice::Point(x, y) => prompt.kind.takes_point().then_some(Answer::Point(*x, *y))?,
        };
        Some(Reply { answer, waited: self.waited })
    }

    pub fn label(&self) -> String {
        match &self.choice {
            Choice::Label { label: text, .. } | Choice::Typed(text) => crate::wording::shortened(text),
            Choice::Point(x, y) => format!("{x},{y}"),
        }
    }

    fn parse(line: &str) -> Option<Step> {
        let (line, waited) = match line.strip_prefix("after ") {
            Some(rest) => {
                let (time, rest) = rest.split_once(' ')?;
                (rest, time.strip_suffix("ms")?.parse().ok()?)
            }
            None => (line, 0),
        };
        let choice = match line.split_once(' ')? {
            ("choose", rest) => {
                let (label, which) = rest.split_at(rest.rfind('"')? + 1);
                let which: usize = if which.is_empty() { 1 } else { which.trim().parse().ok()? };
                Choice::Label { label: serde_json::from_str(label).ok()?, earlier: which.checked_sub(1)? }
            }
            ("point", rest) => answer::point(rest).map(|(x, y)| Choice::Point(x, y))?,
            ("type", rest) => Choice::Typed(serde_json::from_str(rest).ok()?),
            _ => return None,
        };
        Some(Step { choice, waited })
    }
}

impl Save {
    /// A save that gives these lines of input, such as [`answer_line`](crate::answer::answer_line) makes.
    pub fn from_lines(seed: u64, lines: impl IntoIterator<Item = impl Into<String>>) -> Save {
        let step = |line: String| Step { choice: Choice::Typed(line), waited: 0 };
        Save { seed, steps: lines.into_iter().map(|line| step(line.into())).collect() }
    }

    pub fn parse(bytes: &[u8]) -> Result<Save, SaveError> {
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
            return Err(SaveError::Utf16);
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let mut lines = (1..).zip(bytes.split(|&byte| byte == b'\n')).filter_map(|(number, line)| {
            let line = str::from_utf8(line).map(str::trim).ok();
            (line != Some("")).then_some((number, line))
        });
        let (header_line, header) = lines.next().ok_or(SaveError::Empty)?;
        let version = header.and_then(|line| line.strip_prefix(HEADER)).ok_or(SaveError::NotASave)?;
        match version.parse() {
            Ok(VERSION) => {}
            Ok(version) if version > VERSION => return Err(SaveError::Newer { version }),
            _ => return Err(SaveError::Damaged { line: header_line, expected: "a version" }),
        }
        let (line, seed) = lines.next().unwrap_or((header_line + 1, None));
        let seed = seed.and_then(|seed| seed.strip_prefix("seed ")?.parse().ok());
        let seed = seed.ok_or(SaveError::Damaged { line, expected: "the seed" })?;
        let steps = lines.map(|(line, text)| {
            text.and_then(Step::parse).ok_or(SaveError::Damaged { line, expected: "an answer" })
        });
        Ok(Save { seed, steps: steps.collect::<Result<_, _>>()? })
    }
}

impl fmt::Display for Save {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}{VERSION}\nseed {}", self.seed)?;
        self.steps.iter().try_for_each(|step| writeln!(f, "{step}"))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.waited > 0 {
            write!(f, "after {}ms ", self.waited)?;
        }
        match &self.choice {
            Choice::Label { label, earlier: 0 } => write!(f, "choose {}", json_string(label)),
            Choice::Label { label, earlier } => write!(f, "choose {} {}", json_string(label), earlier + 1),
            Choice::Point(x, y) => write!(f, "point {x},{y}"),
            Choice::Typed(line) => write!(f, "type {}", json_string(line)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SaveError {
    Empty,
    NotASave,
    Utf16,
    Newer { version: u64 },
    Damaged { line: usize, expected: &'static str },
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SaveError::Empty => f.write_str("it is empty"),
            SaveError::Utf16 => f.write_str("it is UTF-16; open it in an editor and save it as UTF-8"),
            SaveError::NotASave => {
                write!(f, "it is not a save, which would start with \"{HEADER}{VERSION}\"")
            }
            SaveError::Newer { version } => write!(
                f,
                "it is a newer save (version {version}, and this game reads version {VERSION}); \
                 build the game with a newer aacsc"
            ),
            SaveError::Damaged { line, expected } => {
                write!(f, "it is damaged at line {line}, which should be {expected}")
            }
        }
    }
}

impl std::error::Error for SaveError {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::tests::prompt;

    #[test]
    fn any_label_comes_back_as_the_same_option() {
        let labels = ["2", "1", "same", "same", " a \"b\" 2", "line\nbreak\r\u{85}\u{2028}", "\\", "😀\x1b"];
        let prompt = prompt(PromptKind::Choose, &labels);
        for place in 0..labels.len() {
            let reply = Reply { answer: Answer::Option(place), waited: place as u32 };
            let save = Save { seed: u64::MAX, steps: vec![Step::new(&prompt, &reply)] };
            let read = Save::parse(save.to_string().as_bytes()).unwrap();
            assert_eq!(read, save);
            assert_eq!(read.steps[0].reply(&prompt), Some(reply));
        }
    }

    #[test]
    fn a_label_that_spells_a_number_is_not_taken_for_one() {
        let step = Step::parse("choose \"2\"").unwrap();
        assert_eq!(step.reply(&prompt(PromptKind::Choose, &["a", "b"])), None);
    }

    #[test]
    fn a_save_cut_anywhere_is_refused_or_holds_only_whole_answers() {
        let whole = Save::from_lines(7, ["Press", "é \"x\""]);
        let text = whole.to_string();
        for end in 0..text.len() {
            if let Ok(save) = Save::parse(&text.as_bytes()[..end]) {
                assert!(whole.steps.starts_with(&save.steps), "cut at {end}");
            }
        }
    }

    #[test]
    fn faults_are_told_apart() {
        let damaged = |line, expected| SaveError::Damaged { line, expected };
        for (text, error) in [
            (&b" \n"[..], SaveError::Empty),
            (b"\x89PNG", SaveError::NotASave),
            (b"\xFF\xFEa\0", SaveError::Utf16),
            (b"aacsc save 2\nanything", SaveError::Newer { version: 2 }),
            (b"aacsc save 0\n", damaged(1, "a version")),
            (b"aacsc save 1\n", damaged(2, "the seed")),
            (b"aacsc save 1\r\nseed 1\r\n\r\nchoose \"a\" 0\r\n", damaged(4, "an answer")),
        ] {
            assert_eq!(Save::parse(text), Err(error));
        }
    }
}
