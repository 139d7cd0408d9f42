//! Where a game starts, given a script or a folder.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};
use crate::lang::files::unreadable;
use crate::source::{FileSystem, paths};

const PRELUDE: &str = "Prelude.aacs";

pub struct Layout {
    pub root: PathBuf,
    /// The entry file of each chapter.
    pub entries: Vec<PathBuf>,
    pub has_menu: bool,
}

pub fn layout(file_system: &dyn FileSystem, input: &Path) -> Result<Layout, Diagnostic> {
    let single = |entry: PathBuf| Layout {
        root: paths::folder_of(&entry).to_owned(),
        entries: vec![entry],
        has_menu: false,
    };
    if !file_system.is_folder(input) {
        return Ok(single(input.to_owned()));
    }
    file_system.list(input).map_err(|error| unreadable(file_system, input, &error))?;
    if let Some(prelude) = paths::find(file_system, input, PRELUDE) {
        return Ok(single(prelude));
    }
    let parents = std::iter::once(input.to_owned()).chain(paths::find(file_system, input, "Chapters"));
    let mut folders: Vec<_> = parents.flat_map(|parent| paths::entries(file_system, &parent)).collect();
    folders
        .sort_by_cached_key(|folder| natural_key(&folder.file_name().unwrap_or_default().to_string_lossy()));
    let entries: Vec<_> =
        folders.iter().filter_map(|folder| paths::find(file_system, folder, PRELUDE)).collect();
    if entries.is_empty() {
        let message =
            format!("the folder `{}` has no `{PRELUDE}`, and no chapter folder with one", input.display());
        let help = format!("call the first script `{PRELUDE}`, or give the script instead of the folder");
        return Err(Diagnostic::about_file(Code::Unreadable, input, message).help(help));
    }
    Ok(Layout { root: input.to_owned(), entries, has_menu: true })
}

/// Sorts `Chapter 2` before `chapter 10`: a run of digits compares by its length, then as text.
fn natural_key(name: &str) -> Vec<(u8, usize, Vec<u8>)> {
    let name = name.to_lowercase();
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| match run[0] {
        b'0'..=b'9' => {
            let digits: Vec<_> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (b'0', digits.len(), digits)
        }
        other => (other, 0, Vec::new()),
    })
    .collect()
}
