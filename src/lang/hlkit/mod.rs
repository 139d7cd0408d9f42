//! The HL Kit front end: `parse` reads each line, `check` their names, types and blocks, and
//! `lower` makes the IR.

mod ast;
mod check;
mod lexer;
mod lower;
mod parse;

use super::strict::{self, Emitter};
use super::{Goal, Product};
use crate::diagnostic::Findings;
use crate::source::{FileId, Sources};

pub(super) fn compile(
    file: FileId,
    goal: Goal,
    sources: &Sources,
    findings: &mut Findings,
) -> Option<Product> {
    let statements = parse::parse(file, &sources.file(file).text, findings)?;
    let types = check::check(&statements, findings)?;
    let lower =
        || lower::lower(&statements, &types, sources, Emitter::new(&sources.file(file).path, sources));
    Some(strict::product(goal, &statements, sources, lower))
}
