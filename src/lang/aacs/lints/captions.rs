//! Captions in `case.toml` that no player would see, because the script has no such point.

use aacs_core::instructions::ParameterRole;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::given_values;
use super::context::LintContext;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::script::{Body, Statement};

pub fn report(context: &LintContext, findings: &mut Findings) {
    let mut captions =
        context.project.chapters.iter().flat_map(|chapter| &chapter.settings.captions).peekable();
    if captions.peek().is_none() {
        return;
    }
    // Each investigation's points; `None` stands for one that comes from variables.
    let mut rooms = FxHashMap::<_, FxHashSet<_>>::default();
    context.walk_logic(|statement, _| {
        let Statement::Define(definition) = statement else { return };
        let Body::Investigation(room) = &definition.body else { return };
        let points = room.entries.iter().filter_map(|entry| {
            let mut coordinates = given_values(entry)
                .filter(|given| given.role == ParameterRole::Coordinate)
                .map(|given| given.operand.number(context.sources));
            Some(coordinates.next()?.zip(coordinates.next()?))
        });
        rooms.entry(definition.name(context.sources)).or_default().extend(points);
    });
    // Chapters share captions, and a misspelled ID is one mistake however many points it has.
    let mut reported = FxHashSet::default();
    for (span, caption) in captions {
        let (id, (x, y)) = (&*caption.investigation, caption.point);
        let problem = match rooms.get(id) {
            Some(points) if points.contains(&Some((x, y))) || points.contains(&None) => continue,
            Some(_) => format!("investigation {} has no point at {x},{y}", quoted(id)),
            None if context.has_finding_for(id) => continue,
            None => format!("there is no investigation {}", quoted(id)),
        };
        if reported.insert(problem.clone()) {
            let finding =
                Diagnostic::new(Code::UndefinedId, *span, problem + ", so this caption is never shown");
            findings.push(finding.help("write the ID and the point as the script does"));
        }
    }
}
