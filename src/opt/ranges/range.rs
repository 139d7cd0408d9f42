//! The least and the greatest that a Number can be.

use aacs_core::ir::BinaryOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const FULL: Range = Range { low: i32::MIN as i64, high: i32::MAX as i64 };

    pub fn only(number: i32) -> Range {
        Range { low: number.into(), high: number.into() }
    }

    /// The least range that holds `ends`, or the full range if one of them overflows.
    fn spanning<const N: usize>(ends: [i64; N]) -> Range {
        let range =
            Range { low: ends.into_iter().min().unwrap_or(0), high: ends.into_iter().max().unwrap_or(0) };
        if range.or(Range::FULL) == Range::FULL { range } else { Range::FULL }
    }

    pub fn or(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn negated(self) -> Range {
        Range::spanning([-self.low, -self.high])
    }

    /// The result of an operation on two Numbers, if it is a Number.
    pub fn apply(self, op: BinaryOp, right: Range) -> Range {
        let corners = |op: fn(i64, i64) -> i64| {
            Range::spanning([
                op(self.low, right.low),
                op(self.low, right.high),
                op(self.high, right.low),
                op(self.high, right.high),
            ])
        };
        match op {
            BinaryOp::Add => corners(|a, b| a + b),
            BinaryOp::Subtract => corners(|a, b| a - b),
            BinaryOp::Multiply => corners(|a, b| a * b),
            BinaryOp::Divide if right.low > 0 => corners(|a, b| a / b),
            BinaryOp::Divide if right.low == 0 => self.or(Range::only(0)),
            BinaryOp::Remainder => {
                let most = (right.high.max(-right.low) - 1).max(0);
                Range { low: self.low.clamp(-most, 0), high: self.high.clamp(0, most) }
            }
            _ => Range::FULL,
        }
    }

    /// The part for which `self op other` comes out as `holds`, if there is any.
    pub fn given(self, op: BinaryOp, other: Range, holds: bool) -> Option<Range> {
        let Range { mut low, mut high } = self;
        match (op, holds) {
            (BinaryOp::Less | BinaryOp::Precedes, true) => high = high.min(other.high - 1),
            (BinaryOp::Less | BinaryOp::Precedes, false) => low = low.max(other.low),
            (BinaryOp::Greater, true) => low = low.max(other.low + 1),
            (BinaryOp::Greater, false) => high = high.min(other.high),
            (BinaryOp::Equal, true) | (BinaryOp::NotEqual, false) => {
                (low, high) = (low.max(other.low), high.min(other.high));
            }
            (BinaryOp::Equal, false) | (BinaryOp::NotEqual, true) if other.low == other.high => {
                low += i64::from(low == other.low);
                high -= i64::from(high == other.low);
            }
            _ => {}
        }
        (low <= high).then_some(Range { low, high })
    }

    /// Covers `other` too, by moving each end that must move to one of `thresholds`, which are sorted and
    /// include the ends of [`Range::FULL`]. So a loop settles after a few rounds.
    pub fn widened(self, other: Range, thresholds: &[i64]) -> Range {
        let below = || thresholds[thresholds.partition_point(|&stop| stop <= other.low) - 1];
        let above = || thresholds[thresholds.partition_point(|&stop| stop < other.high)];
        Range {
            low: if other.low < self.low { below() } else { self.low },
            high: if other.high > self.high { above() } else { self.high },
        }
    }
}

#[cfg(test)]
mod tests {
    use aacs_core::value::Value;

    use super::*;

    #[test]
    fn ranges_hold_what_the_operators_give() {
        let numbers = [i32::MIN, i32::MIN + 1, -70_000, -3, -1, 0, 1, 2, 7, 70_000, i32::MAX - 1, i32::MAX];
        let mut members = Vec::new();
        for (first, &low) in numbers.iter().enumerate() {
            for last in first..numbers.len() {
                let range = Range::only(low).or(Range::only(numbers[last]));
                members.extend(numbers[first..=last].iter().map(|&number| (range, number)));
            }
        }
        let holds = |range: Range, number| range.or(Range::only(number)) == range;
        for &op in BinaryOp::ALL {
            for (&(left, a), &(right, b)) in members.iter().flat_map(|a| members.iter().map(move |b| (a, b)))
            {
                let is_sound = match op.on_numbers(a, b) {
                    Value::Number(result) => holds(left.apply(op, right), result),
                    Value::Undefined => true,
                    truth => left.given(op, right, truth == Value::True).is_some_and(|part| holds(part, a)),
                };
                assert!(is_sound, "{a} in {left:?} {op:?} {b} in {right:?}");
            }
        }
    }
}
