//! Reads the root element of an SVG picture.

use std::io::{self, Read};

use encoding_rs::UTF_8;
use xmlparser::{ElementEnd, Token, Tokenizer};

/// Room for the comments and entities that editors put before the root element.
const PROLOG_BYTES: u64 = 64 << 10;

pub struct Root {
    /// Without one, a browser does not take the file for a picture.
    pub has_namespace: bool,
    /// Known only of a file that is no longer than what is read of it.
    pub is_malformed: bool,
    /// In pixels.
    pub size: Option<[u64; 2]>,
}

pub fn is_markup(start: &[u8]) -> bool {
    UTF_8.decode(&start[..start.len().min(256)]).0.trim_start().starts_with('<')
}

/// `None` if the file is not XML, or its root is not `svg`.
pub fn root(file: impl Read) -> io::Result<Option<Root>> {
    let mut start = Vec::new();
    file.take(PROLOG_BYTES).read_to_end(&mut start)?;
    let text = UTF_8.decode(&start).0;
    let (mut width, mut height, mut view, mut has_namespace) = (None, None, None, false);
    for token in Tokenizer::from(&*text).map_while(Result::ok) {
        match token {
            Token::ElementStart { local, .. } if local != "svg" => break,
            Token::Attribute { prefix, local, value, .. } => match (&*prefix, &*local) {
                ("", "width") => width = pixels(&value),
                ("", "height") => height = pixels(&value),
                ("", "viewBox") => view = view_size(&value),
                ("", "xmlns") | ("xmlns", "svg") => has_namespace = true,
                _ => {}
            },
            Token::ElementEnd { .. } => {
                let size = match (width, height, view) {
                    (Some(width), Some(height), _) => Some([width, height]),
                    (Some(width), None, Some([across, down])) => Some([width, width * down / across]),
                    (None, Some(height), Some([across, down])) => Some([height * across / down, height]),
                    _ => view,
                };
                let size = size.map(|size| size.map(|side| (side.round() as u64).max(1)));
                let is_malformed = (start.len() as u64) < PROLOG_BYTES && !is_well_formed(&text);
                return Ok(Some(Root { has_namespace, is_malformed, size }));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// Whether it is XML throughout and closes each element that it opens. A browser shows nothing of any other.
fn is_well_formed(text: &str) -> bool {
    let mut open = Vec::new();
    let fits = |token| match token {
        Ok(Token::ElementStart { local, .. }) => {
            open.push(local.as_str());
            true
        }
        Ok(Token::ElementEnd { end: ElementEnd::Empty, .. }) => open.pop().is_some(),
        Ok(Token::ElementEnd { end: ElementEnd::Close(_, local), .. }) => open.pop() == Some(local.as_str()),
        other => other.is_ok(),
    };
    Tokenizer::from(text).all(fits) && open.is_empty()
}

/// `None` for a relative length, such as `100%`.
fn pixels(length: &str) -> Option<f64> {
    const PER_INCH: [(&str, f64); 6] =
        [("px", 96.0), ("pt", 72.0), ("pc", 6.0), ("in", 1.0), ("cm", 2.54), ("mm", 25.4)];
    let length = length.trim();
    let with_unit =
        PER_INCH.iter().find_map(|(unit, per_inch)| Some((length.strip_suffix(unit)?, 96.0 / per_inch)));
    let (number, scale) = with_unit.unwrap_or((length, 1.0));
    Some(positive(number)? * scale)
}

fn view_size(view_box: &str) -> Option<[f64; 2]> {
    let numbers = view_box.split(|character: char| character == ',' || character.is_whitespace());
    let mut size = numbers.filter(|number| !number.is_empty()).skip(2);
    Some([positive(size.next()?)?, positive(size.next()?)?])
}

fn positive(number: &str) -> Option<f64> {
    number.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}
