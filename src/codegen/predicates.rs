//! Operations on values of any type that never give a String: comparisons, `*` and `/`.

use aacs_core::ir::{BinaryOp, Types};
use aacs_core::value::{spelled_boolean, spelled_number};
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types;

use super::dynamic::Operation;
use super::emitter::Emitter;
use super::scalar::{Int, Scalar, Test};
use super::strings::StringTest;

impl Emitter<'_> {
    pub fn dynamic_test(&mut self, operation: Operation) -> Scalar {
        let inline_types = match self.hot {
            true => operation.worth_inlining(),
            // The runtime's answer is only a tag.
            false => operation.types.result & Types::NUMBER,
        };
        let guard = self.both_within(operation, inline_types);
        self.first_or_second(
            guard,
            |emitter| emitter.on_plain(operation, inline_types),
            |emitter| emitter.other_test(operation.unless_both(inline_types)),
        )
    }

    fn other_test(&mut self, operation: Operation) -> Scalar {
        let inline = if self.hot && operation.has_text { self.string_test(operation) } else { None };
        let Some(test) = inline else { return self.test_by_runtime(operation) };
        let guard = self.operands_suit(&test, operation);
        let on_strings = |emitter: &mut Self| {
            let holds = emitter.run_string_test(&test, operation);
            emitter.boolean(holds)
        };
        self.first_or_second(guard, on_strings, |emitter| match (&test, operation.op) {
            (StringTest::Against { types, literal, .. }, BinaryOp::Equal | BinaryOp::NotEqual)
                if !types.may_be(Types::FLOAT) && only_a_string_spells(literal) =>
            {
                emitter.boolean(Test::Known(operation.op == BinaryOp::NotEqual))
            }
            _ => emitter.test_by_runtime(operation),
        })
    }

    fn test_by_runtime(&mut self, Operation { op, left, right, types, has_text, .. }: Operation) -> Scalar {
        let operands = [self.address(left), self.address(right)];
        let import = match op {
            BinaryOp::Multiply if has_text => Import::StartsWith,
            BinaryOp::Divide if has_text => Import::EndsWith,
            BinaryOp::Equal | BinaryOp::NotEqual if has_text => Import::SameText,
            _ => {
                let args = [self.constant(op as i32), operands[0], operands[1]];
                let tag = self.ask_runtime(Import::Test, &args);
                return Scalar::new(types.result, Int::In(tag), Int::Known(0));
            }
        };
        let tag = self.ask_runtime(import, &operands);
        let relation = if op == BinaryOp::NotEqual { IntCC::Equal } else { IntCC::NotEqual };
        let holds = self.compare(relation, Int::In(tag), Int::Known(0));
        self.boolean(holds)
    }

    /// The value of `first` if `guard` holds, and else that of `second`.
    fn first_or_second(
        &mut self,
        guard: Test,
        first: impl FnOnce(&mut Self) -> Scalar,
        second: impl FnOnce(&mut Self) -> Scalar,
    ) -> Scalar {
        let guard = match guard {
            Test::Known(true) => return first(self),
            Test::Known(false) => return second(self),
            Test::In(guard) => guard,
        };
        let seen = std::cell::Cell::new(Types::NONE);
        let parts = |value: Scalar, emitter: &mut Self| {
            seen.set(seen.get() | value.types);
            [emitter.register(value.tag), emitter.register(value.payload)]
        };
        let [tag, payload] = self.either(
            guard,
            [types::I32; 2],
            |emitter| parts(first(emitter), emitter),
            false,
            |emitter| parts(second(emitter), emitter),
        );
        Scalar::new(seen.get(), Int::In(tag), Int::In(payload))
    }
}

fn only_a_string_spells(text: &str) -> bool {
    spelled_number(text).is_none() && spelled_boolean(text).is_none() && text != "null"
}
