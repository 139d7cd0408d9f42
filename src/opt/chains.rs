//! Finds `Else If` chains that compare one variable with constants, for the passes that shorten them.

use std::collections::BTreeMap;

use aacs_core::ir::*;
use aacs_core::value::spelled_number;

/// The most blocks that a branch may have, for a pass to look into it.
const MAX_BRANCH_BLOCKS: usize = 12;

/// A block that ends by branching on `key op constant`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub block: usize,
    pub key: Slot,
    /// `Equal`; or with a Number, `Less` or `Greater`.
    pub op: BinaryOp,
    /// A Number or a String.
    pub constant: Slot,
    pub then: BlockId,
    pub otherwise: BlockId,
}

impl Link {
    pub fn at(program: &Program, function: &Function, block: usize) -> Option<Link> {
        let Exit::Branch { condition, then, otherwise } = function.blocks[block].exit else { return None };
        let &Inst::Binary { op, target, left, right, .. } = function.blocks[block].insts.last()? else {
            return None;
        };
        let (op, key, constant) = match (op, program.constant(left)) {
            (_, None) => (op, left, right),
            (BinaryOp::Less, _) => (BinaryOp::Greater, right, left),
            (BinaryOp::Greater, _) => (BinaryOp::Less, right, left),
            _ => (op, right, left),
        };
        let fits = matches!(
            (op, program.constant(constant)?),
            (BinaryOp::Equal, Literal::Text(_))
                | (BinaryOp::Equal | BinaryOp::Less | BinaryOp::Greater, Literal::Number(_))
        );
        (fits && target == condition && program.is_temporary(target) && program.constant(key).is_none())
            .then_some(Link { block, key, op, constant, then, otherwise })
    }

    /// The constant, as the Number that would equal it.
    fn number(&self, program: &Program) -> Option<i64> {
        match program.constant(self.constant)? {
            Literal::Text(text) => spelled_number(text).filter(|number| number.to_string() == **text),
            _ => program.constant_number(self.constant),
        }
        .map(i64::from)
    }
}

/// Each link after the first is only a test, and is reached only by failing the one before.
pub(super) struct Chain {
    pub links: Vec<Link>,
}

/// The Numbers from `low` to `high` all pass this link first, or pass none.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub low: i64,
    pub high: i64,
    pub link: Option<usize>,
}

impl Chain {
    /// The chains of at least `shortest` links, among the branches that are still to be compiled as such.
    pub fn find_all(program: &Program, function: &Function, shortest: usize) -> Vec<Chain> {
        if function.blocks.len() <= shortest {
            return Vec::new();
        }
        let predecessors = function.predecessor_counts();
        let link_at = |block: usize| {
            let link = Link::at(program, function, block)?;
            (function.blocks[block].facts.select_until.is_none() && !program.is_temporary(link.key))
                .then_some(link)
        };
        let mut is_linked = vec![false; function.blocks.len()];
        let mut chains = Vec::new();
        for head in 0..function.blocks.len() {
            let following = |link: &Link| {
                let next = link.otherwise.index();
                let is_test =
                    next > link.block && predecessors[next] == 1 && function.blocks[next].insts.len() == 1;
                link_at(next).filter(|next| is_test && next.key == link.key)
            };
            let links =
                Vec::from_iter(std::iter::successors(link_at(head).filter(|_| !is_linked[head]), following));
            links.iter().for_each(|link| is_linked[link.block] = true);
            if links.len() >= shortest {
                chains.push(Chain { links });
            }
        }
        chains
    }

    pub fn key(&self) -> Slot {
        self.links[0].key
    }

    pub fn key_types(&self, function: &Function) -> Types {
        match function.blocks[self.links[0].block].typed_insts().last() {
            Some((&Inst::Binary { left, .. }, types)) if left == self.key() => types.left,
            test => test.map_or(Types::ANY, |(_, types)| types.right),
        }
    }

    /// Where passing a link leads, or passing none.
    pub fn destination(&self, link: Option<usize>) -> BlockId {
        link.map_or(self.links[self.links.len() - 1].otherwise, |link| self.links[link].then)
    }

    /// What the chain does with every Number, in ascending order.
    pub fn intervals(&self, program: &Program) -> Vec<Interval> {
        // The Numbers that have passed no `<` or `>` yet.
        let (mut low, mut high) = (i64::from(i32::MIN), i64::from(i32::MAX));
        let (mut ranges, mut points) = (Vec::new(), BTreeMap::new());
        for (index, link) in self.links.iter().enumerate() {
            match (link.op, link.number(program)) {
                (BinaryOp::Less, Some(number)) => {
                    ranges.push(Interval { low, high: high.min(number - 1), link: Some(index) });
                    low = low.max(number);
                }
                (BinaryOp::Greater, Some(number)) => {
                    ranges.push(Interval { low: low.max(number + 1), high, link: Some(index) });
                    high = high.min(number);
                }
                (_, Some(number)) if (low..=high).contains(&number) => {
                    _ = points.entry(number).or_insert(index)
                }
                _ => {}
            }
        }
        ranges.push(Interval { low, high, link: None });
        let mut intervals = Vec::new();
        for mut range in ranges.into_iter().filter(|range| range.low <= range.high) {
            for (&point, &link) in points.range(range.low..=range.high) {
                intervals.push(Interval { high: point - 1, ..range });
                intervals.push(Interval { low: point, high: point, link: Some(link) });
                range.low = point + 1;
            }
            intervals.push(range);
        }
        intervals.retain(|interval| interval.low <= interval.high);
        intervals.sort_by_key(|interval| interval.low);
        intervals
    }
}

/// The blocks behind an edge to `entry`. `None` if that is not the only edge there, or they are too many.
pub(super) fn branch_blocks(
    function: &Function,
    predecessors: &[usize],
    entry: BlockId,
) -> Option<Vec<BlockId>> {
    let blocks = (predecessors[entry.index()] == 1)
        .then(|| blocks_behind(function, predecessors, entry, MAX_BRANCH_BLOCKS + 1));
    blocks.filter(|blocks| blocks.len() <= MAX_BRANCH_BLOCKS)
}

/// `entry` and the blocks that are reached only through it, and not by way of a loop, up to `most`. Each comes
/// after its predecessors.
pub(super) fn blocks_behind(
    function: &Function,
    predecessors: &[usize],
    entry: BlockId,
    most: usize,
) -> Vec<BlockId> {
    let (mut blocks, mut edges, mut done) = (vec![entry], Vec::new(), 0);
    while let Some(block) = blocks.get(done).filter(|_| blocks.len() < most) {
        done += 1;
        for next in function.blocks[block.index()].exit.successors().filter(|&next| next != entry) {
            edges.push(next);
            if predecessors.get(next.index()) == Some(&edges.iter().filter(|&&to| to == next).count()) {
                blocks.push(next);
            }
        }
    }
    blocks.truncate(most);
    blocks
}
