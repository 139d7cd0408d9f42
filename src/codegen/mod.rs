//! Turns the IR into an object file, through Cranelift.
//!
//! Every function takes the depth that is left before the limit on nested plays, and returns that number again, or
//! `STEP_UNWIND` to have all its callers return. A pinned register holds the variables' address.

mod actions;
mod alignment;
mod arithmetic;
mod arrays;
mod conditions;
mod constant_division;
mod control;
mod division;
mod dynamic;
mod entry;
mod families;
mod floats;
mod kernels;
mod locations;
mod memory;
mod operation;
mod predicates;
mod reciprocals;
mod scalar;
mod selects;
mod strings;
mod switches;
mod symbols;
mod target;
mod translator;
mod variables;
mod vector_operations;
mod vectors;

#[cfg(all(test, target_arch = "x86_64"))]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};

use aacs_core::ending::MAX_DEPTH;
use aacs_core::ir::{FunctionId, Inst, Program};
use aacs_core::story::Body;
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleReloc};
use cranelift_object::{ObjectBuilder, ObjectModule};

use crate::platform::Platform;
use symbols::{CodeUnit, Symbols};
use target::{Isas, internal};

/// A program with fewer instructions than this is compiled before threads would have started.
const MIN_SIZE_FOR_THREADS: usize = 300;

/// The object file for a program that has been through [`crate::opt`].
pub fn object(program: &Program, platform: Platform) -> Result<Vec<u8>, String> {
    let (generator, mut module) = Generator::new(program, platform)?;
    let mut frames = Vec::new();
    for compiled in generator.compile_all()? {
        module
            .define_function_bytes(compiled.id, compiled.alignment, &compiled.bytes, &compiled.relocations)
            .map_err(internal)?;
        frames.push(compiled.frame_bytes);
    }
    generator.symbols.define_data(&mut module, program, stack_bytes(program, &frames)).map_err(internal)?;
    module.finish().emit().map_err(internal)
}

/// The same program as Cranelift's IR, before Cranelift's own optimisations.
pub fn clif(program: &Program, platform: Platform) -> Result<String, String> {
    let (generator, _) = Generator::new(program, platform)?;
    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let texts = generator.units.iter().map(|&unit| {
        generator.build(unit, &mut context, &mut scratch);
        format!("; {}\n{}\n", symbols::name(unit, program), context.func)
    });
    Ok(texts.collect())
}

/// The most stack that the program can use, given each function's frame size. A function that cannot
/// be re-entered is on the stack at most once.
fn stack_bytes(program: &Program, frames: &[u64]) -> u64 {
    let mut insts =
        program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts);
    let nests = insts.any(|inst| matches!(inst, Inst::Descend(_)))
        || program.story.definitions.iter().any(|definition| !matches!(definition.body, Body::Frame(_)));
    // The rules count their own nesting apart, and either kind of level may pass through them.
    let per_level = 3 * frames.iter().max().unwrap_or(&0);
    frames.iter().sum::<u64>() + if nests { per_level * u64::from(MAX_DEPTH) } else { 0 }
}

struct Compiled {
    id: FuncId,
    alignment: u64,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    frame_bytes: u64,
}

struct Generator<'a> {
    program: &'a Program,
    symbols: Symbols,
    units: Vec<CodeUnit>,
    isas: Isas,
}

impl<'a> Generator<'a> {
    fn new(program: &'a Program, platform: Platform) -> Result<(Generator<'a>, ObjectModule), String> {
        let isas = Isas::new(platform)?;
        let builder =
            ObjectBuilder::new(isas.optimising.clone(), "script", cranelift_module::default_libcall_names());
        let mut module = ObjectModule::new(builder.map_err(internal)?);
        let used = (0..program.functions.len()).filter(|&index| !program.functions[index].blocks.is_empty());
        let units: Vec<_> = [CodeUnit::Entry, CodeUnit::Play]
            .into_iter()
            .chain(used.clone().map(FunctionId::new).map(CodeUnit::Function))
            .chain(
                used.filter(|&index| program.functions[index].family.is_some())
                    .map(FunctionId::new)
                    .map(CodeUnit::Member),
            )
            .collect();
        let symbols = Symbols::declare(&mut module, program, &units).map_err(internal)?;
        Ok((Generator { program, symbols, units, isas }, module))
    }

