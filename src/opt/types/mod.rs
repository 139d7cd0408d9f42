//! Infers the types of every variable, flow-sensitively, over the whole program.
//!
//! The busiest variables are tracked from block to block and through calls. Each of the others has
//! one set of types for the whole program, narrowed only within a block, which keeps the cost linear
//! however many there are. Branches that types decide become jumps.

mod solver;
mod state;
mod writes;

use aacs_core::ir::*;

use solver::TypeSolver;
pub(super) use state::EdgeTypes;
pub(super) use writes::written_by_actions;

pub(super) fn run(program: &mut Program) -> EdgeTypes {
    let mut solver = TypeSolver::new(program);
    solver.solve();
    let (facts, edge_types) = solver.facts();
    let mut facts = facts.into_iter();
    let constant_values = solver.into_constant_values();
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        let Some(found) = facts.next().flatten() else { continue };
        block.facts = BlockFacts { is_cold: block.facts.is_cold, ..found };
        for (inst, types) in block.insts.iter_mut().zip(&block.facts.types) {
            // Once it is a Number, a variable that is only ever given one Number is that constant.
            for (operand, types) in inst.operands_mut().zip([types.left, types.right]) {
                *operand =
                    constant_values[operand.index()].filter(|_| types == Types::NUMBER).unwrap_or(*operand);
            }
        }
        if let Exit::Branch { then, otherwise, .. } = block.exit {
            match block.facts.exit_types {
                Types::TRUE => block.exit = Exit::Jump(then),
                types if !types.may_be(Types::TRUE) => block.exit = Exit::Jump(otherwise),
                _ => {}
            }
        }
    }
    edge_types
}
