//! Shifts a function so that its tightest loops span as few cache lines as they can. A loop of a few
//! instructions takes up to twice as long across two, and Cranelift does not align loops.

/// The size of a cache line. Hot functions start on one.
pub(super) const LINE: u32 = 64;
/// Constants at a function's end need this alignment.
const STEP: usize = 16;
/// The longest loop worth aligning, in bytes. One more cache line does not slow a longer one.
const LONGEST_LOOP: u32 = 2 * LINE;
const X86_LONG_NOP: [u8; 8] = [0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0];

/// Instructions that do nothing, to put in front of code whose blocks are at `starts`, in order, and
/// have `edges` between those.
pub(super) fn padding(starts: &[u32], edges: &[(u32, u32)]) -> Vec<u8> {
    if !cfg!(target_arch = "x86_64") {
        return Vec::new();
    }
    let end_of = |block| starts.get(starts.partition_point(|&start| start <= block)).copied();
    let mut loops: Vec<_> = (edges.iter().filter(|(from, to)| to <= from))
        .filter_map(|&(from, to)| Some(to..end_of(from)?))
        .filter(|span| span.end - span.start <= LONGEST_LOOP)
        .collect();
    let all = loops.clone();
    loops.retain(|outer| !all.iter().any(|inner| outer.start < inner.start && inner.end <= outer.end));
    let lines = |shift: &u32| -> u32 {
        loops.iter().map(|span| (span.end + shift).div_ceil(LINE) - (span.start + shift) / LINE).sum()
    };
    let shift = (0..LINE).step_by(STEP).min_by_key(lines).unwrap_or(0);
    X86_LONG_NOP.repeat(shift as usize / X86_LONG_NOP.len())
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    #[test]
    fn only_a_loop_that_straddles_a_line_is_moved() {
        assert_eq!(super::padding(&[0, 40, 70], &[(0, 40), (40, 40), (40, 70)]).len(), 32);
        assert_eq!(super::padding(&[0, 30, 60], &[(0, 30), (30, 30), (30, 60)]).len(), 0);
    }
}
