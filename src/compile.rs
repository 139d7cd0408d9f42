//! The back end from end to end: a lowered program in, the bytes of one stage out.

use aacs_core::ir::Program;

use crate::link::{self, Linker};
use crate::platform::Platform;
use crate::{codegen, opt};

/// How far to take a program that a front end has lowered.
#[derive(Clone, Copy)]
pub enum Stage {
    Ir,
    Clif,
    Object,
    Executable(Linker),
}

pub fn compile(
    program: &mut Program,
    optimised: bool,
    platform: Platform,
    stage: Stage,
) -> Result<Vec<u8>, String> {
    if optimised {
        opt::optimise(program);
    } else {
        opt::only_prepare(program);
    }
    match stage {
        Stage::Ir => Ok(program.to_string().into_bytes()),
        Stage::Clif => codegen::clif(program, platform).map(String::into_bytes),
        Stage::Object => codegen::object(program, platform),
        Stage::Executable(linker) => link::executable(&codegen::object(program, platform)?, platform, linker),
    }
}
