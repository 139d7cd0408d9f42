//! Takes typed values out of parsed TOML, and reports those that do not fit.

use toml::Spanned;
use toml::de::{DeString, DeValue};

use crate::diagnostic::suggest::closest;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::source::{FileId, Span};

pub const FILE_NAME: &str = "case.toml";
pub const TOP_KEYS: [&str; 9] =
    ["title", "id", "badges", "screen", "assets", "evidence", "profiles", "points", "characters"];

pub type Key<'i> = Spanned<DeString<'i>>;
pub type Value<'i> = Spanned<DeValue<'i>>;

pub struct SettingsReader<'a> {
    pub file: FileId,
    pub findings: &'a mut Findings,
}

pub fn integer(value: &Value) -> Option<i32> {
    let integer = value.get_ref().as_integer()?;
    i32::from_str_radix(integer.as_str(), integer.radix()).ok()
}

impl SettingsReader<'_> {
    pub fn text(&mut self, key: &Key, value: &Value) -> Option<String> {
        self.expect(key, value, "text between quotes", value.get_ref().as_str()).map(str::to_owned)
    }

    pub fn boolean(&mut self, key: &Key, value: &Value) -> Option<bool> {
        self.expect(key, value, "`true` or `false`", value.get_ref().as_bool())
    }

    /// The keys and values of a table.
    pub fn entries<'v, 'i>(
        &mut self,
        key: &Key,
        value: &'v Value<'i>,
        wanted: &str,
    ) -> impl Iterator<Item = (&'v Key<'i>, &'v Value<'i>)> + use<'v, 'i> {
        self.expect(key, value, wanted, value.get_ref().as_table()).into_iter().flatten()
    }

    pub fn expect<T>(&mut self, key: &Key, value: &Value, wanted: &str, found: Option<T>) -> Option<T> {
        if found.is_none() {
            let is_quoted = value.get_ref().as_str().is_some_and(|text| {
                DeValue::parse(text.trim()).is_ok_and(|inner| inner.get_ref().as_str().is_none())
            });
            let help = is_quoted.then(|| "only text goes between quotes".to_owned());
            self.error(value.span(), format!("{} should be {wanted}", quoted(key.get_ref())), help);
        }
        found
    }

    pub fn unknown(&mut self, key: &Key, known: &[&str]) {
        let written = key.get_ref();
        let help = match TOP_KEYS.contains(&&**written) {
            true => "move it to the top of the file, above the first line in square brackets".to_owned(),
            false => format!("the keys here are `{}`", known.join("`, `")),
        };
        let message = format!("`{FILE_NAME}` has no key {} here", quoted(written));
        let finding = Diagnostic::new(Code::CaseToml, self.span(key.span()), message).help(help);
        self.findings.push(finding.meant(closest(written, known.iter().copied()), written));
    }

    pub fn error(&mut self, range: std::ops::Range<usize>, message: String, help: Option<String>) {
        self.findings.push(Diagnostic::new(Code::CaseToml, self.span(range), message).help_if(help));
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }
}
