//! The interactive player: speech typed out, menus, and keys for saving and undoing.

mod commands;
mod dialogs;
mod events;
mod hud;
mod keyboard;
mod keys;
mod menu;
mod pages;
mod reader;
mod screen;
mod speech;
mod text;
mod tty;

use std::collections::HashMap;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Status};
use aacs_core::prompt::{Answer, Prompt, PromptOption, Reply};
use aacs_core::story::Story;
use aacs_core::translation::{TextKind, Wording, words};
use aacs_core::value::Value;

use super::flags::Flags;
use super::harmless::complain;
use super::journal::Journal;
use super::output::Output;
use super::{exit, window, wording};
use aacs_core::segments::Segmenter;
use hud::Hud;
use keys::Key;
use screen::Screen;
use text::{Row, Style, hanging, indented, styled};
use tty::Tty;

pub(super) struct Terminal<'s> {
    story: &'s Story,
    wording: Wording<'s>,
    screen: Screen,
    tty: Tty,
    segmenter: Segmenter,
    hud: Hud<'s>,
    is_fast: bool,
    shows_stage: bool,
    /// Whether the player asked to skip to the next prompt.
    is_skipping: bool,
    has_shown_break_hint: bool,
    has_unsaved_answers: bool,
    /// Who said the last thing on the screen, if that was speech.
    speaker: Option<String>,
    /// The last row of that speech, which a speech with `keep` continues.
    open_row: Row,
    /// Whether the last thing on the screen is an answer.
    after_answer: bool,
    /// The order in which speakers first spoke, which picks their colours.
    speaker_order: HashMap<String, usize>,
    /// How long the last key was waited for, without any time suspended.
    last_wait: Duration,
    save_name: String,
    /// Empty for the current one.
    saves_folder: PathBuf,
    banner: ReplayBanner,
}

/// What to show when a silent replay has caught up.
#[derive(Default)]
struct ReplayBanner {
    heading: String,
    /// How much of the text since the last answer to show again.
    rows: usize,
}

impl ReplayBanner {
    fn undone(wording: Wording<'_>, label: &str) -> ReplayBanner {
        ReplayBanner { heading: wording.phrase(words::UNDONE, &[&label]), rows: 10 }
    }

