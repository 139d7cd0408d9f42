//! Saves: the seed and the answers, each with the prompt that it was given at. Loading plays the game
//! again from its start, so no state of a running program is stored. `docs/saves.md` has the format.

mod align;
mod draws;
mod entry;
mod identity;
mod index;
mod navigation;
mod parse;
mod picks;
mod playthrough;
mod print;
mod replay;
mod translate;

pub use entry::{Bookmark, Entry, Group, Save};
pub use identity::ForeignSave;
pub use index::Index;
pub use parse::SaveError;
pub use playthrough::Playthrough;
pub use print::outline_line;
