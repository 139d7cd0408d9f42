//! Gives each call of a function its own copy of a loop's counter, instead of saving the one copy
//! through the runtime. The code generator keeps such locals in registers or on the machine's stack.

use aacs_core::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn run(program: &mut Program) {
    let counters: FxHashSet<_> = program.counters.iter().copied().collect();
    for function in program.functions.iter_mut().filter(|function| function.hot) {
        let mut movable: FxHashSet<_> = (function.blocks.iter().flat_map(|block| &block.insts))
            .filter_map(|inst| if let Inst::Save(slot) = inst { counters.get(slot).copied() } else { None })
            .collect();
        if movable.is_empty() {
            continue;
        }
        for (inst, types) in function.blocks.iter().flat_map(Block::typed_insts) {
            if !types.is_scalar_operation(inst) && !matches!(inst, Inst::Save(_) | Inst::Restore(_)) {
                inst.operands().chain(inst.target()).for_each(|slot| _ = movable.remove(&slot));
            }
        }
        if let Some(stacks) = saved_at_each_block(function) {
            make_local(function, &movable, stacks, &mut program.story);
        }
    }
}

/// `None` unless the function restores all that it saves, and nothing else: a part of a split one may not.
fn saved_at_each_block(function: &Function) -> Option<Vec<Vec<Slot>>> {
    let mut stacks = vec![None; function.blocks.len()];
    stacks[0] = Some(Vec::new());
    for (index, block) in function.blocks.iter().enumerate() {
        let mut stack: Vec<Slot> = stacks[index].clone()?;
        for inst in &block.insts {
            match *inst {
                Inst::Save(slot) => stack.push(slot),
                Inst::Restore(slot) => drop(stack.pop().filter(|&saved| saved == slot)?),
                _ => {}
            }
        }
        let is_balanced = match block.exit {
            Exit::Return | Exit::TailCall(_) => stack.is_empty(),
            exit => exit
                .successors()
                .all(|next| *stacks[next.index()].get_or_insert_with(|| stack.clone()) == stack),
        };
        if !is_balanced {
            return None;
        }
    }
    stacks.into_iter().collect()
}

fn make_local(function: &mut Function, movable: &FxHashSet<Slot>, stacks: Vec<Vec<Slot>>, story: &mut Story) {
    // After inlining, one counter may be saved at several depths at once.
    let mut locals = FxHashMap::default();
    for (block, mut stack) in function.blocks.iter_mut().zip(stacks) {
        let typed: Vec<_> = block.typed_insts().map(|(inst, types)| (*inst, types)).collect();
        let kept = typed.into_iter().filter_map(|(mut inst, types)| {
            match inst {
                Inst::Save(slot) => stack.push(slot),
                Inst::Restore(_) => drop(stack.pop()),
                _ => {}
            }
            if matches!(inst, Inst::Save(slot) | Inst::Restore(slot) if movable.contains(&slot)) {
                return None;
            }
            for slot in inst.slots_mut().filter(|slot| movable.contains(slot)) {
                if let Some(depth) = stack.iter().rposition(|saved| saved == slot) {
                    *slot = *locals.entry((*slot, depth)).or_insert_with(|| {
                        function.locals.push(story.add_variable(Role::Hidden, Literal::Number(0)));
                        function.locals[function.locals.len() - 1]
                    });
                }
            }
            Some((inst, types))
        });
        (block.insts, block.facts.types) = kept.unzip();
    }
}