    fn build(&self, unit: CodeUnit, context: &mut Context, scratch: &mut FunctionBuilderContext) {
        context.clear();
        context.func.signature = self.symbols.signature(unit, self.program);
        let builder = cranelift_frontend::FunctionBuilder::new(&mut context.func, scratch);
        let mut translator = translator::Translator::new(builder, self.program, &self.symbols);
        match unit {
            CodeUnit::Entry => translator.entry(),
            CodeUnit::Play => translator.play(),
            CodeUnit::Function(id) if self.program.functions[id.index()].family.is_some() => {
                translator.thunk(id)
            }
            CodeUnit::Function(id) | CodeUnit::Member(id) => {
                translator.function(&self.program.functions[id.index()])
            }
        }
        translator.builder.seal_all_blocks();
        translator.builder.finalize(self.isas.optimising.frontend_config());
    }

    fn compile(
        &self,
        unit: CodeUnit,
        context: &mut Context,
        scratch: &mut FunctionBuilderContext,
    ) -> Result<Compiled, String> {
        self.build(unit, context, scratch);
        let hot = match unit {
            CodeUnit::Function(id) | CodeUnit::Member(id) => self.program.functions[id.index()].hot,
            CodeUnit::Entry | CodeUnit::Play => true,
        };
        let isa = if hot { &self.isas.optimising } else { &self.isas.unoptimising };
        context.compile(&**isa, &mut ControlPlane::default()).map_err(|error| internal(error.inner))?;
        let code = context.compiled_code().expect("it has just been compiled");
        let (buffer, padding) = (&code.buffer, alignment::padding(&code.bb_starts, &code.bb_edges));
        let id = self.symbols.id(unit);
        Ok(Compiled {
            id,
            alignment: buffer.alignment.max(if hot { alignment::LINE } else { 1 }).into(),
            bytes: [&padding, buffer.data()].concat(),
            relocations: buffer
                .relocs()
                .iter()
                .map(|reloc| ModuleReloc::from_mach_reloc(reloc, &context.func, id))
                .map(|reloc| ModuleReloc { offset: reloc.offset + padding.len() as u32, ..reloc })
                .collect(),
            // With the return address and the frame pointer.
            frame_bytes: u64::from(buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset)) + 16,
        })
    }

    /// The result is in a fixed order, however many cores share the work.
    fn compile_all(&self) -> Result<Vec<Compiled>, String> {
        let next = AtomicUsize::new(0);
        let work = || {
            let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
            let taken = std::iter::from_fn(|| self.units.get(next.fetch_add(1, Ordering::Relaxed)));
            taken.map(|&unit| self.compile(unit, &mut context, &mut scratch)).collect::<Result<Vec<_>, _>>()
        };
        let size: usize = self.program.functions.iter().map(|function| function.size()).sum();
        let wanted = match size / MIN_SIZE_FOR_THREADS {
            0 => 0,
            most => (most + 1).min(std::thread::available_parallelism().map_or(1, usize::from)),
        };
        let mut all = std::thread::scope(|scope| {
            // This thread only waits: the front end has fragmented its heap, which slows allocation.
            let threads: Vec<_> = (0..wanted)
                .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
                .collect();
            let mut all = Vec::new();
            for thread in threads {
                all.extend(thread.join().map_err(internal)??);
            }
            // All of it, if no thread was wanted or none could be had.
            all.extend(work()?);
            Ok::<_, String>(all)
        })?;
        all.sort_by_key(|compiled| compiled.id);
        Ok(all)
    }
}
