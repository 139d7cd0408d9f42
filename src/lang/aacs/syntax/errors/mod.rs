//! Words for text that does not run: the likely cause, all that is lost, and the fix.
//!
//! `explain` takes a parse error to the rules for the form that it is in (`beginnings`, `parameters`,
//! `expressions`, `parts`, …). They ask the `site` what the grammar expected and what it found.
//! `log` holds the results until the file's end shows which of them have a common cause.

mod beginnings;
mod blocks;
mod cascades;
mod common;
mod explain;
mod explanation;
mod expressions;
mod log;
mod loss;
mod operators;
mod parameters;
mod parts;
mod placement;
mod quotes;
mod site;
mod spellings;

pub use log::ErrorLog;
pub use loss::what_is_skipped;
