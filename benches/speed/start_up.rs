//! The smallest program beside a static C one.

use std::fs;
use std::path::Path;

use crate::measure::{Bench, Job, Result};
use crate::table::{Table, memory, ratio, time};

pub fn hello(bench: &Bench) -> Result<()> {
    if !bench.wants("start", "hello") {
        return Ok(());
    }
    let jobs = [bench.build(Path::new("hello.aacs"))?, bench.build_c(Path::new("hello.c"), "-static")?];
    let times = bench.race(&jobs, bench.runs * 100)?;
    let peaks = [bench.megabytes(&jobs[0])?, bench.megabytes(&jobs[1])?];
    let size = |job: &Job| fs::metadata(job.program()).map(|file| file.len() as f64 / 1e6);
    let sizes = [size(&jobs[0])?, size(&jobs[1])?];

    let mut table = Table::new("Start-up", &["hello", "aacsc", "Static C", "aacsc / C"]);
    table.row(&["Start to end", &time(times[0]), &time(times[1]), &ratio(times[0] / times[1])]);
    for (name, [ours, c]) in [("Peak memory", peaks), ("File size", sizes)] {
        table.row(&[name, &memory(ours), &memory(c), &ratio(ours / c)]);
    }
    Ok(())
}
