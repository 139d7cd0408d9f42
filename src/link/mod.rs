//! Joins an object file to the runtime that this compiler carries, to make an executable.

mod cc;
mod elf;
mod pe;
mod segment;

use crate::platform::Platform;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linker {
    /// Our own, which needs no other tool.
    Builtin,
    /// The system's C compiler.
    Cc,
}

/// Each is empty if the compiler was built without its target.
const LINUX_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime-linux"));
const WINDOWS_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime-windows"));

impl Linker {
    pub fn usual(platform: Platform) -> Linker {
        if platform == Platform::Other { Linker::Cc } else { Linker::Builtin }
    }

    /// Fails with what to do instead.
    pub fn check_available(self, platform: Platform) -> Result<(), &'static str> {
        Err(match (self, platform) {
            (Linker::Cc, _) if platform != Platform::HOST => {
                "`--linker cc` links only for the system that aacsc runs on"
            }
            (Linker::Builtin, Platform::Other) => {
                "the built-in linker works only for x86-64 Linux and Windows; use `--linker cc`"
            }
            (Linker::Builtin, Platform::Linux) if LINUX_RUNTIME.is_empty() => {
                "this aacsc was built without the Linux target; add it with \
                 `rustup target add x86_64-unknown-linux-musl`, and build aacsc again"
            }
            (Linker::Builtin, Platform::Windows) if WINDOWS_RUNTIME.is_empty() => {
                "this aacsc was built without the Windows target; add it with \
                 `rustup target add x86_64-pc-windows-gnu`, install MinGW-w64 (`apt install gcc-mingw-w64-x86-64` \
                 or `brew install mingw-w64`), and build aacsc again"
            }
            _ => return Ok(()),
        })
    }
}

pub fn executable(object: &[u8], platform: Platform, linker: Linker) -> Result<Vec<u8>, String> {
    linker.check_available(platform)?;
    let linked = match (linker, platform) {
        (Linker::Cc, _) => return cc::link(object),
        (Linker::Builtin, Platform::Windows) => pe::link(WINDOWS_RUNTIME, object),
        (Linker::Builtin, _) => elf::link(LINUX_RUNTIME, object),
    };
    let help = if platform == Platform::HOST { "; `--linker cc` may work" } else { "" };
    linked.map_err(|cause| format!("the built-in linker failed: {cause}{help}"))
}
