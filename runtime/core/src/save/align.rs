//! Works out which landmarks of an edited game are which of those that a save knew.
//!
//! A pair is made only on evidence that fits no other pair. What is left in doubt stays unpaired, and
//! is asked again, which costs a player less than an answer given to the wrong question.

use rustc_hash::FxHashMap;

use crate::story::{Digest, Fingerprint};

/// Comparing each with each is quadratic, so it is left out for an edit that changed more than this many pairs.
const MOST_COMPARISONS: usize = 1_000_000;

/// The parts of a fingerprint that are compared. They have one type so that games hold one copy of the code.
type Key = fn(&Fingerprint) -> Option<(&[Digest], [Digest; 3])>;
const UNUSED: Digest = Digest::NONE;

/// For each of `old`, its index in `new`. `labels_are_generic` is true of choices, where many say
/// "Yes" and "No". `is_defined` says whether the edited game has a container with that ID.
pub(super) fn align(
    old: &[Fingerprint],
    new: &[Fingerprint],
    labels_are_generic: bool,
    is_defined: &dyn Fn(Digest) -> bool,
) -> Vec<Option<usize>> {
    let mut pairs = Pairs { sides: [old, new], partners: [vec![None; old.len()], vec![None; new.len()]] };
    // Many questions may end with the same words, such as "Well?".
    pairs.unique_by(|print| Some((&print.shape, [known(print.words)?, known(print.earlier[0])?, UNUSED])));
    pairs.unique_by(|print| {
        Some((&print.shape, [known(print.words)?, print.earlier[0], known(print.earlier[1])?]))
    });
    pairs.identical();
    pairs.unique_by(|print| Some((&print.shape, [print.holder, known(print.words)?, UNUSED])));
    pairs.unique_by(|print| Some((&print.shape, [known(print.words)?, UNUSED, UNUSED])));
    pairs.unique_by(|print| Some((&print.shape, [print.holder, print.detail, UNUSED])));
    pairs.unique_by(|print| Some((&print.shape, [print.detail, UNUSED, UNUSED])));
    pairs.unique_by(shape_and_holder);
    pairs.unique_by(|print| (!print.shape.is_empty()).then_some((&print.shape, [UNUSED; 3])));
    pairs.by_likeness(|old, new| old.shape == new.shape && old.sketch.resembles(new.sketch));
    pairs.by_neighbours();
    // With other frames and other speech before it, it is the same question only if its frames were renamed.
    let may_be_same = |old: &Fingerprint, new: &Fingerprint| {
        old.earlier[0] == new.earlier[0]
            || old.shape.iter().any(|&frame| new.shape.contains(&frame) || !is_defined(frame))
    };
    pairs.unique_by_if(|print| Some((&[], [known(print.words)?, print.detail, UNUSED])), &may_be_same);
    pairs.unique_by_if(|print| Some((&[], [known(print.words)?, print.holder, UNUSED])), &may_be_same);
    if !labels_are_generic {
        pairs.unique_by(|print| Some((&[], [known(print.detail)?, UNUSED, UNUSED])));
    }
    // An option that was added or taken away leaves one shape within the other.
    pairs.by_likeness(|old, new| is_within(&old.shape, &new.shape) || is_within(&new.shape, &old.shape));
    let [forward, _] = pairs.partners;
    forward
}

fn known(digest: Digest) -> Option<Digest> {
    (digest != Digest::NONE).then_some(digest)
}

fn is_within(part: &[Digest], whole: &[Digest]) -> bool {
    (1..whole.len()).contains(&part.len()) && part.iter().all(|digest| whole.contains(digest))
}

fn shape_and_holder(print: &Fingerprint) -> Option<(&[Digest], [Digest; 3])> {
    Some((&print.shape, [print.holder, UNUSED, UNUSED]))
}

struct Pairs<'a> {
    /// The old landmarks, then the new.
    sides: [&'a [Fingerprint]; 2],
    partners: [Vec<Option<usize>>; 2],
}

