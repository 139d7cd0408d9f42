//! `aacsc FILE`: builds a program, or shows a stage on the way to one.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

use aacs_core::assets::AssetFile;

use super::arguments::{Build, Emit, LinkerName, Target};
use super::exit::{BAD_USAGE, Failure, SUCCESS};
use super::front_end::{read, read_program};
use super::output::{self, FileKind};
use super::report;
use crate::assets::Payload;
use crate::compile::{Stage, compile};
use crate::lang::{Goal, Product};
use crate::link::Linker;
use crate::source::Sources;
use crate::web::{self, Form, WebGame};

pub fn build(input: &Path, options: &Build) -> Result<u8, Failure> {
    match target(options) {
        Some(Target::Web) => build_for_web(input, options),
        None => build_program(input, options),
    }
}

fn output_extension(options: &Build) -> Option<String> {
    Some(options.output.as_ref()?.extension()?.to_str()?.to_ascii_lowercase())
}

/// `None` is the system that the compiler runs on.
fn target(options: &Build) -> Option<Target> {
    let implied = match output_extension(options).as_deref() {
        Some("html" | "htm" | "zip") => Some(Target::Web),
        _ => None,
    };
    options.target.or(implied.filter(|_| options.emit.is_none()))
}

fn build_for_web(input: &Path, options: &Build) -> Result<u8, Failure> {
    if options.emit.is_some() || options.linker.is_some() {
        report::error("a web game is interpreted, so `--emit` and `--linker` do not go with it");
        return Ok(BAD_USAGE);
    }
    web::check_available()?;
    let (program, sources) = read_program(input, &options.source, options.format)?;
    let form = if output_extension(options).as_deref() == Some("zip") { Form::Archive } else { Form::Page };
    let game = WebGame::new(*program, &sources.assets, form)?;
    let warnings = game.warnings();
    warnings.iter().for_each(|warning| report::warning(warning));
    if options.source.deny_warnings && !warnings.is_empty() {
        return Err("stopped by that, because of `--deny-warnings`".to_owned().into());
    }
    let path = options.output.clone().unwrap_or_else(|| named_after(input, ".html"));
    output::write(&path, &[], FileKind::Web(&game), &sources)?;
    Ok(built(&path))
}

fn built(path: &Path) -> u8 {
    report::status(&format!("Built {}", Path::new(".").join(path).display()));
    SUCCESS
}

fn build_program(input: &Path, options: &Build) -> Result<u8, Failure> {
    let (bytes, assets, sources) = produce(input, options)?;
    let path = match (&options.output, options.emit) {
        (Some(path), _) => path.clone(),
        (None, None) => named_after(input, EXE_SUFFIX),
        (None, Some(Emit::Obj)) => named_after(input, ".o"),
        (None, Some(_)) => return Ok(output::print(&bytes).map(|()| SUCCESS)?),
    };
    match options.emit {
        None => output::write(
            &path,
            &bytes,
            FileKind::Program(&Payload::plan(&assets, &sources.assets)),
            &sources,
        )?,
        Some(_) => output::write(&path, &bytes, FileKind::Data, &sources)?,
    }
    Ok(built(&path))
}

fn produce(input: &Path, options: &Build) -> Result<(Vec<u8>, Vec<AssetFile>, Sources), Failure> {
    let stage = match options.emit {
        Some(Emit::Ast) => {
            let (Product::Text(tree), sources) = read(input, &options.source, Goal::Tree, options.format)?
            else {
                unreachable!("a tree is text")
            };
            return Ok((tree.into_bytes(), Vec::new(), sources));
        }
        Some(Emit::Ir) => Stage::Ir,
        Some(Emit::Clif) => Stage::Clif,
        Some(Emit::Obj) => Stage::Object,
        None => Stage::Executable(options.linker.map_or_else(Linker::default, |name| match name {
            LinkerName::Builtin => Linker::Builtin,
            LinkerName::Cc => Linker::Cc,
        })),
    };
    let (program, sources) = read_program(input, &options.source, options.format)?;
    let assets = program.story.assets.files.clone();
    // The process is about to end, and freeing a large program piece by piece would delay that.
    Ok((compile(Box::leak(program), options.level > 0, stage)?, assets, sources))
}

/// In the current folder; or, if a folder there has that name already, inside it.
fn named_after(input: &Path, suffix: &str) -> PathBuf {
    let stem = match input.is_dir() {
        true => input.canonicalize().ok().and_then(|folder| Some(folder.file_name()?.to_owned())),
        false => input.file_stem().map(ToOwned::to_owned),
    };
    let mut name = stem.unwrap_or_else(|| "game".into());
    name.push(suffix);
    let path = PathBuf::from(&name);
    if path.is_dir() { path.join(name) } else { path }
}
