//! `aacsc fmt`: formats scripts in place, or with `--check` lists those that would change.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::arguments::{Fmt, Format};
use super::exit::{FAILURE, Failure, SUCCESS};
use super::{output, report};
use crate::diagnostic::{Findings, counted, printable};
use crate::lang::{self, Analysis, Language};
use crate::source::{self, Disk, EntryType, FileSystem, Sources, paths};

pub fn format(options: &Fmt) -> Result<u8, Failure> {
    let (mut changed, mut has_failed) = (0, false);
    let mut scripts = Vec::new();
    for path in &options.paths {
        let count = scripts.len();
        if path.is_dir() {
            gather(path, &mut scripts)
        } else {
            scripts.push(path.clone())
        }
        if scripts.len() == count {
            report::error(&format!("the folder `{}` has no `.aacs` file", path.display()));
            has_failed = true;
        }
    }
    for script in &scripts {
        match format_file(script, options.check) {
            Ok(differs) => changed += usize::from(differs),
            Err(failure) => {
                has_failed = true;
                if let Failure::Message(message) = failure {
                    report::error(&message);
                }
            }
        }
    }
    let verb = if options.check { "would change" } else { "changed" };
    report::status(&format!("{changed} of {} {verb}", counted(scripts.len(), "script")));
    Ok(if has_failed || options.check && changed > 0 { FAILURE } else { SUCCESS })
}

/// The scripts at any depth. Hidden entries and linked folders are passed over.
fn gather(folder: &Path, scripts: &mut Vec<PathBuf>) {
    let mut entries = Disk.list(folder).unwrap_or_default();
    entries.sort_by(|(one, _), (another, _)| one.cmp(another));
    for (name, entry_type) in entries.iter().filter(|(name, _)| !name.to_string_lossy().starts_with('.')) {
        let path = folder.join(name);
        if *entry_type == EntryType::Folder {
            gather(&path, scripts);
        } else if Language::of(&path) == Some(Language::Aacs) && path.is_file() {
            scripts.push(path);
        }
    }
}

/// Says whether the file was not yet formatted.
fn format_file(path: &Path, only_checks: bool) -> Result<bool, Failure> {
    let refusal = |reason: &str| format!("cannot format `{}`: {reason}", path.display());
    let is_script = Language::of(path) == Some(Language::Aacs) || !lang::is_source_name(path);
    if !is_script || path.exists() && !path.is_file() {
        return Err(refusal("`fmt` is for files of AACS").into());
    }
    let (mut sources, mut findings) = (Sources::default(), Findings::allowing(&[]));
    let Some((file, edits)) = lang::format_file(&Disk, path, &mut sources, &mut findings) else {
        report::findings(&Analysis { sources, findings, product: None }, Format::Human, false)?;
        return Err(Failure::Reported);
    };
    if edits.is_empty() {
        return Ok(false);
    }
    if only_checks {
        output::print(format!("{}\n", printable(&path.display().to_string())).as_bytes())?;
        return Ok(true);
    }
    let text = &sources.file(file).text;
    let failed = |error: io::Error| refusal(&paths::reason(&error));
    let bytes = fs::read(path).map_err(failed)?;
    let decoded = source::decode(bytes.clone()).ok().filter(|decoded| decoded.text == *text);
    let decoded = decoded.ok_or_else(|| refusal("it changed while it was being formatted"))?;
    let formatted = source::edited_bytes(&bytes, &decoded, &edits);
    if !source::decode(formatted.clone()).is_ok_and(|again| again.text == source::edited(text, &edits)) {
        return Err(refusal("its encoding would then be taken for another; save it as UTF-8 first").into());
    }
    output::rewrite(path, &formatted).map_err(failed)?;
    Ok(true)
}
