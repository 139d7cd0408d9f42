//! A game that runs inside the page: the interpreter and a [`Session`], driven one command at a time.

use std::cell::Cell;

use serde::{Deserialize, Serialize};

use super::command::Command;
use super::session::{Journal, Outcome, Session, Stop};
use crate::ending::Ending;
use crate::event::{Event, Host};
use crate::game::Rules;
use crate::interp::{self, Bytecode, Machine};
use crate::ir::Program;
use crate::prompt::{Prompt, Reply};
use crate::save::{Index, Playthrough, Save};
use crate::story::{ActionId, Story};

/// How many blocks of code one command may run, which takes a few milliseconds. The page then gets a
/// batch that ends with `more`, so that an endless loop cannot freeze it.
const BLOCKS_PER_COMMAND: u32 = 200_000;

/// A program as a page holds it.
#[derive(Serialize, Deserialize)]
pub struct Bundle {
    story: Story,
    code: Bytecode,
}

impl Bundle {
    pub fn new(program: Program) -> Bundle {
        Bundle { code: Bytecode::new(&program, true), story: program.story }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("a program is plain data")
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Bundle> {
        postcard::from_bytes(bytes).ok()
    }
}

#[derive(Clone, Copy)]
enum State {
    Idle,
    Paused,
    Asking,
}

pub struct Engine<'s> {
    code: &'s Bytecode,
    rules: Rules<'s>,
    machine: Machine,
    state: State,
    session: Session<'s>,
    play: Playthrough<'s>,
}

impl<'s> Engine<'s> {
    pub fn new(Bundle { story, code }: &'s Bundle) -> Engine<'s> {
        let rules = Rules::new(story);
        Engine {
            code,
            machine: Machine::new(code, &rules),
            rules,
            state: State::Idle,
            session: Session::new(story, Save::default(), false),
            play: Playthrough::new(Index::new(story), &Save::default()),
        }
    }

    /// Whether these bytes are a save of this game.
    pub fn owns(&self, save: &[u8]) -> bool {
        self.play.index.parse_own(save).is_ok()
    }

    /// Takes a command as JSON, and gives the reply. `new_seed` is for a new game.
    pub fn obey(&mut self, command: &str, new_seed: u64) -> String {
        let prompt = matches!(self.state, State::Asking).then(|| self.machine.view(&self.rules).prompt());
        let stop = match (&prompt, self.state) {
            (Some(prompt), _) => Stop::Prompt(prompt),
            (None, State::Paused) => Stop::Full,
            (None, _) => Stop::Idle,
        };
        let outcome = match Command::parse(command) {
            Ok(command) => self.session.obey(command, stop, &mut self.play, new_seed),
            Err(problem) => Session::refusal(&problem),
        };
        self.state = match outcome {
            Outcome::Respond(reply) => return reply,
            Outcome::Quit => return "{}".to_owned(),
            Outcome::GoOn => self.run(None),
            Outcome::Answer(reply) => self.run(Some(reply)),
            Outcome::Restart => {
                self.machine = Machine::new(self.code, &self.rules);
                self.run(None)
            }
        };
        self.session.take_batch()
    }

    fn run(&mut self, mut reply: Option<Reply>) -> State {
        let Engine { code, rules, machine, session, play, .. } = self;
        let blocks_left = Cell::new(BLOCKS_PER_COMMAND);
        let goes_on = |_, _| blocks_left.replace(blocks_left.get().saturating_sub(1)) > 0;
        loop {
            let mut host = PageHost { session, play, blocks_left: &blocks_left };
            match machine.run(code, rules, &mut host, reply.as_ref(), goes_on) {
                Ok(interp::Stop::Prompt) => {
                    let view = machine.view(rules);
                    reply = session.arrive(&view.prompt(), &|| view.status(), play);
                    if reply.is_none() {
                        return State::Asking;
                    }
                }
                Ok(interp::Stop::Watcher) => {
                    session.pause(play);
                    return State::Paused;
                }
                Err(ending) => {
                    if ending.is_end_of_game() {
                        play.close();
                    }
                    session.end(&ending, &machine.variables, play);
                    return State::Idle;
                }
            }
        }
    }
}

struct PageHost<'a, 's> {
    session: &'a mut Session<'s>,
    play: &'a mut Playthrough<'s>,
    blocks_left: &'a Cell<u32>,
}

impl Host for PageHost<'_, '_> {
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.play.hear(speech);
        }
        self.session.show(event);
        if self.session.is_full() {
            self.blocks_left.set(0);
        }
        Ok(())
    }

    fn draw(&mut self, action: ActionId, bound: u64) -> u64 {
        self.play.draw(action) % bound
    }
}

impl<'s> Journal<'s> for Playthrough<'s> {
    fn play(&self) -> &Playthrough<'s> {
        self
    }

    fn arrive(&mut self, prompt: &Prompt<'_>) -> Option<Reply> {
        self.arrive(prompt)
    }

    fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply) {
        self.note(prompt, reply);
    }

    fn undo(&mut self) {
        if let Some(save) = self.before_last_answer() {
            self.restart(&save);
        }
    }

    fn load(&mut self, save: &Save) {
        self.restart(save);
    }

    fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }
}
