//! A game's pictures and sounds: finds the files that a script can name, and puts them in its executable.
//!
//! `listing` walks an asset folder, `library` and `pack` give its files their names, `selection` and
//! `cast` pick what a chapter uses, and `format` reads headers. A name is only ever looked up in a
//! listing, and never joined to a path, so none can reach outside the folders. Nothing here knows a
//! language's syntax: a front end describes its script as `uses`.

mod browse;
mod cast;
mod char_ini;
mod character;
mod embed;
mod entry;
mod format;
mod kind;
mod library;
mod listing;
mod missing;
mod names;
mod pack;
mod report;
mod selection;
pub mod settings;
mod store;
mod svg;
#[cfg(test)]
mod tests;
pub mod uses;

use std::path::{Path, PathBuf};

use aacs_core::assets::{AssetSet, Manifest};

use crate::diagnostic::Findings;
use crate::source::FileSystem;
pub use browse::{Found, Query, browse, is_picture};
pub use embed::{Payload, copy_asset};
pub use kind::Kind;
use library::Library;
use listing::Listing;
use missing::Missing;
use selection::Selection;
use settings::{AssetFolder, AssetSettings};
use store::Store;
use uses::Uses;

pub struct Request<'a> {
    /// The folder that the game's messages name files from.
    pub root: &'a Path,
    pub screen: Option<[u32; 2]>,
    pub chapters: Vec<(&'a AssetSettings, Uses)>,
    /// Each locale that has a folder of files to show in place of the usual ones.
    pub languages: Vec<(String, AssetFolder)>,
    /// Whether to report on unused files and portability too, which makes no difference to the game.
    pub audits: bool,
}

/// What the game holds, and where each of its files is. No finding here is an error.
pub fn gather(
    file_system: &dyn FileSystem,
    request: &Request,
    findings: &mut Findings,
) -> (Manifest, Vec<PathBuf>) {
    let mut folders = Vec::<&AssetFolder>::new();
    for folder in request
        .chapters
        .iter()
        .flat_map(|(settings, _)| &settings.folders)
        .chain(request.languages.iter().map(|(_, folder)| folder))
    {
        if !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    let bounds =
        Vec::from_iter(folders.iter().filter_map(|folder| file_system.canonicalize(&folder.path).ok()));
    let listings =
        Vec::from_iter(folders.iter().map(|folder| Listing::read(file_system, folder, &bounds, findings)));
    let libraries = Vec::from_iter(listings.iter().map(Library::new));
    let is_translated =
        |library: &Library| request.languages.iter().any(|(_, folder)| folder == library.listing.folder);
    let mut missing =
        Missing::new(libraries.iter().any(|library| library.has_assets() && !is_translated(library)));
    let mut store = Store::new(request.root);
    let mut sets = Vec::new();
    for (index, (settings, uses)) in (0..).zip(&request.chapters) {
        let library_of = |folder| libraries.iter().find(|library| library.listing.folder == folder);
        let search_path = settings.folders.iter().filter_map(library_of).collect();
        let mut selection = Selection::new(search_path, &mut store, &mut missing, findings);
        selection.add_files(uses);
        cast::add_characters(&mut selection, &settings.characters, uses);
        let chapter = (request.chapters.len() > 1).then_some(index);
        sets.extend(selection.into_sets(chapter));
        for (locale, folder) in &request.languages {
            // A language lacks most files on purpose.
            let mut unreported = Missing::new(false);
            let mut selection =
                Selection::new(Vec::from_iter(library_of(folder)), &mut store, &mut unreported, findings);
            selection.add_files(uses);
            cast::add_characters(&mut selection, &[], uses);
            sets.extend(
                selection.into_sets(chapter).map(|set| AssetSet { locale: Some(locale.clone()), ..set }),
            );
        }
    }
    missing.finish(findings);
    for library in &libraries {
        report::check_folder(library, findings);
        if request.audits {
            report::audit(library, findings);
        }
    }
    let Store { files, paths, .. } = store;
    let backgrounds = sets
        .iter()
        .filter(|set| set.locale.is_none())
        .flat_map(|set| &set.locations)
        .filter_map(|location| location.background);
    let sizes =
        backgrounds.map(|index| &files[index as usize]).filter_map(|file| Some([file.width?, file.height?]));
    let screen = request.screen.or(sizes.min_by_key(|[width, height]| width * height));
    (Manifest { screen: screen.unwrap_or(Manifest::DEFAULT_SCREEN), files, sets }, paths)
}
