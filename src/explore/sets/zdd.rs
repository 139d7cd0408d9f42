//! Sets of states as zero-suppressed decision diagrams.
//!
//! A state gives each fact a code, and a fact that a diagram does not mention has code 0. So the facts
//! of other chapters cost nothing, and facts and codes can be added anywhere in the order during a
//! search, which the crates for such diagrams do not allow.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::order::{FactId, Order};

/// One of a fact's values.
pub type Code = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
    /// The one state in which every code is 0.
    pub const ZEROS: Set = Set(1);

    pub fn is_empty(self) -> bool {
        self == Set::EMPTY
    }

    fn is_terminal(self) -> bool {
        self.0 <= Set::ZEROS.0
    }
}

/// The facts of one state whose code is not 0.
pub type State = Vec<(FactId, Code)>;

/// Goes on at `yes` if the fact has this code, which is not 0. Along `no`, ranks and then codes rise.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    fact: FactId,
    code: Code,
    yes: Set,
    no: Set,
}

/// Names an operation with all its parameters but the sets, for the cache.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Operation(u32);

const UNION: Operation = Operation(1);
const INTERSECTION: Operation = Operation(2);
const DIFFERENCE: Operation = Operation(3);

/// That a fact has a code, or that it has another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub fact: FactId,
    pub code: Code,
    pub is_equal: bool,
}

impl Literal {
    pub fn equal(fact: FactId, code: Code) -> Literal {
        Literal { fact, code, is_equal: true }
    }

    pub fn negated(self) -> Literal {
        Literal { is_equal: !self.is_equal, ..self }
    }

    pub fn holds(self, code: Code) -> bool {
        (code == self.code) == self.is_equal
    }
}

/// Literals about distinct facts, which operations keep in the diagrams' order.
pub struct Literals {
    all: Vec<Literal>,
    /// How many had a place in the order when they were last sorted. The rest are 0 in every set.
    placed: usize,
    /// For a test, one for each outcome. For an assignment, one for each of its suffixes.
    operations: Vec<Operation>,
}

impl Literals {
    pub fn new(all: Vec<Literal>) -> Literals {
        Literals { all, placed: 0, operations: Default::default() }
    }

    pub fn all(&self) -> &[Literal] {
        &self.all
    }
}

type CacheKey = (Operation, u32, u32);

const MAX_CACHE_ENTRIES: usize = 1 << 22;

/// Nodes are never freed: a search keeps every stage of every set, to find its paths by.
pub struct Diagrams {
    pub order: Order,
    nodes: Vec<Node>,
    /// Open addressing, at most half full.
    unique: Vec<Set>,
    cache: Vec<(CacheKey, Set)>,
    operations: u32,
    suffixes: FxHashMap<(Literal, Operation), Operation>,
    max_bytes: usize,
    /// Once this is set, results are wrong.
    pub is_full: bool,
    /// How many results were not in the cache.
    pub work: u64,
}

