//! Random games that use every instruction, timers and IDs from variables among them.
//! `AACS_RANDOM_COUNT` sets how many. The comparison with a plain search is in `src/explore/tests`.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Case, Report};
use crate::support::{Folder, check_all, run};

const LIMITS: [&str; 4] = ["--max-states", "300", "--max-steps", "100000"];

#[test]
fn paths_replay_and_random_play_finds_nothing_new() {
    let count = std::env::var("AACS_RANDOM_COUNT").map_or(12, |count| count.parse().unwrap());
    // Only a complete search is held to what random play finds. Few are, so further games are sifted for them.
    let complete = AtomicU64::new(0);
    check_all(&Vec::from_iter(0..4 * count), 3, |&seed| {
        let (source, input) = crate::random::game(seed);
        if seed >= count && !is_searched_completely(&source) {
            return Ok(());
        }
        let game = Case::new(&source);
        let report = game.report(&LIMITS);
        game.confirm_all(&report, &LIMITS);
        let played = run(game.command().args(["--seed", "7"]), input);
        complete.fetch_add(report.complete.into(), Ordering::Relaxed);
        let is_foreseen = match played.status {
            0 => played.stdout.ends_with("[Game over]\n") || report.walkthrough.is_some(),
            1 => has_error(&report, &played.stderr),
            _ => true,
        };
        if is_foreseen || !report.complete {
            Ok(())
        } else {
            Err(format!("seed {seed}: {report:?}\n{played:?}"))
        }
    });
    let complete = complete.into_inner();
    assert!(complete > count / 3, "only {complete} of {} searches were complete", 4 * count);
}

fn is_searched_completely(source: &str) -> bool {
    let explored = Folder::with(&[("a.aacs", source)]).aacsc(&[&["explore", "a.aacs"], &LIMITS[..]].concat());
    explored.stdout.contains("The search is complete")
}

fn has_error(report: &Report, message: &str) -> bool {
    let mut errors = report.findings.iter().filter(|finding| finding.kind == "error");
    errors.any(|error| message.contains(&format!("Prelude.aacs:{}:", error.line)))
}
