//! Calls to the rules for a run of actions that cannot prompt or play.

use aacs_core::instructions::Op;
use aacs_core::ir::{ActionId, Inst, Role, Slot, Story};
use aacs_core::story::{ActionKind, Arg};
use aacs_runtime::abi::Import;
use rustc_hash::FxHashMap;

use super::translator::Translator;

/// The variable of each `GenerateRandom` that spells out its name.
pub(super) fn drawn_variables(story: &Story) -> FxHashMap<ActionId, Slot> {
    let by_name = story.variables.iter().enumerate().filter_map(|(index, variable)| match &variable.role {
        Role::Named(name) if variable.used_flag.is_some() => Some((&**name, Slot::new(index))),
        _ => None,
    });
    let by_name = FxHashMap::from_iter(by_name);
    let drawn = story.actions.iter().enumerate().filter_map(|(index, action)| match &action.kind {
        ActionKind::Instruction { op: Op::GenerateRandom, args } if let Arg::Text(name) = &args[0] => {
            Some((ActionId::new(index), *by_name.get(&**name)?))
        }
        _ => None,
    });
    drawn.collect()
}

impl Translator<'_> {
    /// Hot code tells the rules which variable a draw is for, since finding it takes longer than drawing.
    pub fn perform(&mut self, run: &Inst) {
        let mut pending: Option<[u32; 2]> = None;
        for id in run.actions() {
            match self.symbols.drawn_variables.get(&id).filter(|_| self.hot) {
                Some(variable) => {
                    pending.take().inspect(|before| self.call_with_constants(Import::Perform, before));
                    self.call_with_constants(Import::Randomise, &[id.0, variable.0]);
                }
                None => pending.get_or_insert([id.0, 0])[1] += 1,
            }
        }
        pending.inspect(|rest| self.call_with_constants(Import::Perform, rest));
    }
}
