//! Calls within a [`aacs_core::ir::Family`], which pass the variables of its `shared` region. A function in
//! no family has no such region, and passes only the depth that is left.

use aacs_core::ir::{Callee, Function, FunctionId};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;

use super::symbols::CodeUnit;
use super::translator::Translator;

impl Translator<'_> {
    /// What callers from outside the family call.
    pub fn thunk(&mut self, id: FunctionId) {
        let function = &self.program.functions[id.index()];
        let shared = function.family.map(|family| family.region);
        let arguments = self.begin();
        self.declare_registers(function);
        self.bind_incoming(None, &arguments);
        self.call_member(id, None, shared);
        let results = self.outgoing_values(shared, None);
        self.builder.ins().return_(&results);
    }

    /// The callee, if it is of the caller's family.
    pub fn callee_in_family(&self, caller: &Function, callee: Option<Callee>) -> Option<FunctionId> {
        let Callee::Function(id) = callee? else { return None };
        (self.program.functions[id.index()].family?.id == caller.family?.id).then_some(id)
    }

    /// Calls from `region`, and comes back in `shared`.
    pub fn call_member(&mut self, member: FunctionId, region: Option<usize>, shared: Option<usize>) {
        let (function, args) = (self.unit(CodeUnit::Member(member)), self.outgoing_values(region, shared));
        let call = self.builder.ins().call(function, &args);
        self.locations.forget_base();
        let results = self.builder.inst_results(call).to_vec();
        self.bind_incoming(shared, &results);
    }

    /// Goes from `region` to `shared`, and gives the arguments or results that are passed there.
    pub fn outgoing_values(&mut self, region: Option<usize>, shared: Option<usize>) -> Vec<Value> {
        self.switch_region(region, shared);
        self.passed(shared).into_iter().map(|variable| self.builder.use_var(variable)).collect()
    }

    pub fn bind_incoming(&mut self, shared: Option<usize>, values: &[Value]) {
        for (variable, &value) in self.passed(shared).into_iter().zip(values) {
            self.builder.def_var(variable, value);
        }
    }

    fn passed(&self, shared: Option<usize>) -> Vec<Variable> {
        [self.depth_left]
            .into_iter()
            .chain(shared.into_iter().flat_map(|shared| self.locations.registers(shared)))
            .collect()
    }
}
