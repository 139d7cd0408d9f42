//! Searches many names for the one that was meant, within a fixed budget of work.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::diagnostic::suggest::{MAX_TYPO_DISTANCE, typo_distance};

/// The work allowed for all searches, in units of one comparison of letter masks (about a nanosecond).
/// Once it is spent, only names that differ in letter case are still found.
const BUDGET: usize = 4_000_000;
const SERIES_TEST_COST: usize = 30;
const EDIT_DISTANCE_COST: usize = 300;

pub struct Dictionary<'a> {
    words: Vec<Candidate<'a>>,
    by_lower_case: FxHashMap<String, &'a str>,
    budget: Cell<usize>,
}

struct Candidate<'a> {
    text: &'a str,
    letters: u64,
    /// Whether nothing uses it, which makes it the likelier target of a typo.
    is_unused: bool,
}

impl<'a> Dictionary<'a> {
    pub fn new(words: impl Iterator<Item = (&'a str, bool)>) -> Dictionary<'a> {
        let mut words: Vec<_> =
            words.map(|(text, is_unused)| Candidate { text, letters: letters(text), is_unused }).collect();
        words.sort_by_key(|word| !word.is_unused);
        let by_lower_case = words.iter().rev().map(|word| (word.text.to_lowercase(), word.text)).collect();
        Dictionary { words, by_lower_case, budget: Cell::new(BUDGET) }
    }

    pub fn in_another_case(&self, written: &str) -> Option<&'a str> {
        self.by_lower_case.get(&written.to_lowercase()).copied().filter(|&word| word != written)
    }

    /// The best guess for a name that is known to be wrong.
    pub fn nearest(&self, written: &str) -> Option<&'a str> {
        self.search(written, |word| word.is_unused || !are_in_series(written, word.text), |_, _| true)
    }

    /// A word so near that `written` must be a typo, though nothing else says so.
    pub fn near_miss(&self, written: &str) -> Option<&'a str> {
        self.search(
            written,
            |word| !are_in_series(written, word.text),
            |word, distance| is_typo(written, word, distance),
        )
    }

    fn search(
        &self,
        written: &str,
        admits: impl Fn(&Candidate) -> bool,
        accepts: impl Fn(&str, usize) -> bool,
    ) -> Option<&'a str> {
        if let Some(word) = self.in_another_case(written) {
            return Some(word);
        }
        let own_letters = letters(written);
        let mut best: Option<(usize, &str)> = None;
        for word in self.words.iter().take_while(|_| self.spend(1)) {
            // One edit removes at most one letter, and adds at most one.
            let is_near = (word.letters ^ own_letters).count_ones() as usize <= 2 * MAX_TYPO_DISTANCE;
            if is_near
                && word.text != written
                && self.spend(SERIES_TEST_COST)
                && admits(word)
                && self.spend(EDIT_DISTANCE_COST)
            {
                match typo_distance(written, word.text).filter(|&distance| accepts(word.text, distance)) {
                    Some(..=1) => return Some(word.text),
                    Some(distance) if best.is_none_or(|(fewest, _)| distance < fewest) => {
                        best = Some((distance, word.text))
                    }
                    _ => {}
                }
            }
        }
        best.map(|(_, word)| word)
    }

    fn spend(&self, cost: usize) -> bool {
        self.budget.set(self.budget.get().saturating_sub(cost));
        self.budget.get() > 0
    }
}

/// A mask of the letters in a word. Words that are a few edits apart differ in few of its bits.
fn letters(word: &str) -> u64 {
    word.bytes().fold(0, |letters, byte| letters | 1 << (byte.to_ascii_uppercase() % 64))
}

/// Whether two names differ only in their numbers, as `Press1` and `Press12` do.
fn are_in_series(a: &str, b: &str) -> bool {
    let is_letter = |byte: &u8| !byte.is_ascii_digit() && !b" _".contains(byte);
    let numbers_differ = || !a.bytes().filter(u8::is_ascii_digit).eq(b.bytes().filter(u8::is_ascii_digit));
    a.bytes().filter(is_letter).eq(b.bytes().filter(is_letter)) && numbers_differ()
}

/// Leaves out the ways in which authors tell names apart on purpose: `Lock` and `Clock`, `Photo A`
/// and `Photo B`, `lose` and `lost`.
fn is_typo(a: &str, b: &str, distance: usize) -> bool {
    let (a, b) = (Vec::from_iter(a.chars()), Vec::from_iter(b.chars()));
    let prefix = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let suffix = a[prefix..].iter().rev().zip(b[prefix..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (own, other) = (&a[prefix..a.len() - suffix], &b[prefix..b.len() - suffix]);
    let is_swap = own.len() == 2 && own.iter().eq(other.iter().rev());
    let is_deliberate =
        |character: &char| character.is_numeric() || character.is_uppercase() || !character.is_ascii();
    let longest = a.len().max(b.len());
    match distance {
        _ if own.iter().chain(other).any(is_deliberate) && !is_swap => false,
        1 if is_swap => longest >= 4 || longest == 3 && prefix > 0,
        1 => longest >= 5 && prefix > 0 && (suffix > 0 || own.len() != other.len() || longest >= 7),
        _ => false,
    }
}
