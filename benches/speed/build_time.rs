//! How long builds take, and how that grows with the script.

use crate::large_scripts::{self, SHAPES};
use crate::measure::{Bench, Job, Result};
use crate::table::{Table, memory, ratio, time};

pub fn beside_gcc(bench: &Bench) -> Result<()> {
    let mut table = Table::new("Build time", &["50,000 lines", "aacsc", "gcc -O0 -c", "gcc / aacsc"]);
    for shape in SHAPES[..2].iter().filter(|shape| bench.wants("build", shape.name)) {
        let (ours, _) = bench.aacsc(&bench.write("large.aacs", &(shape.script)(shape.size))?);
        let c_file = bench.write("large.c", &large_scripts::c_functions(2_000))?;
        let gcc = Job::new("gcc").arg("-O0").arg("-c").arg(c_file).arg("-o").arg(bench.path("large.o"));
        let times = bench.race(&[ours, gcc], bench.runs)?;
        table.row(&[shape.name, &time(times[0]), &time(times[1]), &ratio(times[1] / times[0])]);
    }
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    let mut table = Table::new(
        "Growth of builds",
        &["Ten times the", "From", "Time", "Time at 10x", "Growth", "Memory", "Memory at 10x", "Growth"],
    );
    for shape in SHAPES.iter().filter(|shape| bench.wants("growth", shape.name)) {
        let (small, _) = bench.aacsc(&bench.write("small.aacs", &(shape.script)(shape.size))?);
        let (large, play) = bench.aacsc(&bench.write("large.aacs", &(shape.script)(shape.size * 10))?);
        let peaks = [bench.megabytes(&small)?, bench.megabytes(&large)?];
        let times = bench.race(&[small, large], bench.runs)?;
        // A quick build counts only if its program works.
        bench.seconds(&play)?;
        if !bench.output()?.ends_with(large_scripts::LAST_LINE.as_bytes()) {
            return Err(format!("the script of {} did not play to its end", shape.name).into());
        }
        table.row(&[
            shape.name,
            &shape.size.to_string(),
            &time(times[0]),
            &time(times[1]),
            &ratio(times[1] / times[0]),
            &memory(peaks[0]),
            &memory(peaks[1]),
            &ratio(peaks[1] / peaks[0]),
        ]);
    }
    Ok(())
}
