//! The files in one asset folder. None is opened until its header is asked for.

use std::cell::{Cell, OnceCell};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::format::{self, Defect, Header, Medium};
use super::kind::{CHARACTERS_FOLDER, Kind};
use super::settings::AssetFolder;
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::source::paths::{self, folded};
use crate::source::{EntryType, FileSystem, Metadata, decode};

/// Folders that may stand above those of the kinds. Attorney Online keeps its own in `base`.
const WRAPPERS: [&str; 4] = ["assets", "images", "audio", "base"];
pub const PACK_BACKGROUNDS: &str = "background";
/// What systems and archivers leave behind, besides names that start with a dot.
const LITTER: [&str; 5] = ["thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "icon\r"];
const MAX_TEXT_BYTES: u64 = 8 << 20;
const MAX_ENTRIES: usize = 1_000_000;

pub struct Listing<'a> {
    pub folder: &'a AssetFolder,
    /// Sorted by key.
    pub files: Vec<ListedFile<'a>>,
    /// Why the folder itself could not be read.
    pub failure: Option<String>,
}

pub struct ListedFile<'a> {
    pub path: PathBuf,
    /// Its path from the kind's folder on, such as `Popups/Hold It.gif`.
    pub name: String,
    /// `name`, folded.
    pub key: String,
    pub is_used: Cell<bool>,
    file_system: &'a dyn FileSystem,
    header: OnceCell<Result<Header, Defect>>,
}

impl ListedFile<'_> {
    pub fn header(&self) -> &Result<Header, Defect> {
        self.header.get_or_init(|| format::read_header(self.file_system, &self.path))
    }

    /// Fails with what is wrong, worded to follow the file's name.
    pub fn text(&self) -> Result<String, String> {
        if matches!(self.header.get(), Some(Err(Defect::Outside))) {
            return Err("is a link that leads outside the asset folders".to_owned());
        }
        let read = || match self.file_system.metadata(&self.path)? {
            Metadata::File { length: 0..=MAX_TEXT_BYTES } => {
                let mut bytes = Vec::new();
                self.file_system.open(&self.path)?.take(MAX_TEXT_BYTES).read_to_end(&mut bytes).map(|_| bytes)
            }
            Metadata::File { .. } => Err(io::ErrorKind::FileTooLarge.into()),
            _ => Err(io::Error::other("it is a device or a pipe")),
        };
        let bytes = read().map_err(|error| format!("cannot be read ({})", paths::reason(&error)))?;
        decode(bytes).map(|decoded| decoded.text).map_err(|kind| format!("is {kind}"))
    }

    /// Whether it is meant as a picture or a sound, unlike notes or an editor's own file.
    pub fn is_media(&self) -> bool {
        format::claimed_by(&self.name).is_some() || self.header().is_ok()
    }

    /// Its name without the first `count` folders.
    pub fn name_below(&self, count: usize) -> &str {
        self.name.splitn(count + 1, '/').nth(count).unwrap_or_default()
    }
}

