//! Small cases held in memory: what their games hold, and what is said of them.

mod findings;
mod formats;
mod names;
mod packs;

use std::path::Path;

use aacs_core::assets::{Character, FileIndex, Manifest};
use serde_json::Value;

use crate::lang::{self, Analysis, Goal, Product};
use crate::source::Overlay;

/// The header and the end of a PNG file.
fn png(width: u32, height: u32) -> Vec<u8> {
    let size = [width.to_be_bytes(), height.to_be_bytes()].concat();
    [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", &size[..], &[8, 6, 0, 0, 0, 0, 0, 0, 0], b"\0\0\0\0IEND\xaeB`\x82"]
        .concat()
}

fn padded(start: &[u8]) -> Vec<u8> {
    [start, &[0; 64]].concat()
}

/// Contents that suit a file's name.
fn sample(name: &str) -> Vec<u8> {
    match &*name.rsplit('.').next().unwrap().to_lowercase() {
        "png" | "apng" => png(256, 192),
        "gif" => padded(b"GIF89a\x20\0\x10\0"),
        "webp" => padded(b"RIFF\x16\0\0\0WEBPVP8X\x0a\0\0\0\0\0\0\0\x1f\0\0\x0f\0\0"),
        "wav" => padded(b"RIFF\0\0\0\0WAVEfmt "),
        "mp3" => padded(b"ID3\x04"),
        "ogg" | "opus" => padded(b"OggS"),
        _ => b"Notes.".into(),
    }
}

/// A case in the folder `case`.
struct Case(Overlay<'static>);

impl Case {
    fn new(script: &str) -> Case {
        Case(Overlay::default()).with("Prelude.aacs", script)
    }

    fn with(self, path: &str, contents: impl Into<Vec<u8>>) -> Case {
        Case(self.0.with(Path::new("case").join(path), contents))
    }

    /// Adds files to `folder`. Their names are separated by commas.
    fn files(self, folder: &str, names: &str) -> Case {
        names
            .split(',')
            .map(str::trim)
            .fold(self, |case, name| case.with(&format!("{folder}/{name}"), sample(name)))
    }

    fn analyse(&self, goal: Goal) -> Analysis {
        lang::analyse(&self.0, Path::new("case"), None, goal, &[])
    }

    fn manifest(&self) -> Manifest {
        let Analysis { product, sources, findings } = self.analyse(Goal::Program);
        let Some(Product::Program(program)) = product else { panic!("{:?}", findings.shown()) };
        let manifest = program.story.assets;
        let paths = manifest.files.iter().map(|file| Path::new("case").join(&file.name));
        assert_eq!(sources.assets, Vec::from_iter(paths));
        manifest
    }

    /// The files that the game holds, sorted, and without `Assets/`.
    fn held(&self) -> String {
        let mut names =
            Vec::from_iter(self.manifest().files.into_iter().map(|file| file.name.replace("Assets/", "")));
        names.sort();
        names.join(", ")
    }

    /// Each finding of a check, as `code: message (help)`.
    fn findings(&self) -> Vec<String> {
        let Analysis { findings, sources, .. } = self.analyse(Goal::Check);
        let line = |finding: Value| {
            let [code, message, help] =
                ["code", "message", "help"].map(|field| finding[field].as_str().unwrap_or_default());
            format!("{code}: {message} ({help})").replace("case/Assets/", "").replace(" ()", "")
        };
        findings
            .shown()
            .iter()
            .map(|finding| line(serde_json::from_str(&finding.to_json(&sources)).unwrap()))
            .collect()
    }

    #[track_caller]
    fn assert_clean(&self) {
        assert_eq!(self.findings(), [""; 0]);
    }
}

/// The last part of a file's name, or `-`.
fn name_of(manifest: &Manifest, file: Option<FileIndex>) -> &str {
    file.map_or("-", |file| manifest.files[file as usize].name.rsplit('/').next().unwrap())
}

#[track_caller]
fn character<'m>(manifest: &'m Manifest, name: &str) -> &'m Character {
    let mut characters = manifest.sets.iter().flat_map(|set| &set.characters);
    characters.find(|character| character.names.iter().any(|known| known == name)).expect(name)
}
