//! The compiler behind the `aacsc` command. The command line is its interface; this library has no other.

mod cli;
mod codegen;
mod diagnostic;
mod explore;
mod interp;
mod ir;
mod lang;
mod link;
mod opt;
mod source;

pub use cli::main;
use ir::Program;
#[cfg(fuzzing)]
pub use lang::fuzzing;
use link::Linker;

/// How far to take a program that a front end has lowered.
#[derive(Clone, Copy)]
enum Stage {
    Ir,
    Clif,
    Object,
    Executable(Linker),
}

/// The back end: the bytes of a program at `stage`.
fn compile(program: &mut Program, optimised: bool, stage: Stage) -> Result<Vec<u8>, String> {
    if optimised {
        opt::optimise(program);
    } else {
        opt::only_prepare(program);
    }
    match stage {
        Stage::Ir => Ok(program.to_string().into_bytes()),
        Stage::Clif => codegen::clif(program).map(String::into_bytes),
        Stage::Object => codegen::object(program),
        Stage::Executable(linker) => link::executable(&codegen::object(program)?, linker),
    }
}
