//! The report as one JSON object.

use aacs_core::ir::Site;
use aacs_core::wording::needs_json_escape;
use serde::Serialize;

use crate::diagnostic::printable;
use crate::explore::{FindingKind, Method, Report, Route};
use crate::source::Sources;

#[derive(Serialize)]
struct JsonReport<'a> {
    complete: bool,
    shortest: bool,
    states: usize,
    findings: Vec<JsonFinding<'a>>,
    walkthrough: Option<&'a [String]>,
    #[serde(flatten)]
    replay: Replay,
    doubts: Vec<JsonDoubt>,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    kind: &'a str,
    #[serde(flatten)]
    location: FileLine,
    message: String,
    help: Option<&'a str>,
    answers: &'a [String],
    #[serde(flatten)]
    replay: Replay,
}

#[derive(Serialize)]
struct JsonDoubt {
    #[serde(flatten)]
    location: FileLine,
    message: &'static str,
}

#[derive(Serialize)]
struct FileLine {
    file: Option<String>,
    line: Option<u32>,
}

/// What it takes, besides the answers, to play a route again.
#[derive(Serialize)]
struct Replay {
    seed: Option<u64>,
    waits: Option<Vec<u32>>,
}

pub fn report(report: &Report, sources: &Sources) -> String {
    let location = |site: Option<Site>| FileLine {
        file: site.map(|site| sources.file_at(site.file).path.display().to_string()),
        line: site.map(|site| site.line),
    };
    let replay = |route: Option<&Route>| Replay {
        seed: route.and_then(|route| route.seed),
        waits: route.filter(|route| route.waits().any(|wait| wait > 0)).map(|route| route.waits().collect()),
    };
    let findings = report.findings.iter().map(|finding| JsonFinding {
        kind: finding.kind.name(),
        location: location(Some(finding.site)),
        message: printable(&finding.message),
        help: finding.help.as_deref(),
        answers: finding.route.as_ref().map_or(&[], |route| &route.answers),
        replay: replay(finding.route.as_ref()),
    });
    let doubts = report.doubts.iter().map(|doubt| doubt.describe());
    let json = JsonReport {
        complete: report.doubts.is_empty(),
        shortest: report.doubts.is_empty() && report.method == Method::States,
        states: report.states,
        findings: findings.collect(),
        walkthrough: report.walkthrough.as_ref().map(|route| &route.answers[..]),
        replay: replay(report.walkthrough.as_ref()),
        doubts: doubts.map(|(message, site)| JsonDoubt { location: location(site), message }).collect(),
    };
    escape_commands(&serde_json::to_string(&json).expect("a report is plain data")) + "\n"
}

/// A finding for the stage's `--watch` panel.
#[derive(Serialize)]
struct JsonFault<'a> {
    kind: &'a str,
    file: &'a str,
    line: u32,
    message: &'a str,
    help: Option<&'a str>,
    /// Up to the last good answer, and the answer that goes wrong after it.
    save: Option<String>,
    answer: Option<&'a str>,
}

/// The faults of a report, as the stage's `--watch` panel takes them. `files` are the story's.
pub fn faults(report: &Report, files: &[String]) -> String {
    let faults = report.findings.iter().filter_map(|finding| {
        let route = finding.route.as_ref()?;
        // No answer is to blame for a game that could never be won.
        let is_blamed = finding.kind != FindingKind::Unwinnable;
        let save = if is_blamed { route.save_before_last() } else { route.save().cloned() };
        Some(JsonFault {
            kind: finding.kind.name(),
            file: &files[finding.site.file as usize],
            line: finding.site.line,
            message: &finding.message,
            help: finding.help.as_deref(),
            save: save.map(|save| save.to_string()),
            answer: route.answers.last().filter(|_| is_blamed).map(String::as_str),
        })
    });
    serde_json::json!({ "complete": report.doubts.is_empty(), "faults": Vec::from_iter(faults) }).to_string()
}

/// `serde_json` leaves unescaped some characters that a terminal obeys, or that pass for the end of a line.
fn escape_commands(json: &str) -> String {
    let mut safe = String::with_capacity(json.len());
    for character in json.chars() {
        match needs_json_escape(character) {
            true => safe += &format!("\\u{:04x}", u32::from(character)),
            false => safe.push(character),
        }
    }
    safe
}
