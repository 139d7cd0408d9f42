//! One game on the stage, through any number of loads, undos and reloads of the page.

use super::batch::Batch;
use super::command::Command;
use super::details::details;
use crate::ending::Ending;
use crate::event::{Event, Status};
use crate::game::{Game, Rules, View};
use crate::json::{self, Object};
use crate::prompt::{Answer, Prompt, PromptOption, Reply};
use crate::save::{Bookmark, Playthrough, Save};
use crate::segments::Segmenter;
use crate::story::{Digest, Site, Story};
use crate::translation::{self, TextKind, Wording};
use crate::variables::Variables;

const NO_EVENTS: &str = r#"{"events":[]}"#;

/// A playthrough, and perhaps a file that follows it.
pub trait Journal<'s> {
    fn play(&self) -> &Playthrough<'s>;
    /// As [`Playthrough::arrive`].
    fn arrive(&mut self, prompt: &Prompt<'_>) -> Option<Reply>;
    fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply);
    /// These two prepare for the game to run again from its start.
    fn undo(&mut self);
    fn load(&mut self, save: &Save);
    fn take_remarks(&mut self) -> Vec<String>;
}

/// Where the game is waiting for a command.
#[derive(Clone, Copy)]
pub enum Stop<'a> {
    /// It has not started, or has ended.
    Idle,
    /// Its batch was full.
    Full,
    Prompt(&'a Prompt<'a>),
}

/// What a command calls for. Unless it is `Respond`, the page's reply is the next batch.
pub enum Outcome {
    Respond(String),
    GoOn,
    Answer(Reply),
    /// Run the game from its start.
    Restart,
    Quit,
}

pub struct Session<'s> {
    pub wording: Wording<'s>,
    rules: Rules<'s>,
    /// Whether events say where in the script they come from, and prompts list the variables.
    shows_source: bool,
    batch: Batch,
    segmenter: Segmenter,
    chapter: usize,
    timer_format: Option<String>,
    /// Counts changes to the play, so that an answer from a stale tab is known. Resuming is no change:
    /// a second tab that joins must not cost the first its next answer.
    turn: u64,
    has_started: bool,
    bookmark: Option<Bookmark>,
    /// The save that play was last started from, until the player answers. An edit that is half done
    /// may make a replay lose answers, and the next edit must find them again.
    loaded: Option<Save>,
}

