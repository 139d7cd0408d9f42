//! The compiler behind the `aacsc` command.

pub mod ir;
