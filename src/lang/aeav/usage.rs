//! Which global variables are ever set. The rest are constants: each reads as its own name.

use rustc_hash::FxHashSet;

use super::ast::{Operand, Part, Statement};
use super::outline::Outline;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted, suggest};
use crate::lang::strict::Spanned;

pub type Names<'a> = FxHashSet<&'a str>;

/// The globals that are assigned, or passed for a parameter that its function may change.
pub fn changed_globals<'a>(outline: &Outline<'a>) -> Names<'a> {
    let mut globals = Names::default();
    let mut changed_parameters = FxHashSet::default();
    let mut passed_globals = Vec::new();
    for (index, function) in outline.functions.iter().enumerate() {
        for statement in &function.body {
            // Each variable that it may set, and the parameter that decides whether it does.
            let candidates: Vec<_> = match &statement.value {
                Statement::Call(callee, arguments) => (arguments.iter().enumerate())
                    .filter_map(|(at, argument)| {
                        Some((argument.value.variable()?, Some((outline.index_of(callee), at))))
                    })
                    .collect(),
                other => other.target().map(|target| (target.value, None)).into_iter().collect(),
            };
            for (name, through) in candidates {
                match (function.parameters.get(name), through) {
                    (Some(&position), _) => _ = changed_parameters.insert((index, position)),
                    (None, Some(parameter)) => passed_globals.push((name, parameter)),
                    (None, None) => _ = globals.insert(name),
                }
            }
        }
    }
    passed_globals.retain(|(_, parameter)| changed_parameters.contains(parameter));
    globals.extend(passed_globals.into_iter().map(|(name, _)| name));
    globals
}

/// Warns at the first use of each variable that nothing sets.
pub fn report_unset(outline: &Outline<'_>, changed: &Names<'_>, findings: &mut Findings) {
    let mut unset = Vec::new();
    for function in &outline.functions {
        let mut read = Vec::new();
        let operands = function.body.iter().flat_map(|statement| statement.value.operands());
        operands.for_each(|operand| gather_variables(operand, &mut read));
        read.retain(|name| !changed.contains(name.value) && !function.parameters.contains_key(name.value));
        unset.append(&mut read);
    }
    unset.sort_by_key(|name| name.span);
    let mut reported = Names::default();
    unset.retain(|name| reported.insert(name.value));

    let mut known: Vec<_> = changed.iter().copied().collect();
    known.sort_unstable();
    for Spanned { value: name, span } in unset {
        let candidates = if findings.has_room_for(Code::UnsetVariable) { &known[..] } else { &[] };
        let help = match suggest::closest(name, candidates.iter().copied()) {
            Some(meant) => suggest::did_you_mean(meant),
            None => format!("if you mean the text, write {}", quoted(&format!("\"{name}\""))),
        };
        let message = format!("nothing sets {}, so it reads as its own name", quoted(name));
        findings.push(Diagnostic::new(Code::UnsetVariable, span, message).help(help));
    }
}

fn gather_variables<'a>(operand: &Spanned<Operand<'a>>, names: &mut Vec<Spanned<&'a str>>) {
    match &operand.value {
        Operand::Length(inner) => gather_variables(inner, names),
        Operand::Text(parts) => {
            names.extend(
                parts
                    .iter()
                    .filter_map(|part| if let Part::Variable(name) = part { Some(*name) } else { None }),
            );
        }
        other => names.extend(other.variable().map(|value| Spanned { value, span: operand.span })),
    }
}
