//! Operations on values that may be Strings, or whose types are not known.
//!
//! Cold code calls the runtime's priority dispatch. Hot code calls it only for Strings.

use aacs_core::ir::{BinaryOp, Inst, InstTypes, Site, Slot, Types, UnaryOp};
use aacs_core::value::layout;
use aacs_runtime::abi::Import;

use super::memory::Place;
use super::operation::Operation;
use super::scalar::{Condition, Int, Scalar};
use super::translator::Translator;

impl Translator<'_> {
    /// The runtime has written `target`.
    fn overwritten(&mut self, target: Slot) {
        self.locations.forget(target);
        self.locations.forget_stored();
    }

    pub fn in_memory(&self, target: Slot, old: Types) -> Types {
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
        self.spill(operand);
        let by_runtime = |translator: &mut Self| {
            let [target, operand] = [target, operand].map(|slot| translator.slot_number(slot));
            let (op, site) = (translator.constant(op as i32), translator.site_of_failure(site));
            translator.call_runtime(Import::Unary, &[op, target, operand, site]);
        };
        let keeps_numbers = matches!(op, UnaryOp::ToNumber | UnaryOp::NumberOrZero) && self.hot;
        let is_number = if keeps_numbers {
            self.holds(operand, types.left, Types::NUMBER)
        } else {
            Condition::Known(false)
        };
        let old = self.in_memory(target, types.old);
        let inline = |translator: &mut Self| {
            let number = translator.read(operand, Types::NUMBER);
            translator.store(target, number, old);
        };
        self.guarded(is_number, inline, by_runtime);
        self.overwritten(target);
    }

    /// Emits `fast` for when `guard` holds, and `slow` for when it does not.
    pub fn guarded(&mut self, guard: Condition, fast: impl FnOnce(&mut Self), slow: impl FnOnce(&mut Self)) {
        let fast = |translator: &mut Self| {
            fast(translator);
            []
        };
        let slow = |translator: &mut Self| {
            slow(translator);
            []
        };
        match guard {
            Condition::Known(true) => fast(self),
            Condition::Known(false) => slow(self),
            Condition::In(guard) => self.if_else(guard, [], fast, false, slow),
        };
    }

    fn copy(&mut self, target: Slot, source: Slot, types: InstTypes) {
        if target == source {
            return;
        }
        self.spill(source);
        self.locations.forget(target);
        self.assign(target.into(), self.in_memory(target, types.old), source.into(), types.left);
    }

    /// Copies from memory to memory. The two places are different ones.
    pub fn assign(&mut self, target: Place, old: Types, source: Place, types: Types) {
        let by_runtime = |translator: &mut Self| {
            let args = [translator.address(target), translator.address(source)];
            translator.call_runtime(Import::Assign, &args);
        };
        if !self.hot || types.may_be(Types::FLOAT) {
            by_runtime(self);
            return self.locations.forget_stored();
        }
        let is_text = self.stores_text(source, types);
        let text = |translator: &mut Self| {
            let share = |translator: &mut Self| {
                let text = translator.text_pointer(source);
                translator.count_reference(text, 1);
                translator.store_part(text, target, layout::WIDE_AT);
            };
            // The runtime reuses a buffer that the target has to itself, or frees it.
            let over_text = |translator: &mut Self| {
                let old_text = translator.text_pointer(target);
                let is_shared = translator.is_shared(old_text);
                let replace = |translator: &mut Self| {
                    translator.count_reference(old_text, -1);
                    share(translator);
                };
                translator.guarded(is_shared, replace, by_runtime);
            };
            let held_text = translator.stores_text(target, old);
            translator.guarded(held_text, over_text, |translator| {
                let tag = translator.constant(layout::TEXT as i32);
                translator.store_part(tag, target, layout::TAG_AT);
                share(translator);
            });
        };
        self.guarded(is_text, text, |translator| {
            let value = translator.load(source, types - Types::TEXT);
            translator.store(target, value, old);
        });
        self.locations.forget_stored();
    }

    pub fn dynamic_binary(&mut self, inst: &Inst, types: InstTypes) {
        let Inst::Binary { op, target, left, right, site } = *inst else { unreachable!("it is binary") };
        let has_text = types.left == Types::TEXT || types.right == Types::TEXT;
        let operation = Operation { op, target, left, right, site, types, has_text };
        let may_make_text = matches!(op, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Join);
        if let Some(tag) = types.result.only_tag().filter(|_| types.result.is_within(Types::BOOLEAN)) {
            return self.write(
                target,
                Scalar::new(types.result, Int::Known(tag as i32), Int::Known(0)),
                types.old,
            );
        }
        if !may_make_text && op != BinaryOp::Power && types.result.is_within(Types::SMALL) {
            let result = self.dynamic_test(operation);
            self.write(target, result, types.old);
            return;
        }
        self.spill(left);
        self.spill(right);
        let inline_types = match op {
            BinaryOp::Add | BinaryOp::Subtract if self.hot => operation.inline_types(),
            _ => Types::NONE,
        };
        let inline = |translator: &mut Self| {
            let result = translator.on_scalars(operation, inline_types);
            let is_operand = target == left || target == right;
            let old = translator.in_memory(target, types.old);
            translator.store(target, result, if is_operand { old & inline_types } else { old });
        };
        let guard = self.both_within(operation, inline_types);
        self.guarded(guard, inline, |translator| translator.by_runtime(operation.slow_path(inline_types)));
        self.overwritten(target);
    }

    /// `wanted` is one of [`Operation::inline_types`]'s answers, or no type at all.
    pub fn both_within(
        &mut self,
        Operation { left, right, types, .. }: Operation,
        wanted: Types,
    ) -> Condition {
        if !types.left.may_be(wanted) || !types.right.may_be(wanted) {
            return Condition::Known(false);
        }
        let (first, second) = (self.holds(left, types.left, wanted), self.holds(right, types.right, wanted));
        self.both(first, second)
    }

    /// The result when both operands are within `known`.
    pub fn on_scalars(
        &mut self,
        Operation { op, left, right, types, .. }: Operation,
        known: Types,
    ) -> Scalar {
        let (left, right) = (self.read(left, types.left & known), self.read(right, types.right & known));
        let adds_numbers =
            matches!(op, BinaryOp::Add | BinaryOp::Subtract) && left.types | right.types == Types::NUMBER;
        self.scalar_binary(
            op,
            left,
            right,
            if adds_numbers { Types::NUMBER } else { types.result & Types::SMALL },
            types.bounds,
        )
    }

    fn by_runtime(&mut self, operation: Operation) {
        let Operation { op, target, left, right, site, has_text, .. } = operation;
        let joins = op == BinaryOp::Join || (op == BinaryOp::Add && has_text);
        let removes = op == BinaryOp::Subtract && has_text;
        // Only `Binary` may be given its target as an operand too.
        let (import, slots) = match (target == left, target == right) {
            (true, false) if joins => return self.append(operation),
            (false, true) if joins => (Import::Prepend, &[target, left][..]),
            (true, false) if removes => (Import::RemoveInPlace, &[target, right][..]),
            (false, false) if joins => (Import::Join, &[target, left, right][..]),
            (false, false) if removes => (Import::Remove, &[target, left, right][..]),
            _ => {
                let [target, left, right] = [target, left, right].map(|slot| self.slot_number(slot));
                let (op, site) = (self.constant(op as i32), self.site_of_failure(site));
                self.call_runtime(Import::Binary, &[op, target, left, right, site]);
                return;
            }
        };
        let mut args: Vec<_> = slots.iter().map(|&slot| self.address(slot)).collect();
        args.push(self.site_of_failure(site));
        self.call_runtime(import, &args);
    }
}
