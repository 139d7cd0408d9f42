//! The ranges of some variables at one point of a function. A range says nothing of a variable
//! while it is not a Number.

use aacs_core::ir::*;

use super::range::Range;

#[derive(Clone)]
pub(super) struct RangeState<'a> {
    pub program: &'a Program,
    pub tracked: &'a [Slot],
    pub ranges: Vec<Range>,
    /// Those computed earlier in the block.
    pub quotients: Vec<Quotient>,
}

/// A variable that holds `dividend / divisor`, or that multiplied back. AACS has no remainder, so scripts
/// compute `a - a / n * n`, and ranges alone cannot show that the result is less than `n`.
#[derive(Clone, Copy)]
pub(super) struct Quotient {
    holder: Slot,
    dividend: Slot,
    divisor: Slot,
    /// `None` for the bare quotient. Else the holder has the quotient times the divisor, times this sign.
    sign: Option<i64>,
}

impl RangeState<'_> {
    fn position(&self, slot: Slot) -> Option<usize> {
        self.tracked.iter().position(|&tracked| tracked == slot)
    }

    pub fn get(&self, slot: Slot) -> Range {
        let constant = self.program.constant_number(slot).map(Range::only);
        constant.or_else(|| Some(self.ranges[self.position(slot)?])).unwrap_or(Range::FULL)
    }

    fn set(&mut self, slot: Slot, range: Range) {
        self.position(slot).into_iter().for_each(|position| self.ranges[position] = range);
    }

    pub fn forget(&mut self) {
        self.ranges.fill(Range::FULL);
        self.quotients.clear();
    }

    pub fn run(&mut self, inst: &Inst, types: InstTypes) {
        if inst.actions().any(|id| !self.program.story.action(id).kind.only_shows()) {
            self.forget();
        }
        for &element in self.program.elements_written(inst) {
            self.set(element, Range::FULL);
            self.quotients.clear();
        }
        let Some(target) = inst.target() else { return };
        let (range, known) = match *inst {
            Inst::Unary { op: UnaryOp::Copy | UnaryOp::ToNumber, operand, .. } if types.left.is_numeric() => {
                (self.get(operand), None)
            }
            Inst::Unary { op: UnaryOp::NumberOrZero, operand, .. } => match types.left {
                Types::NUMBER => (self.get(operand), None),
                _ => (self.get(operand).or(Range::only(0)), None),
            },
            Inst::Binary { op, left, right, .. } if (types.left | types.right).is_numeric() => {
                let range = self.remainder(op, left, right).or_else(|| {
                    // A guard may have shown more of a temporary than its range does.
                    let Bounds { unsigned_dividend: true, positive_divisor: true, .. } = types.bounds else {
                        return None;
                    };
                    let dividend = self.get(left).given(BinaryOp::Greater, Range::only(-1), true)?;
                    Some(dividend.apply(op, self.get(right).given(BinaryOp::Greater, Range::only(0), true)?))
                });
                (
                    range.unwrap_or_else(|| self.get(left).apply(op, self.get(right))),
                    self.quotient(op, target, left, right),
                )
            }
            Inst::Load { array, .. } if self.position(target).is_some() => {
                let elements = self.program.array(array).elements.iter().map(|&slot| self.get(slot));
                (elements.reduce(Range::or).unwrap_or(Range::FULL), None)
            }
            _ => (Range::FULL, None),
        };
        self.set(target, range);
        self.quotients.retain(|known| ![known.holder, known.dividend, known.divisor].contains(&target));
        self.quotients.extend(known.filter(|known| ![known.dividend, known.divisor].contains(&target)));
    }

    fn quotient_in(&self, slot: Slot) -> Option<Quotient> {
        self.quotients.iter().copied().find(|known| known.holder == slot)
    }

    fn quotient(&self, op: BinaryOp, holder: Slot, left: Slot, right: Slot) -> Option<Quotient> {
        if op == BinaryOp::Divide {
            return Some(Quotient { holder, dividend: left, divisor: right, sign: None });
        }
        let multiple = |quotient, factor| {
            let known = self
                .quotient_in(quotient)
                .filter(|known| op == BinaryOp::Multiply && known.sign.is_none())?;
            let [divisor, by] = [known.divisor, factor].map(|slot| self.program.constant_number(slot));
            let is_opposite = by.is_some() && by == divisor.and_then(i32::checked_neg);
            let sign = if factor == known.divisor { 1 } else { is_opposite.then_some(-1)? };
            Some(Quotient { holder, sign: Some(sign), ..known })
        };
        multiple(left, right).or_else(|| multiple(right, left))
    }

    /// The range of the result, if the operation is `a - a / n * n` or its negation.
    fn remainder(&self, op: BinaryOp, left: Slot, right: Slot) -> Option<Range> {
        let of = |dividend, multiple, sign| {
            let known = self
                .quotient_in(multiple)
                .filter(|known| known.dividend == dividend && known.sign == Some(sign))?;
            Some(self.get(dividend).apply(BinaryOp::Remainder, self.get(known.divisor)))
        };
        match op {
            BinaryOp::Subtract => of(left, right, 1).or_else(|| of(right, left, 1).map(Range::negated)),
            BinaryOp::Add => of(left, right, -1).or_else(|| of(right, left, -1)),
            _ => None,
        }
    }

    /// Narrows the ranges, given that the comparison `inst`, which has been run, came out as `holds`.
    /// False if it cannot have.
    pub fn assume(&mut self, inst: &Inst, types: InstTypes, holds: bool) -> bool {
        let Inst::Binary { op, target, left, right, .. } = *inst else { return true };
        // A test also fails if an operand is Undefined, and then it says nothing of the other.
        let tells = |subject: Slot, other: Types| subject != target && (holds || other == Types::NUMBER);
        if !(types.left | types.right).is_numeric() {
            return true;
        }
        let [a, b] = [left, right].map(|slot| if slot == target { Range::FULL } else { self.get(slot) });
        let mirrored = match op {
            BinaryOp::Less | BinaryOp::Precedes => BinaryOp::Greater,
            BinaryOp::Greater => BinaryOp::Less,
            other => other,
        };
        let sides =
            [(left, a.given(op, b, holds), types.right), (right, b.given(mirrored, a, holds), types.left)];
        for (slot, range, _) in sides.into_iter().filter(|&(slot, _, other)| tells(slot, other)) {
            match range {
                Some(range) => self.set(slot, range),
                None if types.left | types.right == Types::NUMBER => return false,
                None => {}
            }
        }
        true
    }
}
