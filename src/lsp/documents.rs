//! The files that the editor has open, whose text stands in for what is on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::positions::Unit;
use super::requests::Refusal;
use super::uri;
use crate::lang::editor::File;
use crate::source::{Disk, Overlay, with_lf_line_ends};

#[derive(Clone)]
pub struct Document {
    /// As the editor spells it.
    pub uri: String,
    pub version: Value,
    /// Its text has LF line ends, which moves no line or column.
    pub file: Arc<File>,
    pub has_crlf: bool,
}

#[derive(Clone, Default)]
pub struct Documents(pub Vec<Document>);

fn canonical(uri: &str) -> PathBuf {
    Overlay::over(&Disk).key(&uri::to_path(uri))
}

impl Documents {
    pub fn named(&self, uri: &str) -> Option<&Document> {
        self.0.iter().find(|document| document.uri == uri).or_else(|| self.at(&canonical(uri)))
    }

    pub fn at(&self, path: &Path) -> Option<&Document> {
        self.0.iter().find(|document| document.file.source.path == path)
    }

    pub fn uri_of(&self, path: &Path) -> String {
        self.at(path).map_or_else(|| uri::of_path(path), |document| document.uri.clone())
    }

    pub fn open(&mut self, uri: &str, version: &Value, text: &str) {
        self.close(uri);
        let file = File::new(canonical(uri), with_lf_line_ends(text.to_owned()));
        self.0.push(Document {
            uri: uri.to_owned(),
            version: version.clone(),
            file,
            has_crlf: text.contains("\r\n"),
        });
    }

    pub fn close(&mut self, uri: &str) {
        let path = canonical(uri);
        self.0.retain(|document| document.file.source.path != path);
    }

    pub fn change(
        &mut self,
        uri: &str,
        version: &Value,
        changes: &[Value],
        unit: Unit,
    ) -> Result<(), Refusal> {
        let document = self.0.iter_mut().find(|document| document.uri == uri);
        let document = document.ok_or_else(|| Refusal::parameters("that document is not open"))?;
        document.version = version.clone();
        for change in changes {
            let source = &document.file.source;
            let new =
                change["text"].as_str().ok_or_else(|| Refusal::parameters("a change needs its text"))?;
            let range = match &change["range"] {
                Value::Null => 0..source.text.len(),
                range => unit
                    .offsets(source, range)
                    .ok_or_else(|| Refusal::parameters("a change has a broken range"))?,
            };
            document.has_crlf |= new.contains("\r\n");
            let text =
                [&source.text[..range.start], &with_lf_line_ends(new.to_owned()), &source.text[range.end..]]
                    .concat();
            document.file = File::new(source.path.clone(), text);
        }
        Ok(())
    }

    pub fn over_disk(&self) -> Overlay<'static> {
        // The mark says that it is UTF-8, whatever its text looks like or declares.
        let bytes = |document: &Document| ["\u{feff}", document.file.text()].concat();
        self.0.iter().fold(Overlay::over(&Disk), |files, document| {
            files.with(&document.file.source.path, bytes(document))
        })
    }
}
