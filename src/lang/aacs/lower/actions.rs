//! Regular instructions, which become data.

use aacs_core::instructions::{Op, Parameter, ParameterType, Presence, Preset};
use aacs_core::ir::{Callee, Inst, Literal, Site};
use aacs_core::speech::{self, Piece};
use aacs_core::story::{ActionId, ActionKind, Arg, MannerArgs, Say, Words};

use super::Lowerer;
use crate::lang::aacs::script::{Instruction, MODE, Operand, OperandKind};

impl<'a> Lowerer<'a> {
    pub(super) fn instruction(&mut self, instruction: &Instruction) {
        let site = self.site(instruction.span);
        for &argument in
            instruction.arguments.iter().filter(|argument| argument.kind == OperandKind::Variable)
        {
            self.used_variable(argument, site);
        }
        if instruction.op == Op::PlayFrame {
            return self.play_frames(&instruction.arguments, site);
        }
        let action = self.action(instruction);
        if instruction.op == Op::DisplayText {
            self.speech.push((ActionId::new(self.program.story.actions.len()), instruction.span));
        }
        self.act(site, action);
    }

    pub(super) fn action(&mut self, instruction: &Instruction) -> ActionKind {
        let op = instruction.op;
        let parameters = op.describe().parameters;
        let count = match op {
            Op::DisplayText => return ActionKind::Say(self.say(instruction)),
            _ if instruction.is_free_pick() => {
                return ActionKind::PickRecord { mode: self.arg(&MODE, instruction.argument(0)) };
            }
            _ if op.describe().repeats() => instruction.arguments.len(),
            _ => parameters.len(),
        };
        let args = (0..count)
            .map(|index| self.arg(&parameters[index.min(parameters.len() - 1)], instruction.argument(index)));
        ActionKind::Instruction { op, args: args.collect() }
    }

    fn say(&mut self, instruction: &Instruction) -> Say {
        let parameters = Op::DisplayText.describe().parameters;
        let speech = instruction.arguments[1];
        let words = match speech.text(self.sources) {
            Some(text) => {
                Words::Scanned(speech::scan(&text, |name| Piece::Insert(self.program.variable(name))).into())
            }
            None => Words::Variable(self.variable(speech)),
        };
        let mut arg = |index: usize| self.arg(&parameters[index], instruction.argument(index));
        let speaker = match arg(0) {
            Arg::Text(name) if &*name == "-" => Arg::Absent,
            speaker => speaker,
        };
        let has_manner = (2..instruction.arguments.len()).any(|index| instruction.argument(index).is_some());
        let manner = has_manner.then(|| {
            Box::new(MannerArgs {
                still: arg(2),
                typewriter: arg(3),
                keep: arg(4),
                silent: arg(5),
                position: arg(6),
            })
        });
        Say { speaker, words, manner }
    }

    pub(super) fn arg(&mut self, parameter: &Parameter, argument: Option<Operand>) -> Arg {
        let Some(argument) = argument else {
            return match parameter.presence {
                Presence::Default(Preset::Text(text)) => Arg::Text(text.into()),
                Presence::Default(Preset::Number(number)) => Arg::Number(number),
                Presence::Default(Preset::Boolean(truth)) => Arg::Boolean(truth),
                _ => Arg::Absent,
            };
        };
        let literal = match parameter.ty {
            ParameterType::Text => argument.text(self.sources).map(|text| Arg::Text(text.into())),
            ParameterType::Number => argument.number(self.sources).map(Arg::Number),
            ParameterType::Boolean => argument.boolean(self.sources).map(Arg::Boolean),
        };
        literal.unwrap_or_else(|| Arg::Variable(self.variable(argument)))
    }

    fn play_frames(&mut self, ids: &[Operand], site: Site) {
        // All IDs are read before the first frame plays. Each waits on the stack for its turn, in case
        // a frame comes back to this very instruction.
        let mut waiting = Vec::new();
        for &id in ids[1..].iter().rev().filter(|id| id.kind == OperandKind::Variable) {
            let (copy, variable) = (self.program.hidden(Literal::Undefined), self.variable(id));
            self.code.copy(copy, variable, site);
            self.code.push(Inst::Save(copy));
            waiting.push(copy);
        }
        for (place, &id) in ids.iter().enumerate() {
            let arg = match id.text(self.sources) {
                Some(text) => match self.fixed_frame(text.clone()) {
                    Some(function) => {
                        self.call(Callee::Function(function), site);
                        continue;
                    }
                    None => Arg::Text(text.into()),
                },
                None if place == 0 => Arg::Variable(self.variable(id)),
                None => {
                    let copy = waiting.pop().expect("each later variable was copied");
                    self.code.push(Inst::Restore(copy));
                    Arg::Variable(copy)
                }
            };
            self.act(site, ActionKind::Instruction { op: Op::PlayFrame, args: Box::new([arg]) });
        }
    }
}
