//! Runs a loop's kernel four rounds at a time.
//!
//! A polynomial in the round is never multiplied out: its differences are kept, and each step adds them up.

use aacs_core::ir::{Node, NodeId};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value, types};

use super::kernels::Prepared;
use super::translator::Translator;

pub(super) const LANES: i32 = 4;

impl Translator<'_> {
    /// Gives how many rounds it ran; and what those added to each sum, then the last of each mark.
    pub fn vector_loop(&mut self, prepared: &Prepared<'_>, steps: Value) -> (Value, Vec<Value>) {
        let Prepared { kernel, degrees, .. } = prepared;
        let totals =
            kernel.sums.iter().map(|&(_, added)| added).chain(kernel.latest.iter().map(|latest| latest.mark));
        let results: Vec<_> = totals.clone().chain(kernel.stop).collect();
        // A value that is needed only after the loop is left out of it.
        let mut is_needed = vec![false; kernel.nodes.len()];
        for id in (0..kernel.nodes.len()).rev() {
            is_needed[id] |= results.contains(&id);
            if is_needed[id] && degrees[id].is_none() {
                kernel.nodes[id].operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        let (polynomials, others): (Vec<_>, Vec<_>) =
            (0..kernel.nodes.len()).filter(|&id| is_needed[id]).partition(|&id| degrees[id].is_some());
        let differences = self.differences(prepared, &polynomials);

        // The last difference of each is constant, and all else goes round the loop.
        let [header, exit] = [(); 2].map(|()| self.builder.create_block());
        let zero = self.vector_constant([0; 4]);
        let mut starts = vec![steps];
        starts.extend(totals.map(|_| zero));
        let kept = starts.len();
        starts.extend(differences.iter().flat_map(|row| &row[..row.len() - 1]));
        let mut parameters = |block, values: &[Value]| -> Vec<Value> {
            let append =
                |&value| self.builder.append_block_param(block, self.builder.func.dfg.value_type(value));
            values.iter().map(append).collect()
        };
        let (state, finals) = (parameters(header, &starts), parameters(exit, &starts[..kept]));
        let arguments = |values: &[Value]| Vec::from_iter(values.iter().copied().map(BlockArg::Value));
        self.builder.ins().jump(header, &arguments(&starts));

        self.switch_to(header);
        let (mut values, mut rows, mut rest) = (vec![None; kernel.nodes.len()], Vec::new(), &state[kept..]);
        for (&id, row) in polynomials.iter().zip(&differences) {
            let changing = rest.split_off(..row.len() - 1).expect("each row is in the state");
            rows.push([changing, &row[row.len() - 1..]].concat());
            values[id] = Some(rows[rows.len() - 1][0]);
        }
        others.into_iter().for_each(|id| values[id] = Some(self.vector_node(kernel, id, &values)));
        let value = |id: NodeId| values[id].expect("it has been computed");
        if let Some(stop) = kernel.stop {
            let (stops, next) =
                (self.builder.ins().vhigh_bits(types::I32, value(stop)), self.builder.create_block());
            self.builder.ins().brif(stops, exit, &arguments(&state[..kept]), next, &[]);
            self.switch_to(next);
        }
        // As for a scalar count, this keeps Cranelift from testing the old value.
        let minus_one = self.constant(-1);
        let mut next = vec![self.builder.ins().sadd_overflow(state[0], minus_one).0];
        for (&sum, &(_, added)) in state[1..].iter().zip(&kernel.sums) {
            next.push(match kernel.nodes[added] {
                Node::Subtract(zero, taken)
                    if kernel.nodes[zero] == Node::Constant(0) && degrees[added].is_none() =>
                {
                    self.builder.ins().isub(sum, value(taken))
                }
                _ => self.builder.ins().iadd(sum, value(added)),
            });
        }
        for (&last, latest) in state[next.len()..].iter().zip(&kernel.latest) {
            next.push(self.builder.ins().smax(last, value(latest.mark)));
        }
        next.extend(
            rows.iter().flat_map(|row| row.windows(2)).map(|pair| self.builder.ins().iadd(pair[0], pair[1])),
        );
        self.builder.ins().brif(next[0], header, &arguments(&next), exit, &arguments(&next[..kept]));

        self.switch_to(exit);
        let done = self.builder.ins().isub(steps, finals[0]);
        let totals = finals[1..].iter().enumerate().map(|(index, &total)| {
            let lanes = [0, 1, 2, 3].map(|lane| self.builder.ins().extractlane(total, lane));
            lanes[1..].iter().fold(lanes[0], |all, &lane| match index < kernel.sums.len() {
                true => self.builder.ins().iadd(all, lane),
                false => self.builder.ins().smax(all, lane),
            })
        });
        let totals = totals.collect();
        (self.times(done, LANES), totals)
    }

    /// Those of each polynomial, from step to step.
    fn differences(&mut self, prepared: &Prepared<'_>, polynomials: &[NodeId]) -> Vec<Vec<Value>> {
        let Prepared { kernel, degrees, invariants } = prepared;
        let highest = polynomials.iter().filter_map(|&id| degrees[id]).max().unwrap_or(0);
        let mut samples = Vec::new();
        for step in 0..=highest as i32 {
            let mut values = vec![None; kernel.nodes.len()];
            for id in (0..kernel.nodes.len()).filter(|&id| degrees[id].is_some()) {
                values[id] = Some(match (kernel.nodes[id], invariants[id]) {
                    (Node::Constant(number), _) => self.vector_constant([number; 4]),
                    (_, Some(scalar)) => self.builder.ins().splat(types::I32X4, scalar),
                    (Node::Round, _) => self.vector_constant([0, 1, 2, 3].map(|lane| step * LANES + lane)),
                    _ => self.vector_node(kernel, id, &values),
                });
            }
            samples.push(values);
        }
        let rows = polynomials.iter().map(|&id| {
            let mut row: Vec<_> =
                samples[..=degrees[id].unwrap_or(0)].iter().filter_map(|values| values[id]).collect();
            self.take_differences(&mut row);
            row
        });
        rows.collect()
    }
}
