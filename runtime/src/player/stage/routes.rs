//! What each address under the secret gives.

use std::io::{self, Seek, SeekFrom};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use aacs_core::assets::Manifest;
use aacs_core::json::Object;

use super::http::{Request, Response};
use super::page;
use super::store::Store;
use crate::player::assets::Assets;

const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob: data:; \
                           media-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
                           frame-ancestors 'none'";
/// An SVG that is opened by its own address must not run a script either.
const ASSET_POLICY: &str = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const LONG_POLL: Duration = Duration::from_secs(20);

/// For the thread that runs the game.
pub(super) enum Message {
    Command(String, Responder),
    /// A newer build is waiting.
    Rebuilt,
}

pub(super) struct Responder {
    reply: Sender<String>,
    /// Closes when the reply has been written. It carries nothing, but another type would add code to each game.
    written: mpsc::Receiver<String>,
}

impl Responder {
    pub fn send(self, reply: String) {
        _ = self.reply.send(reply);
    }

    /// For the last reply before the process ends.
    pub fn send_and_wait(self, reply: String) {
        _ = self.reply.send(reply);
        _ = self.written.recv_timeout(Duration::from_secs(1));
    }
}

/// What the server needs of the game that is being played.
pub(super) struct Game {
    pub title: Option<String>,
    /// That of `--locale`.
    pub locale: Option<String>,
    /// As JSON.
    pub languages: String,
    pub manifest: Manifest,
    pub assets: Assets,
    pub store: Store,
    pub is_watched: bool,
}

#[derive(Default)]
struct State {
    game: Option<Arc<Game>>,
    /// How many games, and how many builds good or bad, there have been.
    built: u64,
    version: u64,
    /// A JSON array.
    findings: Option<String>,
    search: Search,
}

/// The explorer's search of the newest good build.
#[derive(Default)]
pub(super) struct Search {
    pub number: u64,
    /// How often this has changed.
    pub updates: u64,
    /// A JSON object, once it is over.
    pub result: Option<String>,
}

pub(super) struct Routes {
    pub messages: Sender<Message>,
    pub is_under_way: AtomicBool,
    state: Mutex<State>,
    changed: Condvar,
}

impl Routes {
    pub fn new(messages: Sender<Message>) -> Routes {
        Routes {
            messages,
            is_under_way: AtomicBool::new(false),
            state: Mutex::default(),
            changed: Condvar::new(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells the page of a new game, of new findings, or of both.
    pub fn publish(&self, game: Option<Arc<Game>>, findings: Option<String>) {
        let mut state = self.state();
        state.built += u64::from(game.is_some());
        state.version += 1;
        state.game = game.or(state.game.take());
        state.findings = findings.or(state.findings.take());
        self.changed.notify_all();
    }

    /// Tells the page of a change to the search, and gives that search's number.
    pub fn update_search(&self, update: impl FnOnce(&mut Search)) -> u64 {
        let mut state = self.state();
        update(&mut state.search);
        state.search.updates += 1;
        self.changed.notify_all();
        state.search.number
    }

    pub fn respond(
        &self,
        request: &Request,
        target: &str,
        body: String,
        write: &mut dyn FnMut(Response) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(game) = self.state().game.clone() else {
            return write(Response::text(503, "The game is starting."));
        };
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let method = if request.method == "HEAD" { "GET" } else { &request.method };
        write(match (method, path.split_once('/').unwrap_or((path, ""))) {
            ("POST", ("play", "")) => return self.play(body, write),
            ("GET", ("game", "")) => self.describe(&game),
            ("GET", ("changes", "")) if game.is_watched => self.changes(query),
            ("GET", ("files", index)) => asset(&game, index, request),
            (_, ("store", name)) => game.store.respond(method, name, &body),
            ("GET", _) => match page::file(if path.is_empty() { "index.html" } else { path }) {
                Some((media_type, bytes)) => Response::bytes(200, media_type, bytes.to_vec())
                    .with("Content-Security-Policy", PAGE_POLICY),
                None => not_found(),
            },
            _ => not_found(),
        })
    }

    fn play(&self, command: String, write: &mut dyn FnMut(Response) -> io::Result<()>) -> io::Result<()> {
        let ((reply, replies), (_writing, written)) = (mpsc::channel(), mpsc::channel());
        _ = self.messages.send(Message::Command(command, Responder { reply, written }));
        write(replies.recv().map_or_else(|_| Response::text(503, "The game has stopped."), Response::json))
    }

    fn describe(&self, game: &Game) -> Response {
        let mut own = String::new();
        let object =
            Object::new(&mut own).field("title", game.title.as_deref()).field("watch", game.is_watched);
        object
            .field("locale", game.locale.as_deref())
            .field("resume", self.is_under_way.load(Ordering::Relaxed))
            .close();
        // The fields of all three, as one object.
        let (own, manifest) = (&own[..own.len() - 1], &game.manifest.to_json()[1..]);
        Response::json(format!("{own},\"languages\":{},{manifest}", game.languages))
    }

    fn changes(&self, query: &str) -> Response {
        let after = query.strip_prefix("after=").and_then(|after| after.parse().ok()).unwrap_or(0);
        let is_known = |state: &mut State| state.version + state.search.updates == after;
        let waited = self.changed.wait_timeout_while(self.state(), LONG_POLL, is_known);
        let State { built, version, findings, search, .. } =
            &*waited.unwrap_or_else(PoisonError::into_inner).0;
        let (findings, result) =
            (findings.as_deref().unwrap_or("[]"), search.result.as_deref().unwrap_or("null"));
        let (builds, version) = (version, version + search.updates);
        Response::json(format!(
            r#"{{"version":{version},"builds":{builds},"built":{built},"findings":{findings},"search":{result}}}"#
        ))
    }
}

fn not_found() -> Response {
    Response::text(404, "There is no such file.")
}

fn asset(game: &Game, index: &str, request: &Request) -> Response {
    let found = index.parse().ok().and_then(|index: usize| Some((index, game.manifest.files.get(index)?)));
    let Some((index, file)) = found else { return not_found() };
    let opened = game.assets.open(index).and_then(|mut reader| {
        let length = reader.length();
        let response = match request.range(length) {
            None => Response::new(200, &file.media_type, length, reader),
            Some(range) if range.is_empty() => {
                Response::text(416, "").with("Content-Range", &format!("bytes */{length}"))
            }
            Some(range) => {
                reader.seek(SeekFrom::Start(range.start))?;
                let part = format!("bytes {}-{}/{length}", range.start, range.end - 1);
                Response::new(206, &file.media_type, range.end - range.start, reader)
                    .with("Content-Range", &part)
            }
        };
        Ok(response
            .with("Cache-Control", if game.is_watched { "no-store" } else { "private, max-age=86400" }))
    });
    match opened {
        Ok(response) => response.with("Accept-Ranges", "bytes").with("Content-Security-Policy", ASSET_POLICY),
        Err(error) => Response::text(500, &format!("cannot read {}: {error}", file.name)),
    }
}
