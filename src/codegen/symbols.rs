//! The object file's names, signatures and data.

use aacs_core::ir::calls::CallGraph;
use aacs_core::ir::{ActionId, Callee, FunctionId, Program, RegionVariable, Slot};
use aacs_runtime::abi::{DESCRIPTOR_SYMBOL, Import, Word};
use cranelift_codegen::ir::{AbiParam, Signature, types};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleError};
use cranelift_object::ObjectModule;
use rustc_hash::FxHashMap;

use super::actions::drawn_variables;
use super::arrays::Table;

const WORD_BYTES: usize = 8;

/// One function of the object file.
#[derive(Clone, Copy)]
pub(super) enum CodeUnit {
    /// What the runtime calls.
    Entry,
    /// Runs an action to its end, calling each function that the rules ask for.
    Play,
    /// A function as anything may call it.
    Function(FunctionId),
    /// A function as its family calls it. Its `Function` is then only a thunk.
    Member(FunctionId),
}

pub(super) struct Symbols {
    c_convention: CallConv,
    entry: FuncId,
    play: FuncId,
    functions: Vec<Option<FuncId>>,
    members: FxHashMap<FunctionId, FuncId>,
    imports: Vec<FuncId>,
    /// The address of each function that the rules can ask for.
    pub function_table: DataId,
    /// By array.
    pub tables: Vec<(Table, Option<DataId>)>,
    pub drawn_variables: FxHashMap<ActionId, Slot>,
    /// By function: whether a call of it may have to be unwound, which only the rules ask for.
    reaches_rules: Vec<bool>,
}

/// What debuggers and profilers show.
pub(super) fn name(unit: CodeUnit, program: &Program) -> String {
    match unit {
        CodeUnit::Entry => "aacs_entry".to_owned(),
        CodeUnit::Play => "aacs_play".to_owned(),
        CodeUnit::Member(id) => name(CodeUnit::Function(id), program) + "_member",
        CodeUnit::Function(id) => {
            let name = program.functions[id.index()].name.chars().take(64);
            format!(
                "f{}_{}",
                id.0,
                name.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' })
                    .collect::<String>()
            )
        }
    }
}

fn signature(convention: CallConv, (parameters, results): (&[Word], &[Word])) -> Signature {
    let convert = |word: &Word| {
        AbiParam::new(match word {
            Word::Int32 => types::I32,
            Word::Int64 => types::I64,
            Word::Float64 => types::F64,
        })
    };
    Signature {
        params: parameters.iter().map(convert).collect(),
        returns: results.iter().map(convert).collect(),
        call_conv: convention,
    }
}

fn unit_signature(unit: CodeUnit, program: &Program, c_convention: CallConv) -> Signature {
    match unit {
        CodeUnit::Entry => signature(c_convention, (&[Word::Int64], &[])),
        CodeUnit::Play => signature(CallConv::Tail, (&[Word::Int32, Word::Int32], &[Word::Int32])),
        CodeUnit::Function(_) => signature(CallConv::Tail, (&[Word::Int32], &[Word::Int32])),
        CodeUnit::Member(id) => {
            let function = &program.functions[id.index()];
            let passed = function.family.iter().flat_map(|family| &function.regions[family.region].variables);
            let words = vec![Word::Int32; 1 + passed.map(RegionVariable::words).sum::<usize>()];
            signature(CallConv::Tail, (&words, &words))
        }
    }
}

fn holding(bytes: Vec<u8>) -> DataDescription {
    let mut data = DataDescription::new();
    data.define(bytes.into());
    data.set_align(WORD_BYTES as u64);
    data
}

