//! Decides how to read text that is not valid UTF-8.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// How many bytes of the lines that are not ASCII decide. Detection is slow, and sure long before this.
const SAMPLE_BYTES: usize = 32 << 10;
/// How many different words must tell against Windows-1252 when it reads plausibly.
const WORDS_TO_OVERRULE: usize = 6;

/// The name after `encoding:` in the first two lines, whatever marks make that a comment, or else the one
/// in a PO file's header.
pub(super) fn declared_label(bytes: &[u8]) -> Option<String> {
    comment_label(bytes).or_else(|| {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
        let (_, rest) = start.split_once("\"Content-Type: text/plain; charset=")?;
        Some(rest.split(['\\', '"']).next()?.to_ascii_lowercase()).filter(|label| label != "utf-8")
    })
}

fn comment_label(bytes: &[u8]) -> Option<String> {
    bytes[..bytes.len().min(1024)]
        .split(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_empty())
        .take(2)
        .find_map(|line| {
            let line = String::from_utf8_lossy(line).to_ascii_lowercase();
            let rest = line.split_once("encoding")?.1.trim_start().strip_prefix([':', '='])?;
            let is_in_label =
                |character: char| character.is_ascii_alphanumeric() || "-_ ".contains(character);
            Some(rest.split(|character| !is_in_label(character)).next()?.trim().to_owned())
        })
}

/// The encoding with this name on the web or as a Windows code page, if it keeps ASCII as it is.
pub(super) fn labelled(label: &str) -> Option<&'static Encoding> {
    let label = match label.trim_start_matches("cp") {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        _ => label.replace(' ', "-"),
    };
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// The encoding that fits best. UTF-8 means that the text is that, but for stray bytes.
pub(super) fn detect(bytes: &[u8]) -> &'static Encoding {
    if is_utf8_with_stray_bytes(bytes) {
        return UTF_8;
    }
    let sample = sample(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // The detector takes `’s` for a kanji and `è` for `č` when it has little else to go by.
    let is_western = reads_as_western(&sample) && words_that_differ(&sample, guess) < WORDS_TO_OVERRULE;
    if is_western { WINDOWS_1252 } else { guess }
}

fn sample(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    // The detector passes over leading ASCII at little cost, but a long stretch must not fill the sample.
    let from_first_word = lines.map(|line| &line[Encoding::ascii_valid_up_to(line).saturating_sub(32)..]);
    from_first_word.flatten().copied().take(SAMPLE_BYTES).collect()
}

/// Other encodings form valid UTF-8 only by chance: here and there, and amid invalid bytes.
fn is_utf8_with_stray_bytes(bytes: &[u8]) -> bool {
    let (mut characters, mut invalid, mut has_valid_run, mut invalid_runs) = (0, 0, false, Vec::new());
    let mut previous = b' ';
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let before = std::mem::replace(&mut previous, run[run.len() - 1]);
        if run[0].is_ascii() || ends_western_word(before, run) {
            continue;
        }
        let invalid_before = invalid;
        for chunk in run.utf8_chunks() {
            characters += chunk.valid().chars().count();
            invalid += chunk.invalid().len();
        }
        has_valid_run |= invalid == invalid_before;
        if invalid > invalid_before && invalid_runs.len() < SAMPLE_BYTES {
            invalid_runs.extend(run.iter().chain(b" "));
        }
    }
    characters > 2 * invalid || has_valid_run && reads_as_western(&invalid_runs)
}

/// Whether `run`, which may be valid UTF-8, is as likely a last letter and punctuation in
/// Windows-1252, such as `É”` or `é »`.
fn ends_western_word(before: u8, run: &[u8]) -> bool {
    let is_closing = |byte: &u8| b"\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xbb".contains(byte);
    let may_be_letter = match run[0] {
        // In UTF-8 these begin Western letters and punctuation.
        0..=0xc3 | 0xe2 => false,
        // And these `ą`, `ř` and `Š`, which are far commoner than `Ä…`, `Å™` and `Å ` outside capitals.
        0xc4 | 0xc5 => before.is_ascii_uppercase(),
        _ => true,
    };
    may_be_letter && run.len() > 1 && run[1..].iter().all(is_closing)
}

/// Whether Windows-1252 makes of this what a Western language could hold.
fn reads_as_western(bytes: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let is_punctuation = |character: char| "‘’“”„«»‹›…–—•·\u{a0}\u{ad}´".contains(character);
    let is_word_character = |character: char| {
        character.is_ascii_alphabetic() || !character.is_ascii() && !is_punctuation(character)
    };
    let is_letter = |character: char| character.is_alphabetic() && !"ƒˆªºµ".contains(character);
    text.split(|character| !is_word_character(character)).filter(|word| !word.is_ascii()).all(|word| {
        // Symbols may stand before and after a word, but not in it.
        let letters = word.trim_start_matches(['¿', '¡', '°', '£', '€', '¥', '§', '©', '±', 'µ']);
        let letters = letters.trim_end_matches(['™', '®', '©', '°', 'º', 'ª', '²', '³', '€']);
        let mut runs = letters.split(|character: char| character.is_ascii());
        match letters.chars().next() {
            None => true,
            Some(first) if letters.contains(|character: char| character.is_ascii()) => {
                is_letter(first) && letters.chars().all(is_letter) && runs.all(|run| run.chars().count() <= 2)
            }
            Some(first) => {
                !first.is_control() && word.chars().all(|other| other == first || other.is_ascii())
            }
        }
    })
}

fn words_that_differ(bytes: &[u8], other: &'static Encoding) -> usize {
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let differs = |word: &&[u8]| {
        other.decode_without_bom_handling(word).0 != WINDOWS_1252.decode_without_bom_handling(word).0
    };
    BTreeSet::from_iter(words.filter(differs)).len()
}
