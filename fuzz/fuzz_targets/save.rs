#![no_main]

use aacs_core::save::Save;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Save::parse(bytes) {
        Ok(save) => assert_eq!(Save::parse(save.to_string().as_bytes()).ok(), Some(save)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
