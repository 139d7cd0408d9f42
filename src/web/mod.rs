//! `--target web`: a game as a page, with the stage and the core as WebAssembly inside it.

mod archive;
mod page;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use aacs_core::assets::AssetFile;
use aacs_core::ir::Program;

use page::Page;

/// Empty if the compiler was built without the WebAssembly target.
const ENGINE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/engine.wasm"));

/// A browser reads all of a page before it shows any of the game.
const LARGEST_HANDY_PAGE: u64 = 100_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// One file, which plays from disk.
    Page,
    /// `index.html` and the assets, for a static host.
    Archive,
}

pub struct WebGame<'a> {
    form: Form,
    page: Page,
    files: Vec<AssetFile>,
    paths: &'a [PathBuf],
}

pub fn check_available() -> Result<(), String> {
    if !ENGINE.is_empty() {
        return Ok(());
    }
    Err("this aacsc was built without the web target; add it with `rustup target add wasm32-unknown-unknown`, \
         and build aacsc again"
        .to_owned())
}

impl<'a> WebGame<'a> {
    /// `paths` are where the files of the story's manifest are.
    pub fn new(program: Program, paths: &'a [PathBuf], form: Form) -> Result<WebGame<'a>, String> {
        if program.story.line_based {
            return Err(
                "`--target web` is for AACS games, and this program only prints and reads lines".to_owned()
            );
        }
        let files = program.story.assets.files.clone();
        let addresses = (form == Form::Archive).then(|| archive::names(&files));
        Ok(WebGame { form, page: Page::new(program, ENGINE, addresses), files, paths })
    }

    /// In bytes, at the least.
    pub fn length(&self) -> u64 {
        let assets: u64 = self.files.iter().map(|file| file.length).sum();
        self.page.length() + if self.form == Form::Page { assets / 3 * 4 } else { assets }
    }

    /// What would keep it from being shared as it is.
    pub fn warnings(&self) -> Vec<String> {
        match self.form {
            Form::Archive => archive::warnings(self.page.length(), &self.files),
            Form::Page => Vec::from_iter((self.length() > LARGEST_HANDY_PAGE).then(|| {
                let size = self.length() / 1_000_000;
                format!("this page is {size} MB, which a browser must read whole before it plays; a .zip loads its assets as they are needed")
            })),
        }
    }

    pub fn write_to(&self, file: &mut File) -> io::Result<()> {
        let assets = Vec::from_iter(self.files.iter().zip(self.paths));
        let mut out = BufWriter::with_capacity(1 << 20, file);
        match self.form {
            Form::Page => self.page.write(&mut out, &assets)?,
            Form::Archive => archive::write(&mut out, &self.page, &assets)?,
        }
        out.flush()
    }
}
