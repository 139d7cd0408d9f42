//! `case.toml`: what the original engine keeps outside the script.

use std::cell::LazyCell;
use std::path::Path;

use aacs_core::answer::point;
use aacs_core::story::{Caption, ItemKind};
use rustc_hash::FxHashMap;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::lenient_toml;
use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::limits::MAX_SETTINGS_BYTES;
use crate::lang::files;
use crate::source::{FileId, FileSystem, Sources, Span, paths};

pub const FILE_NAME: &str = "case.toml";
const KEYS: [&str; 5] = ["title", "badges", "evidence", "profiles", "points"];
const ITEM_KEYS: [&str; 4] = ["name", "display", "description", "start"];

#[derive(Clone, Default)]
pub struct Settings {
    pub title: Option<String>,
    pub badges: Option<i32>,
    pub items: Vec<ItemSettings>,
    /// Where a point has several, the first counts.
    pub captions: Vec<(Span, Caption)>,
}

#[derive(Clone)]
pub struct ItemSettings {
    pub kind: ItemKind,
    pub name: String,
    pub name_span: Span,
    pub display: Option<String>,
    pub description: Option<String>,
    /// Whether the record holds it at the start. If not said: unless the script reveals it.
    pub start: Option<bool>,
}

impl Settings {
    /// The settings in `folder`, or none if it has no such file or the file has an error.
    pub fn load(
        file_system: &dyn FileSystem,
        folder: &Path,
        sources: &mut Sources,
        findings: &mut Findings,
    ) -> Settings {
        let file = paths::find(file_system, folder, FILE_NAME)
            .and_then(|path| files::load(file_system, &path, None, sources, findings));
        file.map(|file| Settings::read(file, &sources.file(file).text, findings)).unwrap_or_default()
    }

    fn read(file: FileId, text: &str, findings: &mut Findings) -> Settings {
        if text.len() > MAX_SETTINGS_BYTES {
            let message =
                format!("`{FILE_NAME}` is too large: the limit is {} MiB", MAX_SETTINGS_BYTES >> 20);
            findings.push(Diagnostic::new(Code::TooLarge, Span::new(file, 0, 0), message));
            return Settings::default();
        }
        let mut reader = SettingsReader { file, findings };
        let normalised = LazyCell::new(|| lenient_toml::normalise(text));
        match DeTable::parse(text).or_else(|_| DeTable::parse(&normalised)) {
            Ok(table) => reader.settings(table.get_ref()),
            Err(error) => {
                let range = error.span().unwrap_or_default();
                let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
                let help =
                    "each line is `key = value`, with text between straight quotes: `title = \"My case\"`";
                reader.error(
                    range,
                    format!("`{FILE_NAME}` is not valid TOML: {}", error.message()),
                    Some(help.into()),
                );
                Settings::default()
            }
        }
    }

    /// A chapter's settings, with the gaps filled from those of the whole game.
    pub fn over(self, shared: &Settings) -> Settings {
        let mut items = shared.items.clone();
        let places: FxHashMap<_, _> =
            shared.items.iter().enumerate().map(|(place, item)| ((item.kind, &*item.name), place)).collect();
        for item in self.items {
            match places.get(&(item.kind, &*item.name)) {
                Some(&place) => items[place] = item,
                None => items.push(item),
            }
        }
        let captions = [self.captions, shared.captions.clone()].concat();
        Settings { title: self.title, badges: self.badges.or(shared.badges), items, captions }
    }
}

type Key<'i> = Spanned<DeString<'i>>;
type Value<'i> = Spanned<DeValue<'i>>;

struct SettingsReader<'a> {
    file: FileId,
    findings: &'a mut Findings,
}

