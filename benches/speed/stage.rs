//! The stage's figures, which `benches/stage/measure.mjs` takes in a browser.

use crate::measure::{AACSC, Bench, Job, Result};
use crate::table::Table;

pub fn in_a_browser(bench: &Bench) -> Result<()> {
    let mut table = Table::new("The stage", &["Figure", "Measured"]);
    for row in
        ["assets", "load", "frames", "watch", "web"].into_iter().filter(|row| bench.wants("stage", row))
    {
        let node = Job::new("env").arg(format!("AACSC={AACSC}")).arg("node");
        bench.seconds(&node.arg("../stage/measure.mjs").arg(row))?;
        for line in String::from_utf8(bench.output()?)?.lines() {
            table.row(&line.split('\t').collect::<Vec<_>>());
        }
    }
    Ok(())
}
