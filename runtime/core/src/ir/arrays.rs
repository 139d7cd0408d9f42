//! Variables and constants that are picked by a Number. No language here has arrays: the optimiser finds
//! them in `Else If` chains.

use super::{Inst, Program, Slot, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArrayId(pub u32);

/// An index before the first element's picks that one, and an index past the last picks the last.
#[derive(Clone, Debug)]
pub struct Array {
    /// The first element's index.
    pub first: i32,
    /// Never empty. One slot may be several of them.
    pub elements: Vec<Slot>,
    /// The elements that are not constants, each once.
    pub variables: Vec<Slot>,
    /// The types of those that are.
    pub constant_types: Types,
}

impl Array {
    /// The last element's index.
    pub fn last(&self) -> i32 {
        self.first + (self.elements.len() as i32 - 1)
    }
}

impl Program {
    pub fn array(&self, id: ArrayId) -> &Array {
        &self.arrays[id.0 as usize]
    }

    /// Gives an equal array instead, if there is one.
    pub fn add_array(&mut self, first: i32, elements: Vec<Slot>) -> ArrayId {
        let equal = self.arrays.iter().position(|array| array.first == first && array.elements == elements);
        let index = equal.unwrap_or_else(|| {
            let constants = elements.iter().filter_map(|&slot| self.constant(slot));
            let constant_types = constants.fold(Types::NONE, |all, literal| all | Types::of_literal(literal));
            let mut variables = elements.clone();
            variables.retain(|&slot| self.constant(slot).is_none());
            variables.sort_unstable();
            variables.dedup();
            self.arrays.push(Array { first, elements, variables, constant_types });
            self.arrays.len() - 1
        });
        ArrayId(index as u32)
    }

    /// The variables that an instruction may read or write as elements.
    pub fn elements_used(&self, inst: &Inst) -> &[Slot] {
        match *inst {
            Inst::Load { array, .. } | Inst::Store { array, .. } => &self.array(array).variables,
            _ => &[],
        }
    }

    /// The variables that an instruction may write as elements.
    pub fn elements_written(&self, inst: &Inst) -> &[Slot] {
        if let Inst::Store { .. } = inst { self.elements_used(inst) } else { &[] }
    }
}
