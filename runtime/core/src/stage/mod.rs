//! The game's side of a conversation with the stage's page: commands in, batches of events out.
//! `docs/stage-protocol.md` describes it. Whoever carries the messages drives a [`Session`].

mod batch;
mod command;
mod details;
mod session;

pub use command::Command;
pub use session::{Journal, Outcome, Session, Stop};
