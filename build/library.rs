//! The static library that a C compiler links to a program's object file.

use std::ffi::c_int;

use aacs_runtime::abi::{self, Descriptor};

unsafe extern "C" {
    /// The name is `abi::DESCRIPTOR_SYMBOL`.
    static aacs_program: Descriptor;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    // SAFETY: the compiler emitted this symbol as a descriptor.
    unsafe { abi::main(&aacs_program) }.into()
}
