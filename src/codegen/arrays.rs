//! Elements of arrays. An array of constant Numbers is a table of those. Any other is a table of where its
//! elements are among the variables, unless they are evenly spaced there.

use aacs_core::ir::{Array, ArrayId, InstTypes, Program, Slot, Types};
use aacs_core::value::layout;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};

use super::memory::Place;
use super::scalar::{Int, Scalar};
use super::translator::Translator;

/// One integer for each element.
pub(super) enum Table {
    Even {
        first: i32,
        step: i32,
    },
    /// In the narrowest type that holds them all.
    Listed {
        entries: Vec<i32>,
        ty: Type,
    },
}

fn has_only_numbers(array: &Array) -> bool {
    array.variables.is_empty() && array.constant_types == Types::NUMBER
}

impl Table {
    pub fn of(program: &Program, array: &Array) -> Table {
        let entry = |&slot: &Slot| match program.constant_number(slot) {
            Some(number) if has_only_numbers(array) => number,
            _ => slot.0 as i32 * layout::SIZE,
        };
        let entries: Vec<_> = array.elements.iter().map(entry).collect();
        let step = entries.get(1).map_or(0, |second| second.wrapping_sub(entries[0]));
        if entries.windows(2).all(|pair| pair[1].wrapping_sub(pair[0]) == step) {
            return Table::Even { first: entries[0], step };
        }
        let holds_all = |ty: &Type| entries.iter().all(|entry| matches!(entry >> (ty.bits() - 1), 0 | -1));
        let ty = [types::I8, types::I16].into_iter().find(holds_all).unwrap_or(types::I32);
        Table::Listed { entries, ty }
    }

    /// What the object file must hold for it.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let Table::Listed { entries, ty } = self else { return None };
        Some(
            entries
                .iter()
                .flat_map(|entry| entry.to_le_bytes().into_iter().take(ty.bytes() as usize))
                .collect(),
        )
    }
}

impl Translator<'_> {
    /// How many elements come before the one that an index picks.
    fn position(&mut self, array: &Array, index: Slot, types: InstTypes) -> Value {
        let index = self.read(index, Types::NUMBER);
        let mut index = self.register(index.payload);
        // What is known of an index holds only on its own side of a branch.
        let is_inside = types.bounds.index_in_array && !self.locations.speculating;
        let ends_are_same = array.elements.first() == array.elements.last();
        if !is_inside && !ends_are_same {
            let first = self.constant(array.first);
            index = self.builder.ins().smax(index, first);
        }
        let position = self.builder.ins().iadd_imm_s(index, i64::from(array.first.wrapping_neg()));
        let last = self.constant(array.elements.len() as i32 - 1);
        if is_inside { position } else { self.builder.ins().umin(position, last) }
    }

    fn table_entry(&mut self, id: ArrayId, index: Slot, types: InstTypes) -> Value {
        let position = self.position(self.program.array(id), index, types);
        match self.symbols.tables[id.0 as usize] {
            (Table::Listed { ty, .. }, Some(data)) => {
                let (table, position) =
                    (self.data_address(data), self.builder.ins().uextend(types::I64, position));
                let offset = self.builder.ins().imul_imm_u(position, i64::from(ty.bytes()));
                let address = self.builder.ins().iadd(table, offset);
                let entry = self.builder.ins().load(ty, MemFlagsData::trusted(), address, 0);
                if ty == types::I32 { entry } else { self.builder.ins().sextend(types::I32, entry) }
            }
            (Table::Even { first, step }, _) => {
                let product = self.times(position, step);
                self.builder.ins().iadd_imm_s(product, i64::from(first))
            }
            (_, None) => unreachable!("every list has its data"),
        }
    }

    fn element(&mut self, array: ArrayId, index: Slot, types: InstTypes) -> Place {
        let offset = self.table_entry(array, index, types);
        let (base, offset) = (self.base(), self.builder.ins().uextend(types::I64, offset));
        Place::At(self.builder.ins().iadd(base, offset))
    }

    pub fn load_scalar_element(&mut self, array: ArrayId, index: Slot, types: InstTypes) -> Scalar {
        if has_only_numbers(self.program.array(array)) {
            return Scalar::number(Int::In(self.table_entry(array, index, types)));
        }
        let element = self.element(array, index, types);
        self.load(element, types.result)
    }

    /// With `is_only_read`, a temporary that gets a constant is just another name for it.
    pub fn load_element(
        &mut self,
        target: Slot,
        array: ArrayId,
        index: Slot,
        types: InstTypes,
        is_only_read: bool,
    ) {
        let element = self.element(array, index, types);
        self.locations.forget(target);
        self.locations.aliases.remove(&target);
        match element {
            Place::At(address) if is_only_read && self.program.array(array).variables.is_empty() => {
                self.locations.aliases.insert(target, address);
            }
            _ => self.assign(target.into(), self.in_memory(target, types.old), element, types.result),
        }
    }

    pub fn store_element(&mut self, array: ArrayId, index: Slot, value: Slot, types: InstTypes) {
        let element = self.element(array, index, types);
        if types.right.is_scalar() {
            let value = self.read(value, types.right);
            self.store(element, value, types.old);
        } else {
            self.spill(value);
            self.assign(element, types.old, value.into(), types.right);
        }
        self.program.array(array).variables.iter().for_each(|&slot| self.locations.forget(slot));
    }
}
