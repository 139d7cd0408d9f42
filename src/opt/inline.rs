//! Copies frames into their hot callers, and moves cold frames into their only caller, because
//! each function costs the code generator as much as a dozen instructions.
//!
//! Frames that play one another last share one continuation, so each is copied once and the plays
//! become jumps: a state machine turns into a loop, where variables can stay in registers.

use std::collections::VecDeque;

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::heat::Heat;

/// The largest callee that is inlined anywhere. All these sizes are in instructions.
const SMALL: usize = 60;
/// The largest callee that is inlined at its only call.
const ONLY_CALL: usize = 300;
/// What a caller may grow to.
const LARGEST_RESULT: usize = 700;
/// What it may grow to by taking in a state machine: a cycle of tail plays, or all that a dispatcher plays.
pub(super) const LARGEST_MACHINE: usize = 4_500;
/// What a caller may grow to by inlining its own recursive calls.
const LARGEST_UNROLLED: usize = 100;
/// What the whole program may grow by, on top of a quarter of its size.
const FREE_GROWTH: usize = 5_000;

pub(super) fn run(program: &mut Program, heat: Heat) {
    let sizes: Vec<_> = program.functions.iter().map(Function::size).collect();
    let mut cycle_sizes = vec![0; sizes.len() + 1];
    sizes.iter().enumerate().for_each(|(index, size)| cycle_sizes[heat.calls.components.of[index]] += size);
    let mut call_counts = vec![0; sizes.len() + 1];
    heat.calls.callees.iter().flatten().for_each(|&callee| call_counts[callee] += 1);
    let budget = FREE_GROWTH + sizes.iter().sum::<usize>() / 4;
    let is_expanded = vec![false; cycle_sizes.len()];
    let mut inliner =
        Inliner { originals: &program.functions, heat, sizes, cycle_sizes, is_expanded, call_counts, budget };

    // Callers come first, so a frame that is copied everywhere is never worked on by itself.
    let mut worklist = VecDeque::from([program.main]);
    let mut playable = program.story.playable_functions().into_iter();
    let mut seen = vec![false; program.functions.len()];
    let mut results = Vec::new();
    while let Some(id) = worklist.pop_front().or_else(|| playable.next()) {
        if std::mem::replace(&mut seen[id.index()], true) {
            continue;
        }
        let expanded = inliner.expand(id);
        inliner.is_expanded[inliner.heat.calls.components.of[id.index()]] |= expanded.is_some();
        for block in expanded.as_ref().unwrap_or(&program.functions[id.index()].blocks) {
            if let Some(Callee::Function(callee)) = block.exit.callee() {
                worklist.push_back(callee);
            }
        }
        results.extend(expanded.map(|blocks| (id, blocks)));
    }
    for (id, blocks) in results {
        program.functions[id.index()].blocks = blocks;
    }
}

struct Inliner<'a> {
    originals: &'a [Function],
    heat: Heat,
    sizes: Vec<usize>,
    /// By component of the call graph.
    cycle_sizes: Vec<usize>,
    is_expanded: Vec<bool>,
    call_counts: Vec<usize>,
    budget: usize,
}

/// A function being expanded.
#[derive(Default)]
struct Expansion {
    blocks: Vec<Block>,
    size: usize,
    /// What it may grow to.
    largest: usize,
    /// Where each function has been copied, for each place that it returns to.
    copies: FxHashMap<(FunctionId, Option<BlockId>), BlockId>,
    calls: VecDeque<PendingCall>,
}

struct PendingCall {
    block: usize,
    /// The function that this block was copied from.
    origin: FunctionId,
    /// Where a return from that copy goes, if not out of the function.
    returns_to: Option<BlockId>,
    hot: bool,
}

