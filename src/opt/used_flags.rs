//! Drops the writes to a [`Variable::used_flag`](aacs_core::story::Variable::used_flag) that is surely set
//! already. They stand before every test of a variable that `GenerateRandom` names, and would hide its chains.

use aacs_core::ir::*;
use rustc_hash::FxHashSet;

/// How many flags are remembered at a block's end, which keeps the time linear.
const MOST_REMEMBERED: usize = 8;

pub(super) fn run(program: &mut Program) {
    let flags =
        FxHashSet::from_iter(program.story.variables.iter().filter_map(|variable| variable.used_flag));
    for function in program.functions.iter_mut().filter(|function| function.hot && !flags.is_empty()) {
        // A block that a later one leads to starts with none.
        let mut at_start: Vec<Option<Vec<Slot>>> = vec![None; function.blocks.len()];
        function.edges().filter(|(from, to)| to <= from).for_each(|(_, to)| at_start[to] = Some(Vec::new()));
        for (index, block) in function.blocks.iter_mut().enumerate() {
            let mut set = at_start[index].take().unwrap_or_default();
            block.insts.retain(|inst| {
                let Some(flag) = inst.target().filter(|target| flags.contains(target)) else { return true };
                let is_new = !set.contains(&flag);
                set.retain(|&other| other != flag);
                set.insert(0, flag);
                set.truncate(MOST_REMEMBERED);
                is_new
            });
            for next in block.exit.successors() {
                at_start[next.index()].get_or_insert_with(|| set.clone()).retain(|flag| set.contains(flag));
            }
        }
    }
}
