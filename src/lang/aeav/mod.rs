//! The AEAV front end: `parse` reads the statements, `outline` sorts them into functions, `usage`
//! finds the variables that nothing sets, and `lower` makes the IR.

mod ast;
mod lexer;
mod lists;
mod lower;
mod outline;
mod parse;
mod usage;

use super::strict::{self, Emitter};
use super::{Goal, Product};
use crate::diagnostic::Findings;
use crate::source::{FileId, Sources};
use outline::Outline;

pub(super) fn compile(
    file: FileId,
    goal: Goal,
    sources: &Sources,
    findings: &mut Findings,
) -> Option<Product> {
    let statements =
        parse::parse(file, &sources.file(file).text).map_err(|error| findings.push(error)).ok()?;
    let outline = Outline::new(&statements).map_err(|error| findings.push(error)).ok()?;
    let changed = usage::changed_globals(&outline);
    usage::report_unset(&outline, &changed, findings);
    let lower = || lower::lower(&outline, &changed, sources, Emitter::new(&sources.file(file).path, sources));
    Some(strict::product(goal, &statements, sources, lower))
}
