//! The example case. `tests/example/NAME.in` holds the answers of a playthrough.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Script, aacsc, in_repository, repository_text, run};

pub const FOLDER: &str = "examples/burden-of-proof";

pub fn files_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files_under(&entry.unwrap().path())).collect()
}

fn play(name: &str) -> String {
    let answers = repository_text(&format!("tests/example/{name}.in"));
    let played = Script::at(in_repository(FOLDER)).input(&answers).play();
    assert_eq!((&*played.stderr, played.status), ("", 0));
    let taken = played.stdout.lines().filter_map(|line| line.strip_prefix("> "));
    assert_eq!(Vec::from_iter(taken), Vec::from_iter(answers.lines()));
    played.stdout
}

#[test]
fn it_can_be_won_without_a_mistake() {
    let transcript = play("win");
    assert!(transcript.contains("A flawless trial") && !transcript.contains("[Health"), "{transcript}");
}

#[test]
fn five_mistakes_lose_it() {
    let transcript = play("lose");
    let health = transcript.lines().filter_map(|line| line.strip_prefix("[Health "));
    assert_eq!(Vec::from_iter(health), ["80]", "60]", "40]", "20]", "0]"]);
    assert!(transcript.contains("[Psyche 0]\nJuno: You've gone grey"), "{transcript}");
    assert!(transcript.ends_with("strangely familiar.\n[Game over]\n"), "{transcript}");
}

#[test]
fn three_wrong_feelings_lose_it() {
    let transcript = play("badger");
    let badges = transcript.lines().filter_map(|line| line.strip_prefix("[Badges "));
    assert_eq!(Vec::from_iter(badges), ["2]", "1]", "0]"]);
    assert!(transcript.ends_with("strangely familiar.\n[Game over]\n"), "{transcript}");
}

#[test]
fn it_has_no_finding() {
    let checked = run(aacsc().args(["check", "--deny-warnings"]).arg(in_repository(FOLDER)), "");
    assert_eq!((&*checked.stdout, &*checked.stderr, checked.status), ("", "", 0));
}

#[test]
fn it_is_under_two_megabytes() {
    let files = files_under(&in_repository(FOLDER));
    let size: u64 = files.iter().map(|path| path.metadata().unwrap().len()).sum();
    assert!(size < 2_000_000, "{size}");
}

#[test]
fn it_has_no_dead_end_and_no_line_that_cannot_be_reached() {
    let explored = run(aacsc().args(["explore", "--format", "json"]).arg(in_repository(FOLDER)), "");
    let report: serde_json::Value = serde_json::from_str(&explored.stdout).unwrap();
    assert!(report["complete"] == true && report["findings"] == serde_json::json!([]), "{report}");
}
