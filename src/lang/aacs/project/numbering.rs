//! The order and the numbers of chapters, from their folders' names.

use rustc_hash::FxHashSet;

use crate::source::paths::folded;

/// The zeros of ASCII, full-width, Arabic, Persian, Devanagari and Thai digits.
const ZEROS: [char; 6] = ['0', '０', '٠', '۰', '०', '๐'];
const KANJI_DIGITS: &str = "〇一二三四五六七八九";

/// Sorts `Chapter 2` before `chapter 10`: a run of digits compares by its length, then as text.
pub fn natural_key(name: &str) -> Vec<(u8, usize, Vec<u8>)> {
    let name = with_ascii_digits(&folded(name));
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| match run[0] {
        b'0'..=b'9' => {
            let digits: Vec<_> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (b'0', digits.len(), digits)
        }
        other => (other, 0, Vec::new()),
    })
    .collect()
}

/// Each name's number, unless one has none or two have the same. Leading numbers that all share,
/// as in `Case 2 Part 1`, are passed over.
pub fn own_numbers(names: &[impl AsRef<str>]) -> Option<Vec<i32>> {
    let numbers = Vec::from_iter(names.iter().map(|name| numbers_in(name.as_ref())));
    for column in 0.. {
        let own: Vec<i32> = numbers.iter().map(|numbers| *numbers.get(column)?).collect::<Option<_>>()?;
        match FxHashSet::from_iter(&own).len() {
            distinct if distinct == own.len() => return Some(own),
            1 => {}
            _ => break,
        }
    }
    None
}

/// `None` stands for one that is too large.
fn numbers_in(name: &str) -> Vec<Option<i32>> {
    let name = with_ascii_digits(name);
    let runs = name.split(|character: char| !character.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.map(|run| run.parse().ok()).collect()
}

fn with_ascii_digits(name: &str) -> String {
    let ascii = |character: char| {
        ZEROS.iter().find_map(|&zero| char::from_digit((character as u32).checked_sub(zero as u32)?, 10))
    };
    let name: String = name.chars().map(|character| ascii(character).unwrap_or(character)).collect();
    // Kanji are numerals only after the ordinal prefix, since they also occur in words.
    let mut parts = name.split('第');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|kanji| kanji == '十' || KANJI_DIGITS.contains(kanji));
        plain += &match kanji_number(&part[..part.len() - rest.len()]) {
            Some(number) => format!("第{number}{rest}"),
            None => format!("第{part}"),
        };
    }
    plain
}

/// Up to 99.
fn kanji_number(numeral: &str) -> Option<usize> {
    let digit = |text: &str| KANJI_DIGITS.chars().position(|kanji| text.chars().eq([kanji]));
    let digit_or = |text: &str, unwritten| if text.is_empty() { Some(unwritten) } else { digit(text) };
    match numeral.split_once('十') {
        Some((tens, units)) => Some(10 * digit_or(tens, 1)? + digit_or(units, 0)?),
        None => digit(numeral),
    }
}
