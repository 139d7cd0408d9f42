//! Reads files for the front ends, and reports what goes wrong with that.

use std::io;
use std::path::Path;

use aacs_core::ir::Site;

use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::source::{
    DecodeWarning, FileId, FileSystem, Loaded, MAX_SOURCE_BYTES, ReadError, Sources, Span, paths,
};

/// Reads a file. If that fails, the error is reported at `asked_at`, or else for the file as a whole.
pub fn load(
    file_system: &dyn FileSystem,
    path: &Path,
    asked_at: Option<Span>,
    sources: &mut Sources,
    findings: &mut Findings,
) -> Option<FileId> {
    match sources.read(file_system, path) {
        Ok(Loaded { file, warnings }) => {
            for (range, warning) in warnings {
                let span = Span::new(file, range.start, range.end);
                findings.push_with(Code::Encoding, || encoding_warning(path, span, warning));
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

fn encoding_warning(path: &Path, span: Span, warning: DecodeWarning) -> Diagnostic {
    let (message, help) = match warning {
        DecodeWarning::Damaged(encoding) => (
            format!("parts of this file are not valid {}, and were read as `�`", encoding.name()),
            "save the file as UTF-8".to_owned(),
        ),
        DecodeWarning::StrayBytes => (
            "this is not UTF-8 like the rest of the file, so it was read as Windows-1252".to_owned(),
            "type it again, and save the file as UTF-8".to_owned(),
        ),
        DecodeWarning::Guessed(encoding, unknown) => {
            let name = encoding.name().replace("windows", "Windows");
            let cause = match unknown {
                Some(label) => format!("there is no encoding {}, so this file", quoted(&label)),
                None => "this file is not UTF-8, so it".to_owned(),
            };
            let (open, close) = comment_marks(path);
            let help = format!(
                "save the file as UTF-8; or, to confirm this encoding or choose another, start the file \
                 with a line like `{open}encoding: {name}{close}`"
            );
            (format!("{cause} was read as {name}"), help)
        }
    };
    Diagnostic::new(Code::Encoding, span, message).label("check that this is the letter you typed").help(help)
}

fn comment_marks(path: &Path) -> (&'static str, &'static str) {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml" | "po") => ("# ", ""),
        Some("hlk") => ("~ ", ""),
        Some("aeav") => ("(", ")"),
        _ => ("-> ", " <-"),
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
