//! Turns a path through the graph into answers and a seed, by playing it from the start.

mod seeds;

use aacs_core::answer::answer_line;
use aacs_core::prompt::{Answer, Reply};
use aacs_core::save::{Entry, Index, Save};

use rustc_hash::FxHashMap;

use super::context::Context;
use super::graph::{Predecessors, StateGraph, StateKind};
use super::model::NodeId;
use super::play::{Choice, Choices, Chooser, Dice, Runner, note_block};
use super::state::{KeyMaker, Pause, Paused, Position, StateId, StateKey};
use seeds::DrawConstraint;

/// Every result of a draw with a bound no higher is tried, to learn which would do as well.
const SMALL_BOUND: u64 = 256;

const FEW_MARKS: usize = 200;

/// A way through a game.
#[derive(Clone, Default)]
pub struct Route {
    /// Lines of input for the plain player.
    pub answers: Vec<String>,
    /// `None` if no seed was found that gives the luck it needs.
    pub seed: Option<u64>,
    /// Whether anything random happens on the way.
    pub has_draws: bool,

    replies: Vec<Reply>,
    entries: Vec<Entry>,
    save: Option<Save>,
}

impl Route {
    /// The milliseconds to wait before each answer.
    pub fn waits(&self) -> impl Iterator<Item = u32> {
        self.replies.iter().map(|reply| reply.waited)
    }

    pub fn save(&self) -> Option<&Save> {
        self.save.as_ref()
    }

    /// The save without its last answer.
    pub fn save_before_last(&self) -> Option<Save> {
        let mut save = self.save.clone()?;
        save.entries
            .truncate(save.entries.iter().rposition(|entry| matches!(entry, Entry::Answer(_))).unwrap_or(0));
        Some(save)
    }

    pub fn replies(&self) -> &[Reply] {
        &self.replies
    }

    /// Fails if the reply does not fit the prompt.
    fn push(&mut self, replayer: &Replayer<'_>, position: &Position, reply: &Reply) -> Option<()> {
        let prompt = position.prompt(replayer.context);
        let fits = match reply.answer {
            Answer::Option(index) => index < prompt.options.len(),
            _ => prompt.kind.takes_point(),
        };
        fits.then(|| {
            self.answers.push(answer_line(&prompt, &reply.answer));
            self.entries.extend(replayer.index.entries(&prompt, reply));
            self.replies.push(reply.clone());
        })
    }
}

/// What has happened on a path.
pub struct Past {
    /// Where it ends.
    pub position: Position,
    /// For each block that ran, the last choice that ran it, and a clock that counts blocks.
    pub last_runs: FxHashMap<NodeId, (usize, usize)>,
}

pub struct Replayer<'w> {
    context: &'w Context<'w>,
    graph: &'w StateGraph<'w>,
    predecessors: &'w Predecessors,
    step_budget: u64,
    runner: Runner<'w>,
    chooser: Chooser<'w>,
    keys: KeyMaker<'w>,
    index: Index<'w>,
}

/// Where a choice has led.
pub struct Arrival {
    pub position: Position,
    /// `None` if the search never came here.
    pub state: Option<StateId>,
    has_ended: bool,
}

