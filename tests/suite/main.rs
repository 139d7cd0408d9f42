//! Every integration test, as one binary with a module for each topic.

mod assets;
mod cases;
mod chapters;
mod command_line;
mod encodings;
mod example;
mod explore;
mod files;
mod format;
mod json;
mod launch;
mod licenses;
mod limits;
mod lsp;
mod manual;
mod messages;
mod operators;
mod plain;
#[cfg(unix)]
mod pty;
mod random;
mod saves;
mod server;
mod settings;
mod small_languages;
mod source_text;
mod stage;
mod statistics;
mod support;
mod targets;
#[cfg(unix)]
mod terminal;
mod tools;
mod translation;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod windows;
