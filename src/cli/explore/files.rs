//! Writes the save and the graph, and never over a file that would be missed.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use aacs_core::save::{Save, SaveError};
use aacs_core::wording::counted;

use crate::cli::arguments::{Explore, GraphFormat};
use crate::cli::{output, report};
use crate::explore::{PART_HEADER, Report};
use crate::source::Sources;

pub fn write_all(options: &Explore, report: &Report, sources: &Sources) -> Result<(), String> {
    if let (Some(file), Some(diagram)) = (&options.graph, &report.diagram) {
        match file.format {
            GraphFormat::Dot => write(&file.path, &diagram.to_dot(), sources)?,
            GraphFormat::Mermaid => write_parts(&file.path, &diagram.to_mermaid(), sources)?,
        }
    }
    if let Some(path) = &options.save {
        // A game may have been saved there during a long search.
        check_outputs(options, sources)?;
        write(path, &save(report, options.finding)?, sources)?;
    }
    Ok(())
}

fn save(report: &Report, finding: Option<u32>) -> Result<String, String> {
    let route = match finding {
        None => report.walkthrough.as_ref().ok_or("no win was found, so there is no walkthrough to save")?,
        Some(number) => {
            let count = counted(report.findings.len(), "finding");
            let finding = (report.findings.get(number as usize - 1))
                .ok_or_else(|| format!("there is no finding {number} to save: the report has {count}"))?;
            finding
                .route
                .as_ref()
                .ok_or_else(|| format!("finding {number} is unreached, so no path leads there"))?
        }
    };
    Ok(route
        .save()
        .ok_or("no seed was found that gives this path its luck, so it cannot be saved")?
        .to_string())
}

fn write(path: &Path, text: &str, sources: &Sources) -> Result<(), String> {
    output::write(path, text.as_bytes(), output::FileKind::Data, sources)?;
    report::status(&format!("Wrote {}", path.display()));
    Ok(())
}

/// Writes `map.mmd`, then `map-2.mmd` and so on. The user has not named those, so they replace only their like.
fn write_parts(first: &Path, parts: &[String], sources: &Sources) -> Result<(), String> {
    let path_of = |number: usize| {
        let mut name = first.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}."));
        name.push(first.extension().unwrap_or_default());
        first.with_file_name(name)
    };
    let others = Vec::from_iter((2..=parts.len()).map(path_of));
    let is_part =
        |path: &Path| first_bytes(path).is_ok_and(|bytes| bytes.starts_with(PART_HEADER.as_bytes()));
    if let Some(path) = others.iter().find(|path| path.exists() && !(path.is_file() && is_part(path))) {
        return Err(format!(
            "cannot write `{}`, a part of this large graph: it holds something else, which would be lost; \
             give the graph another name",
            path.display()
        ));
    }
    let paths = std::iter::once(first).chain(others.iter().map(PathBuf::as_path));
    paths.zip(parts).try_for_each(|(path, text)| write(path, text, sources))?;
    if let Some(last) = others.last() {
        report::note(&format!(
            "the graph is too large for one Mermaid diagram, so it is in {} parts, `{}` to `{}`; a .dot file holds it whole",
            parts.len(),
            first.display(),
            last.display()
        ));
    }
    Ok(())
}

/// Fails if writing the save or the graph would destroy a file.
pub fn check_outputs(options: &Explore, sources: &Sources) -> Result<(), String> {
    let graph = options.graph.as_ref().map(|file| &file.path);
    for (path, is_for_save) in [(options.save.as_ref(), true), (graph, false)] {
        let Some(path) = path else { continue };
        let reason = match (contents_of(path), is_for_save) {
            _ if output::is_source(path, sources) => "it is the name of a source file; give another",
            (_, true) if Some(path) == graph => "the save and the graph need a name each",
            (FileContents::Save, true) if !options.overwrite => {
                "it holds a save; give another name, or add `--overwrite`"
            }
            (FileContents::Save, false) => "it holds a save, which would be lost; give another name",
            (FileContents::Other, true) => {
                "it holds something other than a save, which would be lost; give another name"
            }
            _ => continue,
        };
        return Err(format!("cannot write `{}`: {reason}", path.display()));
    }
    Ok(())
}

enum FileContents {
    Empty,
    Save,
    Other,
}

fn contents_of(path: &Path) -> FileContents {
    if !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0) {
        return FileContents::Empty;
    }
    match first_bytes(path).map(|bytes| Save::parse(&bytes)) {
        Err(_) | Ok(Err(SaveError::NotASave | SaveError::Empty)) => FileContents::Other,
        Ok(_) => FileContents::Save,
    }
}

fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
