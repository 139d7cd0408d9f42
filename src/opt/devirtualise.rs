//! Turns a hot `PlayFrame:[#(next)]` into tests for the IDs that the variable is likely to hold,
//! each with a direct call that can be inlined. Any other ID is still looked up by the rules.

use aacs_core::ir::*;
use aacs_core::story::{Arg, Body};
use aacs_core::value::spelled_number;
use rustc_hash::{FxHashMap, FxHashSet};

use super::heat::Heat;

/// The most IDs to test for at one call. A longer chain of tests is no faster than a lookup.
const MAX_GUESSES: usize = 16;
/// The most calls to rewrite, which bounds what the pass adds to a build.
const MAX_SITES: usize = 64;

pub(super) fn run(program: &mut Program) {
    let sites = hot_sites(program);
    // With chapters, what an ID means depends on which is being played.
    if sites.is_empty() || program.story.chapters.len() > 1 {
        return;
    }
    let frames = fixed_frames(&program.story);
    for (function, block, variable) in sites {
        let guesses = guesses(program, variable, &frames);
        if (1..=MAX_GUESSES).contains(&guesses.len()) {
            insert_tests(program, function, block, variable, guesses);
        }
    }
}

fn hot_sites(program: &Program) -> Vec<(usize, usize, Slot)> {
    let id_variable = |block: &Block| match block.exit.callee()? {
        Callee::Action(action) => match program.story.action(action).kind.played_frame()? {
            Arg::Variable(slot) => Some(*slot),
            _ => None,
        },
        Callee::Function(_) => None,
    };
    let all = program.functions.iter().enumerate().flat_map(|(function, body)| {
        body.blocks
            .iter()
            .enumerate()
            .filter_map(move |(index, block)| Some((function, index, id_variable(block)?)))
    });
    let mut sites: Vec<_> = all.collect();
    if !sites.is_empty() {
        let heat = Heat::new(program);
        sites.retain(|&(function, block, _)| heat.blocks[function][block] > 0);
        sites.truncate(MAX_SITES);
    }
    sites
}

/// The frames whose IDs are bound from the start, and never to anything else.
fn fixed_frames(story: &Story) -> FxHashMap<Box<str>, FunctionId> {
    let mut definitions = vec![0; story.containers.len()];
    story.definitions.iter().for_each(|definition| definitions[definition.container.index()] += 1);
    let bound = story.chapters[0].bindings.iter().map(|id| &story.definitions[id.index()]);
    let fixed = bound.filter_map(|definition| match definition.body {
        Body::Frame(function) if definitions[definition.container.index()] == 1 => {
            Some((story.containers[definition.container.index()].id.clone(), function))
        }
        _ => None,
    });
    fixed.collect()
}

/// The literals that reach `variable` through copies; and every numbered frame if arithmetic does.
fn guesses(
    program: &Program,
    variable: Slot,
    frames: &FxHashMap<Box<str>, FunctionId>,
) -> Vec<(Literal, FunctionId)> {
    let mut sources = FxHashSet::from_iter([variable]);
    let mut is_computed = false;
    // Twice, to see through the copy that a list of IDs makes.
    for _ in 0..2 {
        let insts =
            program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts);
        for inst in insts {
            match *inst {
                Inst::Unary { op: UnaryOp::Copy, target, operand, .. } if sources.contains(&target) => {
                    sources.insert(operand);
                }
                Inst::Binary { target, .. } => is_computed |= sources.contains(&target),
                _ => {}
            }
        }
    }
    let mut literals: Vec<_> =
        sources.into_iter().filter_map(|slot| program.constant(slot).cloned()).collect();
    if is_computed {
        literals.extend(frames.keys().filter_map(|id| spelled_number(id)).map(Literal::Number));
    }
    let with_frame = literals.into_iter().filter_map(|literal| {
        let id = match &literal {
            Literal::Number(number) => number.to_string(),
            // Undefined equals "null", but plays "Undefined".
            Literal::Text(text) if &**text != "null" => text.to_string(),
            _ => return None,
        };
        Some((literal, *frames.get(&*id)?))
    });
    let mut guesses: Vec<_> = with_frame.collect();
    guesses.sort_by_key(|(literal, function)| (matches!(literal, Literal::Text(_)), *function));
    guesses.dedup();
    guesses
}

fn insert_tests(
    program: &mut Program,
    function: usize,
    block: usize,
    variable: Slot,
    guesses: Vec<(Literal, FunctionId)>,
) {
    let story = &mut program.story;
    let Function { blocks, site, .. } = &mut program.functions[function];
    let (by_rules, site) = (blocks[block].exit, *site);
    let target = story.add_variable(Role::Temporary, Literal::Undefined);
    let one = story.add_variable(Role::Constant, Literal::Number(1));
    let binary = |op, left, right| Inst::Binary { op, target, left, right, site };
    blocks[block].exit = Exit::Jump(BlockId::new(blocks.len()));
    for (literal, frame) in guesses {
        let is_number = matches!(literal, Literal::Number(_));
        let id = story.add_variable(Role::Constant, literal);
        let test = if is_number {
            // `True = 1` holds, but `* 1 * 1` leaves Undefined of all that is not a Number.
            let multiply = BinaryOp::Multiply;
            vec![
                binary(multiply, variable, one),
                binary(multiply, target, one),
                binary(BinaryOp::Equal, target, id),
            ]
        } else {
            vec![binary(BinaryOp::Equal, variable, id)]
        };
        let [then, otherwise] = [1, 2].map(|ahead| BlockId::new(blocks.len() + ahead));
        blocks.push(Block::new(test, Exit::Branch { condition: target, then, otherwise }));
        let direct = match by_rules {
            Exit::Call { next, site, .. } => Exit::Call { callee: Callee::Function(frame), next, site },
            _ => Exit::TailCall(Callee::Function(frame)),
        };
        blocks.push(Block::new(Vec::new(), direct));
    }
    blocks.push(Block::new(Vec::new(), by_rules));
}
