//! Loads and stores of variables in their array, whose address is in the pinned register.

use aacs_core::ir::{Slot, Types};
use aacs_core::value::layout;
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};

use super::scalar::{Condition, Int, Scalar, has_payload};
use super::translator::Translator;

/// Where a value is in memory.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Slot),
    /// At the address of a variable that is picked at run time.
    At(Value),
}

impl From<Slot> for Place {
    fn from(slot: Slot) -> Place {
        Place::Variable(slot)
    }
}

pub(super) fn payload_layout(types: Types) -> (Type, i32) {
    if types == Types::FLOAT { (types::F64, layout::WIDE_AT) } else { (types::I32, layout::NUMBER_AT) }
}

impl Translator<'_> {
    pub fn base(&mut self) -> Value {
        *self.locations.base.get_or_insert_with(|| self.builder.ins().get_pinned_reg(types::I64))
    }

    /// An address, and an offset from it.
    fn locate(&mut self, place: impl Into<Place>) -> (Value, i32) {
        match place.into() {
            Place::Variable(slot) => match self.locations.aliases.get(&slot) {
                Some(&address) => (address, 0),
                None => (self.base(), slot.0 as i32 * layout::SIZE),
            },
            Place::At(address) => (address, 0),
        }
    }

    pub fn load_part(&mut self, ty: Type, place: impl Into<Place>, part: i32) -> Value {
        let (address, offset) = self.locate(place);
        self.builder.ins().load(ty, MemFlagsData::trusted(), address, offset + part)
    }

    pub fn store_part(&mut self, value: Value, place: impl Into<Place>, part: i32) {
        let (address, offset) = self.locate(place);
        self.builder.ins().store(MemFlagsData::trusted(), value, address, offset + part);
    }

    pub fn stored_tag(&mut self, place: impl Into<Place>, types: Types) -> Int {
        match types.only_tag() {
            Some(tag) => Int::Known(tag as i32),
            None => Int::In(self.load_part(types::I32, place, layout::TAG_AT)),
        }
    }

    pub fn stores_text(&mut self, place: Place, types: Types) -> Condition {
        let tag = self.stored_tag(place, if types.may_be(Types::TEXT) { types } else { Types::UNDEFINED });
        self.tag_is(tag, types, Types::TEXT)
    }

    pub fn load(&mut self, place: impl Into<Place>, types: Types) -> Scalar {
        let place = place.into();
        let tag = self.stored_tag(place, types);
        let (ty, part) = payload_layout(types);
        let payload =
            if has_payload(types) { Int::In(self.load_part(ty, place, part)) } else { Int::Known(0) };
        Scalar::new(types, tag, payload)
    }

    /// `old` is what memory may hold now.
    pub fn store(&mut self, place: impl Into<Place>, value: Scalar, old: Types) {
        let place = place.into();
        self.release(place, old);
        self.store_tag(place, value, old);
        if has_payload(value.types) {
            let payload = self.register(value.payload);
            self.store_part(payload, place, payload_layout(value.types).1);
        }
    }

    pub fn store_tag(&mut self, place: impl Into<Place>, value: Scalar, old: Types) {
        if old != value.types || old.only_tag().is_none() {
            let tag = self.register(value.tag);
            self.store_part(tag, place, layout::TAG_AT);
        }
    }

    fn release(&mut self, place: Place, old: Types) {
        let is_text = self.stores_text(place, old);
        let release = |translator: &mut Self| {
            let text = translator.text_pointer(place);
            let is_shared = if translator.hot { translator.is_shared(text) } else { Condition::Known(false) };
            translator.guarded(
                is_shared,
                |translator| translator.count_reference(text, -1),
                |translator| _ = translator.call_runtime(Import::Release, &[text]),
            );
        };
        let is_other = self.not(is_text);
        self.guarded(is_other, |_| {}, release);
    }

    /// A `&Value` for the runtime.
    pub fn address(&mut self, place: impl Into<Place>) -> Value {
        let place = place.into();
        if let Place::Variable(slot) = place {
            self.spill(slot);
        }
        let (address, offset) = self.locate(place);
        self.builder.ins().iadd_imm_s(address, i64::from(offset))
    }

    /// A variable's index, for the runtime.
    pub fn slot_number(&mut self, slot: Slot) -> Value {
        let Some(&address) = self.locations.aliases.get(&slot) else { return self.constant(slot.0 as i32) };
        let base = self.base();
        let offset = self.builder.ins().isub(address, base);
        let number = self.builder.ins().ushr_imm_u(offset, i64::from(layout::SIZE.ilog2()));
        self.builder.ins().ireduce(types::I32, number)
    }
}
