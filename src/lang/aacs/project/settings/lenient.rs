//! Lets `case.toml` be typed as scripts may be: with any white space, and with curly quotes.

/// Replaces such spaces and quotes, outside strings and comments, with ASCII ones. Pads them so that
/// offsets stay the same.
pub fn normalise(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let length = match first {
            '“' | '”' => match after.match_indices(['“', '”', '"', '\n']).next() {
                Some((end, quote)) if quote != "\n" => {
                    plain += &format!("  \"{}{:2$}", &after[..end], "\"", quote.len());
                    rest = &after[end + quote.len()..];
                    continue;
                }
                _ => first.len_utf8(),
            },
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest),
            _ if !first.is_ascii() && (first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}')) => {
                plain += &" ".repeat(first.len_utf8());
                rest = after;
                continue;
            }
            _ => first.len_utf8(),
        };
        plain += &rest[..length];
        rest = &rest[length..];
    }
    plain
}

/// The length of the TOML string that `text` starts with.
fn string_length(text: &str) -> usize {
    let quote = ["\"\"\"", "'''"].into_iter().find(|triple| text.starts_with(triple)).unwrap_or(&text[..1]);
    let mut inside = text.char_indices().skip(quote.len());
    while let Some((at, character)) = inside.next() {
        if text[at..].starts_with(quote) {
            return at + quote.len();
        }
        if character == '\\' && quote.starts_with('"') {
            inside.next();
        }
    }
    text.len()
}
