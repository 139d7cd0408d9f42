//! A plain search of whole machines, which shares nothing with the explorer but the interpreter.

use std::collections::{BTreeSet, HashMap, HashSet};

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host};
use aacs_core::game::{Activity, Rules};
use aacs_core::interp::{Bytecode, Machine, Stop};
use aacs_core::ir::{ActionId, FunctionId, Program, Site};
use aacs_core::prompt::{Answer, PromptKind, Reply};
use aacs_core::random::Random;
use aacs_core::save::{Index, Playthrough, Save};

const MAX_BLOCKS: usize = 1_000;
const MAX_DRAWS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PlayResult {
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
type PausedGame = (Machine, BTreeSet<usize>);

/// Gives the planned draws and then zeros, or else those of a seed.
#[derive(Default)]
struct RecordingHost {
    planned: Vec<u64>,
    bounds: Vec<u64>,
    random: Option<Random>,
    spoken: HashSet<Site>,
}

impl Host for RecordingHost {
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.spoken.insert(speech.site);
        }
        Ok(())
    }

    fn draw(&mut self, _: ActionId, bound: u64) -> u64 {
        if let Some(random) = &mut self.random {
            return random.draw() % bound;
        }
        self.bounds.push(bound);
        self.planned.get(self.bounds.len() - 1).copied().unwrap_or(0)
    }
}

struct Interpreter<'a> {
    code: Bytecode,
    rules: Rules<'a>,
    entered: HashSet<FunctionId>,
}

impl Interpreter<'_> {
    fn new(program: &Program) -> Interpreter<'_> {
        Interpreter {
            code: Bytecode::new(program, true),
            rules: Rules::new(&program.story),
            entered: HashSet::new(),
        }
    }

    fn start(&self) -> PausedGame {
        (Machine::new(&self.code, &self.rules), BTreeSet::new())
    }

    fn run(
        &mut self,
        mut state: PausedGame,
        reply: Option<&Reply>,
        host: &mut RecordingHost,
    ) -> Result<PausedGame, PlayResult> {
        // Returning from many retries takes long, and is no hang.
        let (mut blocks, limit) = (0, MAX_BLOCKS + 50 * state.0.stack.len());
        let stop = state.0.run(&self.code, &self.rules, host, reply, |function, _| {
            self.entered.insert(function);
            blocks += 1;
            blocks < limit
        });
        let chapters = self.rules.story.chapters.len();
        match stop {
            Ok(Stop::Prompt) => {
                if reply.is_some() && state.0.view(&self.rules).prompt().kind == PromptKind::Chapter {
                    state.1.insert(state.0.game.chapter);
                }
                Ok(state)
            }
            Ok(Stop::Watcher) => Err(PlayResult::Hang),
            Err(Ending::Finished) if chapters == 1 || state.1.len() == chapters => Err(PlayResult::Win),
            Err(Ending::Error(error)) => Err(PlayResult::Error(error.site)),
            Err(_) => Err(PlayResult::Loss),
        }
    }
}

#[derive(Default)]
pub struct Reference {
    pub is_complete: bool,
    pub spoken: HashSet<Site>,
    pub entered: HashSet<FunctionId>,
    /// Each ending, with the fewest answers that lead there.
    endings: HashMap<PlayResult, usize>,
    numbers: HashMap<PausedGame, usize>,
    can_win: Vec<bool>,
}

impl Reference {
    /// It tries every wait that a timer allows, to the millisecond.
    pub fn search(program: &Program, max_states: usize) -> Reference {
        let (mut game, mut host) = (Interpreter::new(program), RecordingHost::default());
        let mut found = Reference { is_complete: true, can_win: vec![false], ..Reference::default() };
        let mut states = vec![(game.start(), 0)];
        let mut sources = vec![Vec::new()];
        let mut winners = Vec::new();
        let mut number = 0;
        while let Some((state, answers)) = states.get(number).cloned().filter(|_| found.is_complete) {
            let options = (number > 0).then(|| state.0.view(&game.rules).prompt().options.len());
            let left = state.0.game.timer.as_ref().map_or(0, |timer| timer.left);
            for (option, waited) in
                (0..options.unwrap_or(1)).flat_map(|option| (0..=left).map(move |waited| (option, waited)))
            {
                let reply = options.map(|_| Reply { answer: Answer::Option(option), waited });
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
                        Err(_) if host.bounds.len() > MAX_DRAWS => {}
                        Err(outcome) => {
                            winners.extend((outcome == PlayResult::Win).then_some(number));
                            found.endings.entry(outcome).or_insert(answers);
                        }
                    }
                    found.is_complete &= host.bounds.len() <= MAX_DRAWS && states.len() < max_states;
                    for index in host.planned.len()..host.bounds.len().min(MAX_DRAWS) {
                        // A chance in percent is decided by either end.
                        let bound = host.bounds[index];
                        for result in if bound == 100 { 99..100 } else { 1..bound } {
                            let mut plan = host.planned.clone();
                            plan.resize(index, 0);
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

    /// Whether play ever has one investigation waiting for another.
    pub fn nests_visits(&self) -> bool {
        let is_visit = |activity: &&Activity| matches!(activity, Activity::Visit(_));
        self.numbers.keys().any(|(machine, _)| machine.game.activities.iter().filter(is_visit).count() > 1)
    }

    pub fn shortest(&self, is_wanted: impl Fn(&PlayResult) -> bool) -> Option<usize> {
        self.endings.iter().filter(|(outcome, _)| is_wanted(outcome)).map(|(_, answers)| *answers).min()
    }

    pub fn error_sites(&self) -> BTreeSet<Site> {
        self.endings
            .keys()
            .filter_map(|outcome| if let PlayResult::Error(site) = outcome { Some(*site) } else { None })
            .collect()
    }

    /// Having too little time left is no soft-lock in itself.
    pub fn has_soft_lock(&self) -> bool {
        self.can_win[0]
            && self
                .numbers
                .iter()
                .any(|((machine, _), &number)| !self.can_win[number] && machine.game.timer.is_none())
    }

    pub fn play(&self, program: &Program, save: &Save) -> PlayResult {
        let mut game = Interpreter::new(program);
        let mut host = RecordingHost { random: Some(Random(save.seed)), ..RecordingHost::default() };
        let mut played = game.run(game.start(), None, &mut host);
        let mut replay = Playthrough::new(Index::new(&program.story), save);
        while replay.is_replaying() {
            let state = played.expect("the game ended before its save did");
            let reply = replay.arrive(&state.0.view(&game.rules).prompt()).expect("the save does not fit");
            played = game.run(state, Some(&reply), &mut host);
        }
        match played {
            Ok(state) => PlayResult::Prompt {
                can_win: self.numbers.get(&state).is_some_and(|&number| self.can_win[number]),
            },
            Err(outcome) => outcome,
        }
    }
}
