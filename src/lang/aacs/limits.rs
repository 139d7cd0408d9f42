//! The limits on the size of an AACS script. `docs/limits.md` lists them with those of all languages.

use aacs_core::speech;

use crate::diagnostic::{Code, Diagnostic};
use crate::lang::MAX_NESTING;
use crate::source::{MAX_SOURCE_BYTES, Span};

/// The most operands in one expression, or parameters in one instruction.
pub const MAX_OPERANDS: usize = 1_000_000;
/// The most instructions, operands and parameters in a program. Memory grows with these, and a
/// script of very short ones would exhaust it within the limit on bytes.
pub const MAX_ELEMENTS: usize = 15_000_000;
/// The most malformed instructions in one file. Each costs the parser far more than a good one.
pub const MAX_MALFORMED: usize = 100_000;

/// The largest `case.toml`. Parsed, it can take seventy times its size.
pub const MAX_SETTINGS_BYTES: usize = 8 << 20;

/// How much a file adds to a program, each time that it is included.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub bytes: usize,
    pub elements: usize,
}

impl Size {
    pub fn plus(self, other: Size) -> Size {
        Size { bytes: self.bytes + other.bytes, elements: self.elements + other.elements }
    }

    pub fn minus(self, other: Size) -> Size {
        Size { bytes: self.bytes - other.bytes, elements: self.elements - other.elements }
    }

    /// The error, if it is past a limit.
    pub fn excess(self, at: Span) -> Option<Diagnostic> {
        let limit = match self {
            Size { bytes, .. } if bytes > MAX_SOURCE_BYTES => format!("{} MiB", MAX_SOURCE_BYTES >> 20),
            Size { elements, .. } if elements > MAX_ELEMENTS => {
                format!("{MAX_ELEMENTS} instructions, operands and parameters")
            }
            _ => return None,
        };
        let help =
            "a file counts each time that it is included: put what repeats in a frame, and play that instead";
        Some(
            Diagnostic::new(
                Code::TooLarge,
                at,
                format!("the script is too large: the limit is {limit} in all"),
            )
            .help(help),
        )
    }
}

/// The length of a file's text once each `#<n>` has become its spaces.
pub fn expanded_length(text: &str) -> usize {
    let growth =
        memchr::memmem::find_iter(text.as_bytes(), b"#<").map(|at| match speech::code_at(&text[at..]) {
            Some((speech::SpeechCode::Spaces(count), length)) => (count as usize).saturating_sub(length),
            _ => 0,
        });
    text.len() + growth.sum::<usize>()
}

pub fn too_many_operands(at: Span) -> Diagnostic {
    let message = format!("this instruction is too long: the limit is {MAX_OPERANDS} operands or parameters");
    Diagnostic::new(Code::TooLarge, at, message).help("split it into several")
}

pub fn too_many_malformed(at: Span) -> Diagnostic {
    let message = format!("this file has too many malformed instructions: the limit is {MAX_MALFORMED}");
    Diagnostic::new(Code::TooManyMistakes, at, message).help("is it an AACS script?")
}

pub fn too_deep(at: Span) -> Diagnostic {
    let message = format!("blocks and includes are nested too deeply: the limit is {MAX_NESTING} levels");
    Diagnostic::new(Code::TooDeep, at, message)
        .help("look for blocks that are never closed, or move the inner part to a frame of its own")
}
