//! What a front end can be asked for, and what it gives.

use std::path::PathBuf;

use aacs_core::ir::Program;

use crate::translation::Message;

/// What is wanted from a front end, besides its findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Check,
    /// Lines and words by speaker.
    Statistics,
    /// The syntax tree, as text.
    Tree,
    /// The text that a player may see.
    Messages,
    Program,
}

pub(crate) enum Product {
    Nothing,
    Text(String),
    Speakers(Vec<Speaker>),
    /// The number of statements, which is all the statistics of a language without speech.
    Statements(usize),
    /// With the case's folder.
    Messages(PathBuf, Vec<Message>),
    Program(Box<Program>),
}

/// How much someone says.
#[derive(serde::Serialize)]
pub(crate) struct Speaker {
    #[serde(rename = "speaker")]
    pub name: Option<String>,
    pub lines: usize,
    pub words: usize,
}
