//! The AACS front end: `syntax` parses a file, `resolve` decides what of it runs, `project` gathers
//! the files, `lints` looks for likely mistakes, `asset_uses` says which pictures and sounds
//! they can name, `messages` lists the text to translate, and `lower` makes the IR.

mod asset_uses;
pub(crate) mod editor;
mod limits;
mod lints;
mod lower;
mod messages;
mod project;
mod resolve;
mod script;
mod statistics;
mod syntax;

use std::path::Path;

use super::files;
use super::goal::{Goal, Product};
use crate::diagnostic::{Code, Diagnostic, Findings, printable};
use crate::source::{Edit, FileId, FileSystem, Sources, Span, edited, paths};
use crate::translation::{self, Catalog};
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
    if goal == Goal::Messages {
        return Some(Product::Messages(project.root.clone(), messages::messages(&project, sources)));
    }
    let locales = translation::locales(file_system, &project.root, findings);
    let audits = matches!(goal, Goal::Check | Goal::Statistics);
    let (assets, asset_files) =
        asset_uses::gather(file_system, &project, &locales, sources, audits, findings);
    sources.assets = asset_files;
    let asset_folders = project.chapters.iter().flat_map(|chapter| &chapter.settings.assets.folders);
    sources.asset_folders = asset_folders.map(|folder| folder.path.clone()).collect();
    sources.asset_folders.extend(paths::find(file_system, &project.root, translation::FOLDER));
    let messages = if locales.is_empty() { Vec::new() } else { messages::messages(&project, sources) };
    // Lowering names the files that have been read, and a translation is no part of the script.
    let lowered = (goal == Goal::Program).then(|| lower::lower(&project, sources));
    let load =
        |locale| Catalog::load(file_system, locale, &messages, lints::malformed_code, sources, findings);
    let catalogs = locales.iter().map(load).collect::<Option<Vec<_>>>()?;
    Some(match goal {
        Goal::Check | Goal::Messages => Product::Nothing,
        Goal::Program => {
            let (mut program, speech) = lowered?;
            program.story.assets = assets;
            program.story.translations =
                catalogs.into_iter().map(|catalog| catalog.into_translation(&speech)).collect();
            Product::Program(Box::new(program))
        }
        Goal::Statistics => Product::Speakers(statistics::speakers(&project, sources)),
        Goal::Tree => Product::Text(trees(&project, sources)),
    })
}

/// Reads a script, and gives the edits that format it. `None` after an error.
pub(crate) fn format_file(
    file_system: &dyn FileSystem,
    path: &Path,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<(FileId, Vec<Edit>)> {
    let file = files::load(file_system, path, None, sources, findings)?;
    format_as(file, &sources.file(file).text)
        .map(|edits| (file, edits))
        .map_err(|error| findings.push(error))
        .ok()
}

pub(crate) fn format_text(text: &str) -> Result<Vec<Edit>, Diagnostic> {
    format_as(FileId::default(), text)
}

fn format_as(file: FileId, text: &str) -> Result<Vec<Edit>, Diagnostic> {
    let edits = syntax::format(file, text)?;
    if !edits.is_empty() && !syntax::have_same_tokens(text, &edited(text, &edits)) {
        let message = "this file is left as it is, because moving its spaces would change how it is read";
        return Err(Diagnostic::new(Code::Malformed, Span::new(file, 0, 0), message)
            .help("fix what `aacsc check` reports"));
    }
    Ok(edits)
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
