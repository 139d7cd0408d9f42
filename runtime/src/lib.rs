//! What a game needs of its machine: the players, and the functions that generated code calls.
//!
//! This crate is a part of `aacsc` and changes in step with it: it has no stable interface.

pub mod abi;
pub mod player;
#[cfg(windows)]
mod windows;
