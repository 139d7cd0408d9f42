//! The texts that the build script has deflated.

pub(super) fn stage() -> String {
    inflated(include_bytes!(concat!(env!("OUT_DIR"), "/stage.deflate")))
}

pub(super) fn licenses() -> String {
    inflated(include_bytes!(concat!(env!("OUT_DIR"), "/licenses.deflate")))
}

fn inflated(packed: &[u8]) -> String {
    let bytes = miniz_oxide::inflate::decompress_to_vec(packed).ok();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).expect("the build script packed text")
}
