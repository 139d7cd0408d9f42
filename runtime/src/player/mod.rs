//! Shows a game to someone and gets their answers. Nothing here knows the rules.
//!
//! To load or undo, a player asks for a restart, and the journal gives the answers again.

pub mod assets;
mod flags;
mod harmless;
mod input;
mod journal;
mod json;
mod output;
mod packed;
mod plain;
mod recorder;
mod save_file;
mod stage;
mod stream;
mod template;
mod terminal;
mod utf16;
pub mod window;
mod wording;

use std::ffi::OsString;
use std::ops::Range;

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host, Status};
use aacs_core::prompt::{Prompt, Reply};
use aacs_core::story::{ActionId, Story};
use aacs_core::translation::Wording;
use aacs_core::value::Value;
use aacs_core::variables::Variables;

use assets::Assets;
use flags::Flags;
pub use flags::{HELP, flag_takes_value};
use harmless::complain;
use journal::Journal;
use output::Output;
use plain::Plain;
use stage::Stage;
pub use stage::{Notifier, Watch, stage_files};
use stream::{Format, Stream};
use terminal::Terminal;

mod exit {
    pub const SUCCESS: u8 = 0;
    pub const ERROR: u8 = 1;
    pub const USAGE: u8 = 2;
}

/// How a game was started.
pub struct Launch<'s> {
    pub program_name: &'s str,
    /// Those after the program's name.
    pub args: Vec<OsString>,
    pub assets: Assets,
    pub watch: Option<&'s Watch>,
}

pub struct Player<'s> {
    story: &'s Story,
    front: Front<'s>,
    /// For the events of the stream and the terminal. The stage's page can change its own.
    wording: Wording<'s>,
    journal: Journal<'s>,
    dumps_variables: bool,
}

