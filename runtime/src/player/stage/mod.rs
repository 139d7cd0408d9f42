//! `--browser`: the player that hands events to the stage's page, and takes its commands.

mod browser;
mod http;
mod page;
mod routes;
mod server;
mod store;
mod watch;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Status};
use aacs_core::prompt::{Prompt, Reply};
use aacs_core::save::Save;
use aacs_core::stage::{self, Command, Outcome, Session, Stop};
use aacs_core::story::Story;
use aacs_core::translation::Wording;
use aacs_core::variables::Variables;

use super::assets::Assets;
use super::harmless::complain;
use super::journal::{Journal, system_seed};
use super::save_file;
pub use page::stage_files;
use routes::{Game, Message, Responder};
use server::Server;
use store::{AUTOMATIC, Store};
pub use watch::{Notifier, Watch};

/// Compiled code can be restarted only at a prompt or at its end. A restart that is asked for elsewhere
/// waits for one of those, for this many full batches.
const MOST_DROPPED_BATCHES: usize = 200;

enum Line<'s> {
    Own(Server),
    Watched(&'s Watch),
}

pub(super) struct Stage<'s> {
    session: Session<'s>,
    line: Line<'s>,
    store: Store,
    seed: Option<u64>,
    /// Who is waiting for the next batch.
    responder: Option<Responder>,
    /// A restart that is waiting, and how many batches have been dropped for it.
    deferred: Option<(Command, usize)>,
    /// Whether the player has been told that the automatic save cannot be written.
    has_warned: bool,
    can_restart: bool,
}

fn start_server() -> Result<Server, String> {
    Server::start().map_err(|error| format!("cannot serve the stage on 127.0.0.1: {error}"))
}

/// Where the stage keeps this game's saves. It may not exist yet.
pub(super) fn saves_folder(story: &Story, journal: &Journal<'_>) -> Option<PathBuf> {
    Store::of(&journal.play().index, &save_file::stem(story)).folder
}

