//! The keys of `case.toml` that describe the court record and the points of investigations.

use aacs_core::answer::point;
use aacs_core::story::{Caption, ItemKind};
use rustc_hash::FxHashMap;

use super::reader::{Key, SettingsReader, Value};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::Span;

const ITEM_KEYS: [&str; 4] = ["name", "display", "description", "start"];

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

impl SettingsReader<'_> {
    pub fn items(&mut self, kind: ItemKind, key: &Key, value: &Value) -> Vec<ItemSettings> {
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
                "start" => item.start = self.boolean(key, value),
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

    pub fn captions(&mut self, key: &Key, value: &Value) -> Vec<(Span, Caption)> {
        let wanted = "a table: start each investigation's points with a line `[points.\"ID\"]`";
        let mut captions = Vec::new();
        for (id, points) in self.entries(key, value, wanted) {
            for (place, text) in self.entries(id, points, wanted) {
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

    pub fn report_repeated(&mut self, items: &[ItemSettings]) {
        let mut listed = FxHashMap::default();
        for item in items {
            if let Some(first) = listed.insert((item.kind, &item.name), item.name_span) {
                let message = format!("{} is listed twice", quoted(&item.name));
                self.findings.push(
                    Diagnostic::new(Code::CaseToml, item.name_span, message).related(first, "also here"),
                );
            }
        }
    }
}
