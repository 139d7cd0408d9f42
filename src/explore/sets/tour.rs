//! Plays the real game as a curious player would, to see as much of its speech as is cheap.
//!
//! The sets leave out what only picks words, such as which points have been examined before. Whatever a
//! tour shows needs no search that tells those apart.

use aacs_core::ir::graph::Components;
use aacs_core::random::Random;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::playing::Player;
use super::reach::Layers;
use super::space::{Space, VertexId};
use crate::explore::play::Choice;
use crate::explore::state::{Pause, Position};

/// For each tour, how many times it tries each choice of a part, on average, after the last new block.
const PATIENCE: [usize; 2] = [0, 4];
const MAX_DRAWS_IN_A_ROW: usize = 1_000;

pub struct Tour<'a, 'w> {
    pub space: &'a mut Space<'w>,
    pub player: &'a mut Player<'w>,
    /// Every state.
    pub reached: &'a Layers,
    /// The states that can still get to the end, which a tour does not leave.
    pub onward: &'a Layers,
    /// The blocks that have not been shown yet.
    pub wanted: &'a mut FixedBitSet,
    pub shown: &'a mut FixedBitSet,
}

/// Where a tour is: its vertex, and its time in [`Tour::onward`], which falls toward the end.
type Whereabouts = (VertexId, usize);

impl Tour<'_, '_> {
    pub fn take_all(&mut self) {
        let edges = self.space.edges.iter().map(|edge| (edge.from, edge.to));
        let parts = Components::new(self.space.vertices.len(), edges).of;
        for (seed, patience) in (0..).zip(PATIENCE) {
            if !self.wanted.is_clear() {
                self.take(&parts, patience, Random(seed));
            }
        }
    }

    /// A part is a set of vertices that lead to one another. The tour tries the least tried choice that
    /// stays in its part until nothing new comes of that, and then heads for the next.
    fn take(&mut self, parts: &[usize], patience: usize, mut random: Random) {
        let context = self.space.context;
        let [mut here, mut next, mut best] = [(); 3].map(|()| Position::start(context));
        let Some(mut at) = self.choose(&here, &Choice::GoOn, &mut next, &mut random).0 else { return };
        std::mem::swap(&mut here, &mut next);
        let (mut tries, mut idle) = (FxHashMap::<(VertexId, usize), usize>::default(), 0);
        loop {
            let (choices, _) = self.player.choices(&here);
            if idle <= patience * tries.len() && patience > 0 {
                let mut count = |index| (*tries.entry((at.0, index)).or_default(), random.draw());
                let Some(index) = (0..choices.len()).min_by_key(|&index| count(index)) else { return };
                *tries.entry((at.0, index)).or_default() += 1;
                let (arrival, is_new) = self.choose(&here, &choices[index], &mut next, &mut random);
                idle = if is_new { 0 } else { idle + 1 };
                if let Some(arrival) = arrival.filter(|arrival| parts[arrival.0] == parts[at.0]) {
                    at = arrival;
                    std::mem::swap(&mut here, &mut next);
                }
                continue;
            }
            let mut nearest: Option<Whereabouts> = None;
            for choice in &choices {
                let arrival = self.choose(&here, choice, &mut next, &mut random).0;
                if arrival.is_some_and(|arrival| arrival.1 < nearest.unwrap_or(at).1) {
                    nearest = arrival;
                    std::mem::swap(&mut best, &mut next);
                }
            }
            let Some(nearest) = nearest.filter(|_| !self.wanted.is_clear()) else { return };
            if parts[nearest.0] != parts[at.0] {
                (tries, idle) = (FxHashMap::default(), 0);
                best.forget_past(context, true);
            }
            at = nearest;
            std::mem::swap(&mut here, &mut best);
        }
    }

    /// Plays to the next prompt. Gives where that is if the tour may go there, and whether anything new was shown.
    fn choose(
        &mut self,
        from: &Position,
        choice: &Choice,
        to: &mut Position,
        random: &mut Random,
    ) -> (Option<Whereabouts>, bool) {
        to.restore(self.space.context, from);
        let (mut choice, mut is_new) = (choice.clone(), false);
        for _ in 0..MAX_DRAWS_IN_A_ROW {
            let end = self.player.runner.choose(to, &choice, |block| {
                self.shown.insert(block);
                is_new |= self.wanted.contains(block);
                self.wanted.remove(block);
            });
            if end.is_some() {
                break;
            }
            if to.pause == Pause::Prompt {
                let place = self.player.locate(self.space, self.reached, to);
                let timed = place.and_then(|place| {
                    Some((place.vertex, self.onward.time_of(&self.space.diagrams, &place)?))
                });
                return (timed, is_new);
            }
            let (mut draws, _) = self.player.choices(to);
            choice = draws.swap_remove(random.draw() as usize % draws.len());
        }
        (None, is_new)
    }
}