    fn loaded(wording: Wording<'_>, name: &str) -> ReplayBanner {
        ReplayBanner { heading: wording.phrase(words::LOADED, &[&name]), rows: usize::MAX }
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
    /// Gives `out` back if the terminal has no raw mode.
    pub fn open(
        story: &'s Story,
        flags: &Flags,
        wording: Wording<'s>,
        out: Output,
    ) -> Result<Terminal<'s>, Output> {
        let Ok(tty) = Tty::open() else { return Err(out) };
        let is_styled = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let mut terminal = Terminal {
            story,
            wording,
            screen: Screen::new(out, is_styled),
            tty,
            segmenter: Segmenter::default(),
            hud: Hud::at_start(story.chapters.first(), wording),
            is_fast: flags.fast,
            shows_stage: flags.stage,
            is_skipping: false,
            has_shown_break_hint: false,
            has_unsaved_answers: false,
            speaker: None,
            open_row: Row::new(),
            after_answer: false,
            speaker_order: HashMap::new(),
            last_wait: Duration::ZERO,
            save_name: commands::default_save_name(story),
            saves_folder: PathBuf::new(),
            banner: ReplayBanner::loaded(
                wording,
                &flags.replay.as_deref().unwrap_or("".as_ref()).to_string_lossy(),
            ),
        };
        if let Some(title) = &story.title {
            terminal.print_block(text::boxed(
                wording.text(TextKind::Title, title),
                Style::ACCENT,
                terminal.screen.columns(),
            ));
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
        self.hud = Hud::at_start(self.story.chapters.first(), self.wording);
        self.skip_ahead();
    }

    pub fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        tty::check_interrupt()?;
        let shown = match event {
            Event::Speech(speech) => self.speak(speech),
            Event::Stage { op, args } => self.stage(*op, args),
            Event::Break => self.wait_for_key(),
            Event::Pause(time) => self.wait(*time).map(drop),
            Event::TimerSet { .. } => Ok(()),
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
        let (saved, recorded) = journal.arrive(prompt);
        journal.remarks.extend(recorded.err());
        let reply = if let Some(reply) = saved {
            self.skip_ahead();
            self.echo(prompt, &reply.answer);
            reply
        } else {
            self.finish_replay(journal);
            let status = status();
            self.hud.update(&status);
            let reply = self.choose(prompt, status.timer, journal)?;
            self.echo(prompt, &reply.answer);
            let recorded = journal.note(prompt, &reply);
            journal.remarks.extend(recorded.err());
            self.has_unsaved_answers = !journal.is_recorded();
            self.finish_replay(journal);
            self.screen.flush()?;
            reply
        };
        if let Answer::Option(option) = reply.answer
            && let PromptOption::Chapter { index, .. } = prompt.options[option]
        {
            self.hud = Hud::at_start(self.story.chapters.get(index), self.wording);
        }
        Ok(reply)
    }

    /// Heads what is being replayed with the line that it leads to, rather than the name of its save.
    pub fn name_start(&mut self, place: &str) {
        self.banner.heading = format!("Starting at {place}");
    }

    /// Stops skipping, and shows the held text and the journal's messages.
    pub fn finish_replay(&mut self, journal: &mut Journal) {
        let columns = self.screen.columns();
        self.is_skipping = false;
        self.screen.release(text::rule(&self.banner.heading, Style::YELLOW, columns), self.banner.rows);
        journal.remarks.dedup();
        for remark in journal.remarks.drain(..) {
            self.print_block(indented(&[styled(Style::YELLOW, remark)], columns));
        }
    }

    fn echo(&mut self, prompt: &Prompt<'_>, answer: &Answer) {
        // The answers of a menu and its submenu stand together.
        if !std::mem::replace(&mut self.after_answer, true) {
            self.screen.gap();
        }
        self.speaker = None;
        let label = self.wording.answer(prompt, answer);
        let caption =
            if let Answer::Option(index) = answer { self.hud.caption(prompt, *index) } else { None };
        let label = styled(Style::DIM, caption.unwrap_or(&label));
        self.screen.print(hanging(styled(Style::DIM, "> "), &[label], self.screen.columns()));
    }

    fn key(&mut self, deadline: Option<Instant>) -> Result<Key, Ending> {
        self.typed_key(deadline).map(Key::into_latin)
    }

    fn typed_key(&mut self, deadline: Option<Instant>) -> Result<Key, Ending> {
        let start = Instant::now();
        let key = self.tty.key(deadline)?;
        self.last_wait = start.elapsed();
        match key {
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
        self.finish_replay(journal);
        journal.play().last_answer().is_some() && self.offer_another_try(journal) == Err(Ending::Restart)
    }

    /// Hands the terminal back, and gives the exit status: `status`, unless there was an interrupt.
    pub fn end(&mut self, ending: &Ending, status: u8, dump: &[(&str, &Value)], journal: &mut Journal) -> u8 {
        self.finish_replay(journal);
        self.screen.gap();
        for (name, value) in dump {
            let mut line = String::new();
            wording::variable_line(name, value, |part| line.push_str(part));
            self.screen.print(text::wrap(&[styled(Style::PLAIN, line)], usize::MAX));
        }
        let is_shown = self.screen.flush().is_ok();
        tty::restore();
        if let Ending::Error(error) = ending {
            complain(&wording::run_error(error, self.story));
        }
        // After a game over, the player has been asked already.
        if *ending == Ending::Left || *ending == Ending::GameOver && journal.play().last_answer().is_some() {
            window::let_close();
        }
        // The thread that reads keys still runs, and would take the line from standard input.
        window::keep_open_until(|| {
            self.tty.keyboard.ignore_earlier_keys();
            while self.key(None).is_ok_and(|key| key != Key::Enter) {}
        });
        tty::interrupt_status().unwrap_or(if is_shown { status } else { status.max(exit::ERROR) })
    }
}