impl<'w> Replayer<'w> {
    pub fn new(
        context: &'w Context<'w>,
        graph: &'w StateGraph<'w>,
        predecessors: &'w Predecessors,
        longest_run: u64,
    ) -> Replayer<'w> {
        let cells = &context.analysis.steering.cells;
        // A loop that the search gave up on must not be run at length again.
        let runner = Runner::new(context, cells, 2 * longest_run);
        let (chooser, keys) = (Chooser::new(context, cells), KeyMaker::new(context, None));
        Replayer {
            context,
            graph,
            predecessors,
            step_budget: runner.step_budget,
            runner,
            chooser,
            keys,
            index: Index::new(context.story),
        }
    }

    /// All that the search may have tried here, in the same order.
    pub fn choices(&mut self, position: &Position) -> Choices {
        self.chooser.want_chapters(|_| true);
        let mut choices = self.chooser.at(position);
        choices.all.extend(self.chooser.after_waiting(position).all);
        choices
    }

    pub fn choose(&mut self, from: &Position, choice: &Choice, observe: impl FnMut(NodeId)) -> Arrival {
        self.run(from.clone(), choice, &mut Dice::for_choice(choice), observe)
    }

    fn run(
        &mut self,
        mut position: Position,
        choice: &Choice,
        dice: &mut Dice,
        observe: impl FnMut(NodeId),
    ) -> Arrival {
        let (state, has_ended) = self.advance(&mut position, choice, dice, observe);
        Arrival { position, state, has_ended }
    }

    /// Gives the state that a choice leads to, and whether the game has ended.
    fn advance(
        &mut self,
        position: &mut Position,
        choice: &Choice,
        dice: &mut Dice,
        observe: impl FnMut(NodeId),
    ) -> (Option<StateId>, bool) {
        self.runner.step_budget = self.step_budget;
        let end = self.runner.run(position, choice, dice, observe);
        let key = end.as_ref().map_or_else(|| self.keys.of(position), StateKey::of);
        (self.graph.store.find(key), end.is_some())
    }

    /// `path` runs from the start. `None` if playing it gives other states.
    pub fn route(&mut self, path: &[StateId]) -> Option<Route> {
        Some(self.play(path)?.0)
    }

    /// As [`Replayer::route`].
    pub fn play(&mut self, path: &[StateId]) -> Option<(Route, Past)> {
        let (mut route, past) = self.trace(path)?;
        route.save = route.seed.map(|seed| self.index.save(seed, std::mem::take(&mut route.entries)));
        Some((route, past))
    }

    fn trace(&mut self, path: &[StateId]) -> Option<(Route, Past)> {
        let (mut route, mut constraints, mut draws) = (Route::default(), Vec::new(), 0);
        let [mut position, mut next, mut stored] = [(); 3].map(|()| Position::start(self.context));
        let (mut last_runs, mut clock) = (FxHashMap::default(), 0);
        for (step, &state) in path.iter().skip(1).enumerate() {
            let choices = self.choices(&position).all;
            // Copying a long game for each wrong guess costs more than all the rest, so the guessing is done on its stored form.
            let likely = (position.game().marks.len() > FEW_MARKS)
                .then(|| self.choice_between(path[step], state, &mut stored, &mut next))
                .flatten();
            let (choice, blocks, dice) =
                likely.iter().filter(|choice| choices.contains(choice)).chain(&choices).find_map(
                    |choice| {
                        let (mut dice, mut blocks) = (Dice::for_choice(choice), Vec::new());
                        next.restore(self.context, &position);
                        let (reached, _) = self
                            .advance(&mut next, choice, &mut dice, |block| note_block(&mut blocks, block));
                        (reached == Some(state)).then_some((choice, blocks, dice))
                    },
                )?;
            last_runs.extend(blocks.iter().zip(clock..).map(|(&block, clock)| (block, (step, clock))));
            clock += blocks.len();

            match choice {
                Choice::Answer(reply) => route.push(self, &position, reply)?,
                Choice::Draw(_) if dice.draws > 0 => {
                    let results = self.results_leading_to(&position, &choices, dice.first_bound, state);
                    // Where many of a sample will do, so will many numbers that were not sampled.
                    if dice.first_bound <= SMALL_BOUND || results.len() * 8 < choices.len() {
                        constraints.push(DrawConstraint {
                            earlier_draws: draws,
                            bound: dice.first_bound,
                            results,
                        });
                    }
                }
                Choice::Draw(_) | Choice::GoOn => {}
            }
            draws += dice.draws;
            std::mem::swap(&mut position, &mut next);
        }
        let past = Past { position, last_runs };
        route.has_draws = draws > 0;
        if !route.has_draws {
            return Some((Route { seed: Some(seeds::FIRST_SEED), ..route }, past));
        }
        Some((self.with_seed(&route.replies, &constraints, *path.last()?).unwrap_or(route), past))
    }

    /// A choice that leads from one stored state to another. `stored` must be used for nothing else.
    fn choice_between(
        &mut self,
        from: StateId,
        to: StateId,
        stored: &mut Position,
        next: &mut Position,
    ) -> Option<Choice> {
        self.graph.store.unpack(from, stored);
        self.choices(stored).all.into_iter().find(|choice| {
            next.restore(self.context, stored);
            self.advance(next, choice, &mut Dice::for_choice(choice), |_| {}).0 == Some(to)
        })
    }

    /// The results of a draw that lead to `goal`, sorted.
    fn results_leading_to(
        &mut self,
        position: &Position,
        sampled: &[Choice],
        bound: u64,
        goal: StateId,
    ) -> Vec<u64> {
        let sampled = sampled
            .iter()
            .filter_map(|choice| if let Choice::Draw(result) = *choice { Some(result) } else { None });
        let mut results: Vec<_> = if bound <= SMALL_BOUND { (0..bound).collect() } else { sampled.collect() };
        results.retain(|&result| self.choose(position, &Choice::Draw(result), |_| {}).state == Some(goal));
        results.sort_unstable();
        results
    }

    /// Makes a choice, and plays on with draws from `dice` up to a prompt, an ending or `goal`.
    fn play_on(
        &mut self,
        position: Position,
        choice: &Choice,
        dice: &mut Dice,
        goal: StateId,
    ) -> Option<Arrival> {
        const MAX_DRAWS: usize = 20_000;
        let mut arrival = self.run(position, choice, dice, |_| {});
        for _ in 0..MAX_DRAWS {
            let is_there = arrival.state == Some(goal) && self.graph.kind(goal) == StateKind::Draw;
            if is_there || arrival.has_ended || arrival.position.pause == Pause::Prompt {
                return Some(arrival);
            }
            arrival = self.run(arrival.position, &Choice::GoOn, dice, |_| {});
        }
        None
    }

    /// Plays as a game with this seed would, and gives the route if it ends at `goal`.
    fn replay(&mut self, replies: &[Reply], seed: u64, goal: StateId) -> Option<Route> {
        let mut route = Route { seed: Some(seed), has_draws: true, ..Route::default() };
        let mut dice = Dice::seeded(seed);
        let mut arrival = self.play_on(Position::start(self.context), &Choice::GoOn, &mut dice, goal)?;
        for reply in replies {
            if arrival.has_ended || arrival.position.pause != Pause::Prompt {
                break;
            }
            route.push(self, &arrival.position, reply)?;
            arrival = self.play_on(arrival.position, &Choice::Answer(reply.clone()), &mut dice, goal)?;
        }
        (arrival.state == Some(goal)).then_some(route)
    }
}
