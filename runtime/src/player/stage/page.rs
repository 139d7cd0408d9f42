//! The files of `runtime/stage`, which the build script has packed.

use std::sync::LazyLock;

/// Each file is its path and then its text, and a zero byte ends each of those.
static FILES: LazyLock<String> = LazyLock::new(crate::player::packed::stage);

/// Each file's path and text.
pub fn stage_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut parts = FILES.split_terminator('\0');
    std::iter::from_fn(move || parts.next().zip(parts.next()))
}

/// A file's media type and bytes.
pub(super) fn file(wanted: &str) -> Option<(&'static str, &'static [u8])> {
    let (path, text) = stage_files().find(|(path, _)| *path == wanted)?;
    let media_type = match path.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => return None,
    };
    Some((media_type, text.as_bytes()))
}
