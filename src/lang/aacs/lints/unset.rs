//! Variables that are read but never set, or set under a slightly different name.

use std::cell::LazyCell;

use aacs_core::instructions::Question;
use aacs_core::types::Types;
use rustc_hash::FxHashMap;

use super::context::LintContext;
use super::names::Name;
use super::variables::{VariableTable, WriteSites};
use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::source::Span;

pub fn report(
    context: &LintContext,
    variables: &mut VariableTable,
    types: &[Types],
    findings: &mut Findings,
) {
    let any_may_be_drawn = report_draws(context, variables, types, findings);
    let set = LazyCell::new(|| variables.names.dictionary(|name| name.defined_at.is_some()));
    let mut explained = Vec::new();
    for name in variables.names.all.iter().filter(|name| !name.data.is_drawn && !any_may_be_drawn) {
        let Some(at) = name.undefined_use.filter(|_| !context.skipped.may_define(&name.text)) else {
            continue;
        };
        let meant = findings.has_room_for(Code::UnsetVariable).then(|| set.nearest(&name.text)).flatten();
        explained.extend(meant);
        findings.push(unset(name, at, meant));
    }
    explained.sort_unstable();
    let used =
        LazyCell::new(|| variables.names.dictionary(|name| name.defined_at.is_some() && !name.is_unused()));
    for name in variables.names.all.iter().filter(|name| name.is_unused() && !name.text.starts_with("Sys_")) {
        if name.text.len() > 1
            && explained.binary_search(&&*name.text).is_err()
            && !context.skipped.may_read(&name.text)
            && let Some(near_miss) = used.near_miss(&name.text)
            && let Some(at) = name.defined_at
        {
            let (own, near_miss) = (written(&name.text), written(near_miss));
            let message = format!(
                "{} is set but never read, and is spelled almost like {}",
                quoted(&own),
                quoted(&near_miss)
            );
            findings.push(Diagnostic::new(Code::SimilarName, at, message).help(did_you_mean(&near_miss)));
        }
    }
}

/// Reports `GenerateRandom:[#(x)]` where `x` holds no variable's name. True if one may hold any name.
fn report_draws(
    context: &LintContext,
    variables: &mut VariableTable,
    types: &[Types],
    findings: &mut Findings,
) -> bool {
    let mut any_may_be_drawn = false;
    let mut holds_a_name = FxHashMap::default();
    for draw in std::mem::take(&mut variables.draws) {
        let is_right = variables.index(draw).is_some_and(|index| {
            *holds_a_name.entry(index).or_insert_with(|| {
                if variables.names.all[index].defined_at.is_none() || !types[index].may_be(Types::TEXT) {
                    return false;
                }
                let Some(texts) = variables.texts(index, context) else {
                    any_may_be_drawn = true;
                    return true;
                };
                texts.iter().filter(|text| variables.mark_drawn(text)).count() > 0
            })
        });
        if !is_right {
            let name = context.sources.text(draw.span).trim_matches(['"', '“', '”', '#', '(', ')']);
            variables.mark_drawn(name);
            let message = format!(
                "`GenerateRandom` wants the name of a variable without `#( )`, so this does not change {}",
                quoted(&written(name))
            );
            let help = format!("write {}", quoted(&format!("\"{name}\"")));
            findings.push(Diagnostic::new(Code::RandomName, draw.span, message).help(help));
        }
    }
    any_may_be_drawn
}

fn written(name: &str) -> String {
    format!("#({name})")
}

fn unset(name: &Name<WriteSites>, at: Span, meant: Option<&str>) -> Diagnostic {
    let variable = written(&name.text);
    let problem = match name.defined_at {
        Some(_) => "is never set in this chapter, so it is Undefined",
        None if name.data.assignments.is_empty() => "is read but never set, so it is Undefined",
        None => "is never set to a first value, so it starts as Undefined",
    };
    let help = match meant {
        Some(meant) if meant.to_lowercase() == name.text.to_lowercase() => {
            format!("{} Letter case counts in names", did_you_mean(&written(meant)))
        }
        Some(meant) => did_you_mean(&written(meant)),
        None if Question::Item.variables().contains(&&*name.text) => {
            "`PickEvidence` with one parameter sets it".to_owned()
        }
        None if Question::Point.variables().contains(&&*name.text) => "`SelectSpot:[-];` sets it".to_owned(),
        None if name.defined_at.is_some() => {
            "each chapter starts with no variables: set it here too".to_owned()
        }
        None => format!("give it a value first, as in {}", quoted(&format!("Set {variable} = 0;"))),
    };
    Diagnostic::new(Code::UnsetVariable, at, format!("{} {problem}{}", quoted(&variable), name.other_uses()))
        .help(help)
}
