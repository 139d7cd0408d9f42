//! Counts lines of speech and their words, by speaker.

use std::borrow::Cow;

use aacs_core::instructions::{Effect, ParameterRole};
use aacs_core::speech::{self, Piece};
use rustc_hash::FxHashMap;

use super::project::Project;
use super::script::{self, Instruction, Operand, Statement};
use crate::lang::goal::Speaker;
use crate::source::Sources;

/// Those with the most words first. A file counts once, however often it is included.
pub fn speakers(project: &Project, sources: &Sources) -> Vec<Speaker> {
    let mut tally = Tally { sources, counts: FxHashMap::default() };
    project.units().for_each(|(_, unit)| drop(tally.block(&unit.body, None)));
    let speaker =
        |(name, (lines, words)): (Option<_>, _)| Speaker { name: name.map(String::from), lines, words };
    let mut speakers: Vec<_> = tally.counts.into_iter().map(speaker).collect();
    speakers.sort_by(|a, b| (b.words, &a.name).cmp(&(a.words, &b.name)));
    speakers
}

struct Tally<'s> {
    sources: &'s Sources,
    /// Lines and words, by speaker.
    counts: FxHashMap<Option<Cow<'s, str>>, (usize, usize)>,
}

/// Speech that a `keep` would continue.
#[derive(Clone)]
struct OpenSpeech<'s> {
    speaker: Option<Cow<'s, str>>,
    /// Its last few characters, since the continuation may finish a word.
    ending: String,
}

impl<'s> Tally<'s> {
    /// Counts a block that begins with `open` on the screen, and gives what is there at its end.
    fn block(&mut self, block: &[Statement], mut open: Option<OpenSpeech<'s>>) -> Option<OpenSpeech<'s>> {
        for statement in block {
            match statement {
                Statement::Instruction(instruction) => match statement.speech() {
                    Some(speech) => open = Some(self.speech(instruction, speech, open)),
                    None => open = open.filter(|_| !interrupts(instruction)),
                },
                Statement::Define(_) => statement.each_block(|inner| drop(self.block(inner, None))),
                Statement::Include(_) => open = None,
                _ => {
                    // Which branch ran is unknown, so the last that is written stands for all.
                    let before = open.clone();
                    statement.each_block(|inner| {
                        if !inner.is_empty() {
                            open = self.block(inner, before.clone());
                        }
                    });
                }
            }
        }
        open
    }

    fn speech(&mut self, say: &Instruction, speech: Operand, open: Option<OpenSpeech<'s>>) -> OpenSpeech<'s> {
        let (row, sources) = (say.op.describe(), self.sources);
        let keeps = row.named("keep", &say.arguments).and_then(|keep| keep.boolean(sources)) == Some(true);
        let OpenSpeech { speaker, ending: mut shown } = open.filter(|_| keeps).unwrap_or_else(|| {
            let name = row
                .with_role(ParameterRole::Speaker, &say.arguments)
                .and_then(|name| script::given(&[*name], 0));
            let name = name.map(|name| name.text(sources).unwrap_or(sources.text(name.span).into()));
            OpenSpeech { speaker: name.filter(|name| !name.is_empty()), ending: String::new() }
        });
        let counted_already = count_words(&shown);
        // A variable counts as one word.
        for piece in speech::scan(&speech.text(sources).unwrap_or("x".into()), |_| Piece::Text("x".into())) {
            if let Piece::Text(text) = piece {
                shown += &text;
            }
        }
        let (lines, words) = self.counts.entry(speaker.clone()).or_default();
        *lines += 1;
        *words += count_words(&shown) - counted_already;
        let ending = shown.split_off(shown.floor_char_boundary(shown.len().saturating_sub(16)));
        OpenSpeech { speaker, ending }
    }
}

/// Whether it may show something else, or play speech that is written elsewhere.
fn interrupts(instruction: &Instruction) -> bool {
    let effects = instruction.op.describe().effects;
    effects
        .iter()
        .any(|effect| effect.may_play(false) || matches!(effect, Effect::AddsItem | Effect::RemovesItem))
}

/// Each character of a script that is written without spaces counts as a word.
fn count_words(text: &str) -> usize {
    let stands_alone = |letter: char| matches!(letter, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}');
    let (mut count, mut previous, mut gap_start) = (0, None, 0);
    for (at, letter) in text.char_indices().filter(|(_, character)| character.is_alphanumeric()) {
        let continues = previous.is_some_and(|previous: char| {
            let in_number = previous.is_numeric() && letter.is_numeric();
            !stands_alone(previous) && !stands_alone(letter) && !separates(&text[gap_start..at], in_number)
        });
        count += usize::from(!continues);
        (previous, gap_start) = (Some(letter), at + letter.len_utf8());
    }
    count
}

/// Whether `gap`, between two letters or digits, ends a word. `don't`, `well-known`, `a.m.` and `9:00` are one each.
fn separates(gap: &str, in_number: bool) -> bool {
    const SEPARATORS: &str = ",:;!?/|\"()[]{}~…‥‒–—―“”„«»¡¿、。，：；！？（）「」『』〜～،؛؟।\u{200b}";
    match gap {
        "" => false,
        "," | ":" | "/" if in_number => false,
        _ => {
            gap.contains(|character: char| character.is_whitespace() || SEPARATORS.contains(character))
                || gap.contains("..")
                || gap.contains("--")
        }
    }
}
