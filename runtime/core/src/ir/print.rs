//! The IR as text, for `--emit ir` and for tests.

use std::fmt::{self, Display, Formatter};

use crate::story::ActionKind;

use super::*;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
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
                    let is_unsigned = types.signs.unsigned_dividend && types.signs.positive_divisor;
                    let note = if is_unsigned { ", unsigned" } else { "" };
                    writeln!(f, "    {} : {}{note}", self.inst_text(inst), types.result)?;
                }
                None => writeln!(f, "    {}", self.inst_text(inst))?,
            }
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
