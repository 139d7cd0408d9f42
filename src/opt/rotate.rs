//! Loop rotation: repeats a loop's test at its end, so that a round takes one branch instead of two,
//! and what the body computes is still in registers when the loop is left.

use aacs_core::ir::{Exit, Function, Program};

use super::simplify_cfg;

/// The most instructions that a loop's header may have and still be copied.
const LARGEST_TEST: usize = 8;

pub(super) fn run(program: &mut Program) {
    program.functions.iter_mut().for_each(rotate);
}

fn rotate(function: &mut Function) {
    let mut last_latch = vec![None; function.blocks.len()];
    function.edges().filter(|(from, to)| to < from).for_each(|(from, to)| last_latch[to] = Some(from));
    let count = function.blocks.len();
    // Inner loops first, so that each copy is of a header that has not changed yet.
    for (header, latch) in last_latch.iter().enumerate().rev() {
        let (Some(latch), block) = (*latch, &function.blocks[header]) else { continue };
        let leaves_loop = block.exit.successors().any(|next| next.index() > latch);
        if !matches!(block.exit, Exit::Branch { .. }) || !leaves_loop || block.insts.len() > LARGEST_TEST {
            continue;
        }
        let copy = aacs_core::ir::BlockId::new(function.blocks.len());
        function.blocks.push(block.clone());
        for block in &mut function.blocks[header + 1..=latch] {
            block.exit.map_successors(|next| if next.index() == header { copy } else { next });
        }
    }
    if function.blocks.len() > count {
        simplify_cfg::function(function);
    }
}
