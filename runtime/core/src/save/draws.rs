//! Random numbers in a play that may be saved. A save says which positions of the seed's sequence each
//! `GenerateRandom` took, so that it gets the same numbers whatever is drawn before it now.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::entry::Draws;

/// A draw that a save does not know of takes its positions from here on, clear of the saved ones.
const SPARE_POSITIONS: u64 = 1 << 48;

pub(super) struct Positions {
    next: u64,
    next_spare: u64,
    /// The saved draws that are still to come, by who made them, each with the step that it came before.
    saved: FxHashMap<Option<usize>, VecDeque<(usize, Draws)>>,
    /// The last step that any of them came before.
    last_step: Option<usize>,
}

impl Positions {
    pub fn new(saved: Vec<(usize, Draws)>) -> Positions {
        let mut positions =
            Positions { next: 0, next_spare: SPARE_POSITIONS, saved: FxHashMap::default(), last_step: None };
        for (step, draws) in saved {
            positions.next_spare = positions.next_spare.max(draws.first.saturating_add(draws.count));
            positions.saved.entry(draws.by).or_default().push_back((step, draws));
            positions.last_step = Some(step);
        }
        positions
    }

    /// The position for a draw `by` a landmark, when the replay has come as far as `step`.
    pub fn take(&mut self, by: Option<usize>, step: usize) -> u64 {
        let position = match self.take_saved(by, step) {
            Some(position) => position,
            None if !self.saved.is_empty() && self.last_step >= Some(step) => {
                self.next_spare = self.next_spare.wrapping_add(1);
                return self.next_spare.wrapping_sub(1);
            }
            None => self.next,
        };
        if position < SPARE_POSITIONS {
            self.next = self.next.max(position + 1);
        }
        position
    }

    fn take_saved(&mut self, by: Option<usize>, step: usize) -> Option<u64> {
        if self.saved.is_empty() {
            return None;
        }
        let mut step_of_next = |by| {
            let queue = self.saved.get_mut(&by)?;
            // Those of a part of the play that was passed over give way to the one that is due.
            while queue.len() > 1 && queue[0].0 < step && queue[1].0 <= step {
                queue.pop_front();
            }
            Some(queue[0].0)
        };
        let is_own_due = step_of_next(by).is_some_and(|own| own <= step);
        let by = if !is_own_due && step_of_next(None) == Some(step) { None } else { by };
        let queue = self.saved.get_mut(&by)?;
        let draws = &mut queue[0].1;
        let position = draws.first;
        (draws.first, draws.count) = (position.wrapping_add(1), draws.count - 1);
        queue.pop_front_if(|(_, draws)| draws.count == 0);
        if queue.is_empty() {
            self.saved.remove(&by);
        }
        Some(position)
    }

    /// The saved draws that are still to come, in order of their steps.
    pub fn unused(&self) -> Vec<(usize, Draws)> {
        let mut unused = Vec::from_iter(self.saved.values().flatten().copied());
        unused.sort_by_key(|(step, draws)| (*step, draws.first));
        unused
    }

    /// From here on play is no longer the saved one.
    pub fn forget_saved(&mut self) {
        self.saved.clear();
    }
}
