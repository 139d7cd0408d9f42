//! The game's side of a conversation with the stage's page: commands in, batches of events out.
//! `docs/stage-protocol.md` describes it. Whoever carries the messages drives a [`Session`].

mod batch;
mod command;
mod details;
#[cfg(feature = "interpreter")]
mod engine;
mod languages;
mod session;

pub use command::Command;
#[cfg(feature = "interpreter")]
pub use engine::{Bundle, Engine};
pub use languages::languages;
pub use session::{Journal, Outcome, Session, Stop};
