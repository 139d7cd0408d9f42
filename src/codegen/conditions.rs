//! Comparisons, selections and tests of tags, folded where their operands are constants.

use aacs_core::ir::Types;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::scalar::{Condition, Int, Provenance, Scalar};
use super::translator::Translator;

impl Translator<'_> {
    pub fn condition_register(&mut self, test: Condition) -> Value {
        match test {
            Condition::Known(holds) => self.builder.ins().iconst(types::I8, i64::from(holds)),
            Condition::In(value) => value,
        }
    }

    pub fn compare(&mut self, relation: IntCC, left: Int, right: Int) -> Condition {
        match (relation, left, right) {
            (IntCC::Equal, Int::Known(left), Int::Known(right)) => Condition::Known(left == right),
            _ => {
                let (left, right) = (self.register(left), self.register(right));
                Condition::In(self.builder.ins().icmp(relation, left, right))
            }
        }
    }

    pub fn both(&mut self, first: Condition, second: Condition) -> Condition {
        match (first, second) {
            (Condition::Known(true), other) | (other, Condition::Known(true)) => other,
            (Condition::Known(false), _) | (_, Condition::Known(false)) => Condition::Known(false),
            (Condition::In(first), Condition::In(second)) => {
                Condition::In(self.builder.ins().band(first, second))
            }
        }
    }

    pub fn not(&mut self, test: Condition) -> Condition {
        match test {
            Condition::Known(holds) => Condition::Known(!holds),
            Condition::In(value) => Condition::In(self.builder.ins().icmp_imm_u(IntCC::Equal, value, 0)),
        }
    }

    pub fn choose(&mut self, test: Condition, then: Int, otherwise: Int) -> Int {
        match test {
            _ if then == otherwise => then,
            Condition::Known(holds) => {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            Condition::In(test) => {
                let (then, otherwise) = (self.register(then), self.register(otherwise));
                Int::In(self.builder.ins().select(test, then, otherwise))
            }
        }
    }

    /// A Boolean's tag.
    pub fn tag_of(&mut self, test: Condition) -> Int {
        match test {
            Condition::Known(holds) => Int::Known(holds.into()),
            Condition::In(value) => Int::In(self.builder.ins().uextend(types::I32, value)),
        }
    }

    pub fn boolean(&mut self, test: Condition) -> Scalar {
        let tag = self.tag_of(test);
        Scalar {
            provenance: Provenance::Conditions([Condition::Known(true), test]),
            ..Scalar::new(Types::BOOLEAN, tag, Int::Known(0))
        }
    }

    /// Whether a tag that is one of `possible` is one of `wanted`: a single tag, or all up to one.
    pub fn tag_is(&mut self, tag: Int, possible: Types, wanted: Types) -> Condition {
        if possible.is_within(wanted) || !possible.may_be(wanted) {
            return Condition::Known(possible.may_be(wanted));
        }
        let relation =
            if wanted.only_tag().is_some() { IntCC::Equal } else { IntCC::UnsignedLessThanOrEqual };
        self.compare(relation, tag, Int::Known(wanted.tags().last().unwrap_or_default() as i32))
    }

    pub fn is(&mut self, value: Scalar, wanted: Types) -> Condition {
        match value.provenance {
            Provenance::Conditions([first, second]) if wanted == Types::TRUE => self.both(first, second),
            _ => self.tag_is(value.tag, value.types, wanted),
        }
    }
}
