//! The order of the facts in every diagram, into which a new one can go anywhere.

pub type FactId = u32;

const UNPLACED: u64 = u64::MAX - 1;
const GAP: u64 = 1 << 40;

#[derive(Default)]
pub struct Order {
    first: Option<FactId>,
    /// The last of those that stay ahead of all the rest.
    last_leader: Option<FactId>,
    /// Both by fact.
    next: Vec<Option<FactId>>,
    ranks: Vec<u64>,
}

impl Order {
    /// Lower ranks are nearer the root, and a fact with no place comes last.
    #[inline]
    pub fn rank(&self, fact: FactId) -> u64 {
        self.ranks.get(fact as usize).copied().unwrap_or(UNPLACED)
    }

    pub fn has(&self, fact: FactId) -> bool {
        self.rank(fact) != UNPLACED
    }

    /// Puts a new fact first, and keeps it ahead of those that are only inserted.
    pub fn lead_with(&mut self, fact: FactId) {
        self.link(fact, None);
        self.last_leader.get_or_insert(fact);
    }

    /// Puts a new fact right after another, or else as early as it may be.
    pub fn insert(&mut self, fact: FactId, after: Option<FactId>) {
        self.link(fact, after.or(self.last_leader));
    }

    fn link(&mut self, fact: FactId, after: Option<FactId>) {
        let length = self.ranks.len().max(fact as usize + 1);
        self.ranks.resize(length, UNPLACED);
        self.next.resize(length, None);
        let link = after.map_or(&mut self.first, |after| &mut self.next[after as usize]);
        let next = link.replace(fact);
        self.next[fact as usize] = next;
        let low = after.map_or(0, |after| self.rank(after));
        let high = next.map_or(low + 2 * GAP, |next| self.rank(next));
        self.ranks[fact as usize] = low.midpoint(high);
        if high - low < 2 {
            let all = std::iter::successors(self.first, |&fact| self.next[fact as usize]);
            all.zip(1..).for_each(|(fact, place)| self.ranks[fact as usize] = place * GAP);
        }
    }
}
