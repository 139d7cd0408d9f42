//! Runs a loop's [`Kernel`]: by a formula if its sums are of polynomials in the round, and else in vectors.

use aacs_core::ir::{Kernel, Node, NodeId, Slot, Types};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::constant_division::inverse;
use super::scalar::{Int, Scalar};
use super::translator::Translator;
use super::vectors::LANES;

/// Fewer steps than this do not pay for setting up.
const FEWEST_STEPS: i64 = 4;
/// The most steps in vectors, so that a round's number is a positive integer.
const MOST_STEPS: i32 = i32::MAX / LANES;
/// In vectors, each degree takes a register.
const MAX_DEGREE: usize = 4;

/// A kernel, with what is known before its first round.
pub(super) struct Prepared<'k> {
    pub kernel: &'k Kernel,
    /// By node: its degree if it is a polynomial in the round, and its value if that is 0.
    pub degrees: Vec<Option<usize>>,
    pub invariants: Vec<Option<Value>>,
}

fn degrees(nodes: &[Node]) -> Vec<Option<usize>> {
    let mut degrees: Vec<Option<usize>> = Vec::new();
    for &node in nodes {
        let degree = match node {
            Node::Round => Some(1),
            Node::Add(a, b) | Node::Subtract(a, b) => degrees[a].zip(degrees[b]).map(|(a, b)| a.max(b)),
            Node::Multiply(a, b) => degrees[a].zip(degrees[b]).map(|(a, b)| a + b),
            _ => node.operands().all(|operand| degrees[operand] == Some(0)).then_some(0),
        };
        degrees.push(degree.filter(|&degree| degree <= MAX_DEGREE));
    }
    degrees
}

impl Translator<'_> {
    pub fn run_kernel(&mut self, kernel: &Kernel) {
        let degrees = degrees(&kernel.nodes);
        let mut invariants = vec![None; kernel.nodes.len()];
        for id in (0..kernel.nodes.len()).filter(|&id| degrees[id] == Some(0)) {
            invariants[id] = Some(self.scalar_node(kernel.nodes[id], &invariants));
        }
        let prepared = Prepared { kernel, degrees, invariants };
        let invariant = |id: NodeId| prepared.invariants[id].expect("it is the same in all rounds");
        let has_formula = kernel.stop.is_none()
            && kernel.latest.is_empty()
            && kernel.sums.iter().all(|&(_, added)| prepared.degrees[added].is_some());
        let per_step = i64::from(kernel.stride) * if has_formula { 1 } else { i64::from(LANES) };
        let steps = self.step_count(invariant(kernel.low), invariant(kernel.high), per_step);
        let pays = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, steps, FEWEST_STEPS);
        let run = |translator: &mut Self| {
            let (rounds, totals) = if has_formula {
                (steps, translator.sums_by_formula(&prepared, steps))
            } else {
                let most = translator.constant(MOST_STEPS);
                let steps = translator.builder.ins().umin(steps, most);
                translator.vector_loop(&prepared, steps)
            };
            let (sums, marks) = totals.split_at(kernel.sums.len());
            for (latest, &mark) in kernel.latest.iter().zip(marks) {
                let set = |translator: &mut Self| {
                    let round = translator.builder.ins().iadd_imm_s(mark, -1);
                    let value = translator.in_round(&prepared, round)[latest.value];
                    translator.write(latest.slot, Scalar::number(Int::In(value)), latest.old);
                    []
                };
                translator.if_else(mark, [], set, false, |_| []);
            }
            for &(slot, step) in &kernel.counters {
                let gain = translator.builder.ins().imul(rounds, invariant(step));
                translator.add_to(slot, gain);
            }
            kernel.sums.iter().zip(sums).for_each(|(&(slot, _), &gain)| translator.add_to(slot, gain));
            []
        };
        self.if_else(pays, [], run, false, |_| []);
        self.locations.forget_stored();
    }

    fn add_to(&mut self, slot: Slot, gain: Value) {
        let old = self.read(slot, Types::NUMBER);
        let old = self.register(old.payload);
        let new = self.builder.ins().iadd(old, gain);
        self.write(slot, Scalar::number(Int::In(new)), Types::NUMBER);
    }

    /// How many whole steps are surely followed by another round.
    fn step_count(&mut self, low: Value, high: Value, per_step: i64) -> Value {
        let high = self.builder.ins().smax(low, high);
        let distance = self.builder.ins().isub(high, low);
        let distance = self.builder.ins().uextend(types::I64, distance);
        let per_step = self.builder.ins().iconst(types::I64, per_step);
        let steps = self.builder.ins().udiv(distance, per_step);
        self.builder.ins().ireduce(types::I32, steps)
    }

    /// Every node's value in one round.
    fn in_round(&mut self, prepared: &Prepared<'_>, round: Value) -> Vec<Value> {
        let mut values = prepared.invariants.clone();
        for (id, &node) in
            prepared.kernel.nodes.iter().enumerate().filter(|&(id, _)| prepared.invariants[id].is_none())
        {
            values[id] = Some(if node == Node::Round { round } else { self.scalar_node(node, &values) });
        }
        values.into_iter().flatten().collect()
    }

    /// Turns a polynomial's values at even steps into the first, the difference to the next, the difference of that…
    pub fn take_differences(&mut self, values: &mut [Value]) {
        for order in 1..values.len() {
            for place in (order..values.len()).rev() {
                values[place] = self.builder.ins().isub(values[place], values[place - 1]);
            }
        }
    }

    /// Over `n` rounds, the `k`th difference is added `n choose k + 1` times.
    fn sums_by_formula(&mut self, prepared: &Prepared<'_>, rounds: Value) -> Vec<Value> {
        let rounds = self.builder.ins().uextend(types::I64, rounds);
        let (mut choices, mut samples, mut counts) = (rounds, Vec::new(), Vec::new());
        let degree = |added: NodeId| prepared.degrees[added].unwrap_or(0);
        for order in 0..=prepared.kernel.sums.iter().map(|&(_, added)| degree(added)).max().unwrap_or(0) {
            let round = self.constant(order as i32);
            samples.push(self.in_round(prepared, round));
            if order > 0 {
                let factor = self.builder.ins().iadd_imm_s(rounds, -(order as i64));
                let product = self.builder.ins().imul(choices, factor);
                choices = self.exact_quotient(product, order as u64 + 1);
            }
            counts.push(self.builder.ins().ireduce(types::I32, choices));
        }
        let sums = prepared.kernel.sums.iter().map(|&(_, added)| {
            let mut differences: Vec<_> =
                samples[..=degree(added)].iter().map(|values| values[added]).collect();
            self.take_differences(&mut differences);
            let zero = self.constant(0);
            differences.into_iter().zip(&counts).fold(zero, |sum, (difference, &count)| {
                let term = self.builder.ins().imul(difference, count);
                self.builder.ins().iadd(sum, term)
            })
        });
        sums.collect()
    }

    /// Of a multiple that may have wrapped. One top bit is lost for each 2 in the divisor.
    fn exact_quotient(&mut self, multiple: Value, divisor: u64) -> Value {
        let halved = self.builder.ins().ushr_imm_u(multiple, i64::from(divisor.trailing_zeros()));
        self.builder.ins().imul_imm_s(halved, inverse(divisor >> divisor.trailing_zeros()) as i64)
    }
}
