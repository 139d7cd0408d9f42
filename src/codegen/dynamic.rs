//! Operations on values that may be Strings, or whose types are not known.
//!
//! Cold code calls the runtime's priority dispatch. Hot code first tries the likeliest types inline.

use aacs_runtime::abi::Import;
use aacs_runtime::value::layout;
use cranelift_codegen::ir::types;

use super::emitter::Emitter;
use super::scalar::{Int, Scalar, Test};
use crate::ir::{BinaryOp, Inst, InstTypes, Site, Slot, Types, UnaryOp};

/// A binary instruction with its types.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub op: BinaryOp,
    pub target: Slot,
    pub left: Slot,
    pub right: Slot,
    pub site: Site,
    pub types: InstTypes,
}

impl Emitter<'_> {
    /// The runtime has written `target`.
    fn overwritten(&mut self, target: Slot) {
        self.whereabouts.forget(target);
        self.whereabouts.forget_stored();
    }

    fn in_memory(&self, target: Slot, old: Types) -> Types {
        if self.program.is_temporary(target) { Types::ANY } else { old }
    }

    pub fn dynamic_unary(&mut self, op: UnaryOp, target: Slot, operand: Slot, types: InstTypes, site: Site) {
        let changes_nothing = op == UnaryOp::Copy || (op == UnaryOp::ToText && types.left == Types::TEXT);
        if changes_nothing {
            return self.copy(target, operand, types);
        }
        if op == UnaryOp::Length && types.left == Types::TEXT {
            let length = self.code_points(operand);
            return self.write(target, Scalar::number(length), types.old);
        }
        self.put_in_memory(operand);
        let by_runtime = |emitter: &mut Self| {
            let [op, target, operand] =
                [op as u32, target.0, operand.0].map(|number| emitter.constant(number as i32));
            let site = emitter.site(site);
            emitter.call_runtime(Import::Unary, &[op, target, operand, site]);
        };
        let keeps_numbers = matches!(op, UnaryOp::ToNumber | UnaryOp::NumberOrZero) && self.hot;
        let is_number =
            if keeps_numbers { self.holds(operand, types.left, Types::NUMBER) } else { Test::Known(false) };
        let old = self.in_memory(target, types.old);
        let inline = |emitter: &mut Self| {
            let number = emitter.read(operand, Types::NUMBER);
            emitter.store(target, number, old);
        };
        self.guarded(is_number, inline, by_runtime);
        self.overwritten(target);
    }

    /// Emits `fast` for when `guard` holds, and `slow` for when it does not.
    fn guarded(&mut self, guard: Test, fast: impl FnOnce(&mut Self), slow: impl FnOnce(&mut Self)) {
        let fast = |emitter: &mut Self| {
            fast(emitter);
            []
        };
        let slow = |emitter: &mut Self| {
            slow(emitter);
            []
        };
        match guard {
            Test::Known(true) => fast(self),
            Test::Known(false) => slow(self),
            Test::In(guard) => self.either(guard, [], fast, false, slow),
        };
    }

    fn copy(&mut self, target: Slot, source: Slot, types: InstTypes) {
        if target == source {
            return;
        }
        self.put_in_memory(source);
        self.whereabouts.forget(target);
        let mut owns_nothing = Test::Known(false);
        if self.hot && types.left != Types::TEXT && !types.left.may_be(Types::FLOAT) {
            let [first, second] =
                [(source, types.left), (target, self.in_memory(target, types.old))].map(|(slot, types)| {
                    let is_text = self.holds(slot, types, Types::TEXT);
                    self.not(is_text)
                });
            owns_nothing = self.both(first, second);
        }
        let inline = |emitter: &mut Self| {
            for part in [layout::TAG_AT, layout::NUMBER_AT] {
                let bits = emitter.load_part(types::I32, source, part);
                emitter.store_part(bits, target, part);
            }
        };
        self.guarded(owns_nothing, inline, |emitter| {
            let args = [emitter.address(target), emitter.address(source)];
            emitter.call_runtime(Import::Assign, &args);
        });
        self.overwritten(target);
    }

    pub fn dynamic_binary(&mut self, inst: &Inst, types: InstTypes) {
        let Inst::Binary { op, target, left, right, site } = *inst else { unreachable!("it is binary") };
        let operation = Operation { op, target, left, right, site, types };
        let is_arithmetic =
            matches!(op, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Join | BinaryOp::Power);
        if !is_arithmetic && types.result.is_within(Types::SMALL) {
            let result = self.dynamic_test(operation);
            self.write(target, result, types.old);
            return;
        }
        self.put_in_memory(left);
        self.put_in_memory(right);
        let numbers = match op {
            BinaryOp::Add | BinaryOp::Subtract if self.hot => self.both_numbers(operation),
            _ => Test::Known(false),
        };
        let inline = |emitter: &mut Self| {
            let result = emitter.on_numbers(operation, Types::NUMBER);
            let is_operand = target == left || target == right;
            let old = if is_operand { Types::NUMBER } else { emitter.in_memory(target, types.old) };
            emitter.store(target, result, old);
        };
        self.guarded(numbers, inline, |emitter| emitter.by_runtime(operation));
        self.overwritten(target);
    }

    fn both_numbers(&mut self, Operation { left, right, types, .. }: Operation) -> Test {
        if !(types.left & types.right).may_be(Types::NUMBER) {
            return Test::Known(false);
        }
        let (first, second) =
            (self.holds(left, types.left, Types::NUMBER), self.holds(right, types.right, Types::NUMBER));
        self.both(first, second)
    }

    fn on_numbers(&mut self, operation: Operation, result: Types) -> Scalar {
        let (left, right) =
            (self.read(operation.left, Types::NUMBER), self.read(operation.right, Types::NUMBER));
        self.plain_binary(operation.op, left, right, result)
    }

    fn by_runtime(&mut self, operation: Operation) {
        let Operation { op, target, left, right, site, types } = operation;
        let joins = op == BinaryOp::Join
            || (op == BinaryOp::Add && (types.left == Types::TEXT || types.right == Types::TEXT));
        if joins && target == left && target != right {
            return self.append(operation);
        }
        let site = self.site(site);
        if joins && target != right {
            let args = [self.address(target), self.address(left), self.address(right), site];
            self.call_runtime(Import::Join, &args);
        } else {
            let [op, target, left, right] =
                [op as u32, target.0, left.0, right.0].map(|number| self.constant(number as i32));
            self.call_runtime(Import::Binary, &[op, target, left, right, site]);
        }
    }

    /// An operation that gives a Number for two Numbers, and otherwise a Boolean or Undefined.
    fn dynamic_test(&mut self, operation: Operation) -> Scalar {
        let Operation { op, left, right, types, .. } = operation;
        let string_test = if self.hot { self.string_test(operation) } else { None };
        let guard = match &string_test {
            Some(test) => self.operands_suit(test, operation),
            None if self.hot || types.result.may_be(Types::NUMBER) => self.both_numbers(operation),
            None => Test::Known(false),
        };
        let fast = |emitter: &mut Self| match string_test {
            Some(test) => {
                let holds = emitter.run_string_test(test, operation);
                emitter.boolean(holds)
            }
            None => emitter.on_numbers(operation, types.result),
        };
        let slow = |emitter: &mut Self| {
            let args = [emitter.constant(op as i32), emitter.address(left), emitter.address(right)];
            Scalar::new(types.result, Int::In(emitter.ask_runtime(Import::Test, &args)), Int::Known(0))
        };
        match guard {
            Test::Known(true) => fast(self),
            Test::Known(false) => slow(self),
            Test::In(guard) => {
                let parts = |emitter: &mut Self, value: Scalar| {
                    [emitter.register(value.tag), emitter.register(value.payload)]
                };
                let fast = |emitter: &mut Self| {
                    let value = fast(emitter);
                    parts(emitter, value)
                };
                let [tag, payload] = self.either(guard, [types::I32; 2], fast, false, |emitter| {
                    let value = slow(emitter);
                    parts(emitter, value)
                });
                Scalar::new(types.result, Int::In(tag), Int::In(payload))
            }
        }
    }
}
