//! The compiler behind the `aacsc` command.

pub mod interp;
pub mod ir;
pub mod opt;
