//! What every lint reads.

use std::borrow::Cow;

use aacs_core::instructions::ParameterRole;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::ChapterSet;
use super::skipped::SkippedText;
use crate::lang::aacs::project::Project;
use crate::lang::aacs::script::{Instruction, Statement, walk};
use crate::source::{FileId, Sources};

pub struct LintContext<'a> {
    pub project: &'a Project,
    pub sources: &'a Sources,
    /// Each file's statements, and the chapters that it is part of.
    pub files: Vec<(&'a [Statement], ChapterSet)>,
    /// Every statement but the dialogue, which is most of a script and matters to few lints.
    logic: Vec<(&'a Statement, ChapterSet)>,
    pub skipped: SkippedText<'a>,
    /// The names that have been reported as looking alike.
    pub lookalikes: FxHashSet<Cow<'a, str>>,
}

impl<'a> LintContext<'a> {
    pub fn new(project: &'a Project, sources: &'a Sources) -> LintContext<'a> {
        let mut chapters = FxHashMap::<FileId, ChapterSet>::default();
        for (index, chapter) in project.chapters.iter().enumerate() {
            chapter
                .files
                .iter()
                .for_each(|&file| chapters.entry(file).or_default().add(ChapterSet::only(index)));
        }
        let files = project.units().map(|(file, unit)| (&unit.body[..], chapters[&file])).collect();
        let mut context = LintContext {
            project,
            sources,
            files,
            logic: Vec::new(),
            lookalikes: FxHashSet::default(),
            skipped: SkippedText::new(project, sources),
        };
        let mut logic = Vec::new();
        context.walk(|statement, chapters| match statement {
            Statement::Instruction(instruction) if is_dialogue(instruction) => {}
            _ => logic.push((statement, chapters)),
        });
        context.logic = logic;
        context
    }

    /// Whether an earlier finding may be why this name seems undefined or unused.
    pub fn has_finding_for(&self, name: &str) -> bool {
        self.skipped.may_define(name) || self.lookalikes.contains(name)
    }

    pub fn walk_logic(&self, mut visit: impl FnMut(&'a Statement, ChapterSet)) {
        self.logic.iter().for_each(|&(statement, chapters)| visit(statement, chapters));
    }

    /// Visits each statement once, however often its file is included.
    pub fn walk(&self, mut visit: impl FnMut(&'a Statement, ChapterSet)) {
        for &(body, chapters) in &self.files {
            walk(body, &mut |statement| visit(statement, chapters));
        }
    }
}

/// Whether it speaks, or has no parameters for a lint to look at.
fn is_dialogue(instruction: &Instruction) -> bool {
    let parameters = instruction.op.describe().parameters;
    parameters.is_empty() || parameters.iter().any(|parameter| parameter.role == ParameterRole::Speech)
}
