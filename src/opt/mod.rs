//! The optimiser: passes over the IR, one a file. None changes what a program does.
//!
//! The early passes reshape functions. The later ones record [`aacs_core::ir::BlockFacts`] for the code
//! generator, and must come after the last change of shape.

mod constants;
mod dispatch;
mod erratic;
mod families;
mod heat;
mod inline;
mod locals;
mod prune;
mod ranges;
mod regions;
mod rotate;
mod selects;
mod split;
mod tidy;
mod types;

#[cfg(test)]
mod tests;

use aacs_core::ir::{Program, verify};

pub fn optimise(program: &mut Program) {
    tidy::run(program);
    dispatch::run(program);
    tidy::run(program);
    inline::run(program);
    tidy::run(program);
    rotate::run(program);
    tidy::run(program);
    constants::run(program);
    split::run(program);
    prune::run(program);
    let mut edge_types = infer_types(program);
    if ranges::run(program) {
        edge_types = infer_types(program);
    }
    locals::run(program);
    regions::run(program);
    families::run(program, &edge_types);
    selects::run(program);
    debug_assert_eq!(verify(program), Ok(()));
}

/// Types decide some branches, which leaves blocks and functions to be dropped.
fn infer_types(program: &mut Program) -> types::EdgeTypes {
    let edge_types = types::run(program);
    tidy::run(program);
    prune::run(program);
    heat::mark_hot_functions(program);
    edge_types
}

/// The least that the code generator needs, for `-O0`.
pub fn only_prepare(program: &mut Program) {
    tidy::run(program);
    split::run(program);
    prune::run(program);
    debug_assert_eq!(verify(program), Ok(()));
}