impl Diagrams {
    pub fn new(max_bytes: usize) -> Diagrams {
        Diagrams {
            order: Order::default(),
            nodes: vec![Node { fact: FactId::MAX, code: 0, yes: Set::EMPTY, no: Set::EMPTY }; 2],
            unique: vec![Set::EMPTY; 1 << 12],
            cache: vec![Default::default(); 1 << 12],
            operations: DIFFERENCE.0,
            suffixes: FxHashMap::default(),
            max_bytes,
            is_full: false,
            work: 0,
        }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.unique[..]) + size_of_val(&self.cache[..])
    }

    pub fn new_operation(&mut self) -> Operation {
        self.operations += 1;
        Operation(self.operations)
    }

    fn node(&self, set: Set) -> Node {
        self.nodes[set.0 as usize]
    }

    fn rank(&self, set: Set) -> u64 {
        if set.is_terminal() { u64::MAX } else { self.order.rank(self.node(set).fact) }
    }

    fn top(&self, set: Set) -> (u64, Code) {
        (self.rank(set), self.node(set).code)
    }

    fn make(&mut self, node: Node) -> Set {
        if node.yes.is_empty() {
            return node.no;
        }
        let place = self.place_of(node);
        if !self.unique[place].is_empty() || self.is_full {
            return self.unique[place];
        }
        let set = Set(self.nodes.len() as u32);
        self.unique[place] = set;
        self.nodes.push(node);
        if 2 * self.nodes.len() > self.unique.len() {
            self.grow();
        }
        set
    }

    fn place_of(&self, node: Node) -> usize {
        let mask = self.unique.len() - 1;
        let mut place = FxBuildHasher.hash_one(node) as usize & mask;
        while !self.unique[place].is_empty() && self.node(self.unique[place]) != node {
            place = (place + 1) & mask;
        }
        place
    }

    fn grow(&mut self) {
        self.is_full = 2 * self.size() > self.max_bytes || self.nodes.len() >= 1 << 30;
        if self.is_full {
            return;
        }
        self.unique = vec![Set::EMPTY; 2 * self.unique.len()];
        for index in 2..self.nodes.len() {
            let place = self.place_of(self.nodes[index]);
            self.unique[place] = Set(index as u32);
        }
        if self.cache.len() < MAX_CACHE_ENTRIES {
            let larger = vec![Default::default(); 2 * self.cache.len()];
            for entry in std::mem::replace(&mut self.cache, larger) {
                let place = self.cache_place(entry.0);
                self.cache[place] = entry;
            }
        }
    }

    fn cache_place(&self, key: CacheKey) -> usize {
        FxBuildHasher.hash_one(key) as usize & (self.cache.len() - 1)
    }

    #[inline]
    fn cached(&mut self, key: CacheKey, compute: impl FnOnce(&mut Self) -> Set) -> Set {
        match self.cache[self.cache_place(key)] {
            (found, result) if found == key => result,
            _ if self.is_full => Set::EMPTY,
            _ => {
                self.work += 1;
                let result = compute(self);
                let place = self.cache_place(key);
                self.cache[place] = (key, result);
                result
            }
        }
    }

    /// The top node of a set, over new versions of both its branches.
    #[inline]
    fn map(&mut self, set: Set, mut change: impl FnMut(&mut Self, Set) -> Set) -> Set {
        let node = self.node(set);
        let changed = Node { yes: change(self, node.yes), no: change(self, node.no), ..node };
        if changed == node { set } else { self.make(changed) }
    }

    /// What two sets have on either side of the higher of their top nodes, and that node.
    #[inline]
    fn branches(&self, a: Set, b: Set) -> (Node, [Set; 2], [Set; 2]) {
        let (first, second) = (self.node(a), self.node(b));
        match self.top(a).cmp(&self.top(b)) {
            std::cmp::Ordering::Less => (first, [first.yes, Set::EMPTY], [first.no, b]),
            std::cmp::Ordering::Greater => (second, [Set::EMPTY, second.yes], [a, second.no]),
            std::cmp::Ordering::Equal => (first, [first.yes, second.yes], [first.no, second.no]),
        }
    }

    #[inline]
    fn combine(&mut self, key: CacheKey, mut apply: impl FnMut(&mut Self, Set, Set) -> Set) -> Set {
        self.cached(key, |diagrams| {
            let (node, yes, no) = diagrams.branches(Set(key.1), Set(key.2));
            let (yes, no) = (apply(diagrams, yes[0], yes[1]), apply(diagrams, no[0], no[1]));
            diagrams.make(Node { yes, no, ..node })
        })
    }

    pub fn union(&mut self, a: Set, b: Set) -> Set {
        match (a.0.min(b.0), a.0.max(b.0)) {
            (low, high) if low == high || Set(low).is_empty() => Set(high),
            (low, high) => self.combine((UNION, low, high), Self::union),
        }
    }

    pub fn intersection(&mut self, a: Set, b: Set) -> Set {
        match (a.0.min(b.0), a.0.max(b.0)) {
            (low, high) if low == high || Set(low).is_empty() => Set(low),
            (low, high) => self.combine((INTERSECTION, low, high), Self::intersection),
        }
    }

    pub fn difference(&mut self, a: Set, b: Set) -> Set {
        match () {
            () if a == b => Set::EMPTY,
            () if a.is_empty() || b.is_empty() => a,
            () => self.combine((DIFFERENCE, a.0, b.0), Self::difference),
        }
    }

    /// Says whether their operations are out of date.
    fn sort(&mut self, literals: &mut Literals) -> bool {
        let is_stale = literals.operations.is_empty()
            || literals.all[literals.placed..].iter().any(|literal| self.order.has(literal.fact));
        if is_stale {
            literals.all.sort_by_key(|literal| self.order.rank(literal.fact));
            literals.placed = literals.all.partition_point(|literal| self.order.has(literal.fact));
        }
        is_stale
    }

    /// The states in which no more than `most` of the literals hold, or without `is_within`, the others.
    pub fn select(&mut self, set: Set, literals: &mut Literals, most: u8, is_within: bool) -> Set {
        if self.sort(literals) {
            literals.operations = vec![self.new_operation(), self.new_operation()];
        }
        let (placed, unplaced) = literals.all.split_at(literals.placed);
        let held = unplaced.iter().filter(|literal| literal.holds(0)).count() as i32;
        let operation = literals.operations[usize::from(is_within)];
        self.count(set, placed, i32::from(most) - held, is_within, operation)
    }

    fn count(
        &mut self,
        set: Set,
        mut rest: &[Literal],
        mut most: i32,
        is_within: bool,
        id: Operation,
    ) -> Set {
        if set.is_empty() {
            return set;
        }
        let rank = self.rank(set);
        while let [first, later @ ..] = rest
            && most >= 0
            && self.order.rank(first.fact) < rank
        {
            (rest, most) = (later, most - i32::from(first.holds(0)));
        }
        if most < 0 || rest.len() <= most as usize {
            return if (most >= 0) == is_within { set } else { Set::EMPTY };
        }
        self.cached((id, set.0, most as u32), |diagrams| {
            let node = diagrams.node(set);
            let yes = match rest[0].fact == node.fact {
                true => diagrams.count(
                    node.yes,
                    &rest[1..],
                    most - i32::from(rest[0].holds(node.code)),
                    is_within,
                    id,
                ),
                false => diagrams.count(node.yes, rest, most, is_within, id),
            };
            let no = diagrams.count(node.no, rest, most, is_within, id);
            if (yes, no) == (node.yes, node.no) { set } else { diagrams.make(Node { yes, no, ..node }) }
        })
    }

    /// Gives each fact the code of its literal. One that is not 0 must have a place in the order.
    pub fn assign(&mut self, set: Set, literals: &mut Literals) -> Set {
        if self.sort(literals) {
            // Assignments that differ only near the root, as the steps of a counter do, share the rest of their work.
            literals.operations = vec![Operation::default(); literals.placed + 1];
            for index in (0..literals.placed).rev() {
                let fresh = self.new_operation();
                literals.operations[index] = *self
                    .suffixes
                    .entry((literals.all[index], literals.operations[index + 1]))
                    .or_insert(fresh);
            }
        }
        self.overwrite(set, &literals.all[..literals.placed], &literals.operations)
    }

    fn overwrite(&mut self, set: Set, rest: &[Literal], ids: &[Operation]) -> Set {
        let Some(&Literal { fact, code, .. }) = rest.first().filter(|_| !set.is_empty()) else { return set };
        self.cached((ids[0], set.0, 0), |diagrams| {
            if diagrams.rank(set) < diagrams.order.rank(fact) {
                return diagrams.map(set, |diagrams, branch| diagrams.overwrite(branch, rest, ids));
            }
            let any_code = diagrams.without(set, fact);
            let yes = diagrams.overwrite(any_code, &rest[1..], &ids[1..]);
            if code == 0 { yes } else { diagrams.make(Node { fact, code, yes, no: Set::EMPTY }) }
        })
    }

    /// Forgets a fact that can only be at the top.
    fn without(&mut self, mut set: Set, fact: FactId) -> Set {
        let mut all = Set::EMPTY;
        while self.node(set).fact == fact {
            all = self.union(all, self.node(set).yes);
            set = self.node(set).no;
        }
        self.union(all, set)
    }

    /// Sets to 0 every fact that is not kept.
    pub fn project(&mut self, set: Set, is_kept: &impl Fn(FactId) -> bool, id: Operation) -> Set {
        if set.is_terminal() {
            return set;
        }
        self.cached((id, set.0, 0), |diagrams| match diagrams.node(set) {
            node if is_kept(node.fact) => {
                diagrams.map(set, |diagrams, branch| diagrams.project(branch, is_kept, id))
            }
            node => {
                let [yes, no] = [node.yes, node.no].map(|branch| diagrams.project(branch, is_kept, id));
                diagrams.union(yes, no)
            }
        })
    }

    /// The states of `set` that equal one of `other`, but for free facts. None is free past rank `last`.
    pub fn matching(
        &mut self,
        set: Set,
        other: Set,
        is_free: &impl Fn(FactId) -> bool,
        last: u64,
        id: Operation,
    ) -> Set {
        if set == other || set.is_empty() || other.is_empty() || self.rank(set).min(self.rank(other)) > last {
            return self.intersection(set, other);
        }
        self.cached((id, set.0, other.0), |diagrams| {
            let (node, yes, no) = diagrams.branches(set, other);
            let again = |diagrams: &mut Self, a, b| diagrams.matching(a, b, is_free, last, id);
            if !is_free(node.fact) {
                let (yes, no) = (again(diagrams, yes[0], yes[1]), again(diagrams, no[0], no[1]));
                return diagrams.make(Node { yes, no, ..node });
            }
            let other = diagrams.without(other, node.fact);
            match diagrams.node(set).fact == node.fact {
                true => diagrams.map(set, |diagrams, branch| again(diagrams, branch, other)),
                false => again(diagrams, set, other),
            }
        })
    }

    /// One state of a set that is not empty, with code 0 for the first facts that allow it.
    pub fn any_state(&self, mut set: Set) -> State {
        let mut state = State::new();
        while !set.is_terminal() {
            let node = self.node(set);
            state.extend(node.no.is_empty().then_some((node.fact, node.code)));
            set = if node.no.is_empty() { node.yes } else { node.no };
        }
        state
    }

    /// The state must be in the diagrams' order, here and in [`Diagrams::contains`].
    pub fn only(&mut self, state: &State) -> Set {
        let over = |yes, &(fact, code): &(FactId, Code)| self.make(Node { fact, code, yes, no: Set::EMPTY });
        state.iter().rev().fold(Set::ZEROS, over)
    }

    pub fn contains(&self, mut set: Set, state: &State) -> bool {
        let mut rest = state.iter().peekable();
        while !set.is_terminal() {
            let node = self.node(set);
            set = if rest.next_if_eq(&&(node.fact, node.code)).is_some() { node.yes } else { node.no };
        }
        set == Set::ZEROS && rest.next().is_none()
    }

    /// The facts that are not 0 in some state, in order.
    pub fn support(&self, set: Set) -> Vec<FactId> {
        let (mut seen, mut pending, mut facts) = (FxHashSet::default(), vec![set], Vec::new());
        while let Some(set) = pending.pop() {
            if !set.is_terminal() && seen.insert(set) {
                let node = self.node(set);
                facts.push(node.fact);
                pending.extend([node.yes, node.no]);
            }
        }
        facts.sort_unstable_by_key(|&fact| self.order.rank(fact));
        facts.dedup();
        facts
    }
}
