//! Executables beside LuaJIT, Node and C, and the interpreter beside LuaJIT's.

use crate::measure::{AACSC, Bench, Job, Result};
use crate::programs::{self, Program};
use crate::table::{Table, geometric_mean, ratio, time};

pub fn compiled(bench: &Bench) -> Result<()> {
    beside_peers(bench, "Run time", "run", programs::AACS)
}

pub fn idioms(bench: &Bench) -> Result<()> {
    beside_peers(bench, "Idioms", "idioms", programs::IDIOMS)
}

fn beside_peers(bench: &Bench, title: &'static str, section: &str, programs: &[Program]) -> Result<()> {
    let mut table = Table::new(
        title,
        &[
            "Program",
            "aacsc",
            "LuaJIT",
            "Node",
            "gcc -O2",
            "Faster of LuaJIT and Node / aacsc",
            "aacsc / gcc",
        ],
    );
    let (mut leads, mut gaps) = (Vec::new(), Vec::new());
    for program in programs.iter().filter(|program| bench.wants(section, program.name)) {
        let mut jobs = vec![
            bench.build(&program.script())?,
            Job::new("luajit").arg(program.twin("lua")),
            Job::new("node").arg(program.twin("js")),
        ];
        if program.twin("c").exists() {
            jobs.push(bench.build_c(&program.twin("c"), "-lm")?);
        }
        bench.set_input(&program.input())?;
        let times = bench.race(&jobs, bench.runs)?;
        let (ours, lua, node, c) = (times[0], times[1], times[2], times.get(3).copied());
        let (lead, gap) = (lua.min(node) / ours, c.map(|c| ours / c));
        leads.push(lead);
        gaps.extend(gap);
        let name = format!("{} ({})", program.name, program.kind);
        let (c, gap) = (c.map(time).unwrap_or_default(), gap.map(ratio).unwrap_or_default());
        table.row(&[&name, &time(ours), &time(lua), &time(node), &c, &ratio(lead), &gap]);
    }
    if leads.len() > 1 {
        table.row(&["Geometric mean", "", "", "", "", &geometric_mean(&leads), &geometric_mean(&gaps)]);
    }
    Ok(())
}

pub fn other_languages(bench: &Bench) -> Result<()> {
    let mut table = Table::new("HL Kit and AEAV", &["Program", "aacsc", "gcc -O2", "aacsc / gcc"]);
    for program in programs::OTHER_LANGUAGES.iter().filter(|program| bench.wants("languages", program.name)) {
        let jobs = [bench.build(&program.script())?, bench.build_c(&program.twin("c"), "-lm")?];
        let times = bench.race(&jobs, bench.runs)?;
        let name = format!("{} ({})", program.name, program.kind);
        table.row(&[&name, &time(times[0]), &time(times[1]), &ratio(times[0] / times[1])]);
    }
    Ok(())
}

pub fn interpreted(bench: &Bench) -> Result<()> {
    let mut table = Table::new("Interpreter", &["Program", "aacsc run", "luajit -joff", "aacsc / LuaJIT"]);
    let mut gaps = Vec::new();
    for program in programs::AACS.iter().filter(|program| bench.wants("interpreter", program.name)) {
        let ours = Job::new(AACSC).arg("run").arg(program.script());
        let lua = Job::new("luajit").arg("-joff").arg(program.twin("lua"));
        bench.set_input(&program.input())?;
        // These take seconds each, so fewer runs settle them.
        let times = bench.race(&[ours, lua], bench.runs.div_ceil(3))?;
        gaps.push(times[0] / times[1]);
        table.row(&[program.name, &time(times[0]), &time(times[1]), &ratio(times[0] / times[1])]);
    }
    if gaps.len() > 1 {
        table.row(&["Geometric mean", "", "", &geometric_mean(&gaps)]);
    }
    Ok(())
}
