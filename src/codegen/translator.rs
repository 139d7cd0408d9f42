//! The state of one function being translated, and the helpers that all its parts use.

use aacs_core::ir::{Program, Site};
use aacs_runtime::abi::Import;
use cranelift_codegen::ir::{
    Block, BlockArg, ExtFuncData, ExternalName, FuncRef, GlobalValueData, InstBuilder, Signature, TrapCode,
    Type, UserExternalName, Value, types,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_module::{DataId, FuncId};
use rustc_hash::FxHashMap;

use super::locations::Locations;
use super::scalar::{Condition, Int};
use super::symbols::{CodeUnit, Symbols};

pub(super) struct Translator<'a> {
    pub builder: FunctionBuilder<'a>,
    pub program: &'a Program,
    pub symbols: &'a Symbols,
    /// Whether speed is worth more code here.
    pub hot: bool,
    /// Whether blocks are being laid out away from the usual path.
    pub is_cold: bool,
    /// How many more levels plays may nest.
    pub depth_left: Variable,
    pub locations: Locations,
    references: FxHashMap<FuncId, FuncRef>,
}

impl<'a> Translator<'a> {
    pub fn new(
        mut builder: FunctionBuilder<'a>,
        program: &'a Program,
        symbols: &'a Symbols,
    ) -> Translator<'a> {
        let depth_left = builder.declare_var(types::I32);
        Translator {
            builder,
            program,
            symbols,
            hot: false,
            is_cold: false,
            depth_left,
            locations: Locations::default(),
            references: FxHashMap::default(),
        }
    }

    /// Starts the function, and gives its arguments.
    pub fn begin(&mut self) -> Vec<Value> {
        let block = self.builder.create_block();
        self.builder.append_block_params_for_function_params(block);
        self.switch_to(block);
        self.builder.block_params(block).to_vec()
    }

    pub fn switch_to(&mut self, block: Block) {
        if self.is_cold && !self.builder.func.layout.is_cold(block) {
            self.builder.set_cold_block(block);
        }
        self.builder.switch_to_block(block);
        self.locations.forget_base();
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes to `exit` if `condition` is not zero, and otherwise on in a new block.
    pub fn leave_if(&mut self, condition: Value, exit: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, exit, &[], next, &[]);
        self.switch_to(next);
    }

    /// Emits one of two ways to compute values of the given types, and goes on where they meet.
    pub fn if_else<const N: usize>(
        &mut self,
        condition: Value,
        result_types: [Type; N],
        then: impl FnOnce(&mut Self) -> [Value; N],
        otherwise_is_rare: bool,
        otherwise: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let first = self.builder.create_block();
        let second = if otherwise_is_rare { self.cold_block() } else { self.builder.create_block() };
        let join = self.builder.create_block();
        let results = result_types.map(|ty| self.builder.append_block_param(join, ty));
        self.builder.ins().brif(condition, first, &[], second, &[]);
        self.side(first, join, then);
        self.side(second, join, otherwise);
        self.switch_to(join);
        results
    }

    /// Emits `usual` for when all the conditions hold, and `rare` for when one does not.
    pub fn if_all(
        &mut self,
        conditions: &[Condition],
        usual: impl FnOnce(&mut Self),
        rare: impl FnOnce(&mut Self),
    ) {
        let (mut passed, failed, join) = (None, self.cold_block(), self.builder.create_block());
        for &condition in conditions {
            passed.into_iter().for_each(|block| self.switch_to(block));
            let (holds, next) = (self.condition_register(condition), self.builder.create_block());
            match condition {
                Condition::Known(true) => self.builder.ins().jump(next, &[]),
                _ => self.builder.ins().brif(holds, next, &[], failed, &[]),
            };
            passed = Some(next);
        }
        self.side(passed.expect("there is a condition"), join, |translator| {
            usual(translator);
            []
        });
        self.side(failed, join, |translator| {
            rare(translator);
            []
        });
        self.switch_to(join);
    }

    fn side<const N: usize>(
        &mut self,
        block: Block,
        join: Block,
        body: impl FnOnce(&mut Self) -> [Value; N],
    ) {
        // What one side loads, the other cannot use.
        let before = self.locations.snapshot();
        self.switch_to(block);
        let values = body(self).map(BlockArg::Value);
        self.builder.ins().jump(join, &values);
        self.locations.roll_back(before);
    }

    pub fn constant(&mut self, number: i32) -> Value {
        self.builder.ins().iconst(types::I32, i64::from(number as u32))
    }

    pub fn register(&mut self, int: Int) -> Value {
        match int {
            Int::Known(number) => self.constant(number),
            Int::In(value) => value,
        }
    }

    pub fn site(&mut self, site: Site) -> Value {
        self.builder.ins().iconst(types::I64, Import::pack_site(site) as i64)
    }

    pub fn data_address(&mut self, data: DataId) -> Value {
        let name = self.builder.func.declare_imported_user_function(UserExternalName::new(1, data.as_u32()));
        let symbol = GlobalValueData::Symbol {
            name: ExternalName::user(name),
            offset: 0.into(),
            colocated: true,
            tls: false,
        };
        let symbol = self.builder.create_global_value(symbol);
        self.builder.ins().symbol_value(types::I64, symbol)
    }

    /// Everything is linked into one file, so every call is a near one.
    fn reference(&mut self, id: FuncId, signature: impl FnOnce() -> Signature) -> FuncRef {
        *self.references.entry(id).or_insert_with(|| {
            let signature = self.builder.import_signature(signature());
            let name =
                self.builder.func.declare_imported_user_function(UserExternalName::new(0, id.as_u32()));
            let data =
                ExtFuncData { name: ExternalName::user(name), signature, colocated: true, patchable: false };
            self.builder.import_function(data)
        })
    }

    pub fn unit(&mut self, unit: CodeUnit) -> FuncRef {
        let (symbols, program) = (self.symbols, self.program);
        self.reference(symbols.id(unit), || symbols.signature(unit, program))
    }

    /// Calls, and gives the result if there is one.
    pub fn call(&mut self, function: FuncRef, args: &[Value]) -> Option<Value> {
        let call = self.builder.ins().call(function, args);
        self.locations.forget_base();
        self.builder.inst_results(call).first().copied()
    }

    pub fn call_runtime(&mut self, import: Import, args: &[Value]) -> Option<Value> {
        let symbols = self.symbols;
        let function = self.reference(symbols.import(import), || symbols.import_signature(import));
        self.call(function, args)
    }

    pub fn call_for_result(&mut self, import: Import, args: &[Value]) -> Value {
        self.call_runtime(import, args).expect("this import has a result")
    }

    /// Calls an import that ends the program.
    pub fn call_noreturn(&mut self, import: Import, args: &[Value]) {
        self.call_runtime(import, args);
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }
}
