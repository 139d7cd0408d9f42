//! What one round of a loop computes, as formulas. Branches become selections.

use std::collections::BTreeMap;

use aacs_core::ir::*;

use super::super::loops::Loop;
use super::formulas::Formulas;

/// The most instructions and exits that a round may have.
const LARGEST: usize = 80;

/// What each variable that has been written holds.
type Values = BTreeMap<Slot, NodeId>;

pub(super) struct Round {
    pub formulas: Formulas,
    /// At the end of the round.
    pub values: Values,
    /// For each variable that is written, all that it holds before a write and all that is written.
    pub types: BTreeMap<Slot, [Types; 2]>,
    /// Holds if the round takes a branch that is not followed here; with the values at each such branch.
    pub stop: NodeId,
    pub at_stops: Vec<Values>,
    /// Holds if another round follows.
    pub goes_on: NodeId,
}

/// A way into a block.
struct Path {
    taken: NodeId,
    values: Values,
}

impl Round {
    /// Branches out of the loop are stops; and with `stops_at_equality`, those taken when a test of `=` holds.
    pub fn of(
        program: &Program,
        function: &Function,
        found: &Loop,
        stops_at_equality: bool,
    ) -> Option<Round> {
        let mut formulas = Formulas::default();
        let (mut stop, mut at_stops, mut size) = (formulas.constant(0), Vec::new(), 0);
        let (header, mut types) = (found.blocks[0], BTreeMap::new());
        let start = Path { taken: formulas.constant(-1), values: Values::new() };
        let mut pending = BTreeMap::from([(header, vec![start])]);
        while let Some((index, paths)) = pending.pop_first() {
            let block = &function.blocks[index];
            size += block.insts.len() + 1;
            if size > LARGEST {
                return None;
            }
            let Path { taken, mut values } =
                paths.into_iter().rev().reduce(|a, b| merge(&mut formulas, a, b))?;
            let mut evaluator = Evaluator { program, formulas: &mut formulas, values: &mut values };
            block.typed_insts().try_for_each(|(inst, types)| evaluator.run(inst, types))?;
            for (target, written) in
                block.typed_insts().filter_map(|(inst, types)| Some((inst.target()?, types)))
            {
                let [old, new] = types.entry(target).or_insert([Types::NONE; 2]);
                (*old, *new) = (*old | written.old, *new | written.result);
            }
            let ways = match block.exit {
                Exit::Jump(next) => vec![(next.index(), evaluator.formulas.constant(-1))],
                Exit::Branch { condition, then, otherwise }
                    if block.facts.exit_types.is_within(Types::BOOLEAN) =>
                {
                    let holds = evaluator.read(condition, Types::BOOLEAN)?;
                    vec![(then.index(), holds), (otherwise.index(), formulas.add(Node::Not(holds)))]
                }
                _ => return None,
            };
            values.retain(|&slot, _| !program.is_temporary(slot));
            if let Some(&(_, goes_on)) = ways.iter().find(|&&(next, _)| next == header) {
                return pending.is_empty().then_some(Round {
                    formulas,
                    values,
                    types,
                    stop,
                    at_stops,
                    goes_on,
                });
            }
            let (stops, followed): (Vec<_>, Vec<_>) = ways.into_iter().partition(|&(next, holds)| {
                !found.contains(next)
                    || (stops_at_equality && matches!(formulas.nodes[holds], Node::Equal(..)))
            });
            if followed.is_empty() || followed.iter().any(|&(next, _)| next <= index) {
                return None;
            }
            for &(_, holds) in &stops {
                let stops_here = formulas.add(Node::And(taken, holds));
                stop = formulas.add(Node::Or(stop, stops_here));
                at_stops.push(values.clone());
            }
            for (next, holds) in followed {
                // Nothing is kept of a round that stops.
                let taken = if stops.is_empty() { formulas.add(Node::And(taken, holds)) } else { taken };
                pending.entry(next).or_default().push(Path { taken, values: values.clone() });
            }
        }
        None
    }
}

