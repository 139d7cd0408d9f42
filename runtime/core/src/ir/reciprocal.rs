//! Division by a constant as a multiplication, which takes a third of the time.

/// `factor / 2^shift` is `1 / divisor`, rounded up.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub struct Reciprocal {
    pub factor: u32,
    pub shift: u8,
}

impl Reciprocal {
    /// For a divisor above 1.
    pub fn of(divisor: i32) -> Option<Reciprocal> {
        let divisor = u32::try_from(divisor).ok().filter(|&divisor| divisor > 1)?;
        let shift = 31 + divisor.next_power_of_two().ilog2();
        Some(Reciprocal { factor: ((1_u64 << shift) / u64::from(divisor) + 1) as u32, shift: shift as u8 })
    }

    /// Truncates toward zero.
    #[inline]
    pub fn divide(self, number: i32) -> i32 {
        ((i64::from(number) * i64::from(self.factor)) >> self.shift) as i32 - (number >> 31)
    }
}

#[cfg(test)]
mod tests {
    use super::Reciprocal;

    #[test]
    fn agrees_with_division_around_multiples_and_at_the_extremes() {
        let powers = (2..31).flat_map(|power| [(1 << power) - 1, 1 << power, (1 << power) + 1]);
        for divisor in (2..2_000).chain(powers).chain([1_000_000_007, i32::MAX]) {
            let reciprocal = Reciprocal::of(divisor).unwrap();
            for multiple in [0, divisor, -divisor, i32::MAX / divisor * divisor, i32::MIN / divisor * divisor]
            {
                for number in
                    [multiple.wrapping_sub(1), multiple, multiple.wrapping_add(1), i32::MIN, i32::MAX]
                {
                    assert_eq!(reciprocal.divide(number), number / divisor, "{number} / {divisor}");
                }
            }
        }
    }
}
