//! A plain search of whole machines, which shares nothing with the explorer but the interpreter.

use std::collections::{BTreeSet, HashMap, HashSet};

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host};
use aacs_core::game::Rules;
use aacs_core::interp::{Bytecode, Machine, Stop};
use aacs_core::ir::{FunctionId, Program, Site};
use aacs_core::prompt::{Answer, PromptKind, Reply};
use aacs_core::random::Random;
use aacs_core::save::Save;

const MOST_STATES: usize = 600;
const MOST_BLOCKS: usize = 1_000;
const MOST_DRAWS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    Prompt {
        can_win: bool,
    },
    Win,
    Loss,
    Error(Site),
    /// No prompt for a long time. In the games that are compared, that is for ever.
    Hang,
}

/// A machine at a prompt, and the chapters that it has finished.
type State = (Machine, BTreeSet<usize>);

/// Gives the planned draws and then zeros, or else those of a seed.
#[derive(Default)]
struct Listener {
    planned: Vec<u64>,
    bounds: Vec<u64>,
    random: Option<Random>,
    spoken: HashSet<Site>,
}

impl Host for Listener {
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.spoken.insert(speech.site);
        }
        Ok(())
    }

    fn draw(&mut self, _: aacs_core::ir::ActionId, bound: u64) -> u64 {
        if let Some(random) = &mut self.random {
            return random.draw() % bound;
        }
        self.bounds.push(bound);
        self.planned.get(self.bounds.len() - 1).copied().unwrap_or(0)
    }
}

struct Game<'a> {
    code: Bytecode,
    rules: Rules<'a>,
    entered: HashSet<FunctionId>,
}

impl Game<'_> {
    fn new(program: &Program) -> Game<'_> {
        Game {
            code: Bytecode::new(program, true),
            rules: Rules::new(&program.story),
            entered: HashSet::new(),
        }
    }

    fn start(&self) -> State {
        (Machine::new(&self.code, &self.rules), BTreeSet::new())
    }

    fn run(
        &mut self,
        mut state: State,
        reply: Option<&Reply>,
        host: &mut Listener,
    ) -> Result<State, Outcome> {
        // Returning from many retries takes long, and is no hang.
        let (mut blocks, most) = (0, MOST_BLOCKS + 50 * state.0.stack.len());
        let stop = state.0.run(&self.code, &self.rules, host, reply, |function, _| {
            self.entered.insert(function);
            blocks += 1;
            blocks < most
        });
        let chapters = self.rules.story.chapters.len();
        match stop {
            Ok(Stop::Prompt) => {
                if reply.is_some() && state.0.view(&self.rules).prompt().kind == PromptKind::Chapter {
                    state.1.insert(state.0.game.chapter);
                }
                Ok(state)
            }
            Ok(Stop::Watcher) => Err(Outcome::Hang),
            Err(Ending::Finished) if chapters == 1 || state.1.len() == chapters => Err(Outcome::Win),
            Err(Ending::Error(error)) => Err(Outcome::Error(error.site)),
            Err(_) => Err(Outcome::Loss),
        }
    }
}

#[derive(Default)]
pub struct Reference {
    pub is_complete: bool,
    pub spoken: HashSet<Site>,
    pub entered: HashSet<FunctionId>,
    /// Each ending, with the fewest answers that lead there.
    endings: HashMap<Outcome, usize>,
    numbers: HashMap<State, usize>,
    can_win: Vec<bool>,
}

impl Reference {
    pub fn search(program: &Program) -> Reference {
        let (mut game, mut host) = (Game::new(program), Listener::default());
        let mut found = Reference { is_complete: true, can_win: vec![false], ..Reference::default() };
        let mut states = vec![(game.start(), 0)];
        let mut sources = vec![Vec::new()];
        let mut winners = Vec::new();
        let mut number = 0;
        while let Some((state, answers)) = states.get(number).cloned().filter(|_| found.is_complete) {
            let options = (number > 0).then(|| state.0.view(&game.rules).prompt().options.len());
            for option in 0..options.unwrap_or(1) {
                let reply = options.map(|_| Reply { answer: Answer::Option(option), waited: 0 });
                let answers = answers + usize::from(reply.is_some());
                let mut plans = vec![Vec::new()];
                while let Some(plan) = plans.pop() {
                    (host.planned, host.bounds) = (plan, Vec::new());
                    match game.run(state.clone(), reply.as_ref(), &mut host) {
                        Ok(next) => {
                            let next = *found.numbers.entry(next).or_insert_with_key(|next| {
                                states.push((next.clone(), answers));
                                sources.push(Vec::new());
                                states.len() - 1
                            });
                            sources[next].push(number);
                        }
                        Err(_) if host.bounds.len() > MOST_DRAWS => {}
                        Err(outcome) => {
                            winners.extend((outcome == Outcome::Win).then_some(number));
                            found.endings.entry(outcome).or_insert(answers);
                        }
                    }
                    found.is_complete &= host.bounds.len() <= MOST_DRAWS && states.len() < MOST_STATES;
                    for place in host.planned.len()..host.bounds.len().min(MOST_DRAWS) {
                        // A chance in percent is decided by either end.
                        let bound = host.bounds[place];
                        for result in if bound == 100 { 99..100 } else { 1..bound } {
                            let mut plan = host.planned.clone();
                            plan.resize(place, 0);
                            plans.push([plan, vec![result]].concat());
                        }
                    }
                }
            }
            number += 1;
        }
        found.can_win.resize(states.len(), false);
        while let Some(winner) = winners.pop() {
            if !std::mem::replace(&mut found.can_win[winner], true) {
                winners.extend(&sources[winner]);
            }
        }
        Reference { spoken: host.spoken, entered: game.entered, ..found }
    }

    pub fn states(&self) -> usize {
        self.can_win.len()
    }

    pub fn shortest(&self, is_wanted: impl Fn(&Outcome) -> bool) -> Option<usize> {
        self.endings.iter().filter(|(outcome, _)| is_wanted(outcome)).map(|(_, answers)| *answers).min()
    }

    pub fn error_sites(&self) -> BTreeSet<Site> {
        self.endings
            .keys()
            .filter_map(|outcome| if let Outcome::Error(site) = outcome { Some(*site) } else { None })
            .collect()
    }

    pub fn has_soft_lock(&self) -> bool {
        self.can_win[0] && self.can_win.contains(&false)
    }

    pub fn play(&self, program: &Program, save: &Save) -> Outcome {
        let mut game = Game::new(program);
        let mut host = Listener { random: Some(Random(save.seed)), ..Listener::default() };
        let mut played = game.run(game.start(), None, &mut host);
        for step in &save.steps {
            let state = played.expect("the game ended before its save did");
            let reply = step.reply(&state.0.view(&game.rules).prompt()).expect("the save does not fit");
            played = game.run(state, Some(&reply), &mut host);
        }
        match played {
            Ok(state) => Outcome::Prompt {
                can_win: self.numbers.get(&state).is_some_and(|&number| self.can_win[number]),
            },
            Err(outcome) => outcome,
        }
    }
}
