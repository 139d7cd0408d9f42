//! Findings about the files in asset folders.

use super::character::CharacterFolder;
use super::format::{
    Defect, Header, MAX_FILE_BYTES, MAX_PIXELS, MAX_SIDE, Medium, OGG, claimed_by, split_extension,
};
use super::kind::{CHARACTERS_FOLDER, Kind};
use super::library::Library;
use super::listing::ListedFile;
use crate::diagnostic::{Code, Diagnostic, Findings};

fn about(file: &ListedFile, code: Code, predicate: &str) -> Diagnostic {
    Diagnostic::about_file(code, &file.path, format!("`{}` {predicate}", file.path.display()))
}

fn noun(medium: Medium) -> &'static str {
    if medium == Medium::Picture { "a picture" } else { "sound" }
}

/// Reports what is wrong with a file that should be of this medium. Gives its header if it can be used.
pub fn check_file<'f>(file: &'f ListedFile, medium: Medium, findings: &mut Findings) -> Option<&'f Header> {
    let header =
        file.header().as_ref().map_err(|defect| findings.push(defective(file, defect, medium))).ok()?;
    let format = header.format;
    if format.medium != medium {
        let predicate =
            format!("is {} ({}), not {}, so it is left out", noun(format.medium), format.name, noun(medium));
        findings.push(about(file, Code::MistypedAsset, &predicate));
        return None;
    }
    if claimed_by(&file.name).is_some_and(|claimed| claimed != format) {
        let predicate =
            format!("holds {} data, not what `.{}` says", format.name, split_extension(&file.name).1);
        let help = format!("it works here; for other programs, end its name in `.{}`", format.extensions[0]);
        findings.push(about(file, Code::MistypedAsset, &predicate).help(help));
    }
    Some(header)
}

fn defective(file: &ListedFile, defect: &Defect, medium: Medium) -> Diagnostic {
    let convert = match medium {
        Medium::Picture => "save it as PNG, APNG, GIF, WebP, JPEG or SVG",
        Medium::Sound => "save it as MP3, M4A, WAV, Ogg or Opus",
    };
    let again = "copy or export it again";
    let limits =
        format!("a picture may have {MAX_SIDE} pixels a side, and {} million in all", MAX_PIXELS / 1_000_000);
    let (code, problem, help) = match defect {
        Defect::Unreadable(reason) => (Code::BrokenAsset, format!("cannot be read ({reason})"), None),
        Defect::Outside => (
            Code::BrokenAsset,
            "is a link that leads outside the asset folders".to_owned(),
            Some("copy the file here, or list its asset folder under `assets` in `case.toml`"),
        ),
        Defect::Empty => (Code::BrokenAsset, "is empty".to_owned(), Some(again)),
        Defect::Damaged(format) => {
            (Code::BrokenAsset, format!("is a damaged or incomplete {} file", format.name), Some(again))
        }
        Defect::SvgWithoutNamespace => (
            Code::BrokenAsset,
            "lacks the namespace that browsers need in an SVG file".to_owned(),
            Some("add `xmlns=\"http://www.w3.org/2000/svg\"` to its `<svg>`"),
        ),
        Defect::Unsupported(Some(extension)) => (
            Code::MistypedAsset,
            format!("holds {} data, which the stage cannot use", extension.to_uppercase()),
            Some(convert),
        ),
        Defect::Unsupported(None) => (Code::BrokenAsset, format!("is not {}", noun(medium)), Some(convert)),
        Defect::TooLong => (Code::HugeAsset, format!("is larger than {} GiB", MAX_FILE_BYTES >> 30), None),
        Defect::TooLarge([width, height]) => {
            (Code::HugeAsset, format!("is {width} by {height} pixels"), Some(&*limits))
        }
    };
    about(file, code, &format!("{problem}, so it is left out")).help_if(help.map(str::to_owned))
}

pub fn check_ini(folder: &CharacterFolder, findings: &mut Findings) {
    if let Some((ini, problem)) = folder.ini().zip(folder.repertoire().failure.as_ref()) {
        findings.push(about(ini, Code::BrokenAsset, &format!("{problem}, so the character has no emotes")));
    }
}

/// Reports a folder in `assets` that gives nothing.
pub fn check_folder(library: &Library, findings: &mut Findings) {
    let folder = library.listing.folder;
    let Some(span) = folder.listed_at.filter(|_| !library.has_assets()) else { return };
    let (problem, help) = match &library.listing.failure {
        Some(reason) => (format!("cannot be read: {reason}"), "a path starts from the folder of this file"),
        None => (
            "has no assets in it".to_owned(),
            "name a folder that is laid out like `Assets`, or the one that holds a pack's `characters` or `background`",
        ),
    };
    let message = format!("the folder `{}` {problem}", folder.path.display());
    findings.push(Diagnostic::new(Code::MissingAsset, span, message).help(help));
}

/// Reports what makes no difference to the game here: unused files, and sound that is not portable.
pub fn audit(library: &Library, findings: &mut Findings) {
    for file in &library.listing.files {
        if file.is_used.get() {
            if file.header().as_ref().is_ok_and(|header| *header.format == OGG) {
                let finding = about(
                    file,
                    Code::UnportableSound,
                    "is Ogg or Opus, which iPhones before iOS 18.4 cannot play",
                );
                findings.push(finding.help("MP3, M4A and WAV play everywhere"));
            }
        } else if library.is_own() && claimed_by(&file.name).is_some() {
            audit_unused(file, library, findings);
        }
    }
}

fn audit_unused(file: &ListedFile, library: &Library, findings: &mut Findings) {
    let mut folders = file.key.match_indices('/').map(|(at, _)| &file.key[..at]);
    let is_top =
        |folder: &str| file.key.split_once('/').is_some_and(|(top, _)| top.eq_ignore_ascii_case(folder));
    // A pack's character comes with much that is only for Attorney Online.
    if folders.any(|folder| !library.listing.starting_with(&format!("{folder}/char.ini")).is_empty()) {
        return;
    }
    let is_emote = is_top(CHARACTERS_FOLDER) && !file.name_below(2).is_empty();
    let kind = Kind::ALL.into_iter().find(|kind| is_top(kind.folder()));
    let help = match kind.map(Kind::medium).or(is_emote.then_some(Medium::Picture)) {
        Some(medium) if check_file(file, medium, findings).is_none() => return,
        Some(_) => None,
        None => Some(format!(
            "files are found only in `{CHARACTERS_FOLDER}/NAME`, `{}`",
            Kind::ALL.map(Kind::folder).join("`, `")
        )),
    };
    findings
        .push(about(file, Code::UnusedAsset, "is never used, so the game does not hold it").help_if(help));
}
