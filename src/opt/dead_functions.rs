//! Empties the functions that nothing can play, so that no code is made for them.

use aacs_core::ir::Program;
use aacs_core::ir::calls::CallGraph;

pub(super) fn run(program: &mut Program) {
    let reached = CallGraph::new(program).reached_from(vec![program.main.index()]);
    for (function, _) in program.functions.iter_mut().zip(reached).filter(|(_, reached)| !reached) {
        function.blocks = Vec::new();
    }
}
