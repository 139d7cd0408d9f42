//! Short runs of bytes, handled a word at a time. Most of a script's strings are so short that
//! calling `memcpy`, `memcmp` or a vector search costs more than the work.

use std::mem::MaybeUninit;

/// Bytes enough for any Number in decimal, and for the wide stores that run past its end.
pub const NUMBER_ROOM: usize = 16;

/// How many bytes [`find`] needs in front of the text that it searches. They may hold anything.
pub(super) const LEAD: usize = 8;

const EACH_BYTE: u64 = u64::MAX / 0xff;

/// A byte that is only written, and so need not be initialised.
pub trait OutByte: Sized {
    /// The slices are of one length.
    fn write_all(to: &mut [Self], from: &[u8]);
}

impl OutByte for u8 {
    #[inline(always)]
    fn write_all(to: &mut [u8], from: &[u8]) {
        to.copy_from_slice(from);
    }
}

impl OutByte for MaybeUninit<u8> {
    #[inline(always)]
    fn write_all(to: &mut [MaybeUninit<u8>], from: &[u8]) {
        to.write_copy_of_slice(from);
    }
}

/// Copies `from` to the start of `to`.
#[inline(always)]
pub fn copy<B: OutByte>(from: &[u8], to: &mut [B]) {
    #[inline(always)]
    fn both_ends<const WIDTH: usize>(from: &[u8], to: &mut [impl OutByte]) {
        let last = from.len() - WIDTH;
        let [head, tail]: [[u8; WIDTH]; 2] = [chunk(from, 0), chunk(from, last)];
        OutByte::write_all(&mut to[..WIDTH], &head);
        OutByte::write_all(&mut to[last..], &tail);
    }
    let to = &mut to[..from.len()];
    match from.len() {
        0 => {}
        length @ 1..4 => [0, length / 2, length - 1]
            .into_iter()
            .for_each(|at| B::write_all(&mut to[at..at + 1], &[from[at]])),
        4..8 => both_ends::<4>(from, to),
        8..16 => both_ends::<8>(from, to),
        16..=32 => both_ends::<16>(from, to),
        _ => B::write_all(to, from),
    }
}

#[inline(always)]
fn chunk<const WIDTH: usize>(bytes: &[u8], at: usize) -> [u8; WIDTH] {
    bytes[at..at + WIDTH].try_into().expect("the slice has that width")
}

#[inline(always)]
pub(super) fn same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn both_ends<const WIDTH: usize>(a: &[u8], b: &[u8]) -> bool {
        let last = a.len() - WIDTH;
        (chunk::<WIDTH>(a, 0) == chunk(b, 0)) & (chunk::<WIDTH>(a, last) == chunk(b, last))
    }
    match a.len() {
        length if length != b.len() => false,
        0 => true,
        length @ 1..4 => (a[0] == b[0]) & (a[length / 2] == b[length / 2]) & (a[length - 1] == b[length - 1]),
        4..8 => both_ends::<4>(a, b),
        8..=16 => both_ends::<8>(a, b),
        _ => std::ptr::eq(a, b) || a == b,
    }
}

/// The first match of `needle`, which is not empty, that starts at `from` or later. `from` is at
/// least [`LEAD`], so that the last eight places can be tried at once however few are left.
#[inline(always)]
pub(super) fn find(haystack: &[u8], mut from: usize, needle: &[u8]) -> Option<usize> {
    let reach = needle.len() - 1;
    let end = haystack.len().checked_sub(reach)?;
    // The items of a list all begin and end alike, so two bytes from inside are compared as well as the last.
    let probes = [reach / 2, reach.saturating_sub(1), reach]
        .map(|offset| (offset, EACH_BYTE * u64::from(needle[offset])));
    while from < end {
        let at = from.min(end - 8);
        let differences = |(offset, wanted)| u64::from_le_bytes(chunk(haystack, at + offset)) ^ wanted;
        let misses = differences(probes[0]) | differences(probes[1]) | differences(probes[2]);
        // The top bit of each zero byte is set, and seldom that of another.
        let mut candidates = (misses.wrapping_sub(EACH_BYTE) & !misses & EACH_BYTE << 7) >> (8 * (from - at));
        while candidates != 0 {
            let start = from + candidates.trailing_zeros() as usize / 8;
            if same(&haystack[start..=start + reach], needle) {
                return Some(start);
            }
            candidates &= candidates - 1;
        }
        from += 8;
    }
    None
}

