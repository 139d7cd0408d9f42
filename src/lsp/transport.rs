//! Messages with a `Content-Length` header. The usual crate for this stops reading at the first broken one.

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value, json};

use crate::source::MAX_SOURCE_BYTES;

const LENGTH_HEADER: &str = "content-length:";
/// JSON may spend six bytes on one of a script's.
const MAX_MESSAGE_BYTES: u64 = 6 * MAX_SOURCE_BYTES as u64;

/// The next message, or what is wrong with it. `None` at the end of input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of that message comes before the header on its line.
        match (line.rsplit_once(LENGTH_HEADER), length) {
            (Some((_, number)), _) => {
                length = number.trim().parse::<u64>().ok().filter(|&length| length <= MAX_MESSAGE_BYTES)
            }
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body).ok()?;
                return Some(parse(&body));
            }
            (None, _) => {}
        }
    }
}

/// An editor may hold half of a surrogate pair, which Rust cannot. One replacement character keeps the columns right.
fn parse(body: &[u8]) -> Result<Value, String> {
    let text = String::from_utf8_lossy(body);
    serde_json::from_str(&text)
        .or_else(|error| serde_json::from_str(&without_lone_surrogates(&text)).map_err(|_| error.to_string()))
}

fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let rest = &json[at..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        mended.extend([&json[..at], if is_lone { "\u{fffd}" } else { &rest[..length] }]);
        json = &rest[length..];
    }
    mended + json
}

/// A client that has stopped reading ends the server by closing its input.
pub fn write(message: &Value) {
    let body = message.to_string();
    let mut out = io::stdout().lock();
    _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

pub fn notify(method: &str, params: Value) {
    let mut message = json!({ "jsonrpc": "2.0", "method": method });
    message["params"] = params;
    write(&message);
}
