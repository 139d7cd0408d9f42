//! Operations on values of any type that never give a String: comparisons, `*` and `/`.

use aacs_core::ir::{BinaryOp, Types};
use aacs_core::value::is_only_a_string;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types;

use super::operation::Operation;
use super::scalar::{Condition, Int, Scalar};
use super::strings::StringTest;
use super::translator::Translator;

impl Translator<'_> {
    pub fn dynamic_test(&mut self, operation: Operation) -> Scalar {
        let inline_types = match self.hot {
            true => operation.inline_types(),
            // The runtime's answer is only a tag.
            false => operation.types.result & Types::NUMBER,
        };
        let guard = self.both_within(operation, inline_types);
        self.guarded_value(
            guard,
            |translator| translator.on_scalars(operation, inline_types),
            |translator| translator.other_test(operation.slow_path(inline_types)),
        )
    }

    fn other_test(&mut self, operation: Operation) -> Scalar {
        let inline = if self.hot && operation.has_text { self.string_test(operation) } else { None };
        let Some(test) = inline else { return self.test_by_size_first(operation) };
        let guard = self.string_test_guard(&test, operation);
        let on_strings = |translator: &mut Self| {
            let holds = translator.run_string_test(&test, operation);
            translator.boolean(holds)
        };
        self.guarded_value(guard, on_strings, |translator| match (&test, operation.op) {
            (StringTest::Against { types, literal, .. }, BinaryOp::Equal | BinaryOp::NotEqual)
                if !types.may_be(Types::FLOAT) && is_only_a_string(literal) =>
            {
                translator.boolean(Condition::Known(operation.op == BinaryOp::NotEqual))
            }
            _ => translator.test_by_runtime(operation),
        })
    }

    fn test_by_size_first(&mut self, operation: Operation) -> Scalar {
        let Operation { op, left, right, types, .. } = operation;
        let compares_strings =
            matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) && types.left | types.right == Types::TEXT;
        let may_be_same = if self.hot && compares_strings {
            self.have_same_size(left, right)
        } else {
            Condition::Known(true)
        };
        self.guarded_value(
            may_be_same,
            |translator| translator.test_by_runtime(operation),
            |translator| translator.boolean(Condition::Known(op == BinaryOp::NotEqual)),
        )
    }

    fn test_by_runtime(&mut self, Operation { op, left, right, types, has_text, .. }: Operation) -> Scalar {
        let operands = [self.address(left), self.address(right)];
        let import = match op {
            BinaryOp::Multiply if has_text => Import::StartsWith,
            BinaryOp::Divide if has_text => Import::EndsWith,
            BinaryOp::Equal | BinaryOp::NotEqual if has_text => Import::SameText,
            _ => {
                let args = [self.constant(op as i32), operands[0], operands[1]];
                let tag = self.call_for_result(Import::Test, &args);
                return Scalar::new(types.result, Int::In(tag), Int::Known(0));
            }
        };
        let tag = self.call_for_result(import, &operands);
        let relation = if op == BinaryOp::NotEqual { IntCC::Equal } else { IntCC::NotEqual };
        let holds = self.compare(relation, Int::In(tag), Int::Known(0));
        self.boolean(holds)
    }

    /// The value of `first` if `guard` holds, and else that of `second`.
    fn guarded_value(
        &mut self,
        guard: Condition,
        first: impl FnOnce(&mut Self) -> Scalar,
        second: impl FnOnce(&mut Self) -> Scalar,
    ) -> Scalar {
        let guard = match guard {
            Condition::Known(true) => return first(self),
            Condition::Known(false) => return second(self),
            Condition::In(guard) => guard,
        };
        if let Some(sides) = self.locations.branch_to {
            let decide = |value: Scalar, translator: &mut Self| {
                let conditions = translator.truth_of(value);
                translator.branch_on(conditions, sides);
                let unreachable = translator.builder.create_block();
                translator.switch_to(unreachable);
            };
            self.guarded(
                Condition::In(guard),
                |translator| decide(first(translator), translator),
                |translator| decide(second(translator), translator),
            );
            return self.boolean(Condition::Known(false));
        }
        let seen = std::cell::Cell::new(Types::NONE);
        let parts = |value: Scalar, translator: &mut Self| {
            seen.set(seen.get() | value.types);
            [translator.register(value.tag), translator.register(value.payload)]
        };
        let [tag, payload] = self.if_else(
            guard,
            [types::I32; 2],
            |translator| parts(first(translator), translator),
            false,
            |translator| parts(second(translator), translator),
        );
        Scalar::new(seen.get(), Int::In(tag), Int::In(payload))
    }
}
