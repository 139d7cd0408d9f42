//! `aacsc run --watch`: builds again whenever a file of the case changes, and hands the play over.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use aacs_core::ir::Program;
use aacs_runtime::player::assets::Assets;
use aacs_runtime::player::{Launch, Notifier, Watch};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::arguments::{Format, Run};
use super::exit::{BAD_USAGE, Failure};
use super::from::Way;
use super::report;
use super::run::{PROGRAM_NAME, play};
use super::watch_explorer::Explorer;
use crate::lang::{self, Analysis, Goal, Product};
use crate::source::{Disk, Sources};

/// An editor saves in several steps, and this long a silence is taken for the end of them.
const SETTLING_TIME: Duration = Duration::from_millis(40);
/// Copying a large folder in must not put off a build for ever.
const MOST_SETTLING_EVENTS: usize = 10_000;

struct Build {
    program: Box<Program>,
    sources: Sources,
    /// A JSON array.
    findings: String,
}

/// The newest good build, until play takes it.
#[derive(Default)]
struct Mailbox {
    build: Mutex<Option<Build>>,
    is_full: AtomicBool,
}

pub fn watch(options: Run, mut args: Vec<OsString>) -> Result<u8, Failure> {
    if args.iter().any(|arg| arg.to_string_lossy().starts_with("--record")) {
        report::error("`--watch` keeps its own place in the game, so it does not go with `--record`");
        return Ok(BAD_USAGE);
    }
    args.push("--browser".into());
    let from = options.from.clone();
    let mut builder = Builder::new(options).map_err(|error| format!("cannot watch for changes: {error}"))?;
    let Built::Good(mut build) = builder.build() else { return Err(Failure::Reported) };
    let mut way = from.map(|from| Way::find(&build.program, &build.sources, &from, &args)).transpose()?;
    let (watch, mailbox) = (Watch::start()?, Arc::new(Mailbox::default()));
    let (notifier, inbox) = (watch.notifier(), mailbox.clone());
    // The front ends recurse as deep as blocks nest.
    let thread =
        thread::Builder::new().stack_size(16 << 20).spawn(move || builder.keep_building(&notifier, &inbox));
    thread.map_err(|error| format!("cannot watch for changes: {error}"))?;
    let explorer =
        Explorer::start(watch.notifier()).map_err(|error| format!("cannot watch for changes: {error}"))?;
    loop {
        explorer.explore(&build.program);
        watch.set_findings(build.findings.clone());
        let assets = Assets::OnDisk(build.sources.assets.clone());
        let args = args.iter().cloned().chain(way.iter().flat_map(Way::flags)).collect();
        let launch = Launch { program_name: PROGRAM_NAME, args, assets, watch: Some(&watch) };
        let status =
            play(&build.program, launch, way.take(), Some(&|| mailbox.is_full.load(Ordering::Relaxed)));
        if !watch.was_interrupted() {
            return Ok(status);
        }
        let mut newest = mailbox.build.lock().expect("nothing panics while it is held");
        mailbox.is_full.store(false, Ordering::Relaxed);
        build = newest.take().unwrap_or(build);
    }
}

enum Built {
    Good(Build),
    Failed {
        findings: String,
    },
    /// What changed was nothing that the game is made from.
    Same,
}

/// All that a build's result depends on: the sources, the findings, and the assets' dates and lengths.
type Signature = (Vec<String>, String, Vec<(PathBuf, Option<(SystemTime, u64)>)>);

struct Builder {
    options: Run,
    watcher: RecommendedWatcher,
    changes: Receiver<()>,
    /// Each with whether its subfolders are watched too.
    folders: BTreeMap<PathBuf, bool>,
    last: Option<Signature>,
}

impl Builder {
    fn new(options: Run) -> notify::Result<Builder> {
        let (sender, changes) = mpsc::channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // A build reads every file, which must not start another.
            if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
                _ = sender.send(());
            }
        })?;
        Ok(Builder { options, watcher, changes, folders: BTreeMap::new(), last: None })
    }

    fn keep_building(&mut self, notifier: &Notifier, mailbox: &Mailbox) {
        loop {
            match self.build() {
                Built::Good(build) => {
                    let mut newest = mailbox.build.lock().expect("nothing panics while it is held");
                    *newest = Some(build);
                    mailbox.is_full.store(true, Ordering::Relaxed);
                    notifier.rebuilt();
                }
                Built::Failed { findings } => notifier.failed(findings),
                Built::Same => {}
            }
            if self.changes.recv().is_err() {
                return;
            }
            (0..MOST_SETTLING_EVENTS).find(|_| self.changes.recv_timeout(SETTLING_TIME).is_err());
        }
    }

    fn build(&mut self) -> Built {
        let source = &self.options.source;
        let analysis = lang::analyse(&Disk, &self.options.input, source.lang, Goal::Program, &source.allow);
        let Analysis { sources, findings, .. } = &analysis;
        let shown = findings.shown().into_iter().map(|finding| finding.to_json(sources));
        let findings = format!("[{}]", Vec::from_iter(shown).join(","));
        let deny_warnings = source.deny_warnings;
        self.watch_folders_of(sources);

        let stamp = |path: &Path| fs::metadata(path).and_then(|file| Ok((file.modified()?, file.len()))).ok();
        let assets = sources.assets.iter().map(|path| (path.clone(), stamp(path))).collect();
        let signature = Some((sources.texts().map(str::to_owned).collect(), findings.clone(), assets));
        if std::mem::replace(&mut self.last, signature) == self.last {
            return Built::Same;
        }
        match (report::findings(&analysis, Format::Human, deny_warnings), analysis.product) {
            (Ok(true), Some(Product::Program(program))) => {
                Built::Good(Build { program, sources: analysis.sources, findings })
            }
            _ => Built::Failed { findings },
        }
    }

    /// Folders rather than files, since editors replace a file to save it. Not whole trees but for assets,
    /// since a script may lie in a home folder.
    fn watch_folders_of(&mut self, sources: &Sources) {
        let input = &self.options.input;
        let files =
            sources.paths().chain(sources.assets.iter().map(PathBuf::as_path)).chain([input.as_path()]);
        let parents = files
            .filter(|file| !file.is_dir())
            .filter_map(|file| Some(file.canonicalize().ok()?.parent()?.to_owned()));
        for folder in parents.chain(input.canonicalize().ok().filter(|input| input.is_dir())) {
            self.folders.entry(folder).or_insert(false);
        }
        let inside =
            self.folders.keys().flat_map(|folder| fs::read_dir(folder).into_iter().flatten().flatten());
        let assets = Vec::from_iter(inside.filter(|entry| entry.file_name().eq_ignore_ascii_case("Assets")));
        self.folders.extend(assets.iter().map(|entry| (entry.path(), true)));
        self.folders.extend(
            sources.asset_folders.iter().filter_map(|folder| Some((folder.canonicalize().ok()?, true))),
        );
        // Again each time, since a folder that was deleted and made anew is no longer watched.
        for (folder, &is_deep) in self.folders.iter().filter(|(folder, _)| folder.is_dir()) {
            let mode = if is_deep { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            if let Err(error) = self.watcher.watch(folder, mode) {
                report::error(&format!("cannot watch `{}` for changes: {error}", folder.display()));
            }
        }
    }
}
