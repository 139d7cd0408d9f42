//! The AACS front end: `syntax` parses a file, `resolve` decides what of it runs, `project` gathers
//! the files, `lints` looks for likely mistakes, `asset_uses` says which pictures and sounds
//! they can name, and `lower` makes the IR.

mod asset_uses;
mod limits;
mod lints;
mod lower;
mod project;
mod resolve;
mod script;
mod statistics;
mod syntax;

use std::path::Path;

use super::goal::{Goal, Product};
use crate::diagnostic::{Findings, printable};
use crate::source::{FileSystem, Sources};
use project::Project;
pub(crate) use project::settings::FILE_NAME as SETTINGS_FILE;
use syntax::forms::Context;

pub(super) fn compile(
    file_system: &dyn FileSystem,
    input: &Path,
    goal: Goal,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<Product> {
    let project = Project::load(file_system, input, sources, findings)?;
    lints::check(&project, sources, findings);
    let audits = matches!(goal, Goal::Check | Goal::Statistics);
    let (assets, paths) = asset_uses::gather(file_system, &project, sources, audits, findings);
    sources.assets = paths;
    Some(match goal {
        Goal::Check => Product::Nothing,
        Goal::Program => {
            let mut program = Box::new(lower::lower(&project, sources));
            program.story.assets = assets;
            Product::Program(program)
        }
        Goal::Statistics => Product::Speakers(statistics::speakers(&project, sources)),
        Goal::Tree => Product::Text(trees(&project, sources)),
    })
}

/// The syntax tree of each file. They are parsed again, since resolving takes a tree apart.
fn trees(project: &Project, sources: &Sources) -> String {
    let mut text = String::new();
    let files = project
        .units()
        .flat_map(|(file, unit)| [(file, Context::Block)].into_iter().chain(unit.fragments.clone()));
    for (file, context) in files {
        let source = sources.file(file);
        if let Ok(tree) = syntax::parse(file, &source.text, context) {
            text += &format!("File {}\n", printable(&source.path.display().to_string()));
            text += &syntax::dump(&tree, sources);
        }
    }
    text
}
