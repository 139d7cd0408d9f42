//! The player for someone at a terminal.

mod commands;
mod dialogue;
mod menu;
mod pages;
mod scenery;
mod screen;
mod standing;
mod text;
mod tty;

use std::collections::HashMap;
use std::io::IsTerminal;
use std::time::Instant;

use aacs_core::answer;
use aacs_core::ending::Ending;
use aacs_core::event::{Event, Status};
use aacs_core::prompt::{Answer, Prompt, PromptKind, Reply};
use aacs_core::story::Story;
use aacs_core::value::Value;

use super::flags::Flags;
use super::harmless::complain;
use super::journal::Journal;
use super::output::Output;
use super::{exit, wording};
use screen::Screen;
use standing::Standing;
use text::{Style, hanging, indented, span};
use tty::{Key, Tty};

pub(super) struct Terminal<'s> {
    story: &'s Story,
    screen: Screen,
    tty: Tty,
    standing: Standing<'s>,
    is_fast: bool,
    shows_stage: bool,
    /// Whether the player asked to skip to the next prompt.
    is_hurrying: bool,
    /// Whether a `Break` has already explained the keys.
    has_waited: bool,
    has_unsaved: bool,
    /// Who said the last thing on the screen, if that was speech.
    speaker: Option<String>,
    /// Whether the last thing on the screen is an answer.
    after_answer: bool,
    /// Each speaker's place in order of appearance, which picks their colour.
    cast: HashMap<String, usize>,
    save_name: String,
    returning: Return,
}

/// What to show when a silent replay has caught up.
#[derive(Default)]
struct Return {
    heading: String,
    /// How much of the text since the last answer to show again.
    rows: usize,
}

impl Return {
    fn undone(label: &str) -> Return {
        Return { heading: format!("Undid \"{label}\""), rows: 10 }
    }

    fn loaded(name: &str) -> Return {
        Return { heading: format!("Loaded {name}"), rows: usize::MAX }
    }
}

/// Whether a game with these flags is played here rather than printed.
pub(super) fn is_wanted(story: &Story, flags: &Flags, out: &Output) -> bool {
    out.is_terminal()
        && !(flags.plain || flags.json || story.line_based)
        && std::io::stdin().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl<'s> Terminal<'s> {
    /// Gives `out` back if the terminal cannot be put to this use.
    pub fn open(story: &'s Story, flags: &Flags, out: Output) -> Result<Terminal<'s>, Output> {
        let Ok(tty) = Tty::open() else { return Err(out) };
        let is_styled = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let mut terminal = Terminal {
            story,
            screen: Screen::new(out, is_styled),
            tty,
            standing: Standing::at_start(story.chapters.first()),
            is_fast: flags.fast,
            shows_stage: flags.stage,
            is_hurrying: false,
            has_waited: false,
            has_unsaved: false,
            speaker: None,
            after_answer: false,
            cast: HashMap::new(),
            save_name: commands::usual_save_name(story),
            returning: Return::loaded(&flags.replay.as_deref().unwrap_or("".as_ref()).to_string_lossy()),
        };
        if let Some(title) = &story.title {
            terminal.aside(scenery::boxed(title, Style::ACCENT, terminal.screen.room()));
        }
        Ok(terminal)
    }

    /// Shows nothing more until the journal has no answers left to replay.
    pub fn skip_ahead(&mut self) {
        self.screen.hold();
        self.after_answer = true;
        self.speaker = None;
    }

    pub fn restart(&mut self) {
        self.standing = Standing::at_start(self.story.chapters.first());
        self.skip_ahead();
    }

    pub fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        tty::check_interrupt()?;
        let shown = match event {
            Event::Speech(speech) => self.speak(speech),
            Event::Stage { op, args } => self.stage(*op, args),
            Event::Break => self.wait_for_key(),
            Event::Pause(time) => self.wait(*time).map(drop),
            Event::Notice(notice) => {
                self.notice(notice);
                Ok(())
            }
        };
        shown.map_err(|_| Ending::Left)?;
        self.screen.flush()
    }

    pub fn ask<'a>(
        &mut self,
        prompt: &Prompt<'_>,
        status: &dyn Fn() -> Status<'a>,
        journal: &mut Journal,
    ) -> Result<Reply, Ending> {
        // Play goes on when a recording fails, since the game can still be saved elsewhere.
        let reply = if let Some((reply, recorded)) = journal.replay(prompt) {
            journal.remarks.extend(recorded.err());
            self.skip_ahead();
            self.echo(prompt, &reply.answer);
            reply
        } else {
            self.catch_up(journal);
            let status = status();
            self.standing.update(&status);
            let reply = self.choose(prompt, status.timer, journal)?;
            self.echo(prompt, &reply.answer);
            let recorded = journal.note(prompt, &reply);
            journal.remarks.extend(recorded.err());
            self.has_unsaved = !journal.is_recorded();
            self.catch_up(journal);
            self.screen.flush()?;
            reply
        };
        self.standing.note_answer(prompt, &reply.answer);
        if prompt.kind == PromptKind::Chapter {
            let name = answer::label(prompt, &reply.answer);
            self.standing =
                Standing::at_start(self.story.chapters.iter().find(|chapter| chapter.name == name));
        }
        Ok(reply)
    }

    /// Ends any skipping, and says what the journal has to say.
    fn catch_up(&mut self, journal: &mut Journal) {
        let room = self.screen.room();
        self.is_hurrying = false;
        self.screen.release(scenery::rule(&self.returning.heading, Style::YELLOW, room), self.returning.rows);
        journal.remarks.dedup();
        for remark in journal.remarks.drain(..) {
            self.aside(indented(&[span(Style::YELLOW, remark)], room));
        }
    }

    fn echo(&mut self, prompt: &Prompt<'_>, answer: &Answer) {
        // The answers of a menu and its submenu stand together.
        if !std::mem::replace(&mut self.after_answer, true) {
            self.screen.gap();
        }
        self.speaker = None;
        let label = answer::label(prompt, answer);
        let label = span(Style::DIM, self.standing.caption(prompt.kind, &label).unwrap_or(&label));
        self.screen.print(hanging(span(Style::DIM, "> "), &[label], self.screen.room()));
    }

    fn key(&mut self, deadline: Option<Instant>) -> Result<Key, Ending> {
        match self.tty.key(deadline)? {
            #[cfg(unix)]
            Key::Suspend => {
                self.screen.end_row();
                self.screen.flush()?;
                tty::suspend().map_err(|_| Ending::InputEnded)?;
                Ok(Key::Redraw)
            }
            key => Ok(key),
        }
    }

    /// Whether the player, at a game over, chose to go back.
    pub fn tries_again(&mut self, journal: &mut Journal) -> bool {
        self.catch_up(journal);
        !journal.given().steps.is_empty() && self.offer_another_try(journal) == Err(Ending::Restart)
    }

    /// Hands the terminal back, and gives the exit status: `status`, unless there was an interrupt.
    pub fn end(&mut self, ending: &Ending, status: u8, dump: &[(&str, &Value)], journal: &mut Journal) -> u8 {
        self.catch_up(journal);
        self.screen.gap();
        for (name, value) in dump {
            let mut line = String::new();
            wording::variable_line(name, value, |part| line.push_str(part));
            self.screen.print(text::wrap(&[span(Style::PLAIN, line)], 0, usize::MAX));
        }
        let is_shown = self.screen.flush().is_ok();
        tty::restore();
        if let Ending::Error(error) = ending {
            complain(&wording::run_error(error, self.story));
        }
        tty::interrupt_status().unwrap_or(if is_shown { status } else { status.max(exit::ERROR) })
    }
}
