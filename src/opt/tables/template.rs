//! Writes the one branch that stands for several of the same shape.

use aacs_core::ir::*;

use super::shape::Branch;

pub(super) struct Template<'a> {
    program: &'a mut Program,
    /// The branch for each key from `first` on.
    rows: Vec<&'a Branch>,
    first: i32,
    /// A copy of the key, which the branch may change.
    index: Slot,
    /// How many of a branch's slots have been written out.
    done: usize,
    insts: Vec<Inst>,
}

/// What the branches have in one place.
#[derive(Clone, Copy)]
enum Column {
    Same(Slot),
    Differs(ArrayId),
}

impl<'a> Template<'a> {
    /// Gives its first block. The first row has a branch, and the code is never run for rows that have none.
    pub fn write(
        program: &'a mut Program,
        function: &mut Function,
        key: Slot,
        first: i32,
        rows: &[Option<&'a Branch>],
    ) -> BlockId {
        let model = rows[0].expect("a table starts with a branch");
        let index = match model.blocks.len() {
            1 => program.add_temporary(),
            _ => program.story.add_variable(Role::Hidden, Literal::Number(0)),
        };
        let insts =
            vec![Inst::Unary { op: UnaryOp::NumberOrZero, target: index, operand: key, site: function.site }];
        let rows = rows.iter().map(|row| row.unwrap_or(model)).collect();
        let mut template = Template { program, rows, first, index, done: 0, insts };
        let start = function.blocks.len();
        for block in &model.blocks {
            let block = &function.blocks[block.index()];
            block.insts.iter().for_each(|&inst| template.inst(inst));
            let mut exit = block.exit;
            if let Some(operand) = exit.operand_mut() {
                let column = template.next_column(*operand);
                *operand = template.read(column);
            }
            exit.map_successors(|next| {
                model
                    .blocks
                    .iter()
                    .position(|&block| block == next)
                    .map_or(next, |place| BlockId::new(start + place))
            });
            function.add_block(std::mem::take(&mut template.insts), exit);
        }
        BlockId::new(start)
    }

    /// `own` is the first branch's slot.
    fn next_column(&mut self, own: Slot) -> Column {
        let elements: Vec<_> = self.rows.iter().map(|row| row.slots[self.done]).collect();
        self.done += 1;
        let number = self.program.constant_number(own);
        let is_same =
            |&slot: &Slot| slot == own || (number.is_some() && self.program.constant_number(slot) == number);
        match self.program.is_temporary(own) || elements.iter().all(is_same) {
            true => Column::Same(own),
            false => Column::Differs(self.program.add_array(self.first, elements)),
        }
    }

    fn read(&mut self, column: Column) -> Slot {
        match column {
            Column::Same(slot) => slot,
            Column::Differs(array) => {
                let target = self.program.add_temporary();
                self.insts.push(Inst::Load { target, array, index: self.index });
                target
            }
        }
    }

    fn inst(&mut self, mut inst: Inst) {
        let columns: Vec<_> =
            inst.operands().chain(inst.target()).map(|slot| self.next_column(slot)).collect();
        let (&result, operands) = columns.split_last().expect("it has a target");
        let (index, is_copy) = (self.index, matches!(inst, Inst::Unary { op: UnaryOp::Copy, .. }));
        match (operands[0], result) {
            (Column::Differs(array), Column::Same(target)) if is_copy => {
                self.insts.push(Inst::Load { target, array, index });
            }
            (source, Column::Differs(array)) if is_copy => {
                let value = self.read(source);
                self.insts.push(Inst::Store { array, index, value });
            }
            _ => {
                let mut slots: Vec<_> = operands.iter().map(|&column| self.read(column)).collect();
                let value = if let Column::Same(slot) = result { slot } else { self.program.add_temporary() };
                slots.push(value);
                inst.slots_mut().zip(slots).for_each(|(slot, new)| *slot = new);
                self.insts.push(inst);
                if let Column::Differs(array) = result {
                    self.insts.push(Inst::Store { array, index, value });
                }
            }
        }
    }
}