#[expect(clippy::large_enum_variant, reason = "there is one, and the stream is on the hot path")]
enum Front<'s> {
    Stream(Stream<'s>),
    Terminal(Box<Terminal<'s>>),
    Stage(Box<Stage<'s>>),
}

impl<'s> Player<'s> {
    /// Fails with an exit status if there is to be no play, once it has printed the help or what is wrong.
    pub fn new(story: &'s Story, launch: Launch<'s>) -> Result<Player<'s>, u8> {
        let Launch { program_name, args, assets, watch } = launch;
        let mut out = Output::standard();
        // Whoever double-clicks can give no flag, and would never see the pictures.
        let opens_stage = args.is_empty() && !story.assets.files.is_empty() && window::is_own();
        let mut flags = Flags::parse(args).map_err(|error| {
            complain(&format!("error: {error}\n  help: `{program_name} --help` lists the options"));
            exit::USAGE
        })?;
        if flags.help || flags.licenses {
            let title = story.title.as_deref().map(|title| format!("{title}\n\n")).unwrap_or_default();
            out.push(&match flags.help {
                true => format!("{title}Usage: {program_name} [OPTIONS]\n\n{HELP}"),
                false => packed::licenses(),
            });
            let _ = out.flush();
            return Err(if out.failure().is_some() { exit::ERROR } else { exit::SUCCESS });
        }
        let wording = wording::choose(story, flags.locale.as_deref()).map_err(|problem| {
            complain(&format!("error: {problem}"));
            exit::USAGE
        })?;
        flags.browser |= opens_stage;
        let wants_terminal = !flags.browser && terminal::is_wanted(story, &flags, &out);
        let mut journal =
            Journal::open(story, &flags, wants_terminal || flags.browser).map_err(|problem| {
                if flags.json {
                    let mut lines = json::JsonLines::default();
                    lines.print(&mut out, |line| aacs_core::json::failure(line, &problem));
                    lines
                        .print(&mut out, |line| aacs_core::json::end(line, &Ending::Left, exit::USAGE, None));
                    let _ = out.flush();
                }
                complain(&format!("error: {problem}"));
                exit::USAGE
            })?;
        if flags.browser {
            let mut stage =
                Stage::open(story, assets, watch, flags.seed, wording, &journal).map_err(|problem| {
                    complain(&format!("error: {problem}"));
                    exit::USAGE
                })?;
            if !stage.begins(&mut journal) {
                window::let_close();
                return Err(exit::SUCCESS);
            }
            return Ok(Player {
                story,
                front: Front::Stage(Box::new(stage)),
                wording: Wording::default(),
                journal,
                dumps_variables: flags.dump_vars,
            });
        }
        let terminal = if wants_terminal { Terminal::open(story, &flags, wording, out) } else { Err(out) };
        let front = match terminal {
            Ok(mut terminal) => {
                // A double click may start the game in a temporary folder, such as that of an opened archive.
                if window::is_own() {
                    terminal.keep_saves_in(stage::saves_folder(story, &journal));
                }
                if journal.is_replaying() {
                    terminal.skip_ahead();
                }
                Front::Terminal(Box::new(terminal))
            }
            Err(out) if flags.json => {
                Front::Stream(Stream::new(Format::Json(Default::default()), wording, out))
            }
            Err(out) => Front::Stream(Stream::new(
                Format::Plain(Plain::new(flags.stage, story.line_based)),
                wording,
                out,
            )),
        };
        Ok(Player { story, front, wording, journal, dumps_variables: flags.dump_vars })
    }

    /// Gets a reply that fits the prompt. Fails with `InputEnded`, `Left` or `Restart`.
    pub fn ask<'a>(&mut self, prompt: &Prompt<'_>, status: &dyn Fn() -> Status<'a>) -> Result<Reply, Ending> {
        match &mut self.front {
            Front::Stream(stream) => stream.ask(prompt, status, &mut self.journal),
            Front::Terminal(terminal) => terminal.ask(prompt, status, &mut self.journal),
            Front::Stage(stage) => stage.ask(prompt, status, &mut self.journal),
        }
    }

    /// Notes that the save which is being replayed leads to this line, where play starts.
    pub fn start_skipping(&mut self, place: &str) {
        if let Front::Terminal(terminal) = &mut self.front {
            terminal.name_start(place);
        }
    }

    /// As [`Player::ask`] for a prompt that a save answers, but a transcript leaves it out.
    pub fn ask_unseen<'a>(
        &mut self,
        prompt: &Prompt<'_>,
        status: &dyn Fn() -> Status<'a>,
    ) -> Result<Reply, Ending> {
        let Front::Stream(_) = self.front else { return self.ask(prompt, status) };
        let (saved, recorded) = self.journal.arrive(prompt);
        self.journal.remarks.extend(recorded.err());
        saved.map_or_else(|| self.ask(prompt, status), Ok)
    }

    /// Sets the scene by an event that comes before the line where play starts. The stage goes by the bookmark.
    pub fn show_unseen(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        match (&mut self.front, event) {
            (Front::Terminal(terminal), _) => terminal.skip_ahead(),
            (Front::Stream(_), Event::Stage { .. } | Event::TimerSet { .. }) | (Front::Stage(_), _) => {}
            (Front::Stream(_), Event::Speech(speech)) => {
                self.journal.hear(speech);
                return Ok(());
            }
            (Front::Stream(_), _) => return Ok(()),
        }
        self.show(event)
    }

    /// Notes that play has come to the line where it starts.
    pub fn stop_skipping(&mut self) {
        if let Front::Terminal(terminal) = &mut self.front {
            terminal.finish_replay(&mut self.journal);
        }
    }

    /// Ends the play, and gives the exit status, or `None` to have the game run again from its start.
    pub fn finish(&mut self, ending: &Ending, variables: &Variables) -> Option<u8> {
        self.end(ending, variables, true)
    }

    /// As [`Player::finish`], where the game cannot be run again.
    pub fn finish_for_good(&mut self, ending: &Ending, variables: &Variables) -> u8 {
        self.end(ending, variables, false).unwrap_or(exit::ERROR)
    }

    /// Under `--watch`, leaves the play for a newer build to go on with.
    pub fn hand_over(&mut self) {
        if let Front::Stage(stage) = &mut self.front {
            stage.hand_over(&self.journal);
        }
    }

    fn end(&mut self, ending: &Ending, variables: &Variables, can_restart: bool) -> Option<u8> {
        if *ending != Ending::Restart {
            let recorded = self.journal.close(ending.is_end_of_game());
            self.journal.remarks.extend(recorded.err());
        }
        if let Front::Terminal(terminal) = &mut self.front
            && (*ending == Ending::Restart
                || *ending == Ending::GameOver && terminal.tries_again(&mut self.journal))
        {
            terminal.restart();
            return None;
        }
        let status = ending.exit_status();
        let dump = self.dumps_variables.then(|| variables.defined(self.story));
        Some(match &mut self.front {
            Front::Stage(stage) => {
                let is_shown = !matches!(ending, Ending::Left | Ending::Restart);
                if *ending == Ending::Restart
                    || is_shown && stage.end(ending, variables, can_restart, &mut self.journal)
                {
                    return None;
                }
                window::let_close();
                let plain = Format::Plain(Plain::new(false, false));
                Stream::new(plain, Wording::default(), Output::standard()).end(
                    self.story,
                    ending,
                    status,
                    dump.as_deref(),
                )
            }
            Front::Stream(stream) => {
                stream.pass_on_remarks(&mut self.journal);
                stream.end(self.story, ending, status, dump.as_deref())
            }
            Front::Terminal(terminal) => {
                terminal.end(ending, status, &dump.unwrap_or_default(), &mut self.journal)
            }
        })
    }
}

impl Player<'_> {
    #[inline]
    fn show_as_it_is(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        match &mut self.front {
            Front::Stream(stream) => stream.show(event),
            Front::Terminal(terminal) => terminal.show(event),
            Front::Stage(stage) => stage.show(event, &mut self.journal),
        }
    }

    #[cold]
    fn show_translated(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        self.wording.event(self.story, event, &mut |event| self.show_as_it_is(event))
    }
}

impl Host for Player<'_> {
    #[inline]
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.journal.hear(speech);
        }
        if self.wording.is_original() { self.show_as_it_is(event) } else { self.show_translated(event) }
    }

    #[inline]
    fn show_run(&mut self, run: Range<ActionId>, values: &[Value]) -> Result<u32, Ending> {
        match &mut self.front {
            // A journal must hear each speech.
            Front::Stream(stream) if !self.journal.is_kept() && self.wording.is_original() => {
                stream.show_run(self.story, run, values)
            }
            _ => Ok(0),
        }
    }

    #[inline]
    fn draw(&mut self, action: ActionId, bound: u64) -> u64 {
        self.journal.draw(action) % bound
    }
}