impl Pairs<'_> {
    fn join(&mut self, old: usize, new: usize) {
        if self.partners[0][old].is_none() && self.partners[1][new].is_none() {
            (self.partners[0][old], self.partners[1][new]) = (Some(new), Some(old));
        }
    }

    /// The landmarks of both sides that share each key, paired or not.
    fn buckets(&self, key: Key) -> Vec<[Vec<usize>; 2]> {
        let mut buckets: FxHashMap<_, [Vec<usize>; 2]> = FxHashMap::default();
        for (side, prints) in self.sides.into_iter().enumerate() {
            for (index, key) in
                prints.iter().enumerate().filter_map(|(index, print)| Some((index, key(print)?)))
            {
                buckets.entry(key).or_default()[side].push(index);
            }
        }
        buckets.into_values().collect()
    }

    /// Twins that no edit has touched are paired in order.
    fn identical(&mut self) {
        let twins = self.buckets(|print| Some((&print.shape, [print.holder, print.words, print.detail])));
        for [old, new] in twins.into_iter().filter(|[old, new]| old.len() == new.len()) {
            old.into_iter().zip(new).for_each(|(old, new)| self.join(old, new));
        }
    }

    fn unique_by(&mut self, key: Key) {
        self.unique_by_if(key, &|_, _| true);
    }

    fn unique_by_if(&mut self, key: Key, fits: &dyn Fn(&Fingerprint, &Fingerprint) -> bool) {
        for [old, new] in self.buckets(key) {
            if let ([old], [new]) = (&old[..], &new[..])
                && fits(&self.sides[0][*old], &self.sides[1][*new])
            {
                self.join(*old, *new);
            }
        }
    }

    /// Among twins, a run that was only reworded has the same length and neighbours on both sides.
    fn by_neighbours(&mut self) {
        for [old, new] in self.buckets(shape_and_holder) {
            let old_runs = runs(&old, |index| self.partners[0][index]);
            let new_runs = runs(&new, |index| self.partners[1][index].map(|_| index));
            for (neighbours, old_run) in old_runs {
                if let Some(new_run) = new_runs.get(&neighbours).filter(|run| run.len() == old_run.len()) {
                    old_run.iter().zip(new_run).for_each(|(&old, &new)| self.join(old, new));
                }
            }
        }
    }

    /// Pairs those in one container that are like each other, and like no other that is left.
    fn by_likeness(&mut self, are_alike: fn(&Fingerprint, &Fingerprint) -> bool) {
        let [old, new] = [0, 1].map(|side| {
            let is_left = |&index: &usize| self.partners[side][index].is_none();
            Vec::from_iter((0..self.sides[side].len()).filter(is_left))
        });
        if old.len().saturating_mul(new.len()) > MOST_COMPARISONS {
            return;
        }
        let [old_prints, new_prints] = self.sides;
        let fits = |old: usize, new: usize| {
            let (a, b) = (&old_prints[old], &new_prints[new]);
            a.holder == b.holder && are_alike(a, b)
        };
        for &before in &old {
            if let [after] = Vec::from_iter(new.iter().copied().filter(|&after| fits(before, after)))[..]
                && old.iter().filter(|&&other| fits(other, after)).count() == 1
            {
                self.join(before, after);
            }
        }
    }
}

/// The runs of unpaired members, by the new indexes of the paired ones before and after each.
fn runs(
    members: &[usize],
    paired_as: impl Fn(usize) -> Option<usize>,
) -> FxHashMap<[Option<usize>; 2], Vec<usize>> {
    let (mut runs, mut run, mut before) = (FxHashMap::default(), Vec::new(), None);
    for &member in members {
        match paired_as(member) {
            None => run.push(member),
            after => {
                drop(runs.insert([std::mem::replace(&mut before, after), after], std::mem::take(&mut run)))
            }
        }
    }
    runs.insert([before, None], run);
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each landmark is the letters of its frames, a colon and its words. Gives each old one's new index.
    fn aligned(old: &str, new: &str) -> String {
        let prints = |text: &str| {
            Vec::from_iter(text.split(' ').map(|landmark| {
                let (frames, words) = landmark.split_once(':').unwrap();
                let shape = frames.bytes().map(|frame| Digest(frame.into())).collect();
                Fingerprint { shape, words: Digest::of(words), ..Fingerprint::default() }
            }))
        };
        let partners = align(&prints(old), &prints(new), true, &|_| false).into_iter();
        partners.map(|partner| partner.map_or("-".to_owned(), |index| index.to_string())).collect()
    }

    #[test]
    fn landmarks_are_followed_through_each_kind_of_edit() {
        for (edit, old, new, expected) in [
            ("moved and reworded", "ab:tea cd:milk", "cd:cream ab:coffee", "10"),
            ("a twin added", "ab:tea ab:milk", "ab:cake ab:tea ab:milk", "12"),
            ("twins reworded", "ab:tea ab:milk", "ab:coffee ab:cream", "01"),
            ("a twin added and another reworded", "ab:tea ab:milk", "ab:cake ab:tea ab:cream", "12"),
            ("a twin taken away and another added", "ab:tea ab:milk", "ab:milk ab:cake", "-0"),
            ("in doubt", "ab:tea", "ab:cake ab:coffee", "-"),
            ("an option added and reworded", "ab:tea", "de:cake abc:coffee", "1"),
            ("frames renamed", "ab:tea", "ef:cake cd:tea", "1"),
            ("put between a choice and its speech", "ab:tea", "cd:tea ab:", "1"),
            ("replaced", "ab:tea", "ac:cake", "-"),
        ] {
            assert_eq!(aligned(old, new), expected, "{edit}");
        }
    }
}
