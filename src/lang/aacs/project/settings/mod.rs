//! `case.toml`: what the original engine keeps outside the script.

mod items;
mod lenient;
mod reader;
mod stage;

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use aacs_core::story::{Caption, ItemKind};
use rustc_hash::FxHashMap;
use toml::de::DeTable;

use super::folders::find_or_warn;
use crate::assets::settings::{AssetFolder, AssetSettings};
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::lang::aacs::limits::MAX_SETTINGS_BYTES;
use crate::lang::files;
use crate::source::{FileId, FileSystem, Sources, Span, paths};
pub use items::ItemSettings;
pub use reader::FILE_NAME;
use reader::SettingsReader;

#[derive(Clone, Default)]
pub struct Settings {
    pub title: Option<String>,
    pub id: Option<String>,
    pub screen: Option<[u32; 2]>,
    pub badges: Option<i32>,
    pub items: Vec<ItemSettings>,
    /// Where a point has several, the first counts.
    pub captions: Vec<(Span, Caption)>,
    pub assets: AssetSettings,
}

impl Settings {
    /// The `case.toml` and the `Assets` of the first of `folders` to have each.
    pub fn load(
        file_system: &dyn FileSystem,
        folders: &[PathBuf],
        sources: &mut Sources,
        findings: &mut Findings,
    ) -> Settings {
        let path = find_or_warn(file_system, folders, FILE_NAME, findings);
        let file = path.and_then(|path| files::load(file_system, &path, None, sources, findings));
        let mut settings =
            file.and_then(|file| parse(file_system, file, sources, findings)).unwrap_or_default();
        let own = folders.iter().find_map(|folder| AssetFolder::own(file_system, folder));
        settings.assets.folders.splice(0..0, own);
        settings
    }

    /// A chapter's settings, with the gaps filled from those of the whole game.
    pub fn over(mut self, shared: &Settings) -> Settings {
        let mut items = shared.items.clone();
        let places: FxHashMap<_, _> =
            shared.items.iter().enumerate().map(|(place, item)| ((item.kind, &*item.name), place)).collect();
        for item in self.items {
            match places.get(&(item.kind, &*item.name)) {
                Some(&place) => items[place] = item,
                None => items.push(item),
            }
        }
        self.captions.extend_from_slice(&shared.captions);
        self.assets.folders.extend_from_slice(&shared.assets.folders);
        self.assets.characters.extend_from_slice(&shared.assets.characters);
        Settings { badges: self.badges.or(shared.badges), items, ..self }
    }
}

fn parse(
    file_system: &dyn FileSystem,
    file: FileId,
    sources: &Sources,
    findings: &mut Findings,
) -> Option<Settings> {
    let source = sources.file(file);
    let text = &source.text;
    if text.len() > MAX_SETTINGS_BYTES {
        let message = format!("`{FILE_NAME}` is too large: the limit is {} MiB", MAX_SETTINGS_BYTES >> 20);
        findings.push(Diagnostic::new(Code::TooLarge, Span::new(file, 0, 0), message));
        return None;
    }
    let mut reader = SettingsReader { file, findings };
    let normalised = LazyCell::new(|| lenient::normalise(text));
    match DeTable::parse(text).or_else(|_| DeTable::parse(&normalised)) {
        Ok(table) => Some(read(&mut reader, table.get_ref(), file_system, paths::folder_of(&source.path))),
        Err(error) => {
            let range = error.span().unwrap_or_default();
            let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
            let help = if text[source.line_range(range.start as u32)].starts_with("```") {
                "remove the lines of backticks: they came with the text from a web page or a chat"
            } else if error.message().contains("escape") {
                "between double quotes, write `\\\\` for a backslash; in a path, `/` will do"
            } else {
                "each line is `key = value`, with text between straight quotes: `title = \"My case\"`"
            };
            reader.error(
                range,
                format!("`{FILE_NAME}` is not valid TOML: {}", error.message()),
                Some(help.into()),
            );
            None
        }
    }
}

fn read(
    reader: &mut SettingsReader,
    table: &DeTable,
    file_system: &dyn FileSystem,
    folder: &Path,
) -> Settings {
    let mut settings = Settings::default();
    for (key, value) in table {
        match &**key.get_ref() {
            "title" => settings.title = reader.text(key, value),
            "id" => {
                let id = value.get_ref().as_str().filter(|id| !id.trim().is_empty());
                settings.id = reader.expect(key, value, "some text between quotes", id).map(str::to_owned);
            }
            "badges" => {
                let count = reader::integer(value).filter(|&count| count >= 0);
                settings.badges = reader.expect(key, value, "a whole number, 0 or more", count);
            }
            "evidence" => settings.items.extend(reader.items(ItemKind::Evidence, key, value)),
            "profiles" => settings.items.extend(reader.items(ItemKind::Profile, key, value)),
            "points" => settings.captions = reader.captions(key, value),
            "screen" => settings.screen = reader.screen(key, value),
            "assets" => {
                let entries = reader.folder_names(key, value);
                settings.assets.folders =
                    entries.iter().map(|entry| AssetFolder::listed(file_system, folder, entry)).collect();
            }
            "characters" => settings.assets.characters = reader.characters(key, value),
            _ => reader.unknown(key, &reader::TOP_KEYS),
        }
    }
    reader.report_repeated(&settings.items);
    settings
}
