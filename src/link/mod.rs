//! Joins an object file to the runtime that this compiler carries, to make an executable.

mod builtin;
mod cc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linker {
    /// Our own, which needs no other tool. Only for x86-64 Linux.
    Builtin,
    /// The system's C compiler.
    Cc,
}

/// Empty where the built-in linker does not work.
const PRELINKED_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.exe"));

impl Default for Linker {
    fn default() -> Linker {
        if PRELINKED_RUNTIME.is_empty() { Linker::Cc } else { Linker::Builtin }
    }
}

pub fn executable(object: &[u8], linker: Linker) -> Result<Vec<u8>, String> {
    match linker {
        Linker::Builtin if PRELINKED_RUNTIME.is_empty() => {
            Err("the built-in linker works only on x86-64 Linux; use `--linker cc`".to_owned())
        }
        Linker::Builtin => builtin::link(PRELINKED_RUNTIME, object)
            .map_err(|cause| format!("the built-in linker failed: {cause}; `--linker cc` may work")),
        Linker::Cc => cc::link(object),
    }
}
