//! Makes plain chains of the other ways in which scripts choose among many branches.

use aacs_core::ir::*;
use rustc_hash::FxHashSet;

use super::chains::{Link, branch_blocks};
use super::simplify_cfg;

/// Fewer tests than this gain nothing from being a chain.
const SHORTEST: usize = 4;

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        if program.functions[index].hot && program.functions[index].blocks.len() > SHORTEST {
            let mut function = std::mem::take(&mut program.functions[index]);
            compute_keys_once(program, &mut function);
            add_elses(program, &mut function);
            simplify_cfg::function(&mut function);
            program.functions[index] = function;
        }
    }
}

/// `If #(n) / 10 = 1 … Else If #(n) / 10 = 2 …` divides only once.
fn compute_keys_once(program: &mut Program, function: &mut Function) {
    let predecessors = function.predecessor_counts();
    for head in 0..function.blocks.len() {
        let Some((first, formula)) = computed_key(program, function, head) else { continue };
        let following = |link: &Link| {
            let block = link.otherwise.index();
            let (next, other) = computed_key(program, function, block)?;
            let is_only_test = function.blocks[block].insts.len() == formula.len() + 1;
            (block > link.block && predecessors[block] == 1 && is_only_test && other == formula)
                .then_some(next)
        };
        let links = Vec::from_iter(std::iter::successors(Some(first), following));
        if links.len() < SHORTEST {
            continue;
        }
        let key = program.story.add_variable(Role::Hidden, Literal::Number(0));
        for link in links {
            let insts = &mut function.blocks[link.block].insts;
            let mut test = insts.pop().expect("a link has a test");
            test.operands_mut().filter(|operand| **operand == link.key).for_each(|operand| *operand = key);
            match insts.last_mut() {
                Some(Inst::Binary { target, .. }) if link.block == head => *target = key,
                _ => insts.clear(),
            }
            insts.push(test);
        }
    }
}

/// A link that tests a temporary, with the operations that compute that from variables and constants.
fn computed_key(program: &Program, function: &Function, block: usize) -> Option<(Link, Vec<Inst>)> {
    let link = Link::at(program, function, block).filter(|link| program.is_temporary(link.key))?;
    let mut formula = Vec::new();
    for inst in function.blocks[block].insts.iter().rev().skip(1) {
        let Inst::Binary { op, target, left, right, .. } = *inst else { return None };
        if target != link.key || inst.operands().any(|slot| slot != target && program.is_temporary(slot)) {
            return None;
        }
        formula.push(Inst::Binary { op, target, left, right, site: Site::default() });
        if left != target && right != target {
            return Some((link, formula));
        }
    }
    None
}

/// In `If #(n) = 1 (…); If #(n) = 2 (…);` a branch that leaves `n` alone skips the tests after it.
fn add_elses(program: &Program, function: &mut Function) {
    let predecessors = function.predecessor_counts();
    let mut is_linked = vec![false; function.blocks.len()];
    let mut skips = Vec::new();
    let equality = |block| {
        Link::at(program, function, block)
            .filter(|link| link.op == BinaryOp::Equal && !program.is_temporary(link.key))
    };
    for head in 0..function.blocks.len() {
        let Some(first) = equality(head).filter(|_| !is_linked[head]) else { continue };
        let mut constants = FxHashSet::default();
        let following = |link: &Link| {
            let block = link.otherwise.index();
            equality(block).filter(|_| block > link.block && function.blocks[block].insts.len() == 1)
        };
        // `True` equals both 1 and "true", but nothing equals two Numbers or two Strings.
        let is_number = |link: &Link| program.constant_number(link.constant).is_some();
        let links = Vec::from_iter(std::iter::successors(Some(first), following).take_while(|link| {
            let literal = program.constant(link.constant).map(|literal| format!("{literal:?}"));
            link.key == first.key && is_number(link) == is_number(&first) && constants.insert(literal)
        }));
        links.iter().for_each(|link| is_linked[link.block] = true);
        for link in links.iter().filter(|_| links.len() >= SHORTEST) {
            let blocks = branch_blocks(function, &predecessors, link.then).unwrap_or_default();
            if !blocks.iter().any(|block| program.may_write(&function.blocks[block.index()], link.key)) {
                skips.extend(
                    blocks.into_iter().map(|block| (block, link.otherwise, links[links.len() - 1].otherwise)),
                );
            }
        }
    }
    for (block, from, to) in skips {
        function.blocks[block.index()].exit.map_successors(|next| if next == from { to } else { next });
    }
}
