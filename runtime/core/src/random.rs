//! SplitMix64, so that a seed gives the same game on every platform.

const STEP: u64 = 0x9E37_79B9_7F4A_7C15;
const FACTORS: [u64; 2] = [0xBF58_476D_1CE4_E5B9, 0x94D0_49BB_1331_11EB];
/// What undoes a multiplication by each of the factors.
const INVERSES: [u64; 2] = [0x96DE_1B17_3F11_9089, 0x3196_42B2_D24D_8EC3];

/// Starts as the seed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Random(pub u64);

impl Random {
    #[inline]
    pub fn draw(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(STEP);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(FACTORS[0]);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(FACTORS[1]);
        mixed ^ (mixed >> 31)
    }

    /// As it will be after this many draws.
    pub fn after(self, draws: u64) -> Random {
        Random(self.0.wrapping_add(STEP.wrapping_mul(draws)))
    }

    /// The one that gives `output` after `earlier` other draws.
    pub fn giving(output: u64, earlier: u64) -> Random {
        let unshift = |mixed: u64, by: u32| mixed ^ (mixed >> by) ^ (mixed >> (2 * by));
        let mixed = unshift(output, 31).wrapping_mul(INVERSES[1]);
        let mixed = unshift(mixed, 27).wrapping_mul(INVERSES[0]);
        Random(unshift(mixed, 30)).after(!earlier)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn matches_the_reference_sequence() {
        let mut random = super::Random(0);
        assert_eq!([random.draw(), random.draw()], [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4]);
    }

    #[test]
    fn runs_backwards() {
        let mut random = super::Random::giving(777, 2);
        assert_eq!([random.after(2).draw(), [(); 3].map(|()| random.draw())[2]], [777, 777]);
    }
}
