//! Lines of input as answers, and back.

use std::borrow::Cow;

use crate::prompt::{Answer, Prompt, PromptKind, PromptOption};
use crate::wording::shortened;

/// The longest line of input that can be an answer.
pub const MAX_ANSWER_BYTES: usize = 1 << 20;

/// The answer that `line` gives: an option's number, else its label, else a point.
#[inline(always)]
pub fn read(prompt: &Prompt<'_>, line: &str) -> Option<Answer> {
    match *line.as_bytes() {
        [digit @ b'1'..=b'9'] if usize::from(digit - b'1') < prompt.options.len() => {
            Some(Answer::Option((digit - b'1').into()))
        }
        _ => read_longer(prompt, line),
    }
}

fn read_longer(prompt: &Prompt<'_>, line: &str) -> Option<Answer> {
    if prompt.kind == PromptKind::Line {
        return Some(Answer::Line(line.to_owned()));
    }
    if let Some(place) = numbered(line, prompt.options.len()).or_else(|| labelled(prompt, line)) {
        return Some(Answer::Option(place));
    }
    let (x, y) = point(line).filter(|_| prompt.kind.takes_point())?;
    Some(Answer::Point(x, y))
}

/// The index of the option, among `count`, whose number `line` is.
pub fn numbered(line: &str, count: usize) -> Option<usize> {
    line.trim().parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count)
}

/// The option spelled exactly so, else the first that differs only in letter case or outer spaces.
pub fn labelled(prompt: &Prompt<'_>, label: &str) -> Option<usize> {
    matching(prompt.options.iter().map(PromptOption::label), label)
}

pub(crate) fn matching<'a>(
    mut labels: impl Iterator<Item = Cow<'a, str>> + Clone,
    label: &str,
) -> Option<usize> {
    let exact = labels.clone().position(|option| option == label);
    exact.or_else(|| labels.position(|option| same_letters(option.trim(), label.trim())))
}

fn same_letters(a: &str, b: &str) -> bool {
    // Going through upper case makes ß match ss, and a final sigma the other one. Copied text
    // often has no-break spaces.
    fn folded(text: &str) -> impl Iterator<Item = char> {
        let spaced = text.chars().map(|character| if character == '\u{a0}' { ' ' } else { character });
        spaced.flat_map(char::to_uppercase).flat_map(char::to_lowercase)
    }
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}

/// Reads `X,Y`.
pub fn point(text: &str) -> Option<(i32, i32)> {
    let (x, y) = text.split_once(',')?;
    Some((x.trim().parse().ok()?, y.trim().parse().ok()?))
}

/// An answer as the transcript echoes it.
#[inline(always)]
pub fn label<'a>(prompt: &'a Prompt<'_>, answer: &'a Answer) -> Cow<'a, str> {
    match answer {
        Answer::Option(place) => prompt.options[*place].label(),
        Answer::Point(x, y) => Cow::Owned(format!("{x},{y}")),
        Answer::Line(line) => Cow::Borrowed(line),
    }
}

/// The line of input that gives exactly `answer`: its label where that is unambiguous, else its number.
pub fn answer_line(prompt: &Prompt<'_>, answer: &Answer) -> String {
    let label = label(prompt, answer);
    let survives_input = !label.trim().is_empty()
        && label.len() <= MAX_ANSWER_BYTES
        && !label.contains(|character: char| character.is_control() || character == '\u{feff}');
    match answer {
        _ if survives_input && read(prompt, &label).as_ref() == Some(answer) => label.into_owned(),
        Answer::Option(place) => (place + 1).to_string(),
        // The space keeps it from reading as the listed point with that label.
        Answer::Point(x, y) => format!("{x}, {y}"),
        Answer::Line(line) => line.clone(),
    }
}

/// What to say about a line that is no answer.
pub fn hint(prompt: &Prompt<'_>, line: &str) -> String {
    let expected = match (prompt.options.len(), prompt.kind.takes_point()) {
        (0, _) => "a point as X,Y".to_owned(),
        (1, false) => "1 or the option's label".to_owned(),
        (count, false) => format!("a number from 1 to {count} or an option's label"),
        (count, true) => format!("a number from 1 to {count}, an option's label or a point as X,Y"),
    };
    format!("\"{}\" is not an option. Type {expected}.", shortened(line.trim()))
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::prompt::Subject;

    pub fn prompt(kind: PromptKind, options: &[&'static str]) -> Prompt<'static> {
        let options = options
            .iter()
            .map(|&label| PromptOption::Button { label: label.into(), frame: label.into() })
            .collect();
        Prompt { site: Default::default(), kind, subject: Subject::Chapters, options }
    }

    #[test]
    fn a_number_comes_before_a_label_and_an_exact_label_before_a_folded_one() {
        let prompt = prompt(PromptKind::Choose, &["2", "1999", "Straße", "STRASSE"]);
        for (line, place) in [("2", 1), (" 1999 ", 1), ("strasse", 2), ("STRASSE", 3)] {
            assert_eq!(read(&prompt, line), Some(Answer::Option(place)), "{line}");
        }
        for line in ["", "0", "5", "3,4"] {
            assert_eq!(read(&prompt, line), None, "{line}");
        }
    }

    #[test]
    fn every_answer_has_a_line_that_reads_back() {
        let prompt = prompt(PromptKind::Examine, &["3,4", "3,4", "1", " ", "a\nb", "Door"]);
        let answers = (0..6).map(Answer::Option).chain([Answer::Point(3, 4), Answer::Point(-1, 0)]);
        for (answer, line) in answers.zip(["3,4", "2", "3", "4", "5", "Door", "3, 4", "-1,0"]) {
            assert_eq!(answer_line(&prompt, &answer), line);
            assert_eq!(read(&prompt, line), Some(answer));
        }
    }
}
