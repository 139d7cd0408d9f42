//! The players' own words, which every game has.

use aacs_core::game::EMOTIONS;
use aacs_core::translation::{TextKind, words};
use aacs_runtime::player::stage_files;
use rustc_hash::FxHashSet;

use super::{Message, Source};

/// Each string in this file of the stage's is a word, and no other quote is in it.
const STAGE_WORDS: &str = "english.js";

pub fn messages() -> Vec<Message> {
    let (_, mut rest) =
        stage_files().find(|(path, _)| *path == STAGE_WORDS).expect("the stage has its words");
    let of_stage = std::iter::from_fn(|| {
        rest = &rest[rest.find('"')?..];
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let string = strings.next()?.expect("its strings are JSON's too");
        rest = &rest[strings.byte_offset()..];
        Some(string)
    });
    let of_terminal = words::ALL.iter().map(|word| word.0).chain(EMOTIONS).map(str::to_owned);
    let mut seen = FxHashSet::default();
    let distinct = of_terminal.chain(of_stage).filter(|text| seen.insert(text.clone()));
    distinct
        .map(|text| Message {
            source: Source::Text(TextKind::Interface),
            text,
            note: None,
            spans: Vec::new(),
        })
        .collect()
}
