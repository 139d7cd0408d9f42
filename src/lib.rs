//! The compiler behind the `aacsc` command.

pub mod codegen;
pub mod interp;
pub mod ir;
pub mod link;
pub mod opt;
