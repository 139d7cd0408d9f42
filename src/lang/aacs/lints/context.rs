//! What every lint reads.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::ChapterSet;
use super::skipped::SkippedText;
use crate::lang::aacs::project::Project;
use crate::lang::aacs::script::{Definition, Operand, Statement};
use crate::source::{FileId, Sources};

#[derive(Clone, Copy)]
pub struct PlacedStatement<'a> {
    pub statement: &'a Statement,
    /// The chapters that its file is part of.
    pub chapters: ChapterSet,
    /// The innermost container that it is in.
    pub container: Option<&'a Definition>,
    pub speech: Option<Operand>,
}

pub struct LintContext<'a> {
    pub project: &'a Project,
    pub sources: &'a Sources,
    /// In written order, each once however often its file is included. Instructions with no parameters are left out.
    pub statements: Vec<PlacedStatement<'a>>,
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
        let mut statements = Vec::new();
        project.units().for_each(|(file, unit)| flatten(&unit.body, chapters[&file], None, &mut statements));
        let skipped = SkippedText::new(project, sources);
        LintContext { project, sources, statements, skipped, lookalikes: FxHashSet::default() }
    }

    /// Whether an earlier finding may be why this name seems undefined or unused.
    pub fn has_finding_for(&self, name: &str) -> bool {
        self.skipped.may_define(name) || self.lookalikes.contains(name)
    }

    /// Every statement but the dialogue, which is most of a script and matters to few lints.
    pub fn logic(&self) -> impl Iterator<Item = &PlacedStatement<'a>> {
        self.statements.iter().filter(|placed| placed.speech.is_none())
    }

    pub fn walk_logic(&self, mut visit: impl FnMut(&'a Statement, ChapterSet)) {
        for placed in self.logic() {
            visit(placed.statement, placed.chapters);
        }
    }
}

fn flatten<'a>(
    block: &'a [Statement],
    chapters: ChapterSet,
    container: Option<&'a Definition>,
    all: &mut Vec<PlacedStatement<'a>>,
) {
    for statement in block {
        if matches!(statement, Statement::Instruction(instruction) if instruction.op.describe().parameters.is_empty())
        {
            continue;
        }
        all.push(PlacedStatement { statement, chapters, container, speech: statement.speech() });
        match statement {
            Statement::Instruction(_) | Statement::Set(_) => {}
            Statement::Define(inner) => {
                statement.each_block(|block| flatten(block, chapters, Some(inner), all))
            }
            _ => statement.each_block(|block| flatten(block, chapters, container, all)),
        }
    }
}
