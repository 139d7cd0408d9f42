//! `aacsc check`: the findings alone, and with `--stats` who says how much.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::arguments::{Check, Format};
use super::exit::{Failure, SUCCESS};
use super::front_end::read;
use super::{output, report};
use crate::diagnostic::{counted, printable, shortened};
use crate::lang::{Goal, Product, Speaker};

pub fn check(options: &Check) -> Result<u8, Failure> {
    let goal = if options.stats { Goal::Statistics } else { Goal::Check };
    let statistics = match (read(&options.input, &options.source, goal, options.format)?.0, options.format) {
        (Product::Speakers(speakers), Format::Human) => table(&speakers),
        (Product::Speakers(speakers), Format::Json) => speakers.iter().map(json_line).collect(),
        (Product::Statements(count), Format::Human) => counted(count, "statement") + "\n",
        (Product::Statements(count), Format::Json) => format!("{}\n", json!({ "statements": count })),
        _ => {
            report::status(&format!("Checked {}", options.input.display()));
            return Ok(SUCCESS);
        }
    };
    output::print(statistics.as_bytes())?;
    Ok(SUCCESS)
}

fn json_line(speaker: &Speaker) -> String {
    serde_json::to_string(speaker).expect("a speaker is plain data") + "\n"
}

fn table(speakers: &[Speaker]) -> String {
    let row = |name: &str, lines: usize, words: usize| {
        [printable(&shortened(name)), lines.to_string(), words.to_string()]
    };
    let sum = |count: fn(&Speaker) -> usize| speakers.iter().map(count).sum();
    let mut rows = vec![["Speaker", "Lines", "Words"].map(String::from)];
    rows.extend(
        speakers.iter().map(|speaker| {
            row(speaker.name.as_deref().unwrap_or("(no speaker)"), speaker.lines, speaker.words)
        }),
    );
    rows.push(row("Total", sum(|speaker| speaker.lines), sum(|speaker| speaker.words)));
    let [first, second, third] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let line = |[name, lines, words]: &[String; 3]| {
        format!("{name}{}  {lines:>second$}  {words:>third$}\n", " ".repeat(first - name.width()))
    };
    rows.iter().map(line).collect()
}
