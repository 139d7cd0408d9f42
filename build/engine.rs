//! What the WebAssembly module exports to `runtime/stage/web/machine.js`.
//!
//! Bytes go in and out through one buffer: the page fills it after `reserve`, and a call leaves its
//! reply there and returns the length.

use std::cell::RefCell;

use aacs_core::stage::{Bundle, Engine};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static ENGINE: RefCell<Option<Engine<'static>>> = RefCell::default();
}

#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    buffer()
}

#[unsafe(no_mangle)]
extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// Takes a [`Bundle`], and says whether it was one.
#[unsafe(no_mangle)]
extern "C" fn open() -> bool {
    let Some(bundle) = Bundle::from_bytes(&BUFFER.take()) else { return false };
    ENGINE.set(Some(Engine::new(Box::leak(Box::new(bundle)))));
    true
}

#[unsafe(no_mangle)]
extern "C" fn obey(new_seed: u64) -> usize {
    let command = BUFFER.take();
    let reply = ENGINE.with_borrow_mut(|engine| Some(engine.as_mut()?.obey(&String::from_utf8_lossy(&command), new_seed)));
    BUFFER.set(reply.unwrap_or_default().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// Takes a save, and says whether it is this game's.
#[unsafe(no_mangle)]
extern "C" fn owns() -> bool {
    ENGINE.with_borrow(|engine| engine.as_ref().is_some_and(|engine| engine.owns(&BUFFER.take())))
}
