//! Where each variable's value is: in memory, in a region's registers, or just computed.

use std::collections::BTreeMap;

use aacs_core::ir::{RegionVariable, Slot, Types};
use cranelift_codegen::ir::{Block, Value};
use cranelift_frontend::Variable;

use super::scalar::{Scalar, has_payload};

/// A value that the current block has loaded or computed.
#[derive(Clone, Copy)]
pub(super) struct Cached {
    pub value: Scalar,
    /// If the value has not been written back yet, the types of the value that it will overwrite.
    pub dirty_over: Option<Types>,
}

pub(super) type Snapshot = BTreeMap<Slot, Cached>;

/// A variable that is promoted to registers, in a region or as a local.
#[derive(Clone, Copy)]
pub(super) struct Promoted {
    pub variable: RegionVariable,
    pub tag: Variable,
    pub payload: Variable,
}

impl Promoted {
    /// The types by which it is loaded and stored.
    pub fn promoted_types(self) -> Types {
        if self.variable.tag_in_memory { Types::NUMBER } else { self.variable.types }
    }
}

#[derive(Default)]
pub(super) struct Locations {
    /// What the current block has read or written.
    pub cached: Snapshot,
    /// Temporaries of the current block that stand for a constant, with its address.
    pub aliases: BTreeMap<Slot, Value>,
    /// Of the divisors that are fixed in a loop.
    pub reciprocals: BTreeMap<Slot, Variable>,
    /// The address of the runtime's table, if the function needs it.
    pub reciprocal_table: Option<Value>,
    pub regions: Vec<BTreeMap<Slot, Promoted>>,
    region: Option<usize>,
    pub locals: BTreeMap<Slot, Promoted>,
    /// While a test is emitted that only a branch reads: where each of its paths may go at once.
    pub branch_to: Option<[Block; 2]>,
    /// While both sides of a branch are being computed, nothing may be written.
    pub speculating: bool,
    /// The pinned register, read anew after each call so that no copy has to survive one.
    pub base: Option<Value>,
}

impl Locations {
    pub fn start_block(&mut self, region: Option<usize>) {
        self.cached.clear();
        self.aliases.clear();
        self.region = region;
    }

    pub fn snapshot(&self) -> Snapshot {
        self.cached.clone()
    }

    pub fn roll_back(&mut self, snapshot: Snapshot) -> Snapshot {
        std::mem::replace(&mut self.cached, snapshot)
    }

    pub fn forget(&mut self, slot: Slot) {
        self.cached.remove(&slot);
    }

    /// Drops the values that memory also has: after a call, loading again is cheaper than saving a register.
    pub fn forget_stored(&mut self) {
        self.cached.retain(|_, cached| cached.dirty_over.is_some());
    }

    pub fn forget_base(&mut self) {
        self.base = None;
    }

    pub fn region(&self) -> Option<usize> {
        self.region
    }

    /// The registers of a region's variables, as [`RegionVariable::words`] counts them.
    pub fn registers(&self, region: usize) -> Vec<Variable> {
        let registers = self.regions[region].values().flat_map(|promoted| {
            let Promoted { variable, tag, payload } = *promoted;
            [variable.tag_in_register().then_some(tag), has_payload(variable.types).then_some(payload)]
        });
        registers.flatten().collect()
    }

    pub fn promoted(&self, slot: Slot) -> Option<Promoted> {
        self.locals.get(&slot).or_else(|| self.regions[self.region?].get(&slot)).copied()
    }
}
