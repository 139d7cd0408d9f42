//! The optimiser: passes over the IR, one a file. None changes what a program does.
//!
//! The early passes reshape functions. The later ones record [`BlockFacts`] for the code
//! generator, and must come after the last change of shape.

mod chains;
mod constants;
mod copies;
mod dead_functions;
mod devirtualise;
mod divisors;
mod else_ifs;
mod families;
mod guards;
mod heat;
mod if_conversion;
mod inline;
mod literals;
mod locals;
mod loops;
mod ranges;
mod regions;
mod rotate;
mod simplify_cfg;
mod specialise;
mod split;
mod switches;
mod symbols;
mod tables;
mod threading;
mod types;
mod unpredictable;
mod used_flags;
mod vectorise;

#[cfg(test)]
mod tests;

use aacs_core::ir::{BlockFacts, Program, verify};

use heat::Heat;

pub fn optimise(program: &mut Program) {
    simplify_cfg::run(program);
    let mut heat = Heat::new(program);
    heat.mark_hot_functions(program);
    if program.functions.iter().any(|function| function.hot) {
        used_flags::run(program);
        devirtualise::run(program, &heat);
        symbols::run(program);
        else_ifs::run(program);
        make_tables(program);
        heat = Heat::new(program);
    }
    inline::run(program, heat);
    simplify_cfg::run(program);
    dead_functions::run(program);
    // The frames that one variable names are the branches of a chain by now.
    make_tables(program);
    rotate::run(program);
    constants::run(program);
    split::run(program);
    let mut edge_types = infer_types(program);
    copies::run(program);
    if specialise::run(program) {
        edge_types = infer_types(program);
        copies::run(program);
    }
    let mut outcome = ranges::run(program);
    if guards::run(program, &outcome.doubtful) {
        edge_types = infer_types(program);
        outcome = ranges::run(program);
    }
    if outcome.improves_types {
        edge_types = infer_types(program);
    }
    locals::run(program);
    regions::run(program);
    families::run(program, &edge_types);
    divisors::run(program);
    vectorise::run(program);
    threading::run(program);
    let unpredictable = unpredictable::branches(program);
    if_conversion::run(program, &unpredictable);
    switches::run(program, &unpredictable);
    debug_assert_eq!(verify(program), Ok(()));
}

/// Tables need types, which hold only until the next change of shape.
fn make_tables(program: &mut Program) {
    if !tables::may_find_any(program) {
        return;
    }
    infer_types(program);
    copies::run(program);
    tables::run(program);
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        block.facts = BlockFacts::default();
    }
    simplify_cfg::run(program);
}

/// Types decide some branches, which leaves blocks and functions to be dropped.
fn infer_types(program: &mut Program) -> types::EdgeTypes {
    let edge_types = types::run(program);
    simplify_cfg::run(program);
    dead_functions::run(program);
    Heat::new(program).mark_hot_functions(program);
    edge_types
}

/// Only the passes that the code generator depends on, for `-O0`.
pub fn only_prepare(program: &mut Program) {
    simplify_cfg::run(program);
    split::run(program);
    dead_functions::run(program);
    debug_assert_eq!(verify(program), Ok(()));
}
