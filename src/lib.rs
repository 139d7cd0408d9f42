//! The compiler behind the `aacsc` command. The command line is its interface; this library has no other.

mod assets;
mod cli;
mod codegen;
mod compile;
mod diagnostic;
mod explore;
mod lang;
mod link;
mod lsp;
mod opt;
mod platform;
mod source;
mod translation;
mod web;

pub use cli::main;
#[cfg(fuzzing)]
pub use lang::fuzzing;