fn merge(formulas: &mut Formulas, first: Path, second: Path) -> Path {
    let slots = first.values.keys().chain(second.values.keys());
    let values = slots.map(|&slot| {
        let before = formulas.add(Node::Number(slot));
        let [a, b] = [&first, &second].map(|path| *path.values.get(&slot).unwrap_or(&before));
        (slot, formulas.add(Node::Select(second.taken, b, a)))
    });
    Path { values: values.collect(), taken: formulas.add(Node::Or(first.taken, second.taken)) }
}

struct Evaluator<'a> {
    program: &'a Program,
    formulas: &'a mut Formulas,
    values: &'a mut Values,
}

impl Evaluator<'_> {
    /// `None` unless it is surely a Number, or surely a Boolean.
    fn read(&mut self, slot: Slot, types: Types) -> Option<NodeId> {
        let node = match self.program.constant(slot) {
            Some(&Literal::Number(number)) => Node::Constant(number),
            Some(&Literal::Boolean(truth)) => Node::Constant(-i32::from(truth)),
            _ if types == Types::NUMBER => Node::Number(slot),
            _ if types.is_within(Types::BOOLEAN) => Node::Boolean(slot),
            _ => return None,
        };
        Some(self.values.get(&slot).copied().unwrap_or_else(|| self.formulas.add(node)))
    }

    fn run(&mut self, inst: &Inst, types: InstTypes) -> Option<()> {
        let value = match *inst {
            Inst::Unary { op: UnaryOp::Copy, operand, .. } => self.read(operand, types.left)?,
            Inst::Binary { op, left, right, .. } => {
                let (a, b) = (self.read(left, types.left)?, self.read(right, types.right)?);
                let node = match (types.left == Types::NUMBER, types.right == Types::NUMBER) {
                    (false, false) => self.on_booleans(op, a, b)?,
                    (true, true) => self.on_numbers(op, a, b, types.bounds)?,
                    _ if !matches!(op, BinaryOp::Add | BinaryOp::Subtract) => return None,
                    (is_number, _) => {
                        let zero = self.formulas.constant(0);
                        let count = self.formulas.add(Node::Subtract(zero, if is_number { b } else { a }));
                        let (a, b) = if is_number { (a, count) } else { (count, b) };
                        self.on_numbers(op, a, b, types.bounds)?
                    }
                };
                self.formulas.add(node)
            }
            _ => return None,
        };
        self.values.insert(inst.target()?, value);
        Some(())
    }

    fn on_booleans(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> Option<Node> {
        Some(match op {
            BinaryOp::Add => Node::And(a, b),
            BinaryOp::Subtract => Node::Or(a, b),
            BinaryOp::Multiply | BinaryOp::NotEqual => Node::Xor(a, b),
            BinaryOp::Equal => Node::Not(self.formulas.add(Node::Xor(a, b))),
            _ => return None,
        })
    }

    fn on_numbers(&mut self, op: BinaryOp, a: NodeId, b: NodeId, bounds: Bounds) -> Option<Node> {
        Some(match (op, self.formulas.nodes[b]) {
            (BinaryOp::Add, _) => Node::Add(a, b),
            (BinaryOp::Subtract, _) => Node::Subtract(a, b),
            (BinaryOp::Multiply, _) => Node::Multiply(a, b),
            (BinaryOp::Divide, Node::Constant(divisor @ 2..)) => {
                Node::Divide { dividend: a, divisor, is_unsigned: bounds.unsigned_dividend }
            }
            (BinaryOp::Remainder, _) => {
                let quotient = self.on_numbers(BinaryOp::Divide, a, b, bounds)?;
                let quotient = self.formulas.add(quotient);
                Node::Subtract(a, self.formulas.add(Node::Multiply(quotient, b)))
            }
            (BinaryOp::Less | BinaryOp::Precedes, _) => Node::Less(a, b),
            (BinaryOp::Greater, _) => Node::Less(b, a),
            (BinaryOp::Equal, _) => Node::Equal(a, b),
            (BinaryOp::NotEqual, _) => Node::Not(self.formulas.add(Node::Equal(a, b))),
            _ => return None,
        })
    }
}