impl Inliner<'_> {
    fn expand(&mut self, id: FunctionId) -> Option<Vec<Block>> {
        let original = &self.originals[id.index()];
        original.blocks.iter().zip(&self.heat.blocks[id.index()]).find(|&(block, &heat)| {
            matches!(block.exit.callee(), Some(Callee::Function(callee)) if heat > 0 || self.is_played_once(callee))
        })?;

        // A fresh entry lets the function jump to its own start.
        let largest = if original.dispatches { LARGEST_MACHINE } else { LARGEST_RESULT };
        let mut expansion = Expansion { largest, ..Expansion::default() };
        expansion.blocks.push(Block::new(Vec::new(), Exit::Jump(BlockId(1))));
        self.copy(&mut expansion, id, None, false);
        // Cold code counts for nothing, because it is split off later.
        let hot_blocks =
            original.blocks.iter().zip(&self.heat.blocks[id.index()]).filter(|(_, heat)| **heat > 0);
        expansion.size = hot_blocks.map(|(block, _)| block.insts.len() + 1).sum();
        while let Some(call) = expansion.calls.pop_front() {
            expansion.blocks[call.block].exit = self.expand_call(&mut expansion, &call);
        }
        Some(expansion.blocks)
    }

    fn expand_call(&mut self, expansion: &mut Expansion, call: &PendingCall) -> Exit {
        let exit = expansion.blocks[call.block].exit;
        let (callee, returns_to) = match exit {
            Exit::Call { callee, next, .. } => (callee, Some(next)),
            Exit::TailCall(callee) => (callee, call.returns_to),
            _ => unreachable!("only calls are pending"),
        };
        if let Callee::Function(function) = callee {
            if let Some(&copy) = expansion.copies.get(&(function, returns_to)) {
                return Exit::Jump(copy);
            }
            if call.hot
                && let Some(largest) =
                    self.room_for(expansion, call.origin, function, matches!(exit, Exit::TailCall(_)))
            {
                expansion.largest = expansion.largest.max(largest);
                self.budget -= self.sizes[function.index()];
                expansion.size += self.sizes[function.index()];
                return Exit::Jump(self.copy(expansion, function, returns_to, true));
            }
            if !call.hot && self.is_played_once(function) {
                return Exit::Jump(self.copy(expansion, function, returns_to, false));
            }
        }
        match (exit, returns_to) {
            (Exit::TailCall(_), Some(next)) => {
                Exit::Call { callee, next, site: self.originals[call.origin.index()].site }
            }
            _ => exit,
        }
    }

    fn is_played_once(&self, function: FunctionId) -> bool {
        self.call_counts[function.index()] == 1
            && self.heat.blocks[function.index()].iter().all(|&heat| heat == 0)
    }

    /// What the caller may grow to with the callee in it, if that pays.
    fn room_for(
        &self,
        expansion: &Expansion,
        caller: FunctionId,
        callee: FunctionId,
        is_tail: bool,
    ) -> Option<usize> {
        let size = self.sizes[callee.index()];
        let components = &self.heat.calls.components;
        let cycle_size = self.cycle_sizes[components.of[callee.index()]];
        let is_plain =
            !self.originals[caller.index()].dispatches && !self.originals[callee.index()].dispatches;
        let is_machine = self.originals[callee.index()].hot
            && cycle_size <= LARGEST_MACHINE
            && !self.is_expanded[components.of[callee.index()]];
        let (most, largest) = match (self.heat.calls.leads_back(caller, Callee::Function(callee)), is_tail) {
            (true, true) if is_machine => (size, LARGEST_MACHINE),
            (true, true) if cycle_size <= LARGEST_RESULT && !self.is_in_cycle_with_rules(callee) => {
                (size, LARGEST_RESULT)
            }
            (true, _) if cycle_size <= SMALL => (SMALL, LARGEST_UNROLLED),
            (true, _) => return None,
            // A cycle is expanded once, in its own function.
            _ if components.is_in_cycle(callee.index()) && cycle_size > SMALL => return None,
            _ if !is_plain && self.originals[callee.index()].hot => (LARGEST_MACHINE, LARGEST_MACHINE),
            _ if self.call_counts[callee.index()] == 1 => (ONLY_CALL, expansion.largest),
            _ => (SMALL, expansion.largest),
        };
        (size <= most.min(self.budget) && expansion.size + size <= largest).then_some(largest)
    }

    /// The rules can enter such a cycle anywhere, and it is not worth copying for each of those places.
    fn is_in_cycle_with_rules(&self, function: FunctionId) -> bool {
        let of = &self.heat.calls.components.of;
        of[function.index()] == of[self.heat.calls.rules()]
    }

    fn copy(
        &self,
        expansion: &mut Expansion,
        origin: FunctionId,
        returns_to: Option<BlockId>,
        hot: bool,
    ) -> BlockId {
        let start = BlockId::new(expansion.blocks.len());
        expansion.copies.insert((origin, returns_to), start);
        for (block, &heat) in
            self.originals[origin.index()].blocks.iter().zip(&self.heat.blocks[origin.index()])
        {
            let mut block = block.clone();
            block.exit.map_successors(|next| BlockId(start.0 + next.0));
            if let (Exit::Return, Some(next)) = (block.exit, returns_to) {
                block.exit = Exit::Jump(next);
            } else if block.exit.callee().is_some() {
                let hot = hot || heat > 0;
                expansion.calls.push_back(PendingCall {
                    block: expansion.blocks.len(),
                    origin,
                    returns_to,
                    hot,
                });
            }
            expansion.blocks.push(block);
        }
        start
    }
}
