//! The IR as text, for `--emit ir` and for tests.

use std::fmt::{self, Display, Formatter};

use crate::story::ActionKind;

use super::*;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, array) in self.arrays.iter().enumerate() {
            let names: Vec<_> = array.elements.iter().map(|&slot| self.slot_text(slot)).collect();
            writeln!(f, "array x{index} from {}: {}", array.first, names.join(", "))?;
        }
        for mirror in &self.story.mirrors {
            writeln!(f, "{} mirrors {}", self.slot_text(mirror.variable), self.slot_text(mirror.code))?;
        }
        // A function that the optimiser has found no use for is left with no blocks.
        for (index, function) in
            self.functions.iter().enumerate().filter(|(_, function)| !function.blocks.is_empty())
        {
            writeln!(f, "function f{index} {:?}{}", function.name, if function.hot { " hot" } else { "" })?;
            for (index, region) in function.regions.iter().enumerate() {
                let names: Vec<_> =
                    region.variables.iter().map(|variable| self.slot_text(variable.slot)).collect();
                let is_passed = function.family.is_some_and(|family| family.region == index);
                writeln!(
                    f,
                    "  r{index} {} {}",
                    if is_passed { "passes" } else { "keeps" },
                    names.join(", ")
                )?;
            }
            if !function.locals.is_empty() {
                let names: Vec<_> = function.locals.iter().map(|&slot| self.slot_text(slot)).collect();
                writeln!(f, "  locals {}", names.join(", "))?;
            }
            for (index, block) in function.blocks.iter().enumerate() {
                self.write_block(f, index, block)?;
            }
        }
        Ok(())
    }
}

impl Program {
    fn write_block(&self, f: &mut Formatter<'_>, index: usize, block: &Block) -> fmt::Result {
        let facts = &block.facts;
        match facts.region {
            Some(region) => writeln!(f, "  b{index} in r{region}:")?,
            None => writeln!(f, "  b{index}:")?,
        }
        for (position, inst) in block.insts.iter().enumerate() {
            match facts.types.get(position).filter(|_| inst.target().is_some()) {
                Some(types) => {
                    let is_unsigned = types.bounds.unsigned_dividend && types.bounds.positive_divisor;
                    let note = if is_unsigned { ", unsigned" } else { "" };
                    let divisor = match types.divisor {
                        Divisor::Unknown => "",
                        Divisor::Fixed => ", by a fixed divisor",
                        Divisor::Stepping => ", by a stepping divisor",
                    };
                    writeln!(f, "    {} : {}{note}{divisor}", self.inst_text(inst), types.result)?;
                }
                None => writeln!(f, "    {}", self.inst_text(inst))?,
            }
        }
        for &(divisor, _) in &facts.reciprocals {
            writeln!(f, "    take the reciprocal of {}", self.slot_text(divisor))?;
        }
        if let Some(kernel) = &facts.kernel {
            let names: Vec<_> = kernel.sums.iter().map(|&(slot, _)| self.slot_text(slot)).collect();
            let stop = if kernel.stop.is_some() { ", until a rare round" } else { "" };
            writeln!(f, "    run rounds at once, summing [{}]{stop}", names.join(", "))?;
        }
        for switch in &facts.switches {
            let by = if switch.hash.is_some() { "the hash of " } else { "" };
            writeln!(f, "    switch on {by}{} among {}", self.slot_text(switch.key), switch.cases.len())?;
        }
        match facts.select_until {
            Some(join) => writeln!(f, "    {}, by selecting until b{}", self.exit_text(&block.exit), join.0),
            None => writeln!(f, "    {}", self.exit_text(&block.exit)),
        }
    }

    fn slot_text(&self, slot: Slot) -> String {
        let variable = &self.story.variables[slot.index()];
        match (&variable.role, &variable.initial) {
            (Role::Named(name), _) => format!("#{name}"),
            (Role::Hidden, _) => format!("h{}", slot.0),
            (Role::Temporary, _) => format!("t{}", slot.0),
            (Role::Constant, Literal::Undefined) => "null".to_owned(),
            (Role::Constant, Literal::Boolean(truth)) => truth.to_string(),
            (Role::Constant, Literal::Number(number)) => number.to_string(),
            (Role::Constant, Literal::Float(float)) => format!("{float:?}"),
            (Role::Constant, Literal::Text(text)) => format!("{text:?}"),
        }
    }

    fn action_text(&self, id: ActionId) -> String {
        let name = match &self.story.action(id).kind {
            ActionKind::Say(_) => "Say",
            ActionKind::Instruction { op, .. } => op.describe().name,
            ActionKind::PickRecord { .. } => "PickRecord",
            ActionKind::Define(_) => "Define",
            ActionKind::ChapterMenu => "ChapterMenu",
            ActionKind::ReadLine { .. } => "ReadLine",
            ActionKind::Draw { .. } => "Draw",
        };
        format!("a{} {name}", id.0)
    }

    fn inst_text(&self, inst: &Inst) -> String {
        let slot = |slot| self.slot_text(slot);
        match *inst {
            Inst::Unary { op: UnaryOp::Copy, target, operand, .. } => {
                format!("{} = {}", slot(target), slot(operand))
            }
            Inst::Unary { op, target, operand, .. } => format!("{} = {op:?} {}", slot(target), slot(operand)),
            Inst::Binary { op, target, left, right, .. } => {
                format!("{} = {op:?} {}, {}", slot(target), slot(left), slot(right))
            }
            Inst::Perform { first, count: 1 } => format!("perform {}", self.action_text(first)),
            Inst::Perform { first, count } => {
                format!("perform {} and {} more", self.action_text(first), count - 1)
            }
            Inst::Load { target, array, index } => {
                format!("{} = x{}[{}]", slot(target), array.0, slot(index))
            }
            Inst::Store { array, index, value } => format!("x{}[{}] = {}", array.0, slot(index), slot(value)),
            Inst::Descend(_) => "descend".to_owned(),
            Inst::Ascend => "ascend".to_owned(),
            Inst::Save(variable) => format!("save {}", slot(variable)),
            Inst::Restore(variable) => format!("restore {}", slot(variable)),
        }
    }

    fn exit_text(&self, exit: &Exit) -> String {
        let callee_text = |callee| match callee {
            Callee::Function(FunctionId(index)) => format!("f{index}"),
            Callee::Action(id) => self.action_text(id),
        };
        match *exit {
            Exit::Return => "return".to_owned(),
            Exit::Jump(next) => format!("jump b{}", next.0),
            Exit::Branch { condition, then, otherwise } => {
                format!("if {} then b{} else b{}", self.slot_text(condition), then.0, otherwise.0)
            }
            Exit::Call { callee, next, .. } => format!("call {} then b{}", callee_text(callee), next.0),
            Exit::TailCall(callee) => format!("tail call {}", callee_text(callee)),
            Exit::Fail { message, .. } => format!("fail {}", self.slot_text(message)),
        }
    }
}
