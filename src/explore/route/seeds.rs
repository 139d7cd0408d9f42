//! Finds a seed that gives a path the luck it needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use aacs_core::prompt::Reply;
use aacs_core::random::Random;
use rustc_hash::FxHashSet;

use super::{Replayer, Route};
use crate::explore::graph::{Distances, START};
use crate::explore::play::{Choice, Dice};
use crate::explore::state::{Pause, Position, StateId};

pub const FIRST_SEED: u64 = 1;
/// JSON readers that use doubles keep integers exact only below this.
const SEED_LIMIT: u64 = 1 << 53;
/// How many seeds are simply played first, since other draws often reach the goal too.
const PLAYED_SEEDS: u64 = 16;
/// How many seeds are tested against the constraints, and how many of those that pass are then played.
const FILTERED_SEEDS: u64 = 1 << 22;
const CONFIRMED_SEEDS: usize = 64;
/// Choices made in all while looking for other answers that suit a seed.
const GUIDED_CHOICES: usize = 100_000;

/// What one draw must give.
pub struct DrawConstraint {
    pub earlier_draws: u64,
    pub bound: u64,
    /// Sorted, and not empty.
    pub results: Vec<u64>,
}

impl DrawConstraint {
    fn holds_for(&self, seed: u64) -> bool {
        self.results.binary_search(&(Random(seed).after(self.earlier_draws).draw() % self.bound)).is_ok()
    }

    fn odds(&self) -> u64 {
        self.bound / self.results.len() as u64
    }
}

fn seeds_satisfying(constraints: &[DrawConstraint]) -> impl Iterator<Item = u64> {
    let mut constraints = Vec::from_iter(constraints);
    constraints.sort_by_key(|constraint| Reverse(constraint.odds()));
    // Inverting the generator satisfies one constraint outright, but seldom with a seed below the limit. So it
    // pays only for a very unlikely one.
    let rarest = constraints.first().copied().filter(|constraint| constraint.odds() > u64::MAX / SEED_LIMIT);
    let candidate = move |round: u64| match rarest {
        Some(constraint) => {
            Random::giving(constraint.results[0] + round * constraint.bound, constraint.earlier_draws).0
        }
        None => FIRST_SEED + round,
    };
    (0..FILTERED_SEEDS).map(candidate).filter(move |&seed| {
        seed < SEED_LIMIT && constraints.iter().all(|constraint| constraint.holds_for(seed))
    })
}

/// A prompt reached with one seed, and the answer that led there from an earlier one.
struct SeededPrompt {
    position: Position,
    dice: Dice,
    from: Option<(usize, Reply)>,
}

impl Replayer<'_> {
    pub(super) fn with_seed(
        &mut self,
        replies: &[Reply],
        constraints: &[DrawConstraint],
        goal: StateId,
    ) -> Option<Route> {
        let mut seeds = (FIRST_SEED..FIRST_SEED + PLAYED_SEEDS)
            .chain(seeds_satisfying(constraints).take(CONFIRMED_SEEDS));
        if let Some(route) = seeds.find_map(|seed| self.replay(replies, seed, goal)) {
            return Some(route);
        }
        // That much luck is rare, but a player who tries again needs less.
        let distances = self.predecessors.distances_to([goal]);
        let for_each_seed = 1_000 + 40 * distances.from(START)? as usize;
        let mut left = GUIDED_CHOICES;
        let mut seed = FIRST_SEED;
        loop {
            let (replies, spent) = self.answers_for(seed, goal, &distances, for_each_seed);
            if let Some(replies) = replies {
                return self.replay(&replies, seed, goal);
            }
            left = left.checked_sub(spent + 1)?;
            seed += 1;
        }
    }

    /// Heads for the goal with this seed's luck. Also says how many draws and choices that took.
    fn answers_for(
        &mut self,
        seed: u64,
        goal: StateId,
        distances: &Distances,
        limit: usize,
    ) -> (Option<Vec<Reply>>, usize) {
        let mut reached = vec![SeededPrompt {
            position: Position::start(self.context),
            dice: Dice::seeded(seed),
            from: None,
        }];
        let mut nearest = BinaryHeap::from([(Reverse(u32::MAX), 0)]);
        let mut seen = FxHashSet::default();
        let mut spent = 0;
        while let Some((Reverse(distance), index)) = nearest.pop().filter(|_| spent < limit) {
            for choice in self.choices(&reached[index].position).all {
                let mut dice = reached[index].dice;
                let arrival = self.play_on(reached[index].position.clone(), &choice, &mut dice, goal);
                spent += 1 + (dice.draws - reached[index].dice.draws) as usize;
                let Some(arrival) = arrival else { continue };
                let from = if let Choice::Answer(reply) = choice { Some((index, reply)) } else { None };
                if arrival.state == Some(goal) {
                    let earlier =
                        std::iter::successors(from.as_ref(), |(index, _)| reached[*index].from.as_ref());
                    let mut replies: Vec<_> = earlier.map(|(_, reply)| reply.clone()).collect();
                    replies.reverse();
                    return (Some(replies), spent);
                }
                // A sampled draw may have given what the search never tried.
                let distance =
                    arrival.state.map_or(Some(distance.saturating_add(1)), |state| distances.from(state));
                if let Some(distance) = distance
                    && !arrival.has_ended
                    && arrival.position.pause == Pause::Prompt
                    && seen.insert((self.keys.of(&arrival.position), dice.random))
                {
                    nearest.push((Reverse(distance), reached.len()));
                    reached.push(SeededPrompt { position: arrival.position, dice, from });
                }
            }
        }
        (None, spent)
    }
}
