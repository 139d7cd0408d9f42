//! Shows a game to someone and gets their answers. Nothing here knows the rules.
//!
//! To load or undo, a player asks for a restart, and the journal gives the answers again.

pub mod assets;
mod encoding;
mod flags;
mod harmless;
mod input;
mod journal;
mod json;
mod output;
mod plain;
mod recorder;
mod save_file;
mod segments;
mod stream;
mod template;
mod terminal;
mod wording;

use std::ffi::OsString;
use std::ops::Range;

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host, Status};
use aacs_core::prompt::{Prompt, Reply};
use aacs_core::story::{ActionId, Story};
use aacs_core::value::Value;
use aacs_core::variables::Variables;

use flags::Flags;
pub use flags::{HELP, flag_takes_value};
use harmless::complain;
use journal::Journal;
use output::Output;
use plain::Plain;
use stream::{Format, Stream};
use terminal::Terminal;

mod exit {
    pub const SUCCESS: u8 = 0;
    pub const ERROR: u8 = 1;
    pub const USAGE: u8 = 2;
    pub const INPUT_ENDED: u8 = 3;
}

pub struct Player<'s> {
    story: &'s Story,
    front: Front<'s>,
    journal: Journal<'s>,
    dumps_variables: bool,
}

#[expect(clippy::large_enum_variant, reason = "there is one, and the stream is on the hot path")]
enum Front<'s> {
    Stream(Stream),
    Terminal(Box<Terminal<'s>>),
}

impl<'s> Player<'s> {
    /// `args` are those after the program's name. Fails with an exit status, once it has printed
    /// the help or what is wrong.
    pub fn new(story: &'s Story, program_name: &str, args: Vec<OsString>) -> Result<Player<'s>, u8> {
        let mut out = Output::standard();
        let flags = Flags::parse(args).map_err(|error| {
            complain(&format!("error: {error}\n  help: `{program_name} --help` lists the options"));
            exit::USAGE
        })?;
        if flags.help {
            let title = story.title.as_deref().map(|title| format!("{title}\n\n")).unwrap_or_default();
            out.push(&format!("{title}Usage: {program_name} [OPTIONS]\n\n{HELP}"));
            let _ = out.flush();
            return Err(if out.failure().is_some() { exit::ERROR } else { exit::SUCCESS });
        }
        let wants_terminal = terminal::is_wanted(story, &flags, &out);
        let journal = Journal::open(story, &flags, wants_terminal).map_err(|problem| {
            if flags.json {
                json::failure(&mut out, &problem);
                json::end(&mut out, &Ending::Left, exit::USAGE, None);
                let _ = out.flush();
            }
            complain(&format!("error: {problem}"));
            exit::USAGE
        })?;
        let terminal = if wants_terminal { Terminal::open(story, &flags, out) } else { Err(out) };
        let front = match terminal {
            Ok(mut terminal) => {
                if journal.is_replaying() {
                    terminal.skip_ahead();
                }
                Front::Terminal(Box::new(terminal))
            }
            Err(out) if flags.json => Front::Stream(Stream::new(Format::Json(Default::default()), out)),
            Err(out) => {
                Front::Stream(Stream::new(Format::Plain(Plain::new(flags.stage, story.line_based)), out))
            }
        };
        Ok(Player { story, front, journal, dumps_variables: flags.dump_vars })
    }

    /// Gets a reply that fits the prompt. Fails with `InputEnded`, `Left` or `Restart`.
    pub fn ask<'a>(&mut self, prompt: &Prompt<'_>, status: &dyn Fn() -> Status<'a>) -> Result<Reply, Ending> {
        match &mut self.front {
            Front::Stream(stream) => stream.ask(prompt, status, &mut self.journal),
            Front::Terminal(terminal) => terminal.ask(prompt, status, &mut self.journal),
        }
    }

    /// Ends the play, and gives the exit status, or `None` to have the game run again from its start.
    pub fn finish(&mut self, ending: &Ending, variables: &Variables) -> Option<u8> {
        if *ending != Ending::Restart {
            let recorded = self.journal.close(matches!(ending, Ending::Finished | Ending::GameOver));
            self.journal.remarks.extend(recorded.err());
        }
        if let Front::Terminal(terminal) = &mut self.front
            && (*ending == Ending::Restart
                || *ending == Ending::GameOver && terminal.tries_again(&mut self.journal))
        {
            terminal.restart();
            return None;
        }
        let status = match ending {
            Ending::Finished | Ending::GameOver | Ending::Left | Ending::Restart => exit::SUCCESS,
            Ending::Error(_) => exit::ERROR,
            Ending::InputEnded => exit::INPUT_ENDED,
        };
        let dump = self.dumps_variables.then(|| variables.defined(self.story));
        Some(match &mut self.front {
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

impl Host for Player<'_> {
    #[inline]
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.journal.hear(speech);
        }
        match &mut self.front {
            Front::Stream(stream) => stream.show(event),
            Front::Terminal(terminal) => terminal.show(event),
        }
    }

    #[inline]
    fn show_run(&mut self, run: Range<ActionId>, values: &[Value]) -> Result<u32, Ending> {
        match &mut self.front {
            // A journal must hear each speech.
            Front::Stream(stream) if !self.journal.is_kept() => stream.show_run(self.story, run, values),
            _ => Ok(0),
        }
    }

    #[inline]
    fn draw(&mut self, action: ActionId, bound: u64) -> u64 {
        self.journal.draw(action) % bound
    }
}
