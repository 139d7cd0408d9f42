//! Markdown tables, printed a row at a time so that a long run shows its progress.

pub struct Table {
    title: &'static str,
    columns: &'static [&'static str],
    started: bool,
}

impl Table {
    /// Prints nothing until it has a row.
    pub fn new(title: &'static str, columns: &'static [&'static str]) -> Table {
        Table { title, columns, started: false }
    }

    pub fn row(&mut self, cells: &[&str]) {
        if !std::mem::replace(&mut self.started, true) {
            println!("\n### {}\n", self.title);
            println!("| {} |", self.columns.join(" | "));
            println!("|---|{}", "--:|".repeat(self.columns.len() - 1));
        }
        println!("| {} |", cells.join(" | "));
    }
}

pub fn time(seconds: f64) -> String {
    format!("{:.*} ms", if seconds < 0.01 { 2 } else { 0 }, seconds * 1000.0)
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}x")
}

pub fn memory(megabytes: f64) -> String {
    format!("{megabytes:.1} MB")
}

/// Empty if there are no ratios.
pub fn geometric_mean(ratios: &[f64]) -> String {
    match ratios.len() {
        0 => String::new(),
        count => ratio((ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp()),
    }
}
