//! Within a block, reads a Number from where it was copied, and drops temporaries that nothing reads.
//! Later passes then see which variable is compared or divided by.

use aacs_core::ir::*;

pub(super) fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        if program.functions[index].hot {
            let mut blocks = std::mem::take(&mut program.functions[index].blocks);
            for block in blocks.iter_mut().filter(|block| !block.facts.types.is_empty()) {
                forward(program, block);
                drop_unread(program, block);
            }
            program.functions[index].blocks = blocks;
        }
    }
}

/// How many copies are remembered at once.
const MAX_COPIES: usize = 16;

fn forward(program: &Program, block: &mut Block) {
    let mut copies: Vec<(Slot, Slot)> = Vec::new();
    let mut divisor = None;
    for (inst, types) in block.insts.iter_mut().zip(&block.facts.types) {
        let original =
            |slot: Slot| copies.iter().find(|(copy, _)| *copy == slot).map_or(slot, |(_, source)| *source);
        // A test of the author's variable must stay one, to tell of that variable's range.
        if let Inst::Binary { op, right, .. } = inst {
            let divides = matches!(op, BinaryOp::Divide | BinaryOp::Remainder);
            if divides || (*op == BinaryOp::Multiply && divisor == Some(*right)) {
                divisor = Some(*right);
                *right = original(*right);
            }
        }
        inst.operands_mut()
            .filter(|slot| program.is_temporary(**slot))
            .for_each(|slot| *slot = original(*slot));
        let Some(target) = inst.target() else {
            copies.clear();
            continue;
        };
        let source = match inst {
            Inst::Unary {
                op: op @ (UnaryOp::Copy | UnaryOp::ToNumber | UnaryOp::NumberOrZero),
                operand,
                ..
            } if types.left == Types::NUMBER => {
                *op = UnaryOp::Copy;
                Some(original(*operand)).filter(|&source| source != target)
            }
            _ => None,
        };
        copies.retain(|&(copy, source)| copy != target && source != target);
        copies.extend(source.filter(|_| copies.len() < MAX_COPIES).map(|source| (target, source)));
    }
}

fn drop_unread(program: &Program, block: &mut Block) {
    let mut read = Vec::from_iter(block.exit.operand());
    let mut kept = Vec::with_capacity(block.insts.len());
    for (&inst, &types) in block.insts.iter().zip(&block.facts.types).rev() {
        let temporary = inst.target().filter(|&slot| program.is_temporary(slot));
        // Only making a String can fail.
        if temporary.is_some_and(|slot| !read.contains(&slot)) && !types.result.may_be(Types::TEXT) {
            continue;
        }
        read.retain(|&slot| Some(slot) != temporary);
        read.extend(inst.operands().filter(|&slot| program.is_temporary(slot)));
        kept.push((inst, types));
    }
    (block.insts, block.facts.types) = kept.into_iter().rev().unzip();
}
