//! The executable that the built-in linker completes.

#![no_main]

mod process_prng;

use std::ffi::c_int;
use std::sync::atomic::Ordering;

use aacs_runtime::abi::{self, Hooks};

/// The section is `abi::HOOKS_SECTION`.
#[used]
#[unsafe(link_section = ".hooks")]
static HOOKS: Hooks = Hooks::unfilled();

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    // The optimiser must not assume that the hooks are still as they were compiled.
    let descriptor = std::hint::black_box(&HOOKS).descriptor.load(Ordering::Relaxed);
    // SAFETY: the linker has put the address of the compiler's descriptor there.
    unsafe { abi::main(&*descriptor) }.into()
}
