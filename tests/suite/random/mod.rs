//! Seeded random programs, on which executables must agree with the interpreter.
//!
//! For a long run, `AACS_RANDOM_COUNT` sets how many programs each test plays and
//! `AACS_RANDOM_SEED` the first seed. `AACS_RANDOM_KEEP=FOLDER` saves the programs there.

mod aacs;
mod aeav;
mod chains;
mod cycles;
mod dice;
mod divisions;
mod expressions;
mod games;
mod hlkit;
mod machines;
mod strings;
mod sums;

use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, fs, path::Path};

use crate::support::{Script, check_all};
pub use dice::Dice;

/// A program that always ends, with its input.
struct Sample {
    source: String,
    input: String,
}

/// A game's source, and some answers to it.
pub fn game(seed: u64) -> (String, String) {
    let Sample { source, input } = games::game(Dice::new(seed));
    (source, input)
}

/// A program with its input. The seed also picks its kind.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
pub fn of_any_kind(seed: u64) -> Script {
    let (file_name, Sample { source, input }) = match (seed % 6, Dice::new(seed)) {
        (0, dice) => ("script.hlk", hlkit::script(dice)),
        (1, dice) => ("program.aeav", aeav::program(dice)),
        (2, dice) => ("game.aacs", games::game(dice)),
        (_, dice) => ("script.aacs", aacs::script(dice)),
    };
    Script::named(file_name, source).input(input)
}

#[test]
fn scripts() {
    compare("script.aacs", 240, aacs::script);
}

#[test]
fn chains() {
    compare("chains.aacs", 50, chains::script);
}

#[test]
fn state_machines() {
    compare("machine.aacs", 50, machines::script);
}

#[test]
fn divisions() {
    compare("divisions.aacs", 30, divisions::script);
}

#[test]
fn sums() {
    compare("sums.aacs", 50, sums::script);
}

#[test]
fn changing_types() {
    compare("cycles.aacs", 40, cycles::script);
}

#[test]
fn shared_strings() {
    compare("strings.aacs", 30, strings::script);
}

#[test]
fn games() {
    compare("game.aacs", 100, games::game);
}

#[test]
fn hlkit_scripts() {
    compare("script.hlk", 60, hlkit::script);
}

#[test]
fn aeav_programs() {
    compare("program.aeav", 60, aeav::program);
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|value| value.parse().expect(name))
}

/// How many programs a test is to try.
pub fn count_of(usual: u64) -> u64 {
    setting("AACS_RANDOM_COUNT").unwrap_or(usual)
}

fn compare(file_name: &str, usual_count: u64, generate: fn(Dice) -> Sample) {
    let first = setting("AACS_RANDOM_SEED").unwrap_or(0);
    let count = count_of(usual_count);
    let finished = AtomicU64::new(0);
    check_all(&Vec::from_iter(first..first + count), 5, |&seed| {
        let Sample { source, input } = generate(Dice::new(seed));
        if let Some(folder) = env::var_os("AACS_RANDOM_KEEP") {
            let path = Path::new(&folder).join(format!("{seed}-{file_name}"));
            fs::write(&path, &source).and_then(|()| fs::write(path.with_extension("in"), &input)).unwrap();
        }
        let script = Script::named(file_name, &source).input(&input);
        let problem = match script.flags(&["--dump-vars", "--stage"][..1 + seed as usize % 2]).try_play() {
            Ok(outcome) if matches!(outcome.status, 0 | 1 | 3) => {
                finished.fetch_add(u64::from(outcome.status == 0), Ordering::Relaxed);
                return Ok(());
            }
            Ok(outcome) => format!("every way ends with status {}\n{}", outcome.status, outcome.stderr),
            Err(problem) => problem,
        };
        Err(format!("seed {seed}: {problem}\n--- {file_name}\n{source}--- input\n{input}"))
    });
    // Programs that all stopped early would agree and prove little.
    let finished = finished.into_inner();
    assert!(count < 50 || finished * 4 > count, "only {finished} of {count} programs ran to their end");
}
