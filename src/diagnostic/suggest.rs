//! Finding the name that was probably meant.

use super::text::quoted;

/// Longer names are compared only for letter case, since edit distance is quadratic.
const MAX_COMPARED_BYTES: usize = 64;
/// The greatest edit distance that counts as a typo.
pub(crate) const MAX_TYPO_DISTANCE: usize = 3;

/// The edit distance between two names, ignoring letter case, if it is small enough for a typo.
pub(crate) fn typo_distance(written: &str, meant: &str) -> Option<usize> {
    if written.len().abs_diff(meant.len()) > 6 {
        return None;
    }
    let (written, meant) = (written.to_lowercase(), meant.to_lowercase());
    if written == meant {
        return Some(0);
    }
    if written.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let tolerated = match written.chars().count().max(meant.chars().count()) {
        0..=2 => 0,
        3..=5 => 1,
        6..=11 => 2,
        _ => MAX_TYPO_DISTANCE,
    };
    Some(strsim::osa_distance(&written, &meant)).filter(|&distance| distance <= tolerated)
}

/// The first of the candidates nearest to `written`, if any is near.
pub(crate) fn closest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let near =
        candidates.into_iter().filter_map(|candidate| Some((typo_distance(written, candidate)?, candidate)));
    near.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

pub(crate) fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", quoted(name))
}
