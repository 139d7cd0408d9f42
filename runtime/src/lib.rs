//! Everything that runs while a game is played, for executables and the interpreter alike.
//!
//! This crate is a part of `aacsc` and changes in step with it: it has no stable interface.

pub mod abi;
pub mod ending;
pub mod event;
pub mod game;
pub mod instructions;
pub mod player;
pub mod speech;
pub mod story;
pub mod value;
pub mod variables;
