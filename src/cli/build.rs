//! `aacsc FILE`: builds a program, or shows a stage on the way to one.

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
use crate::platform::Platform;
use crate::source::Sources;
use crate::web::{self, Form, WebGame};

pub fn build(input: &Path, options: &Build) -> Result<u8, Failure> {
    match (options.target, output_extension(options).as_deref().filter(|_| options.emit.is_none())) {
        (Some(Target::Web), _) | (None, Some("html" | "htm" | "zip")) => build_for_web(input, options),
        (Some(Target::Linux), _) => build_program(input, options, Platform::Linux),
        (Some(Target::Windows), _) => build_program(input, options, Platform::Windows),
        (None, Some("exe")) => build_program(input, options, platform_for_exe(options)),
        (None, _) => build_program(input, options, Platform::HOST),
    }
}

fn output_extension(options: &Build) -> Option<String> {
    Some(options.output.as_ref()?.extension()?.to_str()?.to_ascii_lowercase())
}

/// Windows, if it can be had. A command that only names its output so must still get a program.
fn platform_for_exe(options: &Build) -> Platform {
    let Err(problem) = linker(options, Platform::Windows).check_available(Platform::Windows) else {
        return Platform::Windows;
    };
    report::warning(&format!(
        "this .exe is for the system that aacsc runs on, and not for Windows: {problem}"
    ));
    Platform::HOST
}

fn linker(options: &Build, platform: Platform) -> Linker {
    match options.linker {
        Some(LinkerName::Builtin) => Linker::Builtin,
        Some(LinkerName::Cc) => Linker::Cc,
        None => Linker::usual(platform),
    }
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

fn is_named_exe(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("exe"))
}

fn built(path: &Path) -> u8 {
    report::status(&format!("Built {}", Path::new(".").join(path).display()));
    SUCCESS
}

fn build_program(input: &Path, options: &Build, platform: Platform) -> Result<u8, Failure> {
    let (bytes, assets, sources) = produce(input, options, platform)?;
    let path = match (&options.output, options.emit) {
        (Some(path), _) => path.clone(),
        (None, None) => named_after(input, platform.suffix()),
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
    if options.emit.is_none() && platform == Platform::Windows && !is_named_exe(&path) {
        report::status("Windows starts a program only if its name ends in .exe.");
    }
    Ok(built(&path))
}

fn produce(
    input: &Path,
    options: &Build,
    platform: Platform,
) -> Result<(Vec<u8>, Vec<AssetFile>, Sources), Failure> {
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
        None => {
            let linker = linker(options, platform);
            linker.check_available(platform).map_err(str::to_owned)?;
            Stage::Executable(linker)
        }
    };
    let (program, sources) = read_program(input, &options.source, options.format)?;
    let assets = program.story.assets.files.clone();
    // The process is about to end, and freeing a large program piece by piece would delay that.
    Ok((compile(Box::leak(program), options.level > 0, platform, stage)?, assets, sources))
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