/// Writes a Number in decimal, and gives its length. Unlike `itoa` it has no loop to mispredict,
/// and writes from the front, so it can write in place.
#[inline(always)]
pub fn spell_number<B: OutByte>(number: i32, to: &mut [B; NUMBER_ROOM]) -> usize {
    const EIGHT_DIGITS: u32 = 100_000_000;
    if let Ok(small @ ..100) = u16::try_from(number) {
        let is_short = small < 10;
        let text =
            ((small / 10) | (small % 10) << 8 | u16::from_le_bytes(*b"00")) >> (8 * u32::from(is_short));
        B::write_all(&mut to[..2], &text.to_le_bytes());
        return 2 - usize::from(is_short);
    }
    let mut length = usize::from(number < 0);
    B::write_all(&mut to[..1], b"-");
    let mut put = |digits: u64, skipped: u32| {
        let text = (digits | (EACH_BYTE * u64::from(b'0'))) >> (8 * skipped);
        B::write_all(&mut to[length..length + 8], &text.to_le_bytes());
        length += 8 - skipped as usize;
    };
    let size = number.unsigned_abs();
    if size < EIGHT_DIGITS {
        let digits = eight_digits(size);
        put(digits, (digits | 1 << 56).trailing_zeros() / 8);
    } else {
        let high = u64::from(size / EIGHT_DIGITS);
        put((high / 10) << 48 | (high % 10) << 56, if high < 10 { 7 } else { 6 });
        put(eight_digits(size % EIGHT_DIGITS), 0);
    }
    length
}

/// One digit in each byte, the first in the lowest. Each step divides all parts at once.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - tens * 10) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_the_standard_library_spells_them() {
        let edges = (0..10).map(|power| 10_i32.pow(power)).flat_map(|edge| [edge - 1, edge, edge + 1]);
        let halves = (0..10_000).flat_map(|half| [half, half * 10_001]);
        for size in edges.chain(halves).chain((0..i32::MAX).step_by(99_991)).chain([i32::MAX, i32::MIN]) {
            for number in [size, size.wrapping_neg()] {
                let mut room = [0; NUMBER_ROOM];
                let length = spell_number(number, &mut room);
                assert_eq!(&room[..length], number.to_string().as_bytes());
            }
        }
    }

    #[test]
    fn every_byte_of_every_length_is_copied_and_compared() {
        for length in 0..40 {
            let from: Vec<u8> = (1..=length).collect();
            let mut to = vec![0; from.len()];
            copy(&from, &mut to);
            assert_eq!(from, to);
            assert!(same(&from, &to) && !same(&from, &[&to[..], &[0]].concat()));
            for at in 0..to.len() {
                to[at] = 0;
                assert!(!same(&from, &to));
                to[at] = from[at];
            }
        }
    }

    #[test]
    fn the_first_match_is_found_from_any_start() {
        // The two letters differ in one bit, which is what makes false candidates.
        let spell =
            |bits: usize| -> Vec<u8> { (0..bits.ilog2()).map(|at| b'b' + (bits >> at & 1) as u8).collect() };
        for (text, needle) in
            (1..1 << 20).step_by(997).chain(1..64).flat_map(|text| (2..32).map(move |n| (text, n)))
        {
            let (haystack, needle) = ([&[b'b'; LEAD], &spell(text)[..]].concat(), spell(needle));
            for from in LEAD..=haystack.len() {
                let expected = (from..haystack.len()).find(|&at| haystack[at..].starts_with(&needle));
                assert_eq!(find(&haystack, from, &needle), expected);
            }
        }
    }
}
