//! The queue of keys, less those that were meant for something shown earlier.
//!
//! A terminal reports neither releases nor repeats, so a held key is known only by its timing.

use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::keys::Key;
use super::reader::Press;

/// The longest that systems wait before a held key first repeats.
const REPEAT_DELAY: Duration = Duration::from_millis(1_100);
/// The longest time from one repeat to the next, with room for a slow connection.
const REPEAT_INTERVAL: Duration = Duration::from_millis(150);
const ATTACHED_ENTER: Duration = Duration::from_millis(25);

pub(super) struct Keyboard {
    presses: Receiver<Press>,
    /// Received while looking ahead.
    peeked: VecDeque<Press>,
    last: Press,
    /// Whether the last press came at the pace of a repeat.
    was_rapid: bool,
    ignores_repeats: bool,
    ignored_before: Instant,
}

impl Keyboard {
    pub fn new(presses: Receiver<Press>) -> Keyboard {
        // The Enter that started the game may still be down.
        let last = Press::now(Key::Enter);
        let ignored_before = last.time;
        Keyboard {
            presses,
            peeked: VecDeque::new(),
            last,
            was_rapid: false,
            ignores_repeats: false,
            ignored_before,
        }
    }

    /// Ignores the keys pressed so far, and their repeats.
    pub fn ignore_earlier_keys(&mut self) {
        self.ignored_before = Instant::now();
        self.ignore_repeats();
    }

    /// Ignores the last key for as long as it is held.
    pub fn ignore_repeats(&mut self) {
        self.ignores_repeats = true;
    }

    /// Drops an Enter that was sent together with the last key.
    pub fn drop_attached_enter(&mut self) {
        if self.peek(Instant::now() + ATTACHED_ENTER).is_some_and(|next| next.key == Key::Enter) {
            self.peeked.pop_back();
        }
    }

    /// `None` if no key came by `deadline`.
    pub fn next(&mut self, deadline: Instant) -> Option<Key> {
        loop {
            let press = self.peeked.pop_front().or_else(|| self.receive(deadline))?;
            if press.key.is_signal() {
                return Some(press.key);
            }
            let gap = if press.key == self.last.key { press.time - self.last.time } else { Duration::MAX };
            let is_stale = press.time < self.ignored_before;
            let is_rapid = gap < REPEAT_INTERVAL;
            // A first repeat looks like a second press, until the next repeat follows it.
            let is_held = self.ignores_repeats
                && !is_stale
                && gap < REPEAT_DELAY
                && (is_rapid && self.was_rapid || self.is_repeated_soon(&press));
            (self.last, self.was_rapid) = (press, is_rapid || is_held);
            if !(is_stale || is_held) {
                self.ignores_repeats = false;
                return Some(self.last.key.clone());
            }
        }
    }

    fn is_repeated_soon(&mut self, press: &Press) -> bool {
        let deadline = press.time + REPEAT_INTERVAL;
        self.peek(deadline).is_some_and(|next| next.key == press.key && next.time < deadline)
    }

    /// The next press that is no signal. It is left at the back of `peeked`.
    fn peek(&mut self, deadline: Instant) -> Option<&Press> {
        while self.peeked.back().is_none_or(|press| press.key.is_signal()) {
            let press = self.receive(deadline)?;
            self.peeked.push_back(press);
        }
        self.peeked.back()
    }

    fn receive(&self, deadline: Instant) -> Option<Press> {
        self.presses.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many presses of Enter, at these milliseconds, reach a prompt that appears at 5,000.
    fn accepted(times: impl IntoIterator<Item = u64>) -> usize {
        let (sender, presses) = std::sync::mpsc::channel();
        let mut keyboard = Keyboard::new(presses);
        let start = Instant::now();
        let at = |time| start + Duration::from_millis(time);
        times.into_iter().for_each(|time| sender.send(Press { key: Key::Enter, time: at(time) }).unwrap());
        drop(sender);
        (keyboard.ignored_before, keyboard.ignores_repeats) = (at(5_000), true);
        std::iter::from_fn(|| keyboard.next(start)).count()
    }

    #[test]
    fn a_key_held_from_before_a_prompt_never_reaches_it() {
        for (delay, interval) in [(250, 30), (500, 83), (660, 40), (1_000, 120)] {
            for pressed in [3_000, 4_400, 4_999] {
                let held = || [pressed].into_iter().chain((pressed + delay..7_000).step_by(interval));
                assert_eq!(accepted(held()), 0, "{pressed} {delay} {interval}");
                assert_eq!(accepted(held().chain([7_300])), 1, "{pressed} {delay} {interval}");
            }
        }
    }

    #[test]
    fn a_second_press_is_no_repeat() {
        assert_eq!(accepted([4_000, 4_500, 4_990]), 0);
        for second in [5_010, 5_500, 9_000] {
            assert_eq!(accepted([4_990, second]), 1, "{second}");
        }
    }
}
