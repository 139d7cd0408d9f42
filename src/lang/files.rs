//! Reads files for the front ends, and reports what goes wrong with that.

use std::io;
use std::path::Path;

use aacs_core::ir::Site;

use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::source::{FileId, FileSystem, Loaded, MAX_SOURCE_BYTES, ReadError, Sources, Span, paths};

/// Reads a file. If that fails, the error is reported at `asked_at`, or else for the file as a whole.
pub fn load(
    file_system: &dyn FileSystem,
    path: &Path,
    asked_at: Option<Span>,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<FileId> {
    match sources.read(file_system, path) {
        Ok(Loaded { file, warning }) => {
            if let Some((span, message)) = warning {
                let finding = Diagnostic::new(Code::Encoding, span, message);
                findings.push(
                    finding.label("check that this is the letter you typed").help("save the file as UTF-8"),
                );
            }
            Some(file)
        }
        Err(error) => {
            let error = read_error(file_system, path, error);
            findings.push(match asked_at {
                Some(span) => error.at(span),
                None => error,
            });
            None
        }
    }
}

fn read_error(file_system: &dyn FileSystem, path: &Path, error: ReadError) -> Diagnostic {
    let name = path.display();
    match error {
        ReadError::Unreadable(error) => unreadable(file_system, path, &error),
        ReadError::NotText(kind) => Diagnostic::about_file(
            Code::NotAScript,
            path,
            format!("`{name}` is {kind}, not a script"),
        )
        .help(
            "a script is plain text; in a word processor, use Save As and choose \"Plain Text\" with UTF-8",
        ),
        ReadError::TooLarge => {
            let message = format!("`{name}` is too large: the limit is {} MiB", MAX_SOURCE_BYTES >> 20);
            Diagnostic::about_file(Code::TooLarge, path, message)
        }
    }
}

pub fn unreadable(file_system: &dyn FileSystem, path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot read `{}`: {}", path.display(), paths::reason(error));
    let meant =
        (error.kind() == io::ErrorKind::NotFound).then(|| misspelled(file_system, path, &[Path::new("")]));
    Diagnostic::about_file(Code::Unreadable, path, message).help_if(meant.flatten())
}

/// Suggests the file in one of `folders` whose name differs from `relative` by a typo or an extension.
pub fn misspelled(file_system: &dyn FileSystem, relative: &Path, folders: &[&Path]) -> Option<String> {
    let inner = paths::folder_of(relative);
    let neighbours = folders.iter().flat_map(|folder| paths::entries(file_system, &folder.join(inner)));
    let names: Vec<_> = neighbours.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect();
    let written = relative.file_name()?.to_string_lossy();
    // Notepad adds `.txt` to a name that it does not know, and Windows hides it.
    let mut spellings = ["", ".aacs", ".txt"].iter().map(|extension| format!("{written}{extension}"));
    let meant = spellings.find_map(|name| closest(&name, names.iter().map(String::as_str)))?;
    Some(did_you_mean(&inner.join(meant).to_string_lossy()))
}

/// The file and line of `span` for run-time errors. The file is an index into [`Sources::names`].
pub fn site(sources: &Sources, span: Span) -> Site {
    Site { file: span.file.index(), line: sources.line(span) as u32 }
}