impl<'s> Stage<'s> {
    pub fn open(
        story: &'s Story,
        assets: Assets,
        watch: Option<&'s Watch>,
        seed: Option<u64>,
        wording: Wording<'s>,
        journal: &Journal<'s>,
    ) -> Result<Stage<'s>, String> {
        if story.line_based {
            return Err("--browser plays AACS games, and this program only prints and reads lines".to_owned());
        }
        let find_store = || Store::of(&journal.play().index, &save_file::stem(story));
        let store = watch.map_or_else(find_store, |watch| watch.store.get_or_init(find_store).clone());
        let carried = watch.and_then(|watch| watch.carried.take());
        let is_first = carried.is_none();
        let loaded = carried.unwrap_or_else(|| Save { bookmark: journal.bookmark, ..journal.play().save() });
        let line = watch.map_or_else(|| start_server().map(Line::Own), |watch| Ok(Line::Watched(watch)))?;
        let mut session = Session::new(story, loaded, watch.is_some());
        session.wording = wording;
        let stage = Stage {
            session,
            line,
            store: store.clone(),
            seed,
            responder: None,
            deferred: None,
            has_warned: false,
            can_restart: true,
        };
        let server = stage.server();
        let game = Game {
            title: Some(story.name().to_owned()),
            locale: wording.0.map(|translation| translation.locale.clone()),
            languages: stage::languages(story),
            manifest: story.assets.clone(),
            assets,
            store,
            is_watched: watch.is_some(),
        };
        server
            .routes
            .is_under_way
            .fetch_or(journal.is_replaying() || journal.bookmark.is_some(), Ordering::Relaxed);
        server.routes.publish(Some(Arc::new(game)), watch.and_then(|watch| watch.findings.take()));
        if is_first {
            complain(&format!("{}\nThe game is at that address until you press Ctrl-C.", server.address));
            browser::open(&server.address);
        }
        Ok(stage)
    }

    fn server(&self) -> &Server {
        match &self.line {
            Line::Own(server) => server,
            Line::Watched(watch) => &watch.server,
        }
    }

    pub fn show(&mut self, event: &Event<'_>, journal: &mut Journal<'s>) -> Result<(), Ending> {
        self.session.show(event);
        if !self.session.is_full() {
            return Ok(());
        }
        self.session.pause(journal);
        match &mut self.deferred {
            Some((_, dropped)) if *dropped < MOST_DROPPED_BATCHES => {
                *dropped += 1;
                self.session.take_batch();
                Ok(())
            }
            _ => self.wait(Stop::Full, journal).map(drop),
        }
    }

    pub fn ask<'a>(
        &mut self,
        prompt: &Prompt<'_>,
        status: &dyn Fn() -> Status<'a>,
        journal: &mut Journal<'s>,
    ) -> Result<Reply, Ending> {
        match self.session.arrive(prompt, status, journal) {
            Some(reply) => Ok(reply),
            None => Ok(self
                .wait(Stop::Prompt(prompt), journal)?
                .expect("only an answer ends the wait at a prompt")),
        }
    }

    /// Waits for the page before the game's first run. Says whether it is to run.
    pub fn begins(&mut self, journal: &mut Journal<'s>) -> bool {
        self.wait(Stop::Idle, journal) == Err(Ending::Restart)
    }

    /// Shows the ending, and waits for the page. Says whether the game is to run again.
    pub fn end(
        &mut self,
        ending: &Ending,
        variables: &Variables,
        can_restart: bool,
        journal: &mut Journal<'s>,
    ) -> bool {
        self.can_restart = can_restart;
        self.session.end(ending, variables, journal);
        self.begins(journal)
    }

    /// For a newer build to go on from here.
    pub fn hand_over(&mut self, journal: &Journal<'s>) {
        if let Line::Watched(watch) = self.line {
            watch.carried.set(Some(self.session.save(journal)));
        }
    }

    /// Sends the batch, and obeys commands until one lets the game go on.
    fn wait(&mut self, stop: Stop<'_>, journal: &mut Journal<'s>) -> Result<Option<Reply>, Ending> {
        let mut deferred = self.deferred.take().map(|(command, _)| command);
        if deferred.is_none() && self.responder.is_some() {
            self.save_automatically(journal);
            let batch = self.session.take_batch();
            self.respond(batch);
        }
        loop {
            let was_deferred = deferred.is_some();
            let command = match deferred.take() {
                Some(command) => Ok(command),
                None => self.next_command(journal)?,
            };
            let is_read = matches!(command, Ok(Command::Read(_)));
            let outcome = match (command, stop) {
                (Err(problem), _) => Session::refusal(&problem),
                (Ok(command), Stop::Full) if command.restarts() && !was_deferred => {
                    self.deferred = Some((command, 0));
                    return Ok(None);
                }
                (Ok(command), _)
                    if command.restarts() && (matches!(stop, Stop::Full) || !self.can_restart) =>
                {
                    Session::refusal("The game cannot go back from here. Quit it and start it again.")
                }
                (Ok(command), _) => {
                    self.session.obey(command, stop, journal, self.seed.unwrap_or_else(system_seed))
                }
            };
            match outcome {
                Outcome::Respond(reply) => {
                    if is_read {
                        self.save_automatically(journal);
                    }
                    self.respond(reply);
                }
                Outcome::GoOn => return Ok(None),
                Outcome::Answer(reply) => return Ok(Some(reply)),
                Outcome::Restart => {
                    self.server().routes.is_under_way.store(true, Ordering::Relaxed);
                    return Err(Ending::Restart);
                }
                Outcome::Quit => {
                    self.responder
                        .take()
                        .into_iter()
                        .for_each(|responder| responder.send_and_wait("{}".to_owned()));
                    return Err(Ending::Left);
                }
            }
        }
    }

    fn next_command(&mut self, journal: &Journal<'s>) -> Result<Result<Command, String>, Ending> {
        match self.server().messages.recv() {
            Ok(Message::Command(json, responder)) => {
                self.responder = Some(responder);
                Ok(Command::parse(&json))
            }
            Ok(Message::Rebuilt) | Err(_) => {
                self.hand_over(journal);
                Err(Ending::Left)
            }
        }
    }

    fn respond(&mut self, reply: String) {
        if let Some(responder) = self.responder.take() {
            responder.send(reply);
        }
    }

    fn save_automatically(&mut self, journal: &mut Journal<'s>) {
        if !self.server().routes.is_under_way.load(Ordering::Relaxed) {
            return;
        }
        if let Err(problem) = self.store.write(AUTOMATIC, &self.session.save(journal).to_string())
            && !std::mem::replace(&mut self.has_warned, true)
        {
            complain(&problem);
            journal.remarks.push(format!("{problem} Export a save to keep your progress."));
        }
    }
}
