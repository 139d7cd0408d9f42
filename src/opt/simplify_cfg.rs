//! Skips empty blocks, merges straight lines, and leaves the reachable blocks in reverse postorder,
//! which the other passes rely on.

use aacs_core::ir::{Block, BlockId, Exit, Function, Program};

pub(super) fn run(program: &mut Program) {
    program.functions.iter_mut().for_each(function);
}

pub(super) fn function(function: &mut Function) {
    if function.blocks.len() > 1 {
        skip_empty_blocks(function);
        reorder(function);
        if merge_straight_lines(function) {
            reorder(function);
        }
    }
}

fn skip_empty_blocks(function: &mut Function) {
    let blocks = &mut function.blocks;
    let mut destinations: Vec<Option<BlockId>> = vec![None; blocks.len()];
    let mut path = Vec::new();
    for start in 0..blocks.len() {
        let mut at = start;
        while destinations[at].is_none() {
            // Marking it first ends a cycle of empty blocks.
            destinations[at] = Some(BlockId::new(at));
            path.push(at);
            if let (Exit::Jump(next), true) = (blocks[at].exit, blocks[at].insts.is_empty()) {
                at = next.index();
            }
        }
        let end = destinations[at];
        path.drain(..).for_each(|block| destinations[block] = end);
    }
    for block in blocks {
        block.exit.map_successors(|next| destinations[next.index()].unwrap_or(next));
    }
}

fn merge_straight_lines(function: &mut Function) -> bool {
    let predecessors = function.predecessor_counts();
    let blocks = &mut function.blocks;
    let mut merged = false;
    for index in 0..blocks.len() {
        while let Exit::Jump(next) = blocks[index].exit
            && predecessors[next.index()] == 1
            && next.index() > index
        {
            let Block { insts, exit, facts } = std::mem::take(&mut blocks[next.index()]);
            let block = &mut blocks[index];
            if !facts.types.is_empty() || !block.facts.types.is_empty() {
                block.facts.types.resize(block.insts.len(), Default::default());
                block.facts.types.extend(facts.types);
                block.facts.types.resize(block.insts.len() + insts.len(), Default::default());
            }
            block.insts.extend(insts);
            block.exit = exit;
            block.facts.exit_types = facts.exit_types;
            merged = true;
        }
    }
    merged
}

/// In place, because the blocks of a huge function are much of a build's memory.
pub(super) fn reorder(function: &mut Function) {
    let order = function.reverse_postorder();
    let blocks = &mut function.blocks;
    let mut new_ids = vec![None; blocks.len()];
    order.iter().enumerate().for_each(|(position, old)| new_ids[old.index()] = Some(BlockId::new(position)));
    for old in &order {
        blocks[old.index()].exit.map_successors(|next| new_ids[next.index()].expect("it is reachable too"));
    }
    for position in 0..blocks.len() {
        while let Some(new) = new_ids[position].map(BlockId::index).filter(|&new| new != position) {
            blocks.swap(position, new);
            new_ids.swap(position, new);
        }
    }
    blocks.truncate(order.len());
}
