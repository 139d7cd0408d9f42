//! The few calls to Windows that the standard library does not offer.

use std::ffi::c_void;
use std::fs::{File, TryLockError};
use std::io;
use std::os::windows::io::AsRawHandle;

const ERROR_LOCK_VIOLATION: i32 = 33;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetConsoleProcessList(ids: *mut u32, most: u32) -> u32;
    fn LockFile(file: *mut c_void, start_low: u32, start_high: u32, length_low: u32, length_high: u32)
    -> i32;
}

/// Whether no other process, such as a shell, shares the console.
pub fn is_alone_in_console() -> bool {
    let mut ids = [0; 2];
    // SAFETY: it writes at most that many.
    unsafe { GetConsoleProcessList(ids.as_mut_ptr(), ids.len() as u32) == 1 }
}

/// An advisory lock. Windows lets nobody else read what is locked, so this locks one byte that lies far
/// past the end of any file.
pub fn try_lock(file: &File) -> Result<(), TryLockError> {
    // SAFETY: the handle is open.
    if unsafe { LockFile(file.as_raw_handle(), 0, 1 << 30, 1, 0) } != 0 {
        return Ok(());
    }
    Err(match io::Error::last_os_error() {
        error if error.raw_os_error() == Some(ERROR_LOCK_VIOLATION) => TryLockError::WouldBlock,
        error => TryLockError::Error(error),
    })
}