impl SettingsReader<'_> {
    fn settings(&mut self, table: &DeTable) -> Settings {
        let mut settings = Settings::default();
        for (key, value) in table {
            match &**key.get_ref() {
                "title" => settings.title = self.text(key, value),
                "badges" => settings.badges = self.badges(key, value),
                "evidence" => settings.items.extend(self.items(ItemKind::Evidence, key, value)),
                "profiles" => settings.items.extend(self.items(ItemKind::Profile, key, value)),
                "points" => settings.captions = self.captions(key, value),
                _ => self.unknown(key, &KEYS),
            }
        }
        let mut listed = FxHashMap::default();
        for item in &settings.items {
            if let Some(first) = listed.insert((item.kind, &item.name), item.name_span) {
                let message = format!("{} is listed twice", quoted(&item.name));
                self.findings.push(
                    Diagnostic::new(Code::CaseToml, item.name_span, message).related(first, "also here"),
                );
            }
        }
        settings
    }

    fn items(&mut self, kind: ItemKind, key: &Key, value: &Value) -> Vec<ItemSettings> {
        let wanted = format!("a list: start each item with a line `[[{}]]`", key.get_ref());
        let list = self.expect(key, value, &wanted, value.get_ref().as_array());
        list.into_iter().flatten().filter_map(|item| self.item(kind, key, item)).collect()
    }

    fn item(&mut self, kind: ItemKind, list: &Key, value: &Value) -> Option<ItemSettings> {
        let name_span = self.span(value.span());
        let mut item = ItemSettings {
            kind,
            name: String::new(),
            name_span,
            display: None,
            description: None,
            start: None,
        };
        if let Some(name) = value.get_ref().as_str() {
            return Some(ItemSettings { name: name.to_owned(), start: Some(true), ..item });
        }
        let table = self.expect(list, value, "a list of names or of tables", value.get_ref().as_table())?;
        let (mut name, mut lacks_name) = (None, true);
        for (key, value) in table {
            match &**key.get_ref() {
                "name" => {
                    (name, item.name_span, lacks_name) =
                        (self.text(key, value), self.span(value.span()), false)
                }
                "display" => item.display = self.text(key, value),
                "description" => item.description = self.text(key, value),
                "start" => {
                    item.start = self.expect(key, value, "`true` or `false`", value.get_ref().as_bool())
                }
                _ => {
                    self.unknown(key, &ITEM_KEYS);
                    lacks_name = false;
                }
            }
        }
        if lacks_name {
            let help = "add `name = \"…\"`, spelled as in the script";
            self.error(value.span(), "this item has no `name`".to_owned(), Some(help.to_owned()));
        }
        Some(ItemSettings { name: name?, ..item })
    }

    fn captions(&mut self, key: &Key, value: &Value) -> Vec<(Span, Caption)> {
        let wanted = "a table: start each investigation's points with a line `[points.\"ID\"]`";
        let mut captions = Vec::new();
        for (id, points) in self.expect(key, value, wanted, value.get_ref().as_table()).into_iter().flatten()
        {
            for (place, text) in
                self.expect(id, points, wanted, points.get_ref().as_table()).into_iter().flatten()
            {
                let Some(point) = point(place.get_ref()) else {
                    let help = "write each like `\"120,80\" = \"The desk\"`".to_owned();
                    self.error(
                        place.span(),
                        format!("{} is not a point", quoted(place.get_ref())),
                        Some(help),
                    );
                    continue;
                };
                let investigation = (**id.get_ref()).into();
                let caption =
                    self.text(place, text).map(|text| Caption { investigation, point, text: text.into() });
                captions.extend(caption.map(|caption| (self.span(place.span()), caption)));
            }
        }
        captions
    }

    fn text(&mut self, key: &Key, value: &Value) -> Option<String> {
        self.expect(key, value, "text between quotes", value.get_ref().as_str()).map(str::to_owned)
    }

    fn badges(&mut self, key: &Key, value: &Value) -> Option<i32> {
        let integer = value.get_ref().as_integer();
        let count = integer.and_then(|integer| i32::from_str_radix(integer.as_str(), integer.radix()).ok());
        self.expect(key, value, "a whole number, 0 or more", count.filter(|&count| count >= 0))
    }

    fn expect<T>(&mut self, key: &Key, value: &Value, wanted: &str, found: Option<T>) -> Option<T> {
        if found.is_none() {
            self.error(value.span(), format!("{} should be {wanted}", quoted(key.get_ref())), None);
        }
        found
    }

    fn unknown(&mut self, key: &Key, known: &[&str]) {
        let written = key.get_ref();
        let help = match closest(written, known.iter().copied()) {
            Some(meant) => did_you_mean(meant),
            None if KEYS.contains(&&**written) => {
                "move it to the top of the file, above the first item".to_owned()
            }
            None => format!("the keys here are `{}`", known.join("`, `")),
        };
        self.error(key.span(), format!("`{FILE_NAME}` has no key {} here", quoted(written)), Some(help));
    }

    fn error(&mut self, range: std::ops::Range<usize>, message: String, help: Option<String>) {
        self.findings.push(Diagnostic::new(Code::CaseToml, self.span(range), message).help_if(help));
    }

    fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }
}
