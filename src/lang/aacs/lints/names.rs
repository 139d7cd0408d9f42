//! A table of names of one kind, with where each is defined and where it is used.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::spelling::Dictionary;
use crate::diagnostic::counted;
use crate::source::Span;

/// A set of chapters. Past 64 they share bits, which can only make a lint more lenient.
#[derive(Clone, Copy, Default)]
pub struct ChapterSet(u64);

impl ChapterSet {
    pub const ALL: ChapterSet = ChapterSet(u64::MAX);

    pub fn only(index: usize) -> ChapterSet {
        ChapterSet(1 << (index % 64))
    }

    pub fn add(&mut self, others: ChapterSet) {
        self.0 |= others.0;
    }

    pub fn intersects(self, others: ChapterSet) -> bool {
        self.0 & others.0 != 0
    }
}

pub struct Name<'a, T> {
    pub text: Cow<'a, str>,
    defined_in: ChapterSet,
    used_in: ChapterSet,
    /// Where it is first defined, set or revealed.
    pub defined_at: Option<Span>,
    /// Where it is first used by a chapter that does not define it, and how often that happens.
    pub undefined_use: Option<Span>,
    undefined_uses: usize,
    pub data: T,
}

impl<T> Name<'_, T> {
    pub fn is_unused(&self) -> bool {
        self.defined_at.is_some() && !self.defined_in.intersects(self.used_in)
    }

    /// The chapters that define or use it.
    pub fn chapters(&self) -> ChapterSet {
        ChapterSet(self.defined_in.0 | self.used_in.0)
    }

    /// Counts as a use, but not as one that needs a definition.
    pub fn may_be_used(&mut self, chapters: ChapterSet) {
        self.used_in.add(chapters);
    }

    /// For the end of a message about the first undefined use.
    pub fn other_uses(&self) -> String {
        match self.undefined_uses {
            0 | 1 => String::new(),
            undefined_uses => format!(" (here and in {})", counted(undefined_uses - 1, "other place")),
        }
    }
}

/// All definitions must be added before any use.
pub struct NameTable<'a, T> {
    indexes: FxHashMap<Cow<'a, str>, usize>,
    /// In the order that they were first met.
    pub all: Vec<Name<'a, T>>,
}

impl<'a, T: Default> NameTable<'a, T> {
    pub fn new() -> NameTable<'a, T> {
        NameTable { indexes: FxHashMap::default(), all: Vec::new() }
    }

    pub fn index(&self, text: &str) -> Option<usize> {
        self.indexes.get(text).copied()
    }

    pub fn get(&self, text: &str) -> Option<&Name<'a, T>> {
        Some(&self.all[self.index(text)?])
    }

    pub fn get_mut(&mut self, text: &str) -> Option<&mut Name<'a, T>> {
        self.all.get_mut(*self.indexes.get(text)?)
    }

    pub fn entry(&mut self, text: Cow<'a, str>) -> &mut Name<'a, T> {
        let index = *self.indexes.entry(text).or_insert_with_key(|text| {
            let (defined_in, used_in, defined_at, undefined_use, undefined_uses, data) = Default::default();
            self.all.push(Name {
                text: text.clone(),
                defined_in,
                used_in,
                defined_at,
                undefined_use,
                undefined_uses,
                data,
            });
            self.all.len() - 1
        });
        &mut self.all[index]
    }

    pub fn define(&mut self, text: Cow<'a, str>, at: Span, chapters: ChapterSet) -> &mut T {
        let name = self.entry(text);
        name.defined_in.add(chapters);
        name.defined_at.get_or_insert(at);
        &mut name.data
    }

    pub fn add_use(&mut self, text: Cow<'a, str>, at: Span, chapters: ChapterSet) -> &mut Name<'a, T> {
        let name = self.entry(text);
        if !name.defined_in.intersects(chapters) {
            name.undefined_use.get_or_insert(at);
            name.undefined_uses += 1;
        }
        name
    }

    /// The names that are `wanted`, to search for near misses.
    pub fn dictionary(&self, wanted: impl Fn(&Name<'a, T>) -> bool) -> Dictionary<'_> {
        Dictionary::new(
            self.all.iter().filter(|name| wanted(name)).map(|name| (&*name.text, name.is_unused())),
        )
    }
}