impl Symbols {
    pub fn declare(
        module: &mut ObjectModule,
        program: &Program,
        units: &[CodeUnit],
    ) -> Result<Symbols, Box<ModuleError>> {
        let c_convention = module.isa().default_call_conv();
        let mut imports = Vec::new();
        for import in Import::ALL {
            imports.push(module.declare_function(
                import.symbol(),
                Linkage::Import,
                &signature(c_convention, import.signature()),
            )?);
        }
        let mut declare = |unit| {
            module
                .declare_function(
                    &name(unit, program),
                    Linkage::Local,
                    &unit_signature(unit, program, c_convention),
                )
                .map_err(Box::new)
        };
        let (entry, play) = (declare(CodeUnit::Entry)?, declare(CodeUnit::Play)?);
        let mut functions = vec![None; program.functions.len()];
        let mut members = FxHashMap::default();
        for &unit in units {
            match unit {
                CodeUnit::Function(id) => functions[id.index()] = Some(declare(unit)?),
                CodeUnit::Member(id) => drop(members.insert(id, declare(unit)?)),
                CodeUnit::Entry | CodeUnit::Play => {}
            }
        }
        let mut tables = Vec::new();
        for (index, array) in program.arrays.iter().enumerate() {
            let table = Table::of(program, array);
            let mut id = None;
            if let Some(bytes) = table.bytes() {
                let data =
                    module.declare_data(&format!("aacs_array_{index}"), Linkage::Local, false, false)?;
                module.define_data(data, &holding(bytes))?;
                id = Some(data);
            }
            tables.push((table, id));
        }
        Ok(Symbols {
            tables,
            c_convention,
            entry,
            play,
            functions,
            members,
            imports,
            function_table: module.declare_data("aacs_functions", Linkage::Local, false, false)?,
            drawn_variables: drawn_variables(&program.story),
            reaches_rules: CallGraph::new(program).reaches_rules(),
        })
    }

    pub fn id(&self, unit: CodeUnit) -> FuncId {
        match unit {
            CodeUnit::Entry => self.entry,
            CodeUnit::Play => self.play,
            CodeUnit::Function(id) => self.functions[id.index()].expect("only unused functions are left out"),
            CodeUnit::Member(id) => self.members[&id],
        }
    }

    pub fn signature(&self, unit: CodeUnit, program: &Program) -> Signature {
        unit_signature(unit, program, self.c_convention)
    }

    pub fn import(&self, import: Import) -> FuncId {
        self.imports[import as usize]
    }

    pub fn import_signature(&self, import: Import) -> Signature {
        signature(self.c_convention, import.signature())
    }

    pub fn may_unwind(&self, callee: Callee) -> bool {
        match callee {
            Callee::Function(id) => self.reaches_rules[id.index()],
            Callee::Action(_) => true,
        }
    }

    /// Defines the story, the function table, and the runtime's `Descriptor`.
    pub fn define_data(
        &self,
        module: &mut ObjectModule,
        program: &Program,
        stack_bytes: u64,
    ) -> Result<(), Box<ModuleError>> {
        let mut table = holding(vec![0; program.functions.len() * WORD_BYTES]);
        let mut playable = program.story.playable_functions();
        playable.sort_unstable();
        playable.dedup();
        for (index, id) in playable.iter().filter_map(|id| Some((id.index(), self.functions[id.index()]?))) {
            let function = module.declare_func_in_data(id, &mut table);
            table.write_function_addr((index * WORD_BYTES) as u32, function);
        }
        module.define_data(self.function_table, &table)?;

        let story_bytes = program.story.to_bytes();
        let words = [0, 0, story_bytes.len() as u64, stack_bytes];
        let story = module.declare_data("aacs_story", Linkage::Local, false, false)?;
        module.define_data(story, &holding(story_bytes))?;

        let mut descriptor = holding(words.into_iter().flat_map(u64::to_ne_bytes).collect());
        let entry = module.declare_func_in_data(self.entry, &mut descriptor);
        descriptor.write_function_addr(0, entry);
        let story = module.declare_data_in_data(story, &mut descriptor);
        descriptor.write_data_addr(WORD_BYTES as u32, story, 0);
        let id = module.declare_data(DESCRIPTOR_SYMBOL, Linkage::Export, false, false)?;
        Ok(module.define_data(id, &descriptor)?)
    }
}
