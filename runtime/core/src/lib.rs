//! What a game is and how it runs, with no input or output, so that it also builds for a browser.
//!
//! This crate is a part of `aacsc` and changes in step with it: it has no stable interface.

pub mod answer;
pub mod assets;
pub mod encoding;
pub mod ending;
pub mod event;
pub mod game;
pub mod ids;
pub mod instructions;
#[cfg(feature = "interpreter")]
pub mod interp;
#[cfg(feature = "interpreter")]
pub mod ir;
pub mod json;
pub mod labels;
pub mod prompt;
pub mod random;
pub mod save;
pub mod segments;
pub mod speech;
pub mod stage;
pub mod story;
pub mod translation;
#[cfg(feature = "interpreter")]
pub mod types;
pub mod value;
pub mod variables;
pub mod wording;
