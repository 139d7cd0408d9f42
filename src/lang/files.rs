//! Reads files for the front ends, and words what goes wrong with that.

use std::io;
use std::path::Path;

use aacs_core::ir::Site;

use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::source::{Added, FileId, MAX_SOURCE_BYTES, Refusal, Sources, Span, paths};

/// Reads a file. If that fails, the error is reported at `asked_at`, or else for the file as a whole.
pub fn load(
    path: &Path,
    asked_at: Option<Span>,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<FileId> {
    match sources.read(path) {
        Ok(Added { file, doubt }) => {
            if let Some((span, message)) = doubt {
                let finding = Diagnostic::new(Code::Encoding, span, message);
                findings.push(
                    finding.label("check that this is the letter you typed").help("save the file as UTF-8"),
                );
            }
            Some(file)
        }
        Err(refusal) => {
            let error = refused(path, refusal);
            findings.push(match asked_at {
                Some(span) => error.at(span),
                None => error,
            });
            None
        }
    }
}

fn refused(path: &Path, refusal: Refusal) -> Diagnostic {
    let name = path.display();
    match refusal {
        Refusal::Unreadable(error) => unreadable(path, &error),
        Refusal::NotText(kind) => Diagnostic::about_file(
            Code::NotAScript,
            path,
            format!("`{name}` is {kind}, not a script"),
        )
        .help(
            "a script is plain text; in a word processor, use Save As and choose \"Plain Text\" with UTF-8",
        ),
        Refusal::TooLarge => {
            let message = format!("`{name}` is too large: the limit is {} MiB", MAX_SOURCE_BYTES >> 20);
            Diagnostic::about_file(Code::TooLarge, path, message)
        }
    }
}

pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot read `{}`: {}", path.display(), paths::reason(error));
    let meant = (error.kind() == io::ErrorKind::NotFound).then(|| misspelled(path, &[Path::new("")]));
    Diagnostic::about_file(Code::Unreadable, path, message).help_if(meant.flatten())
}

/// Suggests the file in one of `folders` that `relative` is a slip or an extension away from.
pub fn misspelled(relative: &Path, folders: &[&Path]) -> Option<String> {
    let inner = paths::folder_of(relative);
    let neighbours = folders.iter().flat_map(|folder| paths::entries(&folder.join(inner)));
    let names: Vec<_> = neighbours.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect();
    let written = relative.file_name()?.to_string_lossy();
    // Notepad adds `.txt` to a name that it does not know, and Windows hides it.
    let mut spellings = ["", ".aacs", ".txt"].iter().map(|extension| format!("{written}{extension}"));
    let meant = spellings.find_map(|name| closest(&name, names.iter().map(String::as_str)))?;
    Some(did_you_mean(&inner.join(meant).to_string_lossy()))
}

/// The place of `span` for run-time errors, which goes with [`Sources::names`].
pub fn site(sources: &Sources, span: Span) -> Site {
    Site { file: span.file.index(), line: sources.line(span) as u32 }
}
