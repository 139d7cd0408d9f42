//! Turns the IR into an object file, through Cranelift.
//!
//! Every function takes how many more levels plays may nest, and returns that number again, or
//! `STEP_UNWIND` to have all its callers return. A pinned register holds the variables' address.

mod alignment;
mod arithmetic;
mod constant_division;
mod control;
mod division;
mod dynamic;
mod emitter;
mod families;
mod glue;
mod memory;
mod predicates;
mod scalar;
mod selects;
mod strings;
mod symbols;
mod variables;

use std::sync::atomic::{AtomicUsize, Ordering};

use aacs_core::ending::MAX_DEPTH;
use aacs_core::ir::{FunctionId, Inst, Program};
use aacs_core::story::Body;
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleReloc};
use cranelift_object::{ObjectBuilder, ObjectModule};

use symbols::Symbols;

/// Programs smaller than this, in instructions, are done before threads would have started.
const WORTH_THREADS: usize = 300;

/// The object file for a program that has been through [`crate::opt`].
pub fn object(program: &Program) -> Result<Vec<u8>, String> {
    let (generator, mut module) = Generator::new(program)?;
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
pub fn clif(program: &Program) -> Result<String, String> {
    let (generator, _) = Generator::new(program)?;
    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let texts = generator.units.iter().map(|&unit| {
        generator.build(unit, &mut context, &mut scratch);
        format!("; {}\n{}\n", symbols::name(unit, program), context.func)
    });
    Ok(texts.collect())
}

fn internal(error: impl std::fmt::Debug) -> String {
    format!("the code generator failed, which is a bug in aacsc: {error:?}")
}

/// Frames of functions that cannot be entered again are on the stack at most once each.
fn stack_bytes(program: &Program, frames: &[u64]) -> u64 {
    let mut insts =
        program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts);
    let nests = insts.any(|inst| matches!(inst, Inst::Descend(_)))
        || program.story.definitions.iter().any(|definition| !matches!(definition.body, Body::Frame(_)));
    // The rules count their own nesting apart, and either kind of level may pass through them.
    let per_level = 3 * frames.iter().max().unwrap_or(&0);
    frames.iter().sum::<u64>() + if nests { per_level * u64::from(MAX_DEPTH) } else { 0 }
}

/// One function of the object file.
#[derive(Clone, Copy)]
enum Unit {
    /// What the runtime calls.
    Entry,
    /// Sees an action through, playing what the rules ask for.
    Play,
    /// A function as anything may call it.
    Function(FunctionId),
    /// A function as its family calls it. Its `Function` is then only a way in.
    Member(FunctionId),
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
    units: Vec<Unit>,
    /// The same target, compiled for speed of code and for speed of building.
    careful: OwnedTargetIsa,
    hasty: OwnedTargetIsa,
}

/// The baseline CPU of this machine's kind, because games are played on other machines.
fn target(opt_level: &str, register_allocator: &str) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        ("regalloc_algorithm", register_allocator),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        // On x86-64 every reference is relative anyway, and this would only add a table of addresses.
        ("is_pic", if cfg!(all(target_arch = "x86_64", target_os = "linux")) { "false" } else { "true" }),
        ("unwind_info", "false"),
        ("machine_code_cfg_info", if opt_level == "none" { "false" } else { "true" }),
    ] {
        flags.set(name, value).map_err(internal)?;
    }
    let host = target_lexicon::HOST;
    let builder = isa::lookup(host.clone()).map_err(|_| {
        format!("executables cannot be built for {host}; `aacsc run` plays a script without one")
    })?;
    builder.finish(settings::Flags::new(flags)).map_err(internal)
}

impl<'a> Generator<'a> {
    fn new(program: &'a Program) -> Result<(Generator<'a>, ObjectModule), String> {
        let (careful, hasty) = (target("speed", "backtracking")?, target("none", "single_pass")?);
        let builder =
            ObjectBuilder::new(careful.clone(), "script", cranelift_module::default_libcall_names());
        let mut module = ObjectModule::new(builder.map_err(internal)?);
        let used = (0..program.functions.len()).filter(|&index| !program.functions[index].blocks.is_empty());
        let units: Vec<_> = [Unit::Entry, Unit::Play]
            .into_iter()
            .chain(used.clone().map(FunctionId::new).map(Unit::Function))
            .chain(
                used.filter(|&index| program.functions[index].family.is_some())
                    .map(FunctionId::new)
                    .map(Unit::Member),
            )
            .collect();
        let symbols = Symbols::declare(&mut module, program, &units).map_err(internal)?;
        Ok((Generator { program, symbols, units, careful, hasty }, module))
    }

    fn build(&self, unit: Unit, context: &mut Context, scratch: &mut FunctionBuilderContext) {
        context.clear();
        context.func.signature = self.symbols.signature(unit, self.program);
        let builder = cranelift_frontend::FunctionBuilder::new(&mut context.func, scratch);
        let mut emitter = emitter::Emitter::new(builder, self.program, &self.symbols);
        match unit {
            Unit::Entry => emitter.entry(),
            Unit::Play => emitter.play(),
            Unit::Function(id) if self.program.functions[id.index()].family.is_some() => emitter.way_in(id),
            Unit::Function(id) | Unit::Member(id) => emitter.function(&self.program.functions[id.index()]),
        }
        emitter.builder.seal_all_blocks();
        emitter.builder.finalize(self.careful.frontend_config());
    }

    fn compile(
        &self,
        unit: Unit,
        context: &mut Context,
        scratch: &mut FunctionBuilderContext,
    ) -> Result<Compiled, String> {
        self.build(unit, context, scratch);
        let hot = match unit {
            Unit::Function(id) | Unit::Member(id) => self.program.functions[id.index()].hot,
            Unit::Entry | Unit::Play => true,
        };
        let isa = if hot { &self.careful } else { &self.hasty };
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

    /// In a fixed order, however many cores share the work.
    fn compile_all(&self) -> Result<Vec<Compiled>, String> {
        let next = AtomicUsize::new(0);
        let work = || {
            let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
            let taken = std::iter::from_fn(|| self.units.get(next.fetch_add(1, Ordering::Relaxed)));
            taken.map(|&unit| self.compile(unit, &mut context, &mut scratch)).collect::<Result<Vec<_>, _>>()
        };
        let size: usize = self.program.functions.iter().map(|function| function.size()).sum();
        let wanted = match size / WORTH_THREADS {
            0 => 0,
            most => (most + 1).min(std::thread::available_parallelism().map_or(1, usize::from)),
        };
        let mut all = std::thread::scope(|scope| {
            // This thread only waits: the front end has left its heap in pieces, which slows allocation.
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
