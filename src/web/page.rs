//! The page: the stage's markup and styles, and a payload that `web/boot.js` unpacks.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use aacs_core::assets::AssetFile;
use aacs_core::ir::Program;
use aacs_core::stage::{self, Bundle};
use aacs_runtime::player::stage_files;
use base64::prelude::{BASE64_STANDARD, Engine};
use base64::write::EncoderWriter;
use serde_json::{Value, json};

use crate::assets::copy_asset;

const BOOT_SCRIPT: &str = "web/boot.js";
/// Written by `.ci/js/licenses.js`. They stay plain text, for whoever views the page's source.
const LICENSES: &str = include_str!("licenses.txt");
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; style-src 'unsafe-inline'; \
                      img-src 'self' blob: data:; media-src 'self' blob:; connect-src 'self'; base-uri 'none'";

/// The assets of a single page go between its two parts.
pub struct Page {
    start: String,
    end: String,
}

impl Page {
    /// `addresses` are those of the assets, unless they are to be inside the page.
    pub fn new(program: Program, engine: &[u8], addresses: Option<Vec<String>>) -> Page {
        let files = BTreeMap::from_iter(stage_files());
        let modules = BTreeMap::from_iter(files.iter().filter(|(path, _)| path.ends_with(".js")));
        let story = &program.story;
        let languages = serde_json::from_str(&stage::languages(story)).expect("the core writes JSON");
        let mut game = json!(story.assets);
        for (field, value) in [
            ("title", json!(story.name())),
            ("watch", json!(false)),
            ("resume", json!(false)),
            ("locale", Value::Null),
            ("languages", languages),
        ] {
            game[field] = value;
        }
        let setup =
            json!({ "game": game, "name": story.file_stem(), "addresses": addresses, "modules": modules });
        let markup = self_contained(&files, story.name());
        let (start, end) = markup.split_once("</body>").expect("the stage's page has a body");
        let parts = [
            data_element("setup", setup.to_string().as_bytes(), 6),
            data_element("engine", engine, 6),
            // A long story is most of the page, and its build should stay instant.
            data_element("program", &Bundle::new(program).to_bytes(), 2),
        ];
        Page {
            start: start.to_owned() + &parts.concat(),
            end: format!("<script>\n{}</script>\n<!--\n{LICENSES}-->\n</body>{end}", files[BOOT_SCRIPT]),
        }
    }

    pub fn length(&self) -> u64 {
        (self.start.len() + self.end.len()) as u64
    }

    pub fn write(&self, out: &mut impl Write, assets: &[(&AssetFile, &PathBuf)]) -> io::Result<()> {
        out.write_all(self.start.as_bytes())?;
        for (index, (file, path)) in assets.iter().enumerate() {
            write!(out, "{}", data_tag(&format!("file-{index}")))?;
            let mut encoder = EncoderWriter::new(&mut *out, &BASE64_STANDARD);
            copy_asset(path, file.length, &mut encoder)?;
            writeln!(encoder.finish()?, "</script>")?;
        }
        out.write_all(self.end.as_bytes())
    }
}

/// The stage's `index.html`, with its styles inside it and without its script.
fn self_contained(files: &BTreeMap<&str, &str>, title: &str) -> String {
    let line = |line: &str| match line.trim() {
        link if let Some(rest) = link.strip_prefix(r#"<link rel="stylesheet" href=""#) => {
            let style = files[rest.split('"').next().unwrap_or_default()];
            format!(
                "<style>{}</style>\n",
                String::from_iter(style.lines().map(|line| line.trim().to_owned() + "\n"))
            )
        }
        script if script.starts_with("<script") => String::new(),
        old if old.starts_with("<title>") => {
            let title = title.replace('&', "&amp;").replace('<', "&lt;");
            format!(
                "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\" />\n<title>{title}</title>\n"
            )
        }
        other => format!("{other}\n"),
    };
    files["index.html"].lines().map(line).collect()
}

fn data_tag(id: &str) -> String {
    format!(r#"<script type="application/octet-stream" id="data-{id}">"#)
}

/// Deflated, and in Base64, in which no text of a script can end the element.
fn data_element(id: &str, bytes: &[u8], effort: u8) -> String {
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(bytes, effort);
    format!("{}{}</script>\n", data_tag(id), BASE64_STANDARD.encode(packed))
}
