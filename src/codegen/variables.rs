//! Where each variable's value is: in memory, in a region's registers, or just computed.
//!
//! Outside a region every write reaches memory at once, so the runtime can always read variables,
//! and an error can stop the program anywhere. Temporaries are stored only for the runtime's sake.

use std::collections::BTreeMap;

use aacs_core::ir::{Function, Literal, RegionVariable, Slot, Types};
use cranelift_codegen::ir::{InstBuilder, Value, types};
use cranelift_frontend::Variable;

use super::emitter::Emitter;
use super::memory::{has_payload, payload_place};
use super::scalar::{Int, Origin, Scalar, Test};

#[derive(Clone, Copy)]
pub(super) struct Known {
    pub value: Scalar,
    /// If the value has not been written to its home, the types of what is there.
    pub unwritten_over: Option<Types>,
}

pub(super) type Snapshot = BTreeMap<Slot, Known>;

#[derive(Clone, Copy)]
struct Kept {
    variable: RegionVariable,
    tag: Variable,
    payload: Variable,
}

impl Kept {
    /// The types by which it is loaded and stored.
    fn types_kept(self) -> Types {
        if self.variable.tag_stays { Types::NUMBER } else { self.variable.types }
    }
}

#[derive(Default)]
pub(super) struct Whereabouts {
    /// What the current block has read or written.
    pub known: Snapshot,
    regions: Vec<BTreeMap<Slot, Kept>>,
    region: Option<usize>,
    locals: BTreeMap<Slot, Kept>,
    /// While both sides of a branch are being computed, nothing may be written.
    pub speculating: bool,
    /// The pinned register, read anew after each call so that no copy has to survive one.
    pub base: Option<Value>,
}

impl Whereabouts {
    pub fn start_block(&mut self, region: Option<usize>) {
        self.known.clear();
        self.region = region;
    }

    pub fn snapshot(&self) -> Snapshot {
        self.known.clone()
    }

    pub fn roll_back(&mut self, snapshot: Snapshot) -> Snapshot {
        std::mem::replace(&mut self.known, snapshot)
    }

    pub fn forget(&mut self, slot: Slot) {
        self.known.remove(&slot);
    }

    /// After a call, loading again is cheaper than having kept a register.
    pub fn forget_stored(&mut self) {
        self.known.retain(|_, known| known.unwritten_over.is_some());
    }

    pub fn forget_base(&mut self) {
        self.base = None;
    }

    pub fn region(&self) -> Option<usize> {
        self.region
    }

    /// What holds a region's variables, as [`RegionVariable::words`] counts it.
    pub fn registers(&self, region: usize) -> Vec<Variable> {
        let registers = self.regions[region].values().flat_map(|kept| {
            let Kept { variable, tag, payload } = *kept;
            [variable.keeps_tag().then_some(tag), has_payload(variable.types).then_some(payload)]
        });
        registers.flatten().collect()
    }

    fn kept(&self, slot: Slot) -> Option<Kept> {
        self.locals.get(&slot).or_else(|| self.regions[self.region?].get(&slot)).copied()
    }
}

