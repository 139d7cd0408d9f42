//! SplitMix64, so that a seed names the same program on every machine and with every dependency.

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(seed)
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    /// Inclusive.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn weighted<T: Copy>(&mut self, items: &[(usize, T)]) -> T {
        let mut roll = self.below(items.iter().map(|(weight, _)| weight).sum());
        for &(weight, item) in items {
            match roll.checked_sub(weight) {
                Some(rest) => roll = rest,
                None => return item,
            }
        }
        unreachable!("the roll is below the sum of the weights")
    }

    /// Mostly small, and often where arithmetic has an edge.
    pub fn integer(&mut self) -> i32 {
        let magnitude = match self.below(10) {
            0..=4 => self.below(12) as i32,
            5 => self.below(1000) as i32,
            6 => (1i32 << self.below(32)).wrapping_add(self.pick(&[-1, 0, 0, 1])),
            7 => self.pick(&[i32::MAX, i32::MIN, -1, 46_341, 65_521, 1_000_003, 1_103_515_245]),
            8 => self.pick(&[2, 3, 4, 7, 8, 10, 16, 100, 255, 256]),
            _ => self.next() as i32,
        };
        if self.percent(20) { magnitude.wrapping_neg() } else { magnitude }
    }
}
