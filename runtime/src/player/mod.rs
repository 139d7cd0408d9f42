//! Shows a game to someone and gets their answers. Nothing here knows the rules.
//!
//! A save is the seed and the answers, so loading and undoing need no snapshot of a running
//! program: the player asks for a restart and gives the answers again.

mod answer;
mod flags;
mod harmless;
mod input;
mod journal;
mod json;
mod output;
mod plain;
mod random;
pub mod save;
mod save_file;
mod segments;
mod stream;
mod wording;

use std::ffi::OsString;

use crate::ending::Ending;
use crate::event::{Answer, Event, Host, Prompt, PromptKind, Reply, Status};
use crate::story::Story;
use crate::variables::Variables;
pub use answer::answer_line;
use flags::Flags;
pub use flags::{HELP, flag_takes_value};
use harmless::complain;
use journal::Journal;
use output::Output;
use plain::Plain;
use random::Random;
use stream::{Format, Stream};

mod exit {
    pub const SUCCESS: u8 = 0;
    pub const ERROR: u8 = 1;
    pub const USAGE: u8 = 2;
    pub const INPUT_ENDED: u8 = 3;
}

pub struct Player<'s> {
    story: &'s Story,
    stream: Stream,
    random: Random,
    journal: Journal,
    dumps_variables: bool,
    /// The exit status that [`Ending::Left`] stands for.
    left_with: u8,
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
        let journal = Journal::open(&flags, false).map_err(|problem| {
            complain(&format!("error: {problem}"));
            exit::USAGE
        })?;
        let format =
            if flags.json { Format::Json } else { Format::Plain(Plain::new(flags.stage, story.line_based)) };
        Ok(Player {
            story,
            stream: Stream::new(format, out),
            random: Random(journal.given().seed),
            journal,
            dumps_variables: flags.dump_vars,
            left_with: exit::SUCCESS,
        })
    }

    /// Gets a reply that fits the prompt. Fails with `InputEnded`, `Left` or `Restart`.
    pub fn ask<'a>(&mut self, prompt: &Prompt<'_>, status: &dyn Fn() -> Status<'a>) -> Result<Reply, Ending> {
        self.stream.prompt(prompt, status)?;
        let saved = self.journal.replay(prompt).map_err(|problem| self.fail(&problem))?;
        self.pass_on_remarks();
        if let Some(reply) = saved {
            self.stream.echo(prompt, &reply.answer, true);
            return Ok(reply);
        }
        let reply = match self.stream.read(prompt)? {
            Some(answer) => Reply { answer, waited: 0 },
            None if prompt.kind == PromptKind::Line => {
                return Ok(Reply { answer: Answer::Line(String::new()), waited: 0 });
            }
            None => return Err(Ending::InputEnded),
        };
        self.stream.echo(prompt, &reply.answer, false);
        self.journal.note(prompt, &reply).map_err(|problem| self.fail(&problem))?;
        self.pass_on_remarks();
        Ok(reply)
    }

    /// Ends the play, and gives the exit status, or `None` to have the game run again from its start.
    pub fn finish(&mut self, ending: &Ending, variables: &Variables) -> Option<u8> {
        let status = match ending {
            Ending::Finished | Ending::GameOver => exit::SUCCESS,
            Ending::Error(_) => exit::ERROR,
            Ending::InputEnded => exit::INPUT_ENDED,
            Ending::Left => self.left_with,
            Ending::Restart => return None,
        };
        let dump = self.dumps_variables.then(|| variables.defined(self.story));
        Some(self.stream.end(self.story, ending, status, dump.as_deref()))
    }

    fn pass_on_remarks(&mut self) {
        for remark in self.journal.remarks.drain(..) {
            self.stream.remark("warning", &remark);
        }
    }

    fn fail(&mut self, problem: &str) -> Ending {
        self.stream.remark("error", &format!("error: {problem}"));
        self.left_with = exit::ERROR;
        Ending::Left
    }
}

impl Host for Player<'_> {
    #[inline]
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        self.stream.show(event)
    }

    #[inline]
    fn draw(&mut self, bound: u64) -> u64 {
        self.random.next() % bound
    }
}
