//! The ranges of some variables at one point of a function. A range says nothing of a variable
//! while it is not a Number.

use aacs_core::ir::*;

use super::range::Range;

#[derive(Clone)]
pub(super) struct State<'a> {
    pub program: &'a Program,
    pub followed: &'a [Slot],
    pub ranges: Vec<Range>,
    /// From earlier in the block.
    pub parts: Vec<Part>,
}

/// AACS has no remainder, so scripts compare a number with a multiple of its quotient. Only by
/// knowing that can the difference be seen to be small.
#[derive(Clone, Copy)]
pub(super) struct Part {
    holder: Slot,
    whole: Slot,
    divisor: Slot,
    /// `None` for the quotient. Else it is that times the divisor, times this sign.
    sign: Option<i64>,
}

impl State<'_> {
    fn place(&self, slot: Slot) -> Option<usize> {
        self.followed.iter().position(|&followed| followed == slot)
    }

    pub fn get(&self, slot: Slot) -> Range {
        let constant = self.program.constant_number(slot).map(Range::only);
        constant.or_else(|| Some(self.ranges[self.place(slot)?])).unwrap_or(Range::FULL)
    }

    fn set(&mut self, slot: Slot, range: Range) {
        self.place(slot).into_iter().for_each(|place| self.ranges[place] = range);
    }

    pub fn forget(&mut self) {
        self.ranges.fill(Range::FULL);
        self.parts.clear();
    }

    pub fn run(&mut self, inst: &Inst, types: InstTypes) {
        if inst.actions().any(|id| !self.program.story.action(id).kind.only_shows()) {
            self.forget();
        }
        let Some(target) = inst.target() else { return };
        let (range, part) = match *inst {
            Inst::Unary { op: UnaryOp::Copy | UnaryOp::ToNumber, operand, .. } if types.left.is_numeric() => {
                (self.get(operand), None)
            }
            Inst::Unary { op: UnaryOp::NumberOrZero, operand, .. } => match types.left {
                Types::NUMBER => (self.get(operand), None),
                _ => (self.get(operand).or(Range::only(0)), None),
            },
            Inst::Binary { op, left, right, .. } if (types.left | types.right).is_numeric() => {
                let range = self.remainder(op, left, right);
                (
                    range.unwrap_or_else(|| self.get(left).apply(op, self.get(right))),
                    self.part(op, target, left, right),
                )
            }
            _ => (Range::FULL, None),
        };
        self.set(target, range);
        self.parts.retain(|part| ![part.holder, part.whole, part.divisor].contains(&target));
        self.parts.extend(part.filter(|part| ![part.whole, part.divisor].contains(&target)));
    }

    fn part_in(&self, slot: Slot) -> Option<Part> {
        self.parts.iter().copied().find(|part| part.holder == slot)
    }

    fn part(&self, op: BinaryOp, holder: Slot, left: Slot, right: Slot) -> Option<Part> {
        if op == BinaryOp::Divide {
            return Some(Part { holder, whole: left, divisor: right, sign: None });
        }
        let multiple = |quotient, factor| {
            let part =
                self.part_in(quotient).filter(|part| op == BinaryOp::Multiply && part.sign.is_none())?;
            let [divisor, by] = [part.divisor, factor].map(|slot| self.program.constant_number(slot));
            let is_opposite = by.is_some() && by == divisor.and_then(i32::checked_neg);
            let sign = if factor == part.divisor { 1 } else { is_opposite.then_some(-1)? };
            Some(Part { holder, sign: Some(sign), ..part })
        };
        multiple(left, right).or_else(|| multiple(right, left))
    }

    /// The result, if this takes a multiple from its whole or the other way round.
    fn remainder(&self, op: BinaryOp, left: Slot, right: Slot) -> Option<Range> {
        let of = |whole, multiple, sign| {
            let part =
                self.part_in(multiple).filter(|part| part.whole == whole && part.sign == Some(sign))?;
            Some(self.get(whole).apply(BinaryOp::Remainder, self.get(part.divisor)))
        };
        match op {
            BinaryOp::Subtract => of(left, right, 1).or_else(|| of(right, left, 1).map(Range::negated)),
            BinaryOp::Add => of(left, right, -1).or_else(|| of(right, left, -1)),
            _ => None,
        }
    }

    /// Keeps what fits a block's last instruction, which has been run, coming out as `holds`.
    /// False if nothing does.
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
        for (slot, part, _) in sides.into_iter().filter(|&(slot, _, other)| tells(slot, other)) {
            match part {
                Some(part) => self.set(slot, part),
                None if types.left | types.right == Types::NUMBER => return false,
                None => {}
            }
        }
        true
    }
}
