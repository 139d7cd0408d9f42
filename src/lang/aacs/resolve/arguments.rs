//! Whether literal arguments fit their parameters.

use aacs_core::instructions::{Op, Parameter, ParameterRole, ParameterType, Presence};

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic, counted, quoted};
use crate::lang::aacs::script::{Operand, OperandKind, given};
use crate::lang::aacs::syntax::names;
use crate::source::Span;

const PICK_HELP: &str = "write `PickEvidence:[name|mode|right|wrong]`, with mode 0 for the whole record, 1 for evidence or 2 for profiles";

/// Whether an instruction is skipped without it. A repeated ID must be given once, and each time.
pub(super) fn is_required(parameter: &Parameter) -> bool {
    match parameter.presence {
        Presence::Required => true,
        Presence::Repeated => matches!(parameter.role, ParameterRole::Plays(..)),
        Presence::Optional | Presence::Default(_) => false,
    }
}

impl Resolver<'_> {
    /// Drops the arguments past the last parameter. If the rest do not fit, reports `whole` as skipped.
    pub(super) fn fit_arguments(
        &mut self,
        name: Span,
        whole: Span,
        parameters: &[Parameter],
        arguments: &mut Vec<Operand>,
    ) -> bool {
        let repeated = parameters.last().filter(|last| last.presence == Presence::Repeated);
        let wanted = match repeated {
            Some(parameter) if is_required(parameter) => arguments.len().max(1),
            Some(_) => 0,
            None => parameters.len(),
        };
        for index in 0..wanted {
            let parameter = repeated.unwrap_or_else(|| &parameters[index]);
            let misfit = match given(arguments, index) {
                Some(argument) if self.fits(argument, parameter.ty) => continue,
                Some(argument) => self.unfit(name, whole, parameter, argument),
                None if !is_required(parameter) => continue,
                None => self.missing(name, whole, parameter, arguments.get(index)),
            };
            let usage = self.usage(name, parameters);
            self.skip(
                whole,
                misfit.help_if(self.misfit_help(name, arguments.get(index), parameter).or(Some(usage))),
            );
            return false;
        }
        if repeated.is_none() && arguments.len() > parameters.len() {
            let extra =
                arguments.drain(parameters.len()..).filter(|extra| extra.kind != OperandKind::Default);
            if let Some(extra) = extra.map(|extra| extra.span).reduce(Span::to) {
                self.extra(name, extra, parameters.len());
            }
        }
        for &argument in arguments.iter().filter(|argument| argument.kind != OperandKind::Word) {
            self.check_operand(argument);
        }
        true
    }

    fn fits(&self, argument: Operand, ty: ParameterType) -> bool {
        match ty {
            _ if argument.kind == OperandKind::Variable => true,
            ParameterType::Text => true,
            ParameterType::Number => argument.number(self.sources).is_some(),
            ParameterType::Boolean => argument.boolean(self.sources).is_some(),
        }
    }

    fn unfit(&self, name: Span, whole: Span, parameter: &Parameter, argument: Operand) -> Diagnostic {
        let wanted = if parameter.ty == ParameterType::Number { "a whole number" } else { "True or False" };
        let message = format!(
            "{} needs {wanted} for `{}`, not {}, so {}",
            quoted(self.sources.text(name)),
            parameter.name,
            quoted(self.sources.text(argument.span)),
            self.what_is_skipped(whole)
        );
        Diagnostic::new(Code::UnfitParameter, argument.span, message).label(format!("should be {wanted}"))
    }

    fn missing(&self, name: Span, whole: Span, parameter: &Parameter, dash: Option<&Operand>) -> Diagnostic {
        let message = format!(
            "{} is missing its parameter `{}`, so {}",
            quoted(self.sources.text(name)),
            parameter.name,
            self.what_is_skipped(whole)
        );
        match dash {
            Some(dash) => {
                Diagnostic::new(Code::MissingParameter, dash.span, message).label("this has no default")
            }
            None => Diagnostic::new(Code::MissingParameter, name, message),
        }
    }

    fn misfit_help(&self, name: Span, argument: Option<&Operand>, parameter: &Parameter) -> Option<String> {
        let Some(&Operand { kind, span }) = argument else {
            let help = "the speaker comes first, or `-` for none: `DT:[-|\"…\"];`";
            return (parameter.role == ParameterRole::Speech).then(|| help.to_owned());
        };
        let written = self.sources.text(span);
        match kind {
            // The mode is the only parameter of `PickEvidence` that text can fail to fit.
            OperandKind::Text if names::look_up(self.sources.text(name)) == Some(Op::PickEvidence) => {
                Some(PICK_HELP.to_owned())
            }
            OperandKind::Text if written.contains("#(") => Some("give a variable without quotes".to_owned()),
            OperandKind::Word if parameter.ty == ParameterType::Number => {
                Some(format!("if it is a variable, write {}", quoted(&format!("#({written})"))))
            }
            _ => None,
        }
    }

    fn usage(&self, name: Span, parameters: &[Parameter]) -> String {
        let names: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
        format!("the parameters of {} are: {}", quoted(self.sources.text(name)), names.join(" | "))
    }

    pub(super) fn extra(&mut self, name: Span, extra: Span, taken: usize) {
        let message = format!(
            "{} takes {}, so {} is ignored",
            quoted(self.sources.text(name)),
            counted(taken, "parameter"),
            quoted(self.sources.text(extra))
        );
        self.skip(extra, Diagnostic::new(Code::ExtraParameter, extra, message).label("ignored"));
    }
}
