//! Every integration test, as one binary with a module for each topic.

mod cases;
mod command_line;
mod example;
mod explore;
mod files;
mod json;
mod launch;
mod limits;
mod manual;
mod messages;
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
