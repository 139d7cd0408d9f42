//! Reads and writes of variables, wherever they are.
//!
//! Outside a region every write reaches memory at once, so the runtime can always read variables,
//! and an error can stop the program anywhere. Temporaries are stored only for the runtime's sake.

use aacs_core::ir::{Block, Function, Inst, Literal, RegionVariable, Site, Slot, Types};
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::locations::{Cached, Promoted};
use super::memory::payload_layout;
use super::scalar::{Condition, Int, Provenance, Scalar, has_payload};
use super::translator::Translator;

/// How many instructions are searched for writes that make a store needless.
const MAX_LOOKAHEAD: usize = 16;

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
        match self.locations.cached.get(&slot) {
            Some(cached) => self.truth_of(cached.value.narrowed(types)),
            None => [Condition::Known(true), self.holds(slot, types, Types::TRUE)],
        }
    }

    pub fn truth_of(&mut self, value: Scalar) -> [Condition; 2] {
        match value.provenance {
            Provenance::Conditions(tests) => tests,
            _ => [Condition::Known(true), self.is(value, Types::TRUE)],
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
        } else if let Some(promoted) = self.locations.promoted(slot) {
            self.write_back(promoted);
        }
    }

    fn write_back(&mut self, promoted: Promoted) {
        if promoted.variable.written != Types::NONE {
            let value = self.read_promoted(promoted, promoted.promoted_types());
            self.store(promoted.variable.slot, value, promoted.promoted_types());
        }
    }

    /// The last argument of an operation that may end the program, which can then show every variable.
    pub fn site_of_failure(&mut self, site: Site) -> Value {
        self.promoted_in(self.locations.region()).into_iter().for_each(|promoted| self.write_back(promoted));
        self.site(site)
    }

    fn promoted_in(&self, region: Option<usize>) -> Vec<Promoted> {
        region.map_or(Vec::new(), |region| self.locations.regions[region].values().copied().collect())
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

    /// On the way out of a region to `next`, zeroes the Numbers that it sets before anything can see them. The
    /// region then need not compute them only to store them here.
    pub fn discard_overwritten(&mut self, next: &Block) {
        if next.facts.region == self.locations.region() {
            return;
        }
        let mut read = Vec::new();
        let insts = next.typed_insts().take_while(|(inst, types)| {
            types.is_scalar_operation(inst) && !matches!(inst, Inst::Load { .. })
        });
        for (inst, _) in insts.take(MAX_LOOKAHEAD) {
            read.extend(inst.operands());
            if let Some(promoted) = inst
                .target()
                .filter(|slot| !read.contains(slot))
                .and_then(|slot| self.locations.promoted(slot))
                && promoted.variable.types.may_be(Types::NUMBER)
            {
                let zero = self.constant(0);
                self.builder.def_var(promoted.payload, zero);
            }
        }
    }

    /// Moves variables between memory and registers on an edge from one region, or none, to another.
    pub fn switch_region(&mut self, from: Option<usize>, to: Option<usize>) {
        if from == to {
            return;
        }
        self.promoted_in(from).into_iter().for_each(|promoted| self.write_back(promoted));
        for promoted in self.promoted_in(to) {
            let value = self.load(promoted.variable.slot, promoted.promoted_types());
            self.write_promoted(promoted, value);
        }
    }
}
