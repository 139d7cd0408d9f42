//! An ID with two definitions in the same block. In different blocks, such as the branches of an
//! `If`, that is how a script rebinds an ID on purpose.

use std::borrow::Cow;

use aacs_core::story::ContainerKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::LintContext;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::project::Chapter;
use crate::lang::aacs::script::Statement;
use crate::source::{FileId, Span};

#[derive(Default)]
struct Scope<'a> {
    first: FxHashMap<(ContainerKind, Cow<'a, str>), Span>,
    included: FxHashSet<FileId>,
}

pub fn report(context: &LintContext, findings: &mut Findings) {
    for chapter in &context.project.chapters {
        Scope::default().add(&context.project.unit(chapter.files[0]).body, Some(chapter), context, findings);
    }
    context.walk_logic(|statement, _| {
        statement.each_block(|block| Scope::default().add(block, None, context, findings))
    });
}

impl<'a> Scope<'a> {
    /// Follows includes if it is given their `chapter`.
    fn add(
        &mut self,
        block: &[Statement],
        chapter: Option<&Chapter>,
        context: &LintContext<'a>,
        findings: &mut Findings,
    ) {
        for statement in block {
            match statement {
                Statement::Include(include) => {
                    let file = chapter.and_then(|chapter| chapter.includes.get(include));
                    if let Some(&file) = file.filter(|&&file| self.included.insert(file)) {
                        self.add(&context.project.unit(file).body, chapter, context, findings);
                    }
                }
                Statement::Define(definition) => {
                    let (id, at) = (definition.name(context.sources), definition.id.span);
                    let first = *self.first.entry((definition.kind, id.clone())).or_insert(at);
                    if first != at {
                        let noun = definition.kind.noun();
                        let message = format!(
                            "the {noun} {} is defined twice: once play gets here, this replaces the first",
                            quoted(&id)
                        );
                        let finding = Diagnostic::new(Code::DefinedTwice, at, message)
                            .related(first, "first defined here");
                        findings.push(finding.help("give one of them another ID"));
                    }
                }
                _ => {}
            }
        }
    }
}
