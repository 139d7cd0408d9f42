//! Likely mistakes in a script that is well-formed.
//!
//! A lint speaks only when it is sure: what may come from a variable, from another chapter or from
//! text that was skipped gets the benefit of the doubt. All of them take linear time.

mod captions;
mod choices;
mod containers;
mod excuses;
mod indexes;
mod names;
mod precedence;
mod record;
mod redefinitions;
mod speech;
mod spelling;
mod traps;
mod types;
mod variables;

use aacs_core::instructions::Op;
use rustc_hash::FxHashMap;

use super::project::Project;
use super::script::{self, Instruction, Statement};
use crate::diagnostic::Findings;
use crate::source::{FileId, Sources};
use excuses::Excuses;
use names::Chapters;
use variables::Variables;

pub fn check(project: &Project, sources: &Sources, findings: &mut Findings) {
    let script = Script::new(project, sources);
    let mut variables = Variables::gather(&script);
    let types = types::infer(&script, &variables);
    variables.report(&script, &types, findings);
    traps::report(&script, &variables, &types, findings);
    containers::report(&script, &variables, findings);
    redefinitions::report(&script, findings);
    indexes::report(&script, findings);
    record::report(&script, findings);
    captions::report(&script, findings);
    speech::report(&script, findings);
}

/// What every lint reads.
struct Script<'a> {
    project: &'a Project,
    sources: &'a Sources,
    /// Each file's statements, and the chapters that it is part of.
    files: Vec<(&'a [Statement], Chapters)>,
    /// Every statement but the dialogue, which is most of a script and matters to few lints.
    logic: Vec<(&'a Statement, Chapters)>,
    excuses: Excuses<'a>,
}

impl<'a> Script<'a> {
    fn new(project: &'a Project, sources: &'a Sources) -> Script<'a> {
        let mut chapters = FxHashMap::<FileId, Chapters>::default();
        for (index, chapter) in project.chapters.iter().enumerate() {
            chapter
                .files
                .iter()
                .for_each(|&file| chapters.entry(file).or_default().add(Chapters::only(index)));
        }
        let files = project.units().map(|(file, unit)| (&unit.body[..], chapters[&file])).collect();
        let mut script =
            Script { project, sources, files, logic: Vec::new(), excuses: Excuses::new(project, sources) };
        let mut logic = Vec::new();
        script.walk(|statement, chapters| match statement {
            Statement::Instruction(Instruction { op: Op::DisplayText | Op::Break, .. }) => {}
            _ => logic.push((statement, chapters)),
        });
        script.logic = logic;
        script
    }

    fn walk_logic(&self, mut visit: impl FnMut(&'a Statement, Chapters)) {
        self.logic.iter().for_each(|&(statement, chapters)| visit(statement, chapters));
    }

    /// Visits each statement once, however often its file is included.
    fn walk(&self, mut visit: impl FnMut(&'a Statement, Chapters)) {
        for &(body, chapters) in &self.files {
            script::walk(body, &mut |statement| visit(statement, chapters));
        }
    }
}
