//! The files and settings of one chapter. A single script is one chapter too.

use rustc_hash::FxHashMap;

use super::settings::Settings;
use crate::source::{FileId, Span};

pub struct Chapter {
    pub name: String,
    /// The number in its folder's name, if every chapter has one of its own.
    pub number: Option<i32>,
    /// Each file once, the entry file first.
    pub files: Vec<FileId>,
    /// The file that each `@Include` names.
    pub includes: FxHashMap<Span, FileId>,
    pub settings: Settings,
}
