//! How fast the explorer searches, and what a state costs.

use std::fs;
use std::path::{Path, PathBuf};

use crate::large_games;
use crate::measure::{AACSC, Bench, Job, PROGRAMS, Result};
use crate::table::{Table, memory, time};

type Game = fn(&Bench) -> Result<PathBuf>;

const GAMES: &[(&str, Game)] = &[
    ("the example case", |_| Ok(Path::new(PROGRAMS).join("../../examples/burden-of-proof"))),
    ("1 chapter", |bench| in_one_script(bench, 1)),
    ("10 chapters", |bench| in_one_script(bench, 10)),
    ("10 chapters in folders", |bench| in_folders(bench, 10)),
    ("100 chapters", |bench| in_one_script(bench, 100)),
    ("10 chapters, bars carried over", |bench| bench.write("case.aacs", &large_games::carried_over(10))),
    ("100 chapters, bars carried over", |bench| bench.write("case.aacs", &large_games::carried_over(100))),
    ("32 topics in any order", |bench| bench.write("case.aacs", &large_games::topics(32))),
    ("100 topics in any order", |bench| bench.write("case.aacs", &large_games::topics(100))),
    ("20,000 Else Ifs", |bench| bench.write("case.aacs", &large_games::else_ifs(20_000))),
    ("20 remembered choices", remembered_choices),
];

/// With fewer states, the process's own memory drowns theirs.
const STATES_TO_WEIGH: f64 = 100_000.0;

pub fn search(bench: &Bench) -> Result<()> {
    let columns = &["Game", "Searched by", "Stored", "Time", "Peak memory", "Bytes a state"];
    let mut table = Table::new("Explorer", columns);
    for (name, game) in GAMES.iter().filter(|(name, _)| bench.wants("explore", name)) {
        let job = Job::new(AACSC).arg("explore").arg(game(bench)?).arg("--format=json");
        let seconds = bench.race(std::slice::from_ref(&job), bench.runs)?[0];
        let report: serde_json::Value = serde_json::from_slice(&bench.output()?)?;
        let states = report["states"].as_f64().filter(|_| report["complete"] == true);
        let states = states.ok_or_else(|| format!("the search of {name} is incomplete"))?;
        let peak = bench.megabytes(&job)?;
        let idle = bench.megabytes(&job.arg("--max-states=1"))?;
        let each = (states >= STATES_TO_WEIGH).then(|| format!("{:.0}", (peak - idle) * 1e6 / states));
        let method = if report["shortest"] == true { "states" } else { "sets" };
        table.row(&[
            name,
            method,
            &states.to_string(),
            &time(seconds),
            &memory(peak),
            &each.unwrap_or_default(),
        ]);
    }
    Ok(())
}

fn chapter(number: usize) -> Result<String> {
    Ok(fs::read_to_string(Path::new(PROGRAMS).join("chapter.aacs"))?.replace('~', &number.to_string()))
}

fn in_one_script(bench: &Bench, chapters: usize) -> Result<PathBuf> {
    bench.write("case.aacs", &(1..=chapters).map(chapter).collect::<Result<String>>()?)
}

fn in_folders(bench: &Bench, chapters: usize) -> Result<PathBuf> {
    for number in 1..=chapters {
        fs::create_dir_all(bench.path(&format!("case/{number}")))?;
        let unlock =
            if number < chapters { format!("UnlockChapter:[{}];\n", number + 1) } else { String::new() };
        bench.write(&format!("case/{number}/Prelude.aacs"), &(chapter(number)? + &unlock))?;
    }
    Ok(bench.path("case"))
}

/// Each way through gives another number, and the ending depends on it.
fn remembered_choices(bench: &Bench) -> Result<PathBuf> {
    let source = r#"Set #(path) = 0;
Frame:["Left"]< Set #(path) = #(path) * 2; >;
Frame:["Right"]< Set #(path) = #(path) * 2 + 1; >;
Loop For 20: #(i) ( ButtonChoice:["Left"|"Right"|-|-|"Left"|"Right"|-|-]; );
If #(path) = 699050 ( GameOver; );
"#;
    bench.write("choices.aacs", source)
}
