//! What the compiler says about scripts.

mod catalog;
mod manual;
mod projects;
mod properties;
mod reporting;

use serde::Deserialize;

use crate::support::Folder;

/// A line of `--format json`.
#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Finding {
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub severity: String,
    pub code: String,
    pub message: String,
    pub help: Option<String>,
}

/// Checks a file or folder. The exit status must be 1 after an error, and else 0.
#[track_caller]
pub fn check(folder: &Folder, input: &str) -> Vec<Finding> {
    let outcome = folder.aacsc(&["check", "--format", "json", input]);
    let findings =
        Vec::from_iter(outcome.stdout.lines().map(|line| serde_json::from_str::<Finding>(line).unwrap()));
    let has_error = findings.iter().any(|finding| finding.severity == "error");
    assert_eq!(outcome.status, i32::from(has_error), "{}", outcome.stderr);
    findings
}

#[track_caller]
pub fn findings(source: impl AsRef<[u8]>) -> Vec<Finding> {
    check(&Folder::with(&[("script.aacs", source)]), "script.aacs")
}

/// Such as `stray-else:3 never-played:7`.
pub fn summary(findings: &[Finding]) -> String {
    let brief = |finding: &Finding| format!("{}:{}", finding.code, finding.line.unwrap_or(0));
    Vec::from_iter(findings.iter().map(brief)).join(" ")
}
