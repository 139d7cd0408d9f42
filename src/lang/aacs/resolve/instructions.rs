//! Regular instructions: which one a call means, and whether it can run.

use aacs_core::instructions::{Effect, Op, ParameterRole};

use super::Resolver;
use super::arguments::is_required;
use crate::diagnostic::{Code, Diagnostic, Fix, quoted};
use crate::lang::aacs::limits::MAX_OPERANDS;
use crate::lang::aacs::script::{Instruction, MODE, Operand, OperandKind};
use crate::lang::aacs::syntax::ast::Call;
use crate::lang::aacs::syntax::forms::PartKind;
use crate::lang::aacs::syntax::{Spelling, names};
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn instruction(&mut self, call: Call) -> Option<Instruction> {
        let (name, span) = (call.name(), call.span);
        let written = self.sources.text(name);
        let Some(mut op) = names::look_up(written) else {
            self.unknown_instruction(name, span);
            return None;
        };
        if call.is_parted_from_arguments(self.sources) {
            self.errors.semicolon_for_colon(name);
            if op.describe().parameters.iter().any(is_required) {
                return None;
            }
        }
        let (is_bare, mut arguments) = (call.is_bare(), call.arguments);
        if let [Operand { kind: OperandKind::Number(_), .. }, ..] = arguments[..] {
            let left_out;
            (op, left_out) = names::overload_for_number(op, written, arguments.len());
            // A free pick keeps its short form.
            if left_out > 0 && op != Op::PickEvidence {
                arguments.insert(0, Operand::new(OperandKind::Default, name));
            }
        }
        let parameters = match (op, arguments.len()) {
            (Op::PickEvidence, 1) => &[MODE],
            _ => op.describe().parameters,
        };
        if !self.fit_arguments(name, span, parameters, &mut arguments) {
            return None;
        }
        if op == Op::PickEvidence && arguments.len() > 1 {
            shorten_free_pick(&mut arguments);
        }
        // A parameter that is left out still takes memory, except in `DisplayText`.
        let held = if op == Op::DisplayText { 0 } else { parameters.len() };
        self.count_operands(arguments.len().max(held), name);
        if op.describe().repeats() && op.describe().has(Effect::PlaysNow) {
            // Each ID after the first is an instruction of its own.
            self.unit.size.elements += arguments.len().min(MAX_OPERANDS) - 1;
        }
        if let Some(help) = replacement(written, op) {
            let message = format!("{} is obsolete, though it still works here", quoted(written));
            let fix = names::is_renamed(written).then(|| Fix::respell(op.describe().name, written));
            self.findings.push(Diagnostic::new(Code::Obsolete, name, message).help(help).fix(fix));
        } else if is_bare && !op.may_drop_brackets() {
            self.errors.spelled(Spelling::NoBrackets, name);
        }
        if let Some(speech) = op.describe().with_role(ParameterRole::Speech, &arguments) {
            self.note_bar_in_speech(speech.span);
        }
        Some(Instruction { op, span, arguments })
    }

    fn note_bar_in_speech(&mut self, speech: Span) {
        if let Some(bar) = memchr::memchr(b'|', self.sources.text(speech).as_bytes()) {
            self.errors.spelled(Spelling::BarInSpeech, speech.part(bar..bar + 1));
        }
    }

    fn unknown_instruction(&mut self, name: Span, whole: Span) {
        let written = self.sources.text(name);
        self.errors.mark_faulty(whole);
        if let Some(play) = names::player_of(written) {
            let message = format!("{} has no block after it, so it is skipped", quoted(written));
            let help = format!("to play it, write `{play}`; to define it, follow it with `< … >`");
            return self.findings.push(Diagnostic::new(Code::Malformed, name, message).help(help));
        }
        let loss = self.what_is_skipped(whole);
        self.findings.push_with(Code::UnknownInstruction, || {
            let message = format!("there is no instruction {}, so {loss}", quoted(written));
            let finding = Diagnostic::new(Code::UnknownInstruction, name, message);
            if let Some(PartKind::Entry(form)) = PartKind::named(written) {
                return finding.help(format!(
                    "`{}` belongs under `{}` in an investigation",
                    form.name,
                    form.section.name()
                ));
            }
            let as_note = (whole == name).then(|| "if it is a note, put it between `->` and `<-`".to_owned());
            finding.help_if(as_note).meant(names::nearest(written), written)
        });
    }
}

/// Turns `PickEvidence:[-|mode|-|-]` into `PickEvidence:[mode]`, which it spells.
fn shorten_free_pick(arguments: &mut Vec<Operand>) {
    let row = Op::PickEvidence.describe();
    if row
        .roles(arguments)
        .all(|(role, argument)| role == ParameterRole::ItemMode || argument.kind == OperandKind::Default)
    {
        *arguments = Vec::from_iter(row.with_role(ParameterRole::ItemMode, arguments).copied());
    }
}

/// What to write instead, if the instruction or its name is obsolete.
fn replacement(written: &str, op: Op) -> Option<String> {
    match op {
        Op::LoadScene => {
            Some("use `LoadLocation` for the place and `LoadCharacter` for who is in it".to_owned())
        }
        _ => names::is_renamed(written).then(|| format!("use `{}`", op.describe().name)),
    }
}
