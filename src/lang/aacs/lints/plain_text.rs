//! Text other than speech: codes, which do not work there, and names that are empty or blank.

use std::borrow::Cow;

use aacs_core::instructions::{ParameterRole, Presence};
use aacs_core::story::ContainerKind;
use rustc_hash::FxHashSet;

use super::appearance::is_blank;
use super::arguments::{GivenArgument, each_argument};
use super::context::{LintContext, PlacedStatement};
use super::speech::{first_code, inserted_variables};
use super::variables::VariableTable;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::script::{Operand, OperandKind, Statement};
use crate::source::Span;

pub fn report(context: &LintContext, variables: &VariableTable, findings: &mut Findings) {
    // Speakers and items recur, and one finding for each will do.
    let mut settled = check_settings(context, findings);
    for &PlacedStatement { statement, speech, .. } in &context.statements {
        if let Statement::Instruction(instruction) = statement {
            let is_speech = |operand: &Operand| speech.is_some_and(|speech| speech.span == operand.span);
            if instruction
                .arguments
                .iter()
                .all(|operand| is_speech(operand) || is_ordinary(*operand, context))
            {
                continue;
            }
        }
        if let Statement::Define(definition) = statement
            && definition.kind == ContainerKind::Investigation
        {
            // Its ID is the title of its menu.
            code_in(definition.id, context).into_iter().for_each(|finding| findings.push(finding));
        }
        each_argument(statement, |given| {
            if let Some(finding) = check_argument(given, context, variables, &mut settled) {
                findings.push(finding);
            }
        });
    }
}

/// A quick test, which nearly all arguments pass, that no role could make one a mistake.
fn is_ordinary(operand: Operand, context: &LintContext) -> bool {
    if operand.kind != OperandKind::Text {
        return operand.kind != OperandKind::Variable;
    }
    let written = context.sources.text(operand.span).as_bytes();
    written.get(1).is_some_and(u8::is_ascii_alphanumeric)
        && !written.iter().any(|byte| matches!(byte, b'#' | b'\\'))
}

fn check_argument<'a>(
    GivenArgument { presence, role, operand }: GivenArgument,
    context: &LintContext<'a>,
    variables: &VariableTable,
    settled: &mut FxHashSet<Cow<'a, str>>,
) -> Option<Diagnostic> {
    use ParameterRole::*;
    match (role, operand.kind) {
        (Speech, _) => return None,
        (Label, OperandKind::Variable) => return code_in(variables.only_literal(operand)?, context),
        (_, OperandKind::Text) => {}
        _ => return None,
    }
    let written = context.sources.text(operand.span);
    if let Some((_, range)) = inserted_variables(written).next().filter(|_| role != VariableName) {
        let finding = stays_as_written(&written[range.clone()], operand.span.part(range.clone()));
        let variable = quoted(&written[range]);
        return Some(finding.help(format!(
            "give {variable} without quotes; to join it to other text, use `Set` and `+` first"
        )));
    }
    let text = operand.text(context.sources)?;
    let noun = match role {
        Label => return code_in(operand, context),
        Speaker => return code_in(operand, context).filter(|_| settled.insert(text)),
        Item(_) if !text.is_empty() => {
            let blank = || is_blank(&text).then(|| blank_item(operand.span));
            return code_in(operand, context).or_else(blank).filter(|_| settled.insert(text));
        }
        Item(_) => "item",
        TaskList => "task list",
        VariableName => "variable",
        Asset(_) if presence == Presence::Required => "file",
        _ => return None,
    };
    text.is_empty().then(|| {
        Diagnostic::new(Code::MissingParameter, operand.span, format!("the name of the {noun} is empty"))
            .help("write its name between the quotes")
    })
}

/// Gives the names of the items that players see under another name.
fn check_settings<'a>(context: &LintContext<'a>, findings: &mut Findings) -> FxHashSet<Cow<'a, str>> {
    let mut renamed = FxHashSet::default();
    let code_at = |text: &str, span, key: &str| {
        let finding = stays_as_written(&text[first_code(text)?], span);
        Some(finding.help(format!("leave it out of the {key}")))
    };
    for settings in context.project.chapters.iter().map(|chapter| &chapter.settings) {
        for item in &settings.items {
            renamed.extend(item.display.is_some().then_some(Cow::from(&item.name)));
            let finding = match (item.display.as_deref(), item.description.as_deref()) {
                (Some(display), _) if is_blank(display) => Some(blank_item(item.name_span)),
                (display, description) => (display
                    .and_then(|text| code_at(text, item.name_span, "`display`")))
                .or_else(|| code_at(description?, item.name_span, "`description`")),
            };
            finding.into_iter().for_each(|finding| findings.push(finding));
        }
        let captions =
            settings.captions.iter().filter_map(|(span, caption)| code_at(&caption.text, *span, "caption"));
        captions.for_each(|finding| findings.push(finding));
    }
    renamed
}

fn code_in(literal: Operand, context: &LintContext) -> Option<Diagnostic> {
    let written = context.sources.text(literal.span);
    let range = first_code(written)?;
    let help = match &written[range.clone()] {
        "\\Q" => "use single quotes instead",
        _ => "leave it out",
    };
    Some(stays_as_written(&written[range.clone()], literal.span.part(range)).help(help))
}

fn stays_as_written(code: &str, span: Span) -> Diagnostic {
    let message = format!("codes work only in speech, so this {} stays as it is written", quoted(code));
    Diagnostic::new(Code::SpeechMarkup, span, message)
}

fn blank_item(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BlankLabel, span, "this item's label is blank, so players cannot tell what it is")
        .help("give it a name that can be seen")
}
