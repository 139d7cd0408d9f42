//! Reads and writes of variables, wherever they are.
//!
//! Outside a region every write reaches memory at once, so the runtime can always read variables,
//! and an error can stop the program anywhere. Temporaries are stored only for the runtime's sake.

use aacs_core::ir::{Function, Literal, RegionVariable, Slot, Types};
use cranelift_codegen::ir::{InstBuilder, types};

use super::locations::{Cached, Promoted};
use super::memory::payload_layout;
use super::scalar::{Condition, Int, Provenance, Scalar, has_payload};
use super::translator::Translator;

impl Translator<'_> {
    /// A variable's value, whose `types` are scalar.
    pub fn read(&mut self, slot: Slot, types: Types) -> Scalar {
        if let Some(cached) = self.locations.cached.get(&slot) {
            return cached.value.narrowed(types);
        }
        let value = match (self.program.constant(slot), self.locations.promoted(slot)) {
            (Some(&Literal::Number(number)), _) => return Scalar::number(Int::Known(number)),
            (Some(&Literal::Float(float)), _) => return Scalar::float(self.builder.ins().f64const(float)),
            (_, Some(promoted)) => self.read_promoted(promoted, types),
            _ => self.load(slot, types),
        };
        self.locations.cached.insert(slot, Cached { value, dirty_over: None });
        value
    }

    /// Whether a variable of any types is now one of `wanted`.
    pub fn holds(&mut self, slot: Slot, types: Types, wanted: Types) -> Condition {
        if types.is_scalar() || self.locations.cached.contains_key(&slot) {
            let value = self.read(slot, types);
            return self.is(value, wanted);
        }
        let tag = self.stored_tag(slot, types);
        self.tag_is(tag, types, wanted)
    }

    /// Two tests that both hold exactly when the variable is true.
    pub fn truth(&mut self, slot: Slot, types: Types) -> [Condition; 2] {
        match self.locations.cached.get(&slot).map(|cached| cached.value.provenance) {
            Some(Provenance::Conditions(tests)) => tests,
            _ => [Condition::Known(true), self.holds(slot, types, Types::TRUE)],
        }
    }

    /// Gives a variable a value without writing it yet. `old` is what it held.
    pub fn hold(&mut self, slot: Slot, value: Scalar, old: Types) -> Types {
        let earlier = self.locations.cached.get(&slot).and_then(|cached| cached.dirty_over);
        // Memory keeps whatever a temporary last had to put there.
        let over = if self.program.is_temporary(slot) { Types::ANY } else { earlier.unwrap_or(old) };
        self.locations.cached.insert(slot, Cached { value, dirty_over: Some(over) });
        over
    }

    pub fn write(&mut self, slot: Slot, value: Scalar, old: Types) {
        let over = self.hold(slot, value, old);
        if self.locations.speculating || self.program.is_temporary(slot) {
            return;
        }
        match self.locations.promoted(slot) {
            Some(promoted) => {
                if promoted.variable.tag_in_memory {
                    self.store_tag(slot, value, over);
                }
                self.write_promoted(promoted, value);
            }
            None => self.store(slot, value, over),
        }
        self.locations.cached.insert(slot, Cached { value, dirty_over: None });
    }

    pub fn spill(&mut self, slot: Slot) {
        if let Some(&Cached { value, dirty_over: Some(over) }) = self.locations.cached.get(&slot) {
            self.store(slot, value, over);
            self.locations.cached.insert(slot, Cached { value, dirty_over: None });
        }
    }

    pub fn declare_registers(&mut self, function: &Function) {
        let mut declare = |variable: RegionVariable| {
            let [tag, payload] =
                [types::I32, payload_layout(variable.types).0].map(|ty| self.builder.declare_var(ty));
            (variable.slot, Promoted { variable, tag, payload })
        };
        for region in &function.regions {
            self.locations.regions.push(region.variables.iter().copied().map(&mut declare).collect());
        }
        let number = |&slot| RegionVariable {
            slot,
            types: Types::NUMBER,
            written: Types::NUMBER,
            tag_in_memory: false,
        };
        self.locations.locals = function.locals.iter().map(number).map(declare).collect();
    }

    fn read_promoted(&mut self, promoted: Promoted, types: Types) -> Scalar {
        let tag = if promoted.variable.tag_in_register() && types.only_tag().is_none() {
            Int::In(self.builder.use_var(promoted.tag))
        } else {
            self.stored_tag(promoted.variable.slot, types)
        };
        let payload =
            if has_payload(types) { Int::In(self.builder.use_var(promoted.payload)) } else { Int::Known(0) };
        Scalar::new(types, tag, payload)
    }

    fn write_promoted(&mut self, promoted: Promoted, value: Scalar) {
        if promoted.variable.tag_in_register() {
            let tag = self.register(value.tag);
            self.builder.def_var(promoted.tag, tag);
        }
        if has_payload(promoted.variable.types) {
            let payload = self.register(value.payload);
            self.builder.def_var(promoted.payload, payload);
        }
    }

    /// Moves variables between memory and registers on an edge from one region, or none, to another.
    pub fn switch_region(&mut self, from: Option<usize>, to: Option<usize>) {
        if from == to {
            return;
        }
        let all_of = |region: Option<usize>| -> Vec<Promoted> {
            region.map_or(Vec::new(), |region| self.locations.regions[region].values().copied().collect())
        };
        let (left, entered) = (all_of(from), all_of(to));
        for promoted in left.into_iter().filter(|promoted| promoted.variable.written != Types::NONE) {
            let value = self.read_promoted(promoted, promoted.promoted_types());
            self.store(promoted.variable.slot, value, promoted.promoted_types());
        }
        for promoted in entered {
            let value = self.load(promoted.variable.slot, promoted.promoted_types());
            self.write_promoted(promoted, value);
        }
    }
}
