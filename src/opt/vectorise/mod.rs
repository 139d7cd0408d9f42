//! Finds the counted loops whose rounds only add to sums, and gives each a [`Kernel`].

mod formulas;
mod round;

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::loops::Loop;
use super::simplify_cfg;
use formulas::Formulas;
use round::Round;

/// The most formulas that a kernel may have. More would not stay in registers.
const MAX_NODES: usize = 120;
/// Past these, a loop is taken to stop too often.
const MAX_STOPS: usize = 2;
const SHORTEST_PERIOD: i32 = 24;

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function.hot || function.regions.is_empty() {
            continue;
        }
        let kernels =
            Loop::find_all(function).into_iter().filter(|found| found.has_one_entry).filter_map(|found| {
                // If it cannot be done whole, it may be up to the first round in which two Numbers are equal.
                let mut rounds =
                    [false, true].into_iter().filter_map(|stops| Round::of(program, function, &found, stops));
                Some((rounds.find_map(kernel)?, found))
            });
        let kernels: Vec<_> = kernels.collect();
        if !kernels.is_empty() {
            let function = &mut program.functions[index];
            for (kernel, found) in kernels {
                found.add_preheader(function).kernel = Some(Box::new(kernel));
            }
            simplify_cfg::reorder(function);
        }
    }
}

fn kernel(Round { mut formulas, values, types, at_stops, stop, goes_on }: Round) -> Option<Kernel> {
    let is_invariant = |formulas: &Formulas, node| values.keys().all(|&slot| !formulas.reads(node, slot));
    let (mut counters, mut sums, mut latest, mut others) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (&slot, &value) in &values {
        // The loop's own round will set it before anything can see it.
        let is_always_set = at_stops
            .iter()
            .chain([&values])
            .all(|values| values.get(&slot).is_some_and(|&node| !formulas.reads(node, slot)));
        match formulas.added_to(slot, value) {
            Some(step) if is_invariant(&formulas, step) => counters.push((slot, step)),
            Some(added) => sums.push((slot, added)),
            None if is_always_set => others.push(slot),
            None => {
                let ([mark, value], [old, new]) = (formulas.replacing(slot, value)?, types[&slot]);
                latest.push((new == Types::NUMBER).then_some(Latest { slot, old, mark, value })?);
            }
        }
    }
    // Only counters are known in every round, and the others are not known even after the last.
    let marked = latest.iter().flat_map(|latest| [latest.mark, latest.value]);
    let needed: Vec<_> = sums.iter().map(|&(_, added)| added).chain(marked).chain([stop, goes_on]).collect();
    let mut unknown = values.keys().filter(|slot| !counters.iter().any(|(counter, _)| counter == *slot));
    let mut all = at_stops.iter().chain([&values]).flat_map(|values| values.values());
    if unknown.any(|&slot| needed.iter().any(|&node| formulas.reads(node, slot)))
        || all.any(|&node| others.iter().any(|&slot| formulas.reads(node, slot)))
    {
        return None;
    }

    let steps = FxHashMap::from_iter(counters.iter().copied());
    let Node::Less(low, high) = formulas.nodes[goes_on] else { return None };
    let stride = match (formulas.slope(low, &steps)?, formulas.slope(high, &steps)?) {
        (stride @ 1.., 0) => stride.unsigned_abs(),
        (0, stride @ ..0) => stride.unsigned_abs(),
        _ => return None,
    };
    let stop = (formulas.nodes[stop] != Node::Constant(0)).then_some(stop);
    // Setting up is wasted on a loop that stops at once, as at every third round.
    let is_periodic =
        formulas.nodes.iter().any(|node| matches!(node, Node::Divide { divisor: ..SHORTEST_PERIOD, .. }));
    if at_stops.len() > MAX_STOPS || (stop.is_some() && is_periodic) {
        return None;
    }

    // Only what is needed is copied, now in terms of the round.
    let mut kept = Formulas::default();
    let (mut at_start, mut in_round) = (FxHashMap::default(), FxHashMap::default());
    let [low, high] = [low, high].map(|node| kept.import(&formulas, node, &mut at_start));
    for (slot, step) in &mut counters {
        *step = kept.import(&formulas, *step, &mut at_start);
        let (start, round) = (kept.add(Node::Number(*slot)), kept.add(Node::Round));
        let gone = kept.add(Node::Multiply(round, *step));
        in_round.insert(formulas.add(Node::Number(*slot)), kept.add(Node::Add(start, gone)));
    }
    sums.iter_mut().for_each(|(_, added)| *added = kept.import(&formulas, *added, &mut in_round));
    for Latest { mark, value, .. } in &mut latest {
        let (round, one) = (kept.add(Node::Round), kept.constant(1));
        let (is_set, next) = (kept.import(&formulas, *mark, &mut in_round), kept.add(Node::Add(round, one)));
        (*mark, *value) = (kept.add(Node::And(is_set, next)), kept.import(&formulas, *value, &mut in_round));
    }
    let stop = stop.map(|stop| kept.import(&formulas, stop, &mut in_round));
    (kept.nodes.len() <= MAX_NODES).then_some(Kernel {
        nodes: kept.nodes,
        counters,
        sums,
        latest,
        stop,
        low,
        high,
        stride,
    })
}
