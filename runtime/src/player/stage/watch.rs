//! What lasts from one build to the next under `--watch`: the server, and how far play has come.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use aacs_core::save::Save;

use super::routes::{Message, Routes, Search};
use super::server::Server;
use super::store::Store;

pub struct Watch {
    pub(super) server: Server,
    pub(super) store: OnceCell<Store>,
    /// Left by a play that a newer build has ended.
    pub(super) carried: Cell<Option<Save>>,
    /// A JSON array, for the page to get together with the next game.
    pub(super) findings: Cell<Option<String>>,
}

impl Watch {
    pub fn start() -> Result<Watch, String> {
        Ok(Watch {
            server: super::start_server()?,
            store: OnceCell::new(),
            carried: Cell::default(),
            findings: Cell::default(),
        })
    }

    pub fn notifier(&self) -> Notifier {
        Notifier(self.server.routes.clone())
    }

    /// Sets the findings of the game that is about to be played, as a JSON array.
    pub fn set_findings(&self, findings: String) {
        self.findings.set(Some(findings));
    }

    /// Whether the last play ended because of a newer build, rather than because the player quit.
    pub fn was_interrupted(&self) -> bool {
        let carried = self.carried.take();
        let is_carried = carried.is_some();
        self.carried.set(carried);
        is_carried
    }
}

/// For the threads that build and explore.
#[derive(Clone)]
pub struct Notifier(Arc<Routes>);

impl Notifier {
    /// Shows findings, a JSON array, over the game that is being played.
    pub fn failed(&self, findings: String) {
        self.0.publish(None, Some(findings));
    }

    /// Takes down the faults of the last build, and gives the new search's number.
    pub fn begin_search(&self) -> u64 {
        self.0.update_search(|search| *search = Search { number: search.number + 1, result: None, ..*search })
    }

    /// Shows what a search has found, a JSON object, unless a later one has begun.
    pub fn end_search(&self, number: u64, result: String) {
        self.0.update_search(|search| {
            search.result = (search.number == number).then_some(result).or(search.result.take())
        });
    }

    /// Ends the play, so that the newer build can take over.
    pub fn rebuilt(&self) {
        _ = self.0.messages.send(Message::Rebuilt);
    }
}
