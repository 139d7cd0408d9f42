//! The two functions that every program has: its entry, and the loop that serves the rules.

use aacs_core::ending::MAX_DEPTH;
use aacs_runtime::abi::{Import, STEP_DONE, STEP_UNWIND};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};

use super::symbols::CodeUnit;
use super::translator::Translator;

impl Translator<'_> {
    pub fn entry(&mut self) {
        let variables = self.begin()[0];
        // The caller expects the pinned register back as it was.
        let callers = self.builder.ins().get_pinned_reg(types::I64);
        self.builder.ins().set_pinned_reg(variables);
        let (main, depth_left) =
            (self.unit(CodeUnit::Function(self.program.main)), self.constant(MAX_DEPTH as i32));
        self.call(main, &[depth_left]);
        self.builder.ins().set_pinned_reg(callers);
        self.builder.ins().return_(&[]);
    }

    pub fn play(&mut self) {
        let [depth_left, action] = self.begin()[..] else { unreachable!("its signature has two parameters") };
        let [next_step, over, unwind, last] = [(); 4].map(|()| self.builder.create_block());
        let step = self.builder.append_block_param(next_step, types::I32);
        let first_step = self.call_for_result(Import::Start, &[action]);
        self.builder.ins().jump(next_step, &[first_step.into()]);

        self.switch_to(next_step);
        let is_over = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, step, 0);
        self.leave_if(is_over, over);
        let table = self.data_address(self.symbols.function_table);
        let index = self.builder.ins().ushr_imm_u(step, 1);
        let index = self.builder.ins().uextend(types::I64, index);
        let offset = self.builder.ins().imul_imm_u(index, 8);
        let entry = self.builder.ins().iadd(table, offset);
        let function = self.builder.ins().load(types::I64, MemFlagsData::trusted(), entry, 0);
        let signature = self
            .builder
            .import_signature(self.symbols.signature(CodeUnit::Function(self.program.main), self.program));
        let is_last = self.builder.ins().band_imm_u(step, 1);
        self.leave_if(is_last, last);
        let call = self.builder.ins().call_indirect(signature, function, &[depth_left]);
        let returned = self.builder.inst_results(call)[0];
        self.propagate_unwind(returned, unwind);
        let resumed = self.call_for_result(Import::Resume, &[]);
        self.builder.ins().jump(next_step, &[resumed.into()]);

        self.switch_to(last);
        self.builder.ins().return_call_indirect(signature, function, &[depth_left]);

        self.switch_to(over);
        let is_done = self.builder.ins().icmp_imm_s(IntCC::Equal, step, i64::from(STEP_DONE));
        let result = self.builder.ins().select(is_done, depth_left, step);
        self.builder.ins().return_(&[result]);

        self.fill_unwind(unwind);
    }

    pub fn propagate_unwind(&mut self, returned: Value, unwind: Block) {
        let is_unwinding = self.builder.ins().icmp_imm_s(IntCC::Equal, returned, i64::from(STEP_UNWIND));
        self.leave_if(is_unwinding, unwind);
    }

    pub fn fill_unwind(&mut self, unwind: Block) {
        self.builder.set_cold_block(unwind);
        self.switch_to(unwind);
        let signal = self.constant(STEP_UNWIND);
        self.builder.ins().return_(&[signal]);
    }
}
