//! The executable that the built-in linker completes.

#![cfg_attr(not(target_env = "musl"), no_main)]

mod process_prng;

use std::sync::atomic::Ordering;

use aacs_runtime::abi::{self, Hooks};

/// The section is `abi::HOOKS_SECTION`.
#[used]
#[unsafe(link_section = ".hooks")]
static HOOKS: Hooks = Hooks::unfilled();

#[cfg(not(target_env = "musl"))]
#[unsafe(no_mangle)]
extern "C" fn main() -> std::ffi::c_int {
    play().into()
}

/// With musl, the standard library learns the arguments only through its own start-up code.
#[cfg(target_env = "musl")]
fn main() -> std::process::ExitCode {
    play().into()
}

fn play() -> u8 {
    // The optimiser must not assume that the hooks are still as they were compiled.
    let descriptor = std::hint::black_box(&HOOKS).descriptor.load(Ordering::Relaxed);
    // SAFETY: the linker has put the address of the compiler's descriptor there.
    unsafe { abi::main(&*descriptor) }
}
