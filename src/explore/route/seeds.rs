//! Finds a seed that gives a path the luck it needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use aacs_core::prompt::Reply;
use aacs_core::random::Random;
use rustc_hash::FxHashSet;

use super::{Route, Tracer};
use crate::explore::graph::{Distances, START};
use crate::explore::play::{Choice, Dice};
use crate::explore::state::{Pause, Position, StateId};

pub const FIRST: u64 = 1;
/// Every reader of JSON keeps a whole number below this exact.
const END: u64 = 1 << 53;
/// Seeds that are simply played, since other luck often does as well.
const PLAYED: u64 = 16;
/// Seeds whose draws are worked out, and how many of those that fit are then played.
const SIFTED: u64 = 1 << 22;
const CONFIRMED: usize = 64;
/// Choices made in all while looking for other answers that suit a seed.
const GUIDED_CHOICES: usize = 100_000;

/// What one draw must give.
pub struct Wish {
    pub earlier_draws: u64,
    pub bound: u64,
    /// Sorted, and not empty.
    pub results: Vec<u64>,
}

impl Wish {
    fn is_granted(&self, seed: u64) -> bool {
        self.results.binary_search(&(Random(seed).after(self.earlier_draws).draw() % self.bound)).is_ok()
    }

    fn odds(&self) -> u64 {
        self.bound / self.results.len() as u64
    }
}

fn granting(wishes: &[Wish]) -> impl Iterator<Item = u64> {
    let mut wishes = Vec::from_iter(wishes);
    wishes.sort_by_key(|wish| Reverse(wish.odds()));
    // Running the generator backwards grants one wish for nothing, but seldom from a seed that is small enough.
    let rarest = wishes.first().copied().filter(|wish| wish.odds() > u64::MAX / END);
    let candidate = move |round: u64| match rarest {
        Some(wish) => Random::giving(wish.results[0] + round * wish.bound, wish.earlier_draws).0,
        None => FIRST + round,
    };
    (0..SIFTED)
        .map(candidate)
        .filter(move |&seed| seed < END && wishes.iter().all(|wish| wish.is_granted(seed)))
}

/// A prompt reached with one seed, and the answer that led there from an earlier one.
struct Reached {
    position: Position,
    dice: Dice,
    from: Option<(usize, Reply)>,
}

impl Tracer<'_> {
    pub(super) fn with_seed(&mut self, replies: &[Reply], wishes: &[Wish], goal: StateId) -> Option<Route> {
        let mut seeds = (FIRST..FIRST + PLAYED).chain(granting(wishes).take(CONFIRMED));
        if let Some(route) = seeds.find_map(|seed| self.replay(replies, seed, goal)) {
            return Some(route);
        }
        // That much luck is rare, but a player who tries again needs less.
        let distances = self.backwards.toward([goal]);
        let for_each_seed = 1_000 + 40 * distances.from(START)? as usize;
        let mut left = GUIDED_CHOICES;
        let mut seed = FIRST;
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
        most: usize,
    ) -> (Option<Vec<Reply>>, usize) {
        let mut reached =
            vec![Reached { position: Position::start(self.world), dice: Dice::seeded(seed), from: None }];
        let mut nearest = BinaryHeap::from([(Reverse(u32::MAX), 0)]);
        let mut seen = FxHashSet::default();
        let mut spent = 0;
        while let Some((Reverse(distance), place)) = nearest.pop().filter(|_| spent < most) {
            for choice in self.choices(&reached[place].position).all {
                let mut dice = reached[place].dice;
                let arrival = self.play_on(reached[place].position.clone(), &choice, &mut dice, goal);
                spent += 1 + (dice.draws - reached[place].dice.draws) as usize;
                let Some(arrival) = arrival else { continue };
                let from = if let Choice::Answer(reply) = choice { Some((place, reply)) } else { None };
                if arrival.state == Some(goal) {
                    let earlier =
                        std::iter::successors(from.as_ref(), |(place, _)| reached[*place].from.as_ref());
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
                    reached.push(Reached { position: arrival.position, dice, from });
                }
            }
        }
        (None, spent)
    }
}
