//! Runs the tests in `tests/stage`, which need Node and Chromium.
//!
//! `AACS_STAGE_TEST` keeps only the files whose names hold that word, and `CHROMIUM` names the browser.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use crate::random;
use crate::support::{Folder, in_repository};
use crate::tools::{has_all, has_target, on_path};

const RANDOM_GAMES: u64 = 12;
const NODE: &str = "Node 20 or later (apt install nodejs npm)";

#[test]
fn scene_state() {
    if has_all("the stage's scene tests", &[(on_path("node").is_some(), NODE)]) {
        run_tests("unit", &mut Command::new("node"));
    }
}

#[test]
fn served_to_a_browser() {
    in_a_browser("browser", "the stage's browser tests", &[]);
}

#[test]
fn built_for_the_web() {
    let needs = [
        (has_target("web"), "the WebAssembly target (rustup target add wasm32-unknown-unknown)"),
        (on_path("unzip").is_some(), "unzip"),
    ];
    in_a_browser("web", "the tests of web games", &needs);
}

fn in_a_browser(folder: &str, tests: &str, further_needs: &[(bool, &str)]) {
    let browsers = ["chromium", "chromium-browser", "google-chrome"];
    let chromium =
        env::var_os("CHROMIUM").map(PathBuf::from).or_else(|| browsers.into_iter().find_map(on_path));
    let has_packages = in_repository("tests/stage/node_modules/playwright-core").exists();
    let needs = [
        (on_path("node").is_some(), NODE),
        (chromium.is_some(), "Chromium (apt install chromium, or set CHROMIUM to its path)"),
        (has_packages, "Playwright (npm ci --prefix tests/stage)"),
    ];
    if !has_all(tests, &[&needs, further_needs].concat()) {
        return;
    }
    let games = Folder::new();
    let count = env::var("AACS_STAGE_GAMES").map_or(RANDOM_GAMES, |count| count.parse().unwrap());
    for seed in 0..count {
        let (script, answers) = random::game(seed);
        games.write(&format!("{seed}.aacs"), script);
        games.write(&format!("{seed}.in"), answers);
    }
    let mut node = Command::new("node");
    node.env("AACSC", env!("CARGO_BIN_EXE_aacsc")).env("CHROMIUM", chromium.unwrap());
    run_tests(folder, node.env("RANDOM_GAMES", games.path()));
}

/// One file at a time, so that only one browser is open.
fn run_tests(folder: &str, node: &mut Command) {
    let word = env::var("AACS_STAGE_TEST").unwrap_or_default();
    let files = fs::read_dir(in_repository("tests/stage").join(folder)).unwrap().map(|entry| entry.unwrap());
    let files: Vec<_> = files
        .filter(|file| file.file_name().to_string_lossy().contains(&word))
        .map(|file| file.path())
        .collect();
    assert!(!files.is_empty(), "no file in tests/stage/{folder} has {word:?} in its name");
    let output =
        node.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]).args(files).output().unwrap();
    let [report, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    println!("{report}{errors}");
    assert!(output.status.success(), "the tests in tests/stage/{folder} failed");
}
