//! `aacsc translate`: writes or updates a case's PO file for each language.

use std::fs;

use super::arguments::{Format, Translate};
use super::exit::{Failure, SUCCESS};
use super::front_end::read;
use super::{output, report};
use crate::diagnostic::{Findings, printable};
use crate::lang::{Analysis, Goal, Product};
use crate::source::{Disk, paths};
use crate::translation::{self, Tally};

pub fn translate(options: &Translate) -> Result<u8, Failure> {
    let (product, mut sources) = read(&options.input, &options.source, Goal::Messages, Format::Human)?;
    let Product::Messages(root, messages) = product else {
        return Err("`translate` is for AACS games, and this program only prints and reads lines"
            .to_owned()
            .into());
    };
    for locale in &options.to {
        let path = translation::path_of(&Disk, &root, locale);
        let mut findings = Findings::allowing(&[]);
        let Some((text, tally)) =
            translation::update(&Disk, &path, (&root, &messages), &mut sources, &mut findings)
        else {
            report::findings(&Analysis { sources, findings, product: None }, Format::Human, false)?;
            return Err(format!(
                "`{}` is left as it is, since a part of it would be lost; fix it first",
                path.display()
            )
            .into());
        };
        fs::create_dir_all(paths::folder_of(&path))
            .and_then(|()| output::rewrite(&path, text.as_bytes()))
            .map_err(|error| format!("cannot write `{}`: {}", path.display(), paths::reason(&error)))?;
        let Tally { translated, fuzzy, untranslated } = tally;
        let name = printable(&path.display().to_string());
        output::print(
            format!("{name}: {translated} translated, {fuzzy} fuzzy, {untranslated} untranslated\n")
                .as_bytes(),
        )?;
    }
    Ok(SUCCESS)
}
