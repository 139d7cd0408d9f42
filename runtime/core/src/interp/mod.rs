//! Runs the IR as it was lowered, by the same rules as executables.
//!
//! A [`Machine`] keeps its call stack as data and stops at each prompt, so it can be cloned and
//! compared.

mod bytecode;
mod machine;

pub use bytecode::Bytecode;
pub use machine::{Machine, Stop};
