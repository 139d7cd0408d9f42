//! What a branch of a chain does, apart from which constants and variables it does it with.

use aacs_core::ir::*;

use super::super::chains::branch_blocks;

/// The most instructions that a branch may have.
const LARGEST: usize = 40;

pub(super) struct Branch {
    pub blocks: Vec<BlockId>,
    pub shape: Vec<Token>,
    /// For each instruction its operands and then its target, and for each exit its operand.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Token {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Load(ArrayId),
    Exit(std::mem::Discriminant<Exit>, Option<Callee>),
    /// A block, by its place in the branch.
    Inside(usize),
    Outside(BlockId),
    /// A constant, or a variable that the branch does not write.
    Read,
    /// By its place among those that the branch writes, so that two names for one variable stay so.
    Written {
        place: usize,
        is_temporary: bool,
    },
    /// Dividing by a constant is too quick to give up.
    Divisor(i32),
}

impl Branch {
    /// `None` if it does anything that a merged branch cannot, such as fail with its own line.
    pub fn at(
        program: &Program,
        function: &Function,
        predecessors: &[usize],
        entry: BlockId,
    ) -> Option<Branch> {
        let blocks = branch_blocks(function, predecessors, entry)?;
        let all = || blocks.iter().map(|block| &function.blocks[block.index()]);
        if all().map(|block| block.insts.len()).sum::<usize>() > LARGEST {
            return None;
        }
        let written: Vec<_> = all().flat_map(|block| &block.insts).filter_map(Inst::target).collect();
        let token = |slot: Slot| match written.iter().position(|&other| other == slot) {
            Some(place) => Token::Written { place, is_temporary: program.is_temporary(slot) },
            None => Token::Read,
        };
        let (mut shape, mut slots) = (Vec::new(), Vec::new());
        for block in all() {
            for (inst, types) in block.typed_insts() {
                shape.push(operation(program, inst, types)?);
                if let Inst::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right, .. } = *inst {
                    shape.extend(program.constant_number(right).map(Token::Divisor));
                }
                slots.extend(inst.operands().chain(inst.target()));
            }
            if matches!(block.exit, Exit::Call { .. } | Exit::Fail { .. }) {
                return None;
            }
            shape.push(Token::Exit(std::mem::discriminant(&block.exit), block.exit.callee()));
            shape.extend(block.exit.successors().map(|next| {
                blocks.iter().position(|&block| block == next).map_or(Token::Outside(next), Token::Inside)
            }));
            slots.extend(block.exit.operand());
        }
        shape.extend(slots.iter().map(|&slot| token(slot)));
        Some(Branch { blocks, shape, slots })
    }
}

fn operation(program: &Program, inst: &Inst, types: InstTypes) -> Option<Token> {
    match *inst {
        Inst::Unary { op: op @ (UnaryOp::Copy | UnaryOp::NumberOrZero), .. } => Some(Token::Unary(op)),
        // Only making a String can fail.
        Inst::Binary { op, .. } if !types.result.may_be(Types::TEXT) => Some(Token::Binary(op)),
        Inst::Load { array, .. } if program.array(array).variables.is_empty() => Some(Token::Load(array)),
        _ => None,
    }
}
