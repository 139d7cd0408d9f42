//! Variables that are read but never set, or set under a slightly different name.

use std::cell::LazyCell;

use aacs_core::instructions::Question;

use super::context::LintContext;
use super::names::Name;
use super::variables::{VariableTable, WriteSites, written};
use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, Diagnostic, Findings, Fix, quoted};
use crate::source::Span;

pub fn report(context: &LintContext, variables: &VariableTable, findings: &mut Findings) {
    let set = LazyCell::new(|| variables.names.dictionary(|name| name.defined_at.is_some()));
    let mut explained = Vec::new();
    for name in variables.names.all.iter().filter(|name| !name.data.is_drawn) {
        let Some(at) = name.undefined_use.filter(|_| !context.has_finding_for(&name.text)) else {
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
            && !context.has_finding_for(&name.text)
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
            findings.push(Diagnostic::new(Code::SimilarName, at, message).meant(&*near_miss, &own));
        }
    }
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
        .fix(meant.map(|meant| Fix::respell(&written(meant), &variable)))
}