impl<'a> Listing<'a> {
    /// Follows symbolic links only to what lies within `bounds`, the canonical paths of all asset folders.
    pub fn read(
        file_system: &'a dyn FileSystem,
        folder: &'a AssetFolder,
        bounds: &[PathBuf],
        findings: &mut Findings,
    ) -> Listing<'a> {
        let (mut files, mut failure, mut entries_left) = (Vec::new(), None, MAX_ENTRIES);
        let mut warn = |path: &Path, code, problem: &str| {
            findings.push(Diagnostic::about_file(
                code,
                path,
                format!("the folder `{}` {problem}", path.display()),
            ));
        };
        // Each with its name as a prefix, and whether a link led to it.
        let mut pending = vec![(folder.path.clone(), String::new(), false)];
        while let Some((parent, prefix, is_linked)) = pending.pop() {
            let entries = file_system.list(&parent).unwrap_or_else(|error| {
                match parent == folder.path && !folder.is_own() {
                    true => failure = Some(paths::reason(&error)),
                    false => warn(
                        &parent,
                        Code::BrokenAsset,
                        &format!("cannot be read: {}", paths::reason(&error)),
                    ),
                }
                Vec::new()
            });
            let Some(left) = entries_left.checked_sub(entries.len()) else {
                warn(
                    &folder.path,
                    Code::HugeAsset,
                    &format!("holds over {MAX_ENTRIES} files, so some are left out"),
                );
                break;
            };
            entries_left = left;
            for (own_name, entry_type) in entries {
                let (path, own_name) = (parent.join(&own_name), own_name.to_string_lossy());
                let is_named = |name: &&str| name.eq_ignore_ascii_case(&own_name);
                if own_name.starts_with('.') || LITTER.iter().any(is_named) {
                    continue;
                }
                // A listed folder may be any folder, with much else in it.
                let is_wrapper = prefix.is_empty() && WRAPPERS.iter().any(is_named);
                if prefix.is_empty() && !is_wrapper && !folder.is_own() && !is_kind_folder(&own_name) {
                    continue;
                }
                let target =
                    (entry_type == EntryType::Link).then(|| file_system.canonicalize(&path).ok()).flatten();
                let is_outside = target
                    .as_ref()
                    .is_some_and(|target| !bounds.iter().any(|bound| target.starts_with(bound)));
                let name = format!("{prefix}{}", own_name.replace('\\', "/"));
                if entry_type != EntryType::Folder
                    && !target.as_ref().is_some_and(|target| file_system.is_folder(target))
                {
                    let header =
                        if is_outside { OnceCell::from(Err(Defect::Outside)) } else { OnceCell::new() };
                    files.push(ListedFile {
                        path,
                        key: folded(&name),
                        name,
                        is_used: Cell::new(false),
                        file_system,
                        header,
                    });
                } else if is_outside {
                    warn(
                        &path,
                        Code::BrokenAsset,
                        "is a link that leads outside the asset folders, so it is left out",
                    );
                } else if target
                    .as_ref()
                    .is_none_or(|target| !is_linked && !is_within(file_system, &parent, target))
                {
                    // One link on a path is enough for an alias, and more could go round for ever.
                    let prefix = if is_wrapper { String::new() } else { name + "/" };
                    pending.push((path, prefix, is_linked || target.is_some()));
                }
            }
        }
        files.sort_unstable_by(|a, b| (&a.key, &a.path).cmp(&(&b.key, &b.path)));
        Listing { folder, files, failure }
    }

    /// The files whose keys start with `prefix`.
    pub fn starting_with(&self, prefix: &str) -> &[ListedFile<'a>] {
        let rest = &self.files[self.files.partition_point(|file| *file.key < *prefix)..];
        &rest[..rest.partition_point(|file| file.key.starts_with(prefix))]
    }

    /// The best picture or sound with this name, which need not have its extension.
    pub fn find(&self, name: &str, medium: Medium) -> Option<&ListedFile<'a>> {
        let key = folded(name);
        let exact = self.starting_with(&key).first().filter(|file| file.key == key);
        let extended = self.starting_with(&format!("{key}.")).iter().filter(|file| {
            format::split_extension(&file.key).0 == key
                && format::claimed_by(&file.key).is_some_and(|format| format.medium == medium)
        });
        extended.min_by_key(|file| format::preference(&file.key, medium)).or(exact)
    }
}

fn is_kind_folder(name: &str) -> bool {
    let mut folders = Kind::ALL.map(Kind::folder).into_iter().chain([CHARACTERS_FOLDER, PACK_BACKGROUNDS]);
    folders.any(|folder| folder.eq_ignore_ascii_case(name))
}

fn is_within(file_system: &dyn FileSystem, path: &Path, canonical_folder: &Path) -> bool {
    file_system.canonicalize(path).is_ok_and(|path| path.starts_with(canonical_folder))
}
