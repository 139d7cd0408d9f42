//! `file:` addresses.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// A buffer that has no file gets a path in a folder that does not exist, and so belongs to no case.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        let name = utf8_percent_encode(uri, NON_ALPHANUMERIC);
        return PathBuf::from(format!("/aacsc-unsaved/{name}/buffer/{name}.aacs"));
    };
    let path = percent_decode_str(rest).decode_utf8_lossy();
    let path = path
        .strip_prefix("//localhost")
        .or(path.strip_prefix("//").filter(|path| path.starts_with('/')))
        .unwrap_or(&path);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    PathBuf::from(path.strip_prefix('/').filter(|_| has_drive).unwrap_or(path))
}

pub fn of_path(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    }
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{start}{}", utf8_percent_encode(&path, ESCAPED))
}
