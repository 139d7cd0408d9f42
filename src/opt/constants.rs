//! Within a block, reads a constant in place of a variable that has just been given it.
//!
//! Frames take their arguments in variables, so after inlining this is what lets `Set #(m) = 7`
//! turn a division by `#(m)` into a multiplication.

use aacs_core::ir::{Inst, Program, Role, UnaryOp};
use rustc_hash::FxHashMap;

pub(super) fn run(program: &mut Program) {
    let variables = &program.story.variables;
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        let mut known = FxHashMap::default();
        for inst in &mut block.insts {
            let target = inst.target();
            // `x = x + y` stays as it is, to append in place.
            for operand in inst.operands_mut().filter(|operand| Some(**operand) != target) {
                *operand = *known.get(operand).unwrap_or(operand);
            }
            match *inst {
                Inst::Unary { op: UnaryOp::Copy, target, operand, .. }
                    if variables[operand.index()].role == Role::Constant =>
                {
                    known.insert(target, operand);
                }
                Inst::Perform { .. } | Inst::Store { .. } if !known.is_empty() => {
                    known = FxHashMap::default()
                }
                _ => drop(target.map(|target| known.remove(&target))),
            }
        }
    }
}
