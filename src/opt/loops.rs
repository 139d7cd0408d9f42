//! A function's loops, and how they nest.

use aacs_core::ir::graph::Components;
use aacs_core::ir::*;
use rustc_hash::FxHashMap;

/// Frames that jump to one another can nest as deep as they are many, and each level takes a search.
const MAX_DEPTH: usize = 10;

pub(super) struct Loop {
    /// In ascending order, so the first is the header.
    pub blocks: Vec<usize>,
    pub parent: Option<usize>,
    /// Whether it is entered only at the header.
    pub has_one_entry: bool,
}

impl Loop {
    /// Each comes after the one around it.
    pub fn find_all(function: &Function) -> Vec<Loop> {
        let mut loops: Vec<Loop> = Vec::new();
        // For each block, the innermost loop so far, and whether it may be in a deeper one.
        let mut owners = vec![None; function.blocks.len()];
        let mut is_open = vec![true; function.blocks.len()];
        for _ in 0..MAX_DEPTH {
            let edges: Vec<_> = function.edges().filter(|&(from, to)| is_open[from] && is_open[to]).collect();
            if edges.iter().all(|(from, to)| from < to) {
                break;
            }
            let cycles = Components::new(owners.len(), edges);
            let mut found = vec![None; owners.len()];
            for block in 0..owners.len() {
                is_open[block] = cycles.is_in_cycle(block) && found[cycles.of[block]].is_some();
                if cycles.is_in_cycle(block) {
                    let index = *found[cycles.of[block]].get_or_insert_with(|| {
                        loops.push(Loop { blocks: Vec::new(), parent: owners[block], has_one_entry: true });
                        loops.len() - 1
                    });
                    loops[index].blocks.push(block);
                    owners[block] = Some(index);
                }
            }
            for (_, to) in function.edges().filter(|&(from, to)| cycles.of[from] != cycles.of[to]) {
                if let Some(index) = found[cycles.of[to]] {
                    loops[index].has_one_entry &= to == loops[index].blocks[0];
                }
            }
        }
        loops
    }

    pub fn size(&self, function: &Function) -> usize {
        self.blocks.iter().map(|&block| function.blocks[block].insts.len() + 1).sum()
    }

    pub fn contains(&self, block: usize) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }

    /// Adds an empty block on the way into the loop, and gives its facts. The blocks then need reordering.
    pub fn add_preheader<'f>(&self, function: &'f mut Function) -> &'f mut BlockFacts {
        let (header, preheader) = (BlockId::new(self.blocks[0]), BlockId::new(function.blocks.len()));
        for (_, block) in function.blocks.iter_mut().enumerate().filter(|(block, _)| !self.contains(*block)) {
            block.exit.map_successors(|next| if next == header { preheader } else { next });
        }
        let BlockFacts { region, is_cold, .. } = function.blocks[header.index()].facts;
        function.add_block(Vec::new(), Exit::Jump(header));
        let facts = &mut function.blocks[preheader.index()].facts;
        (facts.region, facts.is_cold) = (region, is_cold);
        facts
    }
}

/// Adds copies that lead to one another as the originals do, and gives each original's copy.
pub(super) fn copy_blocks(function: &mut Function, blocks: &[usize]) -> FxHashMap<BlockId, BlockId> {
    let ids =
        blocks.iter().zip(function.blocks.len()..).map(|(&old, new)| (BlockId::new(old), BlockId::new(new)));
    let copies: FxHashMap<_, _> = ids.collect();
    for &block in blocks {
        let mut copy = function.blocks[block].clone();
        copy.exit.map_successors(|next| *copies.get(&next).unwrap_or(&next));
        function.blocks.push(copy);
    }
    copies
}
