//! Times whole processes.

use std::cell::Cell;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub const AACSC: &str = env!("CARGO_BIN_EXE_aacsc");
/// Commands run in this folder.
pub const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");

/// A program and its arguments.
#[derive(Clone, Debug)]
pub struct Job(Vec<OsString>);

impl Job {
    pub fn new(program: impl AsRef<OsStr>) -> Job {
        Job(Vec::new()).arg(program)
    }

    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Job {
        self.0.push(argument.as_ref().to_owned());
        self
    }

    pub fn program(&self) -> &OsStr {
        &self.0[0]
    }
}

pub struct Bench {
    /// How many runs a figure is the best of.
    pub runs: usize,
    words: Vec<String>,
    matched: Cell<bool>,
    scratch: TempDir,
}

impl Bench {
    pub fn new(words: Vec<String>) -> Result<Bench> {
        let runs = match std::env::var("AACS_BENCH_RUNS") {
            Ok(runs) => {
                runs.parse().ok().filter(|&runs| runs > 0).ok_or("AACS_BENCH_RUNS must be 1 or more")?
            }
            Err(_) => 3,
        };
        let bench = Bench { runs, words, matched: Cell::new(false), scratch: TempDir::new()? };
        bench.set_input("")?;
        Ok(bench)
    }

    pub fn wants(&self, section: &str, row: &str) -> bool {
        let name = format!("{section}/{row}");
        let wanted = self.words.is_empty() || self.words.iter().any(|word| name.contains(word));
        self.matched.set(self.matched.get() || wanted);
        wanted
    }

    pub fn finish(self) -> Result<()> {
        if self.matched.get() { Ok(()) } else { Err(format!("no benchmark matches {:?}", self.words).into()) }
    }

    /// A place in the scratch folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, contents: &str) -> Result<PathBuf> {
        fs::write(self.path(name), contents)?;
        Ok(self.path(name))
    }

    /// What jobs read from now on.
    pub fn set_input(&self, input: &str) -> Result<()> {
        self.write("input", input).map(drop)
    }

    /// What the last job printed.
    pub fn output(&self) -> Result<Vec<u8>> {
        Ok(fs::read(self.path("output"))?)
    }

    /// Runs a job once, from and to files, and gives its wall-clock time.
    pub fn seconds(&self, job: &Job) -> Result<f64> {
        let mut command = Command::new(job.program());
        command.args(&job.0[1..]).current_dir(PROGRAMS).stdin(File::open(self.path("input"))?);
        command.stdout(File::create(self.path("output"))?).stderr(File::create(self.path("errors"))?);
        let start = Instant::now();
        let status =
            command.status().map_err(|error| format!("cannot start {:?}: {error}", job.program()))?;
        let seconds = start.elapsed().as_secs_f64();
        if !status.success() {
            let errors = fs::read_to_string(self.path("errors"))?;
            return Err(format!("{:?} failed ({status}):\n{errors:.2000}", job.0).into());
        }
        Ok(seconds)
    }

    /// Each job's best time. They take turns, so that a busy spell slows all alike, and must all
    /// print the same.
    pub fn race(&self, jobs: &[Job], runs: usize) -> Result<Vec<f64>> {
        let mut best = vec![f64::INFINITY; jobs.len()];
        let mut expected = None;
        for _ in 0..runs {
            for (job, best) in jobs.iter().zip(&mut best) {
                *best = best.min(self.seconds(job)?);
                let output = self.output()?;
                match &expected {
                    None => expected = Some(output),
                    Some(expected) if *expected == output => {}
                    Some(_) => {
                        return Err(format!("{:?} and {:?} print different things", jobs[0].0, job.0).into());
                    }
                }
            }
        }
        Ok(best)
    }

    /// The peak resident memory of one run.
    pub fn megabytes(&self, job: &Job) -> Result<f64> {
        let mut timed = Job::new("time").arg("--format=%M").arg("--output").arg(self.path("memory"));
        timed.0.extend_from_slice(&job.0);
        self.seconds(&timed)?;
        let kibibytes: f64 = fs::read_to_string(self.path("memory"))?.trim().parse()?;
        Ok(kibibytes * 1024.0 / 1e6)
    }

    /// The job that builds a script, and the job that runs the result.
    pub fn aacsc(&self, script: &Path) -> (Job, Job) {
        let executable = self.path("built-by-aacsc");
        (Job::new(AACSC).arg(script).arg("-o").arg(&executable), Job::new(executable))
    }

    /// Builds a script, and gives the job that runs it.
    pub fn build(&self, script: &Path) -> Result<Job> {
        let (build, run) = self.aacsc(script);
        self.seconds(&build).map(|_| run)
    }

    /// Builds a C file with `gcc -O2 -fwrapv` and one more flag, and gives the job that runs it.
    pub fn build_c(&self, source: &Path, flag: &str) -> Result<Job> {
        let executable = self.path("built-by-gcc");
        self.seconds(
            &Job::new("gcc").arg("-O2").arg("-fwrapv").arg(source).arg(flag).arg("-o").arg(&executable),
        )?;
        Ok(Job::new(executable))
    }
}
