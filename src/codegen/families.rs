//! Calls within a [`aacs_core::ir::Family`], whose shared region is called `home` here. A function in no
//! family has no such region, and passes only its room.

use aacs_core::ir::{Callee, Function, FunctionId};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::Unit;
use super::emitter::Emitter;

impl Emitter<'_> {
    /// What callers from outside the family call.
    pub fn way_in(&mut self, id: FunctionId) {
        let function = &self.program.functions[id.index()];
        let home = function.family.map(|family| family.region);
        let arguments = self.begin();
        self.declare_registers(function);
        self.take_passed(None, &arguments);
        self.call_member(id, None, home);
        let results = self.hand_over(home, None);
        self.builder.ins().return_(&results);
    }

    /// The callee, if it is of the caller's family.
    pub fn fellow_member(&self, caller: &Function, callee: Option<Callee>) -> Option<FunctionId> {
        let Callee::Function(id) = callee? else { return None };
        (self.program.functions[id.index()].family?.id == caller.family?.id).then_some(id)
    }

    /// Calls from `region`, and comes back in `home`.
    pub fn call_member(&mut self, member: FunctionId, region: Option<usize>, home: Option<usize>) {
        let (function, args) = (self.unit(Unit::Member(member)), self.hand_over(region, home));
        let call = self.builder.ins().call(function, &args);
        self.whereabouts.forget_base();
        let results = self.builder.inst_results(call).to_vec();
        self.take_passed(home, &results);
    }

    /// Goes from `region` to `home`, and gives the arguments or results that are passed there.
    pub fn hand_over(&mut self, region: Option<usize>, home: Option<usize>) -> Vec<Value> {
        self.cross(region, home);
        self.passed(home).into_iter().map(|variable| self.builder.use_var(variable)).collect()
    }

    pub fn take_passed(&mut self, home: Option<usize>, values: &[Value]) {
        for (variable, &value) in self.passed(home).into_iter().zip(values) {
            self.builder.def_var(variable, value);
        }
    }

    fn passed(&self, home: Option<usize>) -> Vec<Variable> {
        [self.room]
            .into_iter()
            .chain(home.into_iter().flat_map(|home| self.whereabouts.registers(home)))
            .collect()
    }
}