impl<'s> Session<'s> {
    /// `resume` goes on from `loaded`.
    pub fn new(story: &'s Story, loaded: Save, shows_source: bool) -> Session<'s> {
        Session {
            wording: Wording::default(),
            rules: Rules::new(story),
            shows_source,
            batch: Batch::default(),
            segmenter: Segmenter::default(),
            chapter: 0,
            timer_format: None,
            turn: 0,
            has_started: false,
            bookmark: loaded.bookmark,
            loaded: Some(loaded),
        }
    }

    /// The play up to the speech that is being read.
    pub fn save(&self, journal: &dyn Journal<'s>) -> Save {
        Save { bookmark: self.bookmark, ..self.loaded.clone().unwrap_or_else(|| journal.play().save()) }
    }

    /// `new_seed` is for a new game.
    pub fn obey(
        &mut self,
        command: Command,
        stop: Stop<'_>,
        journal: &mut dyn Journal<'s>,
        new_seed: u64,
    ) -> Outcome {
        match (command, stop) {
            (Command::New, _) => self.replace(journal.play().index.save(new_seed, Vec::new()), journal),
            (Command::Resume, _) => self.restart(self.save(journal), journal),
            (Command::Load(text), _) => match journal.play().index.parse_own(text.as_bytes()) {
                Ok(save) => self.replace(save, journal),
                Err(reason) => Session::refusal(&format!("That save cannot be loaded: {reason}.")),
            },
            (Command::Undo, _) if journal.play().last_answer().is_none() => {
                Session::refusal("There is nothing to undo.")
            }
            (Command::Undo, _) => {
                journal.undo();
                self.turn += 1;
                (self.loaded, self.bookmark) = (None, None);
                self.start()
            }
            (Command::Answer { turn, reply }, Stop::Prompt(prompt)) if turn == self.turn => {
                if !prompt.takes(&reply.answer) {
                    return Session::refusal("That is not an option.");
                }
                journal.note(prompt, &reply);
                self.turn += 1;
                self.answered(prompt, &reply.answer, false);
                (self.loaded, self.bookmark) = (None, Some(self.batch.bookmark(0)));
                Outcome::Answer(reply)
            }
            (Command::More, Stop::Full) => Outcome::GoOn,
            (Command::Answer { .. } | Command::More, _) => {
                Session::refusal("The game has moved on, perhaps in another tab.")
            }
            (Command::Read(count), _) => {
                if self.has_started {
                    self.bookmark = Some(self.batch.bookmark(count));
                }
                Outcome::Respond(NO_EVENTS.to_owned())
            }
            (Command::Locale(locale), _) => {
                self.wording = Wording(translation::find(&self.rules.story.translations, &locale));
                Outcome::Respond(NO_EVENTS.to_owned())
            }
            (Command::Save, _) => respond("save", &self.save(journal).to_string()),
            (Command::Quit, _) => Outcome::Quit,
        }
    }

    pub fn refusal(message: &str) -> Outcome {
        respond("refused", message)
    }

    fn replace(&mut self, save: Save, journal: &mut dyn Journal<'s>) -> Outcome {
        self.turn += 1;
        self.restart(save, journal)
    }

    fn restart(&mut self, save: Save, journal: &mut dyn Journal<'s>) -> Outcome {
        journal.load(&save);
        let is_new = save.entries.is_empty();
        self.bookmark = save.bookmark.or(is_new.then_some(Bookmark { count: 0, words: Digest::NONE }));
        self.loaded = Some(save);
        self.start()
    }

    fn start(&mut self) -> Outcome {
        (self.batch, self.segmenter) = Default::default();
        (self.batch.is_silent, self.has_started) = (true, true);
        self.batch.push(|out| Object::event(out, "start"));
        self.begin_chapter(0);
        self.batch.note_answer();
        Outcome::Restart
    }

    fn begin_chapter(&mut self, index: usize) {
        let story = self.rules.story;
        let game = Game::at_chapter(story, index, Default::default());
        let variables = Variables::default();
        let status = View { rules: &self.rules, game: &game, variables: &variables }.status();
        self.batch.push(|out| {
            let object = Object::event(out, "chapter")
                .field("index", index)
                .field("name", self.wording.text(TextKind::Title, &story.chapters[index].name));
            let object = object.field("health", status.health).field("psyche", status.psyche);
            object.field("badges", status.badges).field("record", &*json::record(&status, self.wording))
        });
        (self.chapter, self.timer_format) = (index, None);
    }

    pub fn show(&mut self, event: &Event<'_>) {
        let mut site = None;
        match event {
            Event::TimerSet { format } => self.timer_format = format.map(str::to_owned),
            Event::Speech(speech) => {
                self.batch.note_speech(Digest::of_speech(speech.pieces));
                site = Some(speech.site).filter(|_| self.shows_source);
            }
            _ => {}
        }
        self.wording.event(self.rules.story, event, &mut |event| {
            if let Some(object) = json::event(&mut self.batch.text, &mut self.segmenter, event) {
                with_site(object, self.rules.story, site).close();
                self.batch.text.push(',');
            }
        });
    }

    /// Whether play should [pause](Session::pause) until the page has asked for more.
    pub fn is_full(&self) -> bool {
        self.batch.is_full()
    }

    /// Ends the batch with `more`.
    pub fn pause(&mut self, journal: &dyn Journal<'s>) {
        if !journal.play().is_replaying()
            && self.bookmark.is_none_or(|bookmark| self.batch.has_reached(bookmark))
        {
            self.batch.go_live(self.bookmark);
        }
        self.batch.push(|out| Object::event(out, "more"));
    }

    /// Gives the save's answer to a prompt. Without one, the batch ends with the prompt.
    pub fn arrive<'a>(
        &mut self,
        prompt: &Prompt<'_>,
        status: &dyn Fn() -> Status<'a>,
        journal: &mut dyn Journal<'s>,
    ) -> Option<Reply> {
        if let Some(reply) = journal.arrive(prompt) {
            if !std::mem::replace(&mut self.batch.is_silent, true) {
                self.batch.push(|out| Object::event(out, "skip"));
                self.bookmark = None;
            }
            self.answered(prompt, &reply.answer, true);
            return Some(reply);
        }
        self.stop_replaying(journal);
        let (story, status) = (self.rules.story, status());
        self.batch.push(|out| {
            let object = json::prompt(out, prompt, &status, self.wording)
                .field("turn", self.turn)
                .field("can_undo", journal.play().last_answer().is_some())
                .field("timer_format", self.timer_format.as_deref().filter(|_| status.timer.is_some()))
                .field("details", &*details(prompt, &story.chapters[self.chapter], self.wording))
                .field("statement", status.statement.as_ref().map(|place| &place[..]));
            match self.shows_source {
                true => with_site(object, story, Some(prompt.site))
                    .nested("variables", status.variables.defined(story).into_iter()),
                false => object,
            }
        });
        None
    }

    fn answered(&mut self, prompt: &Prompt<'_>, answer: &Answer, replayed: bool) {
        self.batch.push(|out| {
            json::answer(out, prompt, answer, replayed, self.wording)
                .field("kind", prompt.kind.name())
                .field("title", self.wording.title(prompt))
        });
        if let Answer::Option(option) = answer
            && let PromptOption::Chapter { index, .. } = prompt.options[*option]
        {
            self.begin_chapter(index);
        }
        self.batch.note_answer();
    }

    /// The bookmark counts only if the save has been replayed to its end.
    fn stop_replaying(&mut self, journal: &mut dyn Journal<'s>) {
        self.batch.go_live(self.bookmark.filter(|_| journal.play().has_caught_up()));
        let mut remarks = journal.take_remarks();
        remarks.dedup();
        remarks.iter().for_each(|remark| self.warn(remark));
    }

    fn warn(&mut self, message: &str) {
        self.batch.push(|out| json::remark(out, "warning", message));
    }

    /// Ends the batch with how the game ended.
    pub fn end(&mut self, ending: &Ending, variables: &Variables, journal: &mut dyn Journal<'s>) {
        self.stop_replaying(journal);
        let story = self.rules.story;
        if let Ending::Error(error) = ending {
            self.batch.push(|out| json::error(out, error, story));
        }
        let variables = self.shows_source.then(|| variables.defined(story));
        self.batch.push(|out| json::end(out, ending, ending.exit_status(), variables.as_deref()));
    }

    pub fn take_batch(&mut self) -> String {
        self.batch.take()
    }
}

fn with_site<'a>(object: Object<'a>, story: &Story, site: Option<Site>) -> Object<'a> {
    match site {
        Some(site) => object.field("file", story.file(site)).field("line", site.line),
        None => object,
    }
}

fn respond(field: &str, text: &str) -> Outcome {
    let mut reply = String::new();
    Object::new(&mut reply).field(field, text).close();
    Outcome::Respond(reply)
}
