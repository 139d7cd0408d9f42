//! The programs in `benches/programs`. A twin has the same name and its own language's extension.

use std::path::{Path, PathBuf};

use crate::measure::PROGRAMS;

pub struct Program {
    pub name: &'static str,
    pub kind: &'static str,
    extension: &'static str,
    /// Lines of input, and how often they repeat.
    answers: (&'static str, usize),
}

const fn aacs(name: &'static str, kind: &'static str) -> Program {
    Program { name, kind, extension: "aacs", answers: ("", 0) }
}

pub const AACS: &[Program] = &[
    aacs("collatz", "branchy integer loop"),
    aacs("walk", "unpredictable branches"),
    aacs("digits", "division by constants"),
    aacs("primes", "division by variables"),
    aacs("fibonacci", "recursive frames"),
    aacs("hanoi", "recursion with helpers"),
    aacs("states", "tail-played frames"),
    aacs("labels", "short strings"),
    aacs("inventory", "a string as a list"),
    aacs("minutes", "one long string"),
    aacs("shifting", "changing types"),
    aacs("dialogue", "8 million lines"),
    Program { answers: ("1\n1\n1\n2\n2\n3\n2\n2\n1\n3\n", 120_000), ..aacs("menus", "piped choices") },
    Program {
        answers: ("3\n1\n4\n1\n2\n3\n1\n1\n4\n3\n4\n2\n", 120_000),
        ..aacs("trial", "piped cross-examination")
    },
];

/// What authors write for want of a switch, an array or a remainder, and other shapes that are hard to compile well.
pub const IDIOMS: &[Program] = &[
    aacs("machine", "a chain as a switch"),
    aacs("tariff", "a chain as a table"),
    aacs("jurors", "chains as an array"),
    aacs("moods", "strings as states"),
    aacs("scenes", "frames by a Number"),
    aacs("rooms", "frames by a String"),
    aacs("factors", "trial division"),
    aacs("euclid", "divisions in series"),
    aacs("bases", "a fixed divisor"),
    aacs("lattice", "nested products"),
    aacs("tally", "strings among numbers"),
    aacs("seasons", "types in a cycle"),
    aacs("history", "prepending, shared strings"),
    aacs("docket", "a long list in a string"),
];

/// These have a twin in C only.
pub const OTHER_LANGUAGES: &[Program] = &[
    Program { extension: "hlk", ..aacs("orbit", "HL Kit, floating point") },
    Program { extension: "aeav", ..aacs("powers", "AEAV, integers and calls") },
];

impl Program {
    pub fn script(&self) -> PathBuf {
        self.twin(self.extension)
    }

    pub fn twin(&self, extension: &str) -> PathBuf {
        Path::new(PROGRAMS).join(self.name).with_extension(extension)
    }

    pub fn input(&self) -> String {
        self.answers.0.repeat(self.answers.1)
    }
}
