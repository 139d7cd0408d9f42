//! The optimiser: passes over the IR, one a file. None changes what a program does.
//!
//! The early passes reshape functions. The later ones record [`aacs_core::ir::BlockFacts`] for the code
//! generator, and must come after the last change of shape.

mod constants;
mod dead_functions;
mod devirtualise;
mod families;
mod heat;
mod if_conversion;
mod inline;
mod locals;
mod ranges;
mod regions;
mod rotate;
mod simplify_cfg;
mod split;
mod types;
mod unpredictable;

#[cfg(test)]
mod tests;

use aacs_core::ir::{Program, verify};

pub fn optimise(program: &mut Program) {
    simplify_cfg::run(program);
    devirtualise::run(program);
    simplify_cfg::run(program);
    inline::run(program);
    simplify_cfg::run(program);
    rotate::run(program);
    simplify_cfg::run(program);
    constants::run(program);
    split::run(program);
    dead_functions::run(program);
    let mut edge_types = infer_types(program);
    if ranges::run(program) {
        edge_types = infer_types(program);
    }
    locals::run(program);
    regions::run(program);
    families::run(program, &edge_types);
    if_conversion::run(program);
    debug_assert_eq!(verify(program), Ok(()));
}

/// Types decide some branches, which leaves blocks and functions to be dropped.
fn infer_types(program: &mut Program) -> types::EdgeTypes {
    let edge_types = types::run(program);
    simplify_cfg::run(program);
    dead_functions::run(program);
    heat::mark_hot_functions(program);
    edge_types
}

/// Only the passes that the code generator depends on, for `-O0`.
pub fn only_prepare(program: &mut Program) {
    simplify_cfg::run(program);
    split::run(program);
    dead_functions::run(program);
    debug_assert_eq!(verify(program), Ok(()));
}
