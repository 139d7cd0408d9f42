//! Rust's standard library imports `ProcessPrng` from a DLL that Wine 8, and so Debian 12, lacks. A program
//! that defines the function and its import slot itself asks for no such DLL.
//!
//! This is a module of both `main.rs` and `build/prelinked.rs`. In a library, the linker might come to it too late.

#![cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]

#[link(name = "advapi32")]
unsafe extern "system" {
    #[link_name = "SystemFunction036"]
    fn RtlGenRandom(bytes: *mut u8, length: u32) -> u8;
}

#[used]
#[unsafe(export_name = "__imp_ProcessPrng")]
static SLOT: unsafe extern "system" fn(*mut u8, usize) -> i32 = fill;

/// # Safety
/// `length` bytes at `bytes` may be written.
#[unsafe(export_name = "ProcessPrng")]
unsafe extern "system" fn fill(bytes: *mut u8, length: usize) -> i32 {
    let most = u32::MAX as usize;
    // SAFETY: each part lies within those bytes.
    let fill_part = |at| unsafe { RtlGenRandom(bytes.add(at), most.min(length - at) as u32) } != 0;
    (0..length).step_by(most).all(fill_part).into()
}
