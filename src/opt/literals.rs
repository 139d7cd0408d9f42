//! Which literals can reach a variable through copies, wherever in the program those are.

use aacs_core::ir::*;
use rustc_hash::FxHashSet;

use super::types::written_by_actions;

pub(super) struct Literals {
    /// By variable, the constants and variables that are copied to it.
    sources: Vec<Vec<Slot>>,
    /// By variable, whether it may also get a value that is computed, drawn or asked for.
    is_open: Vec<bool>,
}

impl Literals {
    /// The program has no arrays yet.
    pub fn new(program: &Program) -> Literals {
        let count = program.story.variables.len();
        let (mut sources, mut targets) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut opened = written_by_actions(&program.story);
        opened.extend((0..count).map(Slot::new).filter(|&slot| program.is_temporary(slot)));
        for inst in
            program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts)
        {
            match *inst {
                Inst::Unary { op: UnaryOp::Copy, target, operand, .. } => {
                    sources[target.index()].push(operand);
                    targets[operand.index()].push(target);
                }
                Inst::Restore(_) => {}
                _ => opened.extend(inst.target()),
            }
        }
        let mut is_open = vec![false; count];
        while let Some(slot) = opened.pop() {
            if !std::mem::replace(&mut is_open[slot.index()], true) {
                opened.extend(&targets[slot.index()]);
            }
        }
        Literals { sources, is_open }
    }

    /// Whether it only ever holds the initial values of those [reaching](Literals::reaching) it.
    pub fn is_closed(&self, slot: Slot) -> bool {
        !self.is_open[slot.index()]
    }

    /// The `slots`, and every constant and variable whose value can be copied to one of them.
    pub fn reaching(&self, mut slots: Vec<Slot>) -> Vec<Slot> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(slot) = slots.pop() {
            if seen.insert(slot) {
                found.push(slot);
                slots.extend(&self.sources[slot.index()]);
            }
        }
        found.sort_unstable();
        found
    }
}
