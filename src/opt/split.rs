//! Cuts huge functions into parts that tail-call one another.
//!
//! Cranelift's time grows faster than a function's size, and parts can be compiled in parallel.
//! Every variable is global, so a jump between parts needs nothing but the call.

use aacs_core::ir::*;
use rustc_hash::FxHashMap;

use super::chains::Chain;
use super::heat::is_mostly_computation;
use super::inline::LARGEST_MACHINE;
use super::simplify_cfg;

/// The bounds on a part's size, in instructions. A loop no larger than their difference is never cut.
const SMALLEST_PART: usize = 200;
const LARGEST_PART: usize = 1_400;
/// The upper bound in code that mostly computes, if that keeps a loop or a chain whole.
const LARGEST_HOT_PART: usize = LARGEST_MACHINE + LARGEST_PART;
/// A shorter chain costs little to cut.
const LONG_CHAIN: usize = 16;

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        if program.functions[index].size() > LARGEST_PART {
            let mut function = std::mem::take(&mut program.functions[index]);
            split_long_blocks(&mut function, &mut program.story);
            let first_new = program.functions.len();
            let segments = segments(program, &function);
            let mut parts =
                split(function, &segments, |part| FunctionId::new(first_new + part - 1)).into_iter();
            program.functions[index] = parts.next().expect("the entry has a part");
            program.functions.extend(parts);
        }
    }
}

fn split_long_blocks(function: &mut Function, story: &mut Story) {
    for index in 0..function.blocks.len() {
        if function.blocks[index].insts.len() <= LARGEST_PART / 2 {
            continue;
        }
        let mut block = std::mem::take(&mut function.blocks[index]);
        replace_temporaries(&mut block, story);
        let mut exit = block.exit;
        for insts in block.insts.rchunks(SMALLEST_PART) {
            function.blocks.push(Block::new(insts.to_vec(), exit));
            exit = Exit::Jump(BlockId::new(function.blocks.len() - 1));
        }
        function.blocks[index].exit = exit;
    }
    simplify_cfg::reorder(function);
}

/// A temporary cannot outlive its block, so a hidden variable takes its place.
fn replace_temporaries(block: &mut Block, story: &mut Story) {
    let mut replacements = FxHashMap::default();
    let mut replace = |slot: &mut Slot| {
        if story.variables[slot.index()].role == Role::Temporary {
            *slot = *replacements
                .entry(*slot)
                .or_insert_with(|| story.add_variable(Role::Hidden, Literal::Undefined));
        }
    };
    block.insts.iter_mut().flat_map(Inst::slots_mut).for_each(&mut replace);
    block.exit.operand_mut().into_iter().for_each(replace);
}

/// Numbers each block with its segment, cutting where the fewest loops and chains are open.
fn segments(program: &Program, function: &Function) -> Vec<usize> {
    let (mut depths, mut largest) = (function.loop_depths(), LARGEST_PART);
    if is_mostly_computation(function) {
        largest = LARGEST_HOT_PART;
        for Chain { links } in Chain::find_all(program, function, LONG_CHAIN) {
            depths[links[0].block..=links[links.len() - 1].block].iter_mut().for_each(|depth| *depth += 1);
        }
    }
    let mut segments = Vec::with_capacity(depths.len());
    while segments.len() < depths.len() {
        let start = segments.len();
        let mut size = 0;
        let sizes = (start..depths.len()).map(|block| {
            size += function.blocks[block].insts.len() + 1;
            (block + 1, size)
        });
        let cuts = sizes.take_while(|&(end, size)| size <= largest || end == start + 1);
        let best = cuts.min_by_key(|&(end, size)| match depths.get(end) {
            Some(_) if size < SMALLEST_PART => (u32::MAX, usize::MAX - size),
            // What must be cut anyway is cut seldom.
            Some(&depth) if largest > LARGEST_PART && depth.min(depths[end - 1]) > 0 => {
                (depth.min(depths[end - 1]), size.abs_diff(LARGEST_PART))
            }
            Some(&depth) => (depth.min(depths[end - 1]), size),
            None => (0, size),
        });
        segments.resize(best.map_or(depths.len(), |(end, _)| end), start);
    }
    segments
}

/// For each block, the first block of its part: the only one that other parts lead to.
fn heads(function: &Function, segments: &[usize]) -> Vec<usize> {
    let mut is_head = vec![false; segments.len()];
    function
        .edges()
        .filter(|&(from, to)| segments[from] != segments[to])
        .for_each(|(_, to)| is_head[to] = true);
    loop {
        let mut heads: Vec<Option<usize>> = vec![None; segments.len()];
        let mut settled = true;
        for (from, block) in function.blocks.iter().enumerate() {
            let head = heads[from].filter(|_| !is_head[from]).unwrap_or(from);
            heads[from] = Some(head);
            for to in block.exit.successors().map(BlockId::index) {
                if *heads[to].get_or_insert(head) != head && !is_head[to] {
                    is_head[to] = true;
                    // Blocks that were placed after this one may belong to it now.
                    settled &= to > from;
                }
            }
        }
        if settled {
            return heads.into_iter().flatten().collect();
        }
    }
}

fn split(function: Function, segments: &[usize], id_of_part: impl Fn(usize) -> FunctionId) -> Vec<Function> {
    let heads = heads(&function, segments);
    let mut parts: Vec<Function> = Vec::new();
    // Each block's part, and its ID there.
    let mut positions: Vec<(usize, BlockId)> = Vec::new();
    for (index, block) in function.blocks.into_iter().enumerate() {
        let part = if heads[index] == index { parts.len() } else { positions[heads[index]].0 };
        if part == parts.len() {
            let name =
                if part == 0 { function.name.clone() } else { format!("{} part {part}", function.name) };
            let blocks = vec![Block::new(Vec::new(), Exit::Jump(BlockId(1)))];
            parts.push(Function { name, site: function.site, blocks, ..Function::default() });
        }
        positions.push((part, BlockId::new(parts[part].blocks.len())));
        parts[part].blocks.push(block);
    }
    for (index, part) in parts.iter_mut().enumerate() {
        let mut trampolines = FxHashMap::default();
        for block in 1..part.blocks.len() {
            let mut exit = part.blocks[block].exit;
            exit.map_successors(|next| match positions[next.index()] {
                (other, _) if other != index => *trampolines.entry(other).or_insert_with(|| {
                    part.blocks
                        .push(Block::new(Vec::new(), Exit::TailCall(Callee::Function(id_of_part(other)))));
                    BlockId::new(part.blocks.len() - 1)
                }),
                (_, position) => position,
            });
            part.blocks[block].exit = exit;
        }
        simplify_cfg::function(part);
    }
    parts
}
