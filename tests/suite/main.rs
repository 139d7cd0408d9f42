//! Every integration test, as one binary with a module for each topic.

mod cases;
mod example;
mod json;
mod launch;
mod manual;
mod operators;
mod plain;
#[cfg(unix)]
mod pty;
mod random;
mod saves;
mod settings;
mod small_languages;
mod support;
#[cfg(unix)]
mod terminal;
