//! Which regular instruction a name means.

use std::sync::LazyLock;

use aacs_core::instructions::{Op, Presence};
use rustc_hash::FxHashMap;

use super::Resolver;
use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::limits::MAX_OPERANDS;
use crate::lang::aacs::script::{ENTRY_FORMS, Instruction, MODE, Operand, OperandKind};
use crate::lang::aacs::syntax::ast::Call;
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;

/// Names from older scripts.
const RENAMED: [(&str, Op); 2] =
    [("RemoveCharacter", Op::UnloadCharacter), ("FadeOutMessageBox", Op::HideTextBox)];
const OTHER_BEGINNINGS: [&str; 7] =
    ["Set", "If", "Else", "Loop", "CrossExamination", "MoodMatrix", "Investigation"];
/// What other tools call some instructions.
const FOREIGN_NAMES: [(&[&str], Op); 7] = [
    (&["Say", "Print", "Speak", "Text", "ShowText", "Dialogue"], Op::DisplayText),
    (&["Goto", "Jump", "Call", "Play"], Op::PlayFrame),
    (&["Wait", "Sleep", "Delay"], Op::Pause),
    (&["Choice", "Menu"], Op::ButtonChoice),
    (&["Random"], Op::GenerateRandom),
    (&["AddEvidence", "RevealEvidence", "AddRecord"], Op::RevealRecord),
    (&["RemoveEvidence", "RemoveRecord"], Op::HideRecord),
];
const LONGEST_NAME: usize = 32;

fn names() -> impl Iterator<Item = (&'static str, Op)> {
    Op::all()
        .into_iter()
        .flat_map(|op| op.describe().aliases.iter().chain([&op.describe().name]).map(move |&name| (name, op)))
}

pub fn look_up(name: &str) -> Option<Op> {
    static BY_LOWER_CASE: LazyLock<FxHashMap<Vec<u8>, Op>> = LazyLock::new(|| {
        names().chain(RENAMED).map(|(name, op)| (name.as_bytes().to_ascii_lowercase(), op)).collect()
    });
    let mut buffer = [0; LONGEST_NAME];
    let lower_case = buffer.get_mut(..name.len())?;
    lower_case.copy_from_slice(name.as_bytes());
    lower_case.make_ascii_lowercase();
    BY_LOWER_CASE.get(&*lower_case).copied()
}

/// The instruction or keyword that `name` probably stands for.
pub(super) fn nearest(name: &str) -> Option<&'static str> {
    if let Some((_, op)) =
        FOREIGN_NAMES.iter().find(|(names, _)| names.iter().any(|foreign| foreign.eq_ignore_ascii_case(name)))
    {
        return Some(op.describe().name);
    }
    let rows = Op::all().into_iter().map(Op::describe);
    let (full, aliases) = (rows.clone().map(|row| row.name), rows.flat_map(|row| row.aliases));
    closest(name, OTHER_BEGINNINGS.into_iter().chain(full).chain(aliases.copied()))
}

impl Resolver<'_> {
    pub(super) fn instruction(&mut self, call: Call) -> Option<Instruction> {
        let (name, span) = (call.name(), call.span);
        let written = self.sources.text(name);
        let Some(mut op) = look_up(written) else {
            self.unknown_instruction(name, span);
            return None;
        };
        let mut arguments = call.arguments;
        if span == name && self.sources.file(name.file).text[name.end as usize..].starts_with(";[") {
            self.semicolon_for_colon(name);
            if op.describe().parameters.iter().any(|parameter| parameter.presence == Presence::Required)
                || op == Op::PlayFrame
            {
                return None;
            }
        }
        match (op, &arguments[..]) {
            (Op::LoadCharacter, [Operand { kind: OperandKind::Number(_), .. }])
                if written.len() == "LC".len() =>
            {
                op = Op::LockChapter;
            }
            (Op::MoveCharacter, [Operand { kind: OperandKind::Number(_), .. }, ..]) => {
                arguments.insert(0, Operand::new(OperandKind::Default, name));
            }
            _ => {}
        }
        let parameters = match (op, arguments.len()) {
            (Op::PickEvidence, 1) => &[MODE],
            _ => op.describe().parameters,
        };
        if !self.fit_arguments(name, span, parameters, &mut arguments) {
            return None;
        }
        // A parameter that is left out takes room too, but for those of speech.
        let held = if op == Op::DisplayText { 0 } else { parameters.len() };
        self.count_operands(arguments.len().max(held), name);
        if op == Op::PlayFrame {
            // Each ID after the first is an instruction of its own.
            self.unit.size.elements += arguments.len().min(MAX_OPERANDS) - 1;
        }
        self.advise_if_obsolete(name, op);
        Some(Instruction { op, span, arguments })
    }

    fn advise_if_obsolete(&mut self, name: Span, op: Op) {
        let written = self.sources.text(name);
        let help = match op {
            Op::LoadScene => {
                "use `LoadLocation` for the place and `LoadCharacter` for who is in it".to_owned()
            }
            _ if RENAMED.iter().any(|(old, _)| old.eq_ignore_ascii_case(written)) => {
                format!("use `{}`", op.describe().name)
            }
            _ => return,
        };
        let message = format!("{} is obsolete, though it still works here", quoted(written));
        self.findings.push(Diagnostic::new(Code::Obsolete, name, message).help(help));
    }

    fn unknown_instruction(&mut self, name: Span, whole: Span) {
        let written = self.sources.text(name);
        let play = match self.lexer(name).next().token {
            Token::CrossExamination => Some("PlayCrossExam"),
            Token::MoodMatrix => Some("PlayMoodMatrix"),
            Token::Investigation => Some("PlayInvestigation"),
            _ => None,
        };
        self.unit.faulty.push(whole);
        if let Some(play) = play {
            let message = format!("{} has no block after it, so it is skipped", quoted(written));
            let help = format!("to play it, write `{play}`; to define it, follow it with `< … >`");
            return self.findings.push(Diagnostic::new(Code::Malformed, name, message).help(help));
        }
        let loss = self.is_skipped(whole);
        self.findings.push_with(Code::UnknownInstruction, || {
            let message = format!("there is no instruction {}, so {loss}", quoted(written));
            Diagnostic::new(Code::UnknownInstruction, name, message).help_if(
                unknown_name_help(written).or_else(|| {
                    (whole == name).then(|| "if it is a note, put it between `->` and `<-`".to_owned())
                }),
            )
        });
    }
}

fn unknown_name_help(written: &str) -> Option<String> {
    match ENTRY_FORMS.iter().find(|form| form.name.eq_ignore_ascii_case(written)) {
        Some(form) => Some(format!("`{}` belongs under `{}` in an investigation", form.name, form.section)),
        None => nearest(written).map(did_you_mean),
    }
}
