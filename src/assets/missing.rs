//! Findings about names that mean no file.

use std::collections::BTreeMap;

use super::character::CharacterFolder;
use super::format::{Medium, claimed_by, without_extension};
use super::kind::{CHARACTERS_FOLDER, Kind};
use super::library::Library;
use super::settings::OWN_FOLDER;
use super::uses::Name;
use crate::diagnostic::suggest::closest;
use crate::diagnostic::{Code, Diagnostic, Findings, MAX_SHOWN, quoted};
use crate::source::Span;
use crate::source::paths::folded;

/// Decides which missing names are reported.
pub struct Missing {
    /// A case without assets is played with placeholders on purpose.
    has_assets: bool,
    /// The finding for each name in `case.toml`; `None` once some chapter has a file for it.
    in_settings: BTreeMap<Span, Option<Diagnostic>>,
    worded: usize,
}

impl Missing {
    pub fn new(has_assets: bool) -> Missing {
        Missing { has_assets, in_settings: BTreeMap::new(), worded: 0 }
    }

    pub fn in_script(&self, findings: &mut Findings, finding: impl FnOnce() -> Diagnostic) {
        if self.has_assets {
            findings.push_with(Code::MissingAsset, finding);
        }
    }

    /// Chapters share settings, so a name there is missing only if all of them lack it.
    pub fn in_settings(&mut self, name: &Name, is_found: bool, finding: impl FnOnce() -> Diagnostic) {
        if is_found {
            self.in_settings.insert(name.span, None);
        } else if self.has_assets && self.worded < MAX_SHOWN && !self.in_settings.contains_key(&name.span) {
            self.worded += 1;
            self.in_settings.insert(name.span, Some(finding()));
        }
    }

    pub fn finish(self, findings: &mut Findings) {
        self.in_settings.into_values().flatten().for_each(|finding| findings.push(finding));
    }
}

pub fn file(kind: Kind, name: &Name, libraries: &[&Library]) -> Diagnostic {
    let (result, extension) = match kind.medium() {
        Medium::Picture => ("a placeholder is shown", "png"),
        Medium::Sound => ("it is not heard", "wav"),
    };
    let names = libraries.iter().flat_map(|library| library.table(kind).names());
    let help = misplaced(kind, &name.text, libraries);
    let message = format!("there is no file for the {} {}, so {result}", kind.noun(), quoted(&name.text));
    Diagnostic::new(Code::MissingAsset, name.span, message)
        .help(help.unwrap_or_else(|| add_file(kind.folder(), &name.text, extension)))
        .meant(nearest(&name.text, names), &name.text)
}

pub fn character(name: &Name, libraries: &[&Library]) -> Diagnostic {
    let meant = nearest(&name.text, libraries.iter().flat_map(|library| library.characters.names()));
    let folder = quoted(&format!("{OWN_FOLDER}/{CHARACTERS_FOLDER}/{}", name.text));
    let message =
        format!("there are no files for the character {}, so a placeholder is shown", quoted(&name.text));
    Diagnostic::new(Code::MissingAsset, name.span, message)
        .help(format!("put a picture for each emote in the folder {folder}"))
        .meant(meant, &name.text)
}

/// `folders` are those of `characters`.
pub fn emote(name: &Name, characters: &[&str], folders: &[&CharacterFolder]) -> Diagnostic {
    let owner = match characters {
        [only] => quoted(only),
        _ => "any character who may stand there".to_owned(),
    };
    let tables = folders.iter().map(|folder| &folder.repertoire().emotes);
    let listed_in = folders.iter().find(|folder| folder.repertoire().emotes.index_of(&name.text).is_some());
    let message = format!("there is no file for the emote {} of {owner}", quoted(&name.text));
    let finding = Diagnostic::new(Code::MissingAsset, name.span, message);
    match listed_in.and_then(|folder| folder.ini()) {
        Some(ini) => {
            finding.help(format!("`{}` lists it, but the pack lacks its picture", ini.path.display()))
        }
        None => finding
            .help(add_file(&format!("{CHARACTERS_FOLDER}/{}", characters[0]), &name.text, "png"))
            .meant(nearest(&name.text, tables.flat_map(|table| table.names())), &name.text),
    }
}

/// Suggests a name that differs only by folders or an extension, or else by a typo.
fn nearest<'n>(written: &str, names: impl Iterator<Item = &'n str> + Clone) -> Option<&'n str> {
    let mut names = names.filter(|name| claimed_by(name).is_none() && *name != written);
    let all = names.clone();
    let bare = bare_name(written);
    names.find(|name| bare_name(name) == bare).or_else(|| closest(without_extension(written), all))
}

/// Points out a file with that name in a wrong folder.
fn misplaced(kind: Kind, written: &str, libraries: &[&Library]) -> Option<String> {
    let bare = bare_name(written);
    let mut files =
        libraries.iter().filter(|library| library.is_own()).flat_map(|library| &library.listing.files);
    let file = files.find(|file| {
        claimed_by(&file.key).is_some_and(|format| format.medium == kind.medium())
            && bare_name(&file.key) == bare
    })?;
    Some(format!("`{}` has that name, but is not in `{OWN_FOLDER}/{}`", file.path.display(), kind.folder()))
}

fn add_file(folder: &str, name: &str, extension: &str) -> String {
    let is_plain = !name.contains(['/', '\\', ':']);
    match is_plain {
        true => format!(
            "add a file such as {}",
            quoted(&format!("{OWN_FOLDER}/{folder}/{}.{extension}", without_extension(name)))
        ),
        false => format!(
            "a name is a path within {}, and cannot lead out of it",
            quoted(&format!("{OWN_FOLDER}/{folder}"))
        ),
    }
}

/// Folded, and without folders, extension or outer spaces.
fn bare_name(name: &str) -> String {
    folded(without_extension(name.trim()).rsplit(['/', '\\']).next().unwrap_or_default().trim())
}
