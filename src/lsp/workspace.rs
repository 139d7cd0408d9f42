//! The open documents, and the latest check of the cases that they belong to.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread::{self, JoinHandle};

use serde_json::Value;

use super::documents::Documents;
use super::findings::{Converter, FindingsByFile};
use super::positions::{Unit, object};
use super::requests::Refusal;
use super::{Event, STACK_BYTES, transport};
use crate::lang::editor::{self, Case, File};

#[derive(Default)]
struct Check {
    cases: Vec<Case>,
    findings: FindingsByFile,
}

pub struct Workspace {
    pub documents: Documents,
    pub unit: Unit,
    latest: Check,
    /// The thread, and whether it has finished.
    running: Option<(JoinHandle<Check>, Arc<AtomicBool>)>,
    /// Whether anything has changed since the last check started.
    is_stale: bool,
    /// The files whose findings the editor is showing.
    published: BTreeSet<(PathBuf, String)>,
    events: Sender<Event>,
}

impl Workspace {
    pub fn new(events: Sender<Event>) -> Workspace {
        let (documents, unit, latest, published) = Default::default();
        Workspace { documents, unit, latest, running: None, is_stale: false, published, events }
    }

    pub fn take_notification(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        let document = &params["textDocument"];
        let uri = || document["uri"].as_str().ok_or_else(|| Refusal::parameters("the document has no `uri`"));
        match method {
            "textDocument/didOpen" => {
                let text = document["text"]
                    .as_str()
                    .ok_or_else(|| Refusal::parameters("the document has no `text`"))?;
                self.documents.open(uri()?, &document["version"], text);
            }
            "textDocument/didChange" => {
                self.is_stale = true;
                let changes = params["contentChanges"].as_array().map_or(&[][..], Vec::as_slice);
                self.documents.change(uri()?, &document["version"], changes, self.unit)?;
            }
            "textDocument/didClose" => self.documents.close(uri()?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }

    /// Unless one is running, or nothing has changed.
    pub fn start_check(&mut self) {
        if self.running.is_some() || !std::mem::take(&mut self.is_stale) {
            return;
        }
        let (documents, unit) = (self.documents.clone(), self.unit);
        let finish = Finish { is_done: Arc::default(), events: self.events.clone() };
        let is_done = finish.is_done.clone();
        let checking = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _finish = finish;
            check(&documents, unit)
        });
        self.running = checking.ok().map(|thread| (thread, is_done));
    }

    pub fn take_check_if_done(&mut self) {
        if self.running.as_ref().is_some_and(|(_, is_done)| is_done.load(Ordering::Acquire)) {
            self.take_check();
        }
    }

    fn take_check(&mut self) {
        if let Some(Ok(check)) = self.running.take().map(|(thread, _)| thread.join()) {
            self.latest = check;
            // Otherwise their places are already out of date, and another check follows at once.
            if !self.is_stale {
                self.publish();
            }
        }
    }

    /// Waits until the latest check is of the text as it is now.
    pub fn settle(&mut self) {
        self.take_check();
        self.start_check();
        self.take_check();
    }

    fn publish(&mut self) {
        let open = self.documents.0.iter().map(|document| &document.file.source.path);
        let shown =
            open.chain(self.latest.findings.keys()).map(|path| (path.clone(), self.documents.uri_of(path)));
        let before = std::mem::replace(&mut self.published, shown.collect());
        let send = |uri: &str, version: Value, diagnostics: Value| {
            let params = object([("uri", uri.into()), ("version", version), ("diagnostics", diagnostics)]);
            transport::notify("textDocument/publishDiagnostics", params);
        };
        before
            .difference(&self.published)
            .for_each(|(_, uri)| send(uri, Value::Null, Value::Array(Vec::new())));
        for (path, uri) in &self.published {
            let findings = self.latest.findings.get(path).into_iter().flatten();
            let version = self.documents.at(path).map_or(Value::Null, |document| document.version.clone());
            send(uri, version, findings.map(|finding| finding.diagnostic.clone()).collect());
        }
    }

    pub fn findings(&self) -> &FindingsByFile {
        &self.latest.findings
    }

    /// The case that `file` was last seen in, with the text that the editor has now.
    pub fn case_of(&mut self, file: &Arc<File>) -> Case {
        if case_with(&self.latest.cases, file).is_none() {
            self.settle();
        }
        let mut case = case_with(&self.latest.cases, file).cloned().unwrap_or_default();
        for known in &mut case.files {
            if let Some(document) = self.documents.at(&known.source.path) {
                *known = document.file.clone();
            }
        }
        if case.files.is_empty() {
            case.files.push(file.clone());
        }
        case
    }
}

fn case_with<'c>(cases: &'c [Case], file: &File) -> Option<&'c Case> {
    cases.iter().find(|case| case.files.iter().any(|known| known.source.path == file.source.path))
}

/// Tells the server that a check has ended, even by a panic.
struct Finish {
    is_done: Arc<AtomicBool>,
    events: Sender<Event>,
}

impl Drop for Finish {
    fn drop(&mut self) {
        self.is_done.store(true, Ordering::Release);
        _ = self.events.send(Event::Checked);
    }
}

fn check(documents: &Documents, unit: Unit) -> Check {
    let file_system = &documents.over_disk();
    let mut check = Check::default();
    for document in &documents.0 {
        if case_with(&check.cases, &document.file).is_none() {
            let (analysis, case) = editor::analyse_case_of(file_system, &document.file.source.path);
            Converter { file_system, documents, unit }.add(&analysis, &mut check.findings);
            check.cases.push(case);
        }
    }
    check
}
