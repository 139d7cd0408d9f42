//! Loads and stores of variables in their array, whose address is in the pinned register.

use aacs_core::ir::{Slot, Types};
use aacs_core::value::layout;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};

use super::scalar::{Condition, Int, Scalar, has_payload};
use super::translator::Translator;

fn offset(slot: Slot, part: i32) -> i32 {
    slot.0 as i32 * layout::SIZE + part
}

pub(super) fn payload_layout(types: Types) -> (Type, i32) {
    if types == Types::FLOAT { (types::F64, layout::WIDE_AT) } else { (types::I32, layout::NUMBER_AT) }
}

impl Translator<'_> {
    fn base(&mut self) -> Value {
        *self.locations.base.get_or_insert_with(|| self.builder.ins().get_pinned_reg(types::I64))
    }

    pub fn load_part(&mut self, ty: Type, slot: Slot, part: i32) -> Value {
        let base = self.base();
        self.builder.ins().load(ty, MemFlagsData::trusted(), base, offset(slot, part))
    }

    pub fn store_part(&mut self, value: Value, slot: Slot, part: i32) {
        let base = self.base();
        self.builder.ins().store(MemFlagsData::trusted(), value, base, offset(slot, part));
    }

    pub fn stored_tag(&mut self, slot: Slot, types: Types) -> Int {
        match types.only_tag() {
            Some(tag) => Int::Known(tag as i32),
            None => Int::In(self.load_part(types::I32, slot, layout::TAG_AT)),
        }
    }

    pub fn load(&mut self, slot: Slot, types: Types) -> Scalar {
        let tag = self.stored_tag(slot, types);
        let (ty, part) = payload_layout(types);
        let payload =
            if has_payload(types) { Int::In(self.load_part(ty, slot, part)) } else { Int::Known(0) };
        Scalar::new(types, tag, payload)
    }

    /// `old` is what memory may hold now.
    pub fn store(&mut self, slot: Slot, value: Scalar, old: Types) {
        if old.may_be(Types::TEXT) {
            self.release(slot, old);
        }
        self.store_tag(slot, value, old);
        self.store_payload(slot, value);
    }

    pub fn store_tag(&mut self, slot: Slot, value: Scalar, old: Types) {
        if old != value.types || old.only_tag().is_none() {
            let tag = self.register(value.tag);
            self.store_part(tag, slot, layout::TAG_AT);
        }
    }

    fn store_payload(&mut self, slot: Slot, value: Scalar) {
        if has_payload(value.types) {
            let payload = self.register(value.payload);
            self.store_part(payload, slot, payload_layout(value.types).1);
        }
    }

    fn release(&mut self, slot: Slot, old: Types) {
        let release = |translator: &mut Self| {
            let text = translator.load_part(types::I64, slot, layout::WIDE_AT);
            translator.call_runtime(Import::Release, &[text]);
            []
        };
        let tag = self.stored_tag(slot, old);
        let is_text = self.tag_is(tag, old, Types::TEXT);
        match self.not(is_text) {
            Condition::In(is_other) => self.if_else(is_other, [], |_| [], true, release),
            Condition::Known(_) => release(self),
        };
    }

    /// A `&Value` for the runtime.
    pub fn address(&mut self, slot: Slot) -> Value {
        self.spill(slot);
        let base = self.base();
        self.builder.ins().iadd_imm_s(base, i64::from(offset(slot, 0)))
    }
}