impl Emitter<'_> {
    /// A variable's value, whose `types` are plain.
    pub fn read(&mut self, slot: Slot, types: Types) -> Scalar {
        if let Some(known) = self.whereabouts.known.get(&slot) {
            return known.value.narrowed(types);
        }
        let value = match (self.program.constant(slot), self.whereabouts.kept(slot)) {
            (Some(&Literal::Number(number)), _) => return Scalar::number(Int::Known(number)),
            (Some(&Literal::Float(float)), _) => return Scalar::float(self.builder.ins().f64const(float)),
            (_, Some(kept)) => self.read_kept(kept, types),
            _ => self.load(slot, types),
        };
        self.whereabouts.known.insert(slot, Known { value, unwritten_over: None });
        value
    }

    /// Whether a variable of any types is now one of `wanted`.
    pub fn holds(&mut self, slot: Slot, types: Types, wanted: Types) -> Test {
        if types.is_plain() || self.whereabouts.known.contains_key(&slot) {
            let value = self.read(slot, types);
            return self.is(value, wanted);
        }
        let tag = self.stored_tag(slot, types);
        self.tag_is(tag, types, wanted)
    }

    /// Two tests that both hold exactly when the variable is true.
    pub fn truth(&mut self, slot: Slot, types: Types) -> [Test; 2] {
        match self.whereabouts.known.get(&slot).map(|known| known.value.origin) {
            Some(Origin::Tests(tests)) => tests,
            _ => [Test::Known(true), self.holds(slot, types, Types::TRUE)],
        }
    }

    /// Gives a variable a value without writing it yet. `old` is what it held.
    pub fn hold(&mut self, slot: Slot, value: Scalar, old: Types) -> Types {
        let earlier = self.whereabouts.known.get(&slot).and_then(|known| known.unwritten_over);
        // Memory keeps whatever a temporary last had to put there.
        let over = if self.program.is_temporary(slot) { Types::ANY } else { earlier.unwrap_or(old) };
        self.whereabouts.known.insert(slot, Known { value, unwritten_over: Some(over) });
        over
    }

    pub fn write(&mut self, slot: Slot, value: Scalar, old: Types) {
        let over = self.hold(slot, value, old);
        if self.whereabouts.speculating || self.program.is_temporary(slot) {
            return;
        }
        match self.whereabouts.kept(slot) {
            Some(kept) => {
                if kept.variable.tag_stays {
                    self.store_tag(slot, value, over);
                }
                self.write_kept(kept, value);
            }
            None => self.store(slot, value, over),
        }
        self.whereabouts.known.insert(slot, Known { value, unwritten_over: None });
    }

    pub fn put_in_memory(&mut self, slot: Slot) {
        if let Some(&Known { value, unwritten_over: Some(over) }) = self.whereabouts.known.get(&slot) {
            self.store(slot, value, over);
            self.whereabouts.known.insert(slot, Known { value, unwritten_over: None });
        }
    }

    pub fn declare_registers(&mut self, function: &Function) {
        let mut declare = |variable: RegionVariable| {
            let [tag, payload] =
                [types::I32, payload_place(variable.types).0].map(|ty| self.builder.declare_var(ty));
            (variable.slot, Kept { variable, tag, payload })
        };
        for region in &function.regions {
            self.whereabouts.regions.push(region.variables.iter().copied().map(&mut declare).collect());
        }
        let number =
            |&slot| RegionVariable { slot, types: Types::NUMBER, written: Types::NUMBER, tag_stays: false };
        self.whereabouts.locals = function.locals.iter().map(number).map(declare).collect();
    }

    fn read_kept(&mut self, kept: Kept, types: Types) -> Scalar {
        let tag = if kept.variable.keeps_tag() && types.only_tag().is_none() {
            Int::In(self.builder.use_var(kept.tag))
        } else {
            self.stored_tag(kept.variable.slot, types)
        };
        let payload =
            if has_payload(types) { Int::In(self.builder.use_var(kept.payload)) } else { Int::Known(0) };
        Scalar::new(types, tag, payload)
    }

    fn write_kept(&mut self, kept: Kept, value: Scalar) {
        if kept.variable.keeps_tag() {
            let tag = self.register(value.tag);
            self.builder.def_var(kept.tag, tag);
        }
        if has_payload(kept.variable.types) {
            let payload = self.register(value.payload);
            self.builder.def_var(kept.payload, payload);
        }
    }

    /// Moves variables between memory and registers on an edge from one region, or none, to another.
    pub fn cross(&mut self, from: Option<usize>, to: Option<usize>) {
        if from == to {
            return;
        }
        let all_of = |region: Option<usize>| -> Vec<Kept> {
            region.map_or(Vec::new(), |region| self.whereabouts.regions[region].values().copied().collect())
        };
        let (left, entered) = (all_of(from), all_of(to));
        for kept in left.into_iter().filter(|kept| kept.variable.written != Types::NONE) {
            let value = self.read_kept(kept, kept.types_kept());
            self.store(kept.variable.slot, value, kept.types_kept());
        }
        for kept in entered {
            let value = self.load(kept.variable.slot, kept.types_kept());
            self.write_kept(kept, value);
        }
    }
}
