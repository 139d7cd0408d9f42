//! Every measurement of speed, printed as Markdown: `cargo bench`, or `cargo bench -- WORD…` for
//! the rows whose `section/row` name holds any of the words, such as `run/`, `primes` or `growth`.
//!
//! It needs `luajit`, `node`, `gcc` and GNU `time`, and for `stage/` the tools of the stage's tests.
//! `AACS_BENCH_RUNS` sets how many runs each figure is the best of.

mod build_time;
mod editor;
mod explore;
mod large_games;
mod large_scripts;
mod measure;
mod programs;
mod run_time;
mod stage;
mod start_up;
mod table;

use std::process::ExitCode;

use measure::{Bench, Result};

type Section = fn(&Bench) -> Result<()>;

const SECTIONS: &[Section] = &[
    run_time::compiled,
    run_time::idioms,
    run_time::other_languages,
    run_time::interpreted,
    start_up::hello,
    build_time::beside_gcc,
    build_time::growth,
    explore::search,
    editor::while_typing,
    stage::in_a_browser,
];

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` starts this too, unoptimised and without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    match measure_all(words) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure_all(words: Vec<String>) -> Result<()> {
    let bench = Bench::new(words)?;
    SECTIONS.iter().try_for_each(|section| section(&bench))?;
    bench.finish()
}
