//! Counts lines of speech and their words, by speaker.

use aacs_core::instructions::Op;
use aacs_core::speech::{self, Piece};
use rustc_hash::FxHashMap;

use super::project::Project;
use super::script::{self, Statement};
use crate::lang::goal::Speaker;
use crate::source::Sources;

/// Those with the most words first. A file counts once, however often it is included.
pub fn speakers(project: &Project, sources: &Sources) -> Vec<Speaker> {
    let mut counts = FxHashMap::<_, (usize, usize)>::default();
    for (_, unit) in project.units() {
        script::walk(&unit.body, &mut |statement| match statement {
            Statement::Instruction(say) if say.op == Op::DisplayText => {
                let name =
                    say.argument(0).map(|name| name.text(sources).unwrap_or(sources.text(name.span).into()));
                let (lines, words) = counts.entry(name.filter(|name| !name.is_empty())).or_default();
                *lines += 1;
                *words += say.arguments[1].text(sources).map_or(1, |speech| count_words(&speech));
            }
            _ => {}
        });
    }
    let speaker =
        |(name, (lines, words)): (Option<_>, _)| Speaker { name: name.map(String::from), lines, words };
    let mut speakers: Vec<_> = counts.into_iter().map(speaker).collect();
    speakers.sort_by(|a, b| (b.words, &a.name).cmp(&(a.words, &b.name)));
    speakers
}

/// A variable counts as a word, and so does each character of a script that is written without spaces.
fn count_words(speech: &str) -> usize {
    let pieces = speech::scan(speech, |_| Piece::Text("x".into()));
    let shown =
        pieces.iter().filter_map(|piece| if let Piece::Text(text) = piece { Some(&**text) } else { None });
    let shown: String = shown.collect();
    let stands_alone =
        |character: char| matches!(character, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}');
    let runs = shown.split(|character: char| character.is_whitespace() || stands_alone(character));
    runs.filter(|run| run.contains(char::is_alphanumeric)).count() + shown.matches(stands_alone).count()
}
