//! A table of names of one kind, with where each is supplied and where it is needed.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::spelling::Dictionary;
use crate::diagnostic::counted;
use crate::source::Span;

/// A set of chapters. Past 64 they share bits, which can only make a lint more lenient.
#[derive(Clone, Copy, Default)]
pub struct Chapters(u64);

impl Chapters {
    pub const ALL: Chapters = Chapters(u64::MAX);

    pub fn only(index: usize) -> Chapters {
        Chapters(1 << (index % 64))
    }

    pub fn add(&mut self, others: Chapters) {
        self.0 |= others.0;
    }

    pub fn meets(self, others: Chapters) -> bool {
        self.0 & others.0 != 0
    }
}

pub struct Name<'a, T> {
    pub text: Cow<'a, str>,
    supplied_in: Chapters,
    needed_in: Chapters,
    /// Where it is first defined, set or revealed.
    pub supplied_at: Option<Span>,
    /// Where it is first needed by a chapter that lacks it, and how often that happens.
    pub missed_at: Option<Span>,
    misses: usize,
    pub facts: T,
}

impl<T> Name<'_, T> {
    pub fn is_idle(&self) -> bool {
        self.supplied_at.is_some() && !self.supplied_in.meets(self.needed_in)
    }

    /// Counts as needed, without being missed if it is not there.
    pub fn may_be_needed(&mut self, chapters: Chapters) {
        self.needed_in.add(chapters);
    }

    /// For the end of a message about the first miss.
    pub fn other_misses(&self) -> String {
        match self.misses {
            0 | 1 => String::new(),
            misses => format!(" (here and in {})", counted(misses - 1, "other place")),
        }
    }
}

/// Everything is supplied before anything is needed.
pub struct Names<'a, T> {
    places: FxHashMap<Cow<'a, str>, usize>,
    /// In the order that they were first met.
    pub all: Vec<Name<'a, T>>,
}

impl<'a, T: Default> Names<'a, T> {
    pub fn new() -> Names<'a, T> {
        Names { places: FxHashMap::default(), all: Vec::new() }
    }

    pub fn place(&self, text: &str) -> Option<usize> {
        self.places.get(text).copied()
    }

    pub fn get(&self, text: &str) -> Option<&Name<'a, T>> {
        Some(&self.all[self.place(text)?])
    }

    pub fn get_mut(&mut self, text: &str) -> Option<&mut Name<'a, T>> {
        self.all.get_mut(*self.places.get(text)?)
    }

    pub fn entry(&mut self, text: Cow<'a, str>) -> &mut Name<'a, T> {
        let place = *self.places.entry(text).or_insert_with_key(|text| {
            let (supplied_in, needed_in, supplied_at, missed_at, misses, facts) = Default::default();
            self.all.push(Name {
                text: text.clone(),
                supplied_in,
                needed_in,
                supplied_at,
                missed_at,
                misses,
                facts,
            });
            self.all.len() - 1
        });
        &mut self.all[place]
    }

    pub fn supply(&mut self, text: Cow<'a, str>, at: Span, chapters: Chapters) -> &mut T {
        let name = self.entry(text);
        name.supplied_in.add(chapters);
        name.supplied_at.get_or_insert(at);
        &mut name.facts
    }

    pub fn need(&mut self, text: Cow<'a, str>, at: Span, chapters: Chapters) -> &mut Name<'a, T> {
        let name = self.entry(text);
        if !name.supplied_in.meets(chapters) {
            name.missed_at.get_or_insert(at);
            name.misses += 1;
        }
        name
    }

    /// The names that are `wanted`, to search for near misses.
    pub fn dictionary(&self, wanted: impl Fn(&Name<'a, T>) -> bool) -> Dictionary<'_> {
        Dictionary::new(self.all.iter().filter(|name| wanted(name)).map(|name| (&*name.text, name.is_idle())))
    }
}
