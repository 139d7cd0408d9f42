//! Runs `aacsc` and the programs that it builds, the way a user would.

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// Only a guard against hangs, so generous enough for a loaded machine.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// A path from the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn repository_text(path: &str) -> String {
    fs::read_to_string(in_repository(path)).unwrap()
}

/// The language and the text of each fenced block of a Markdown page.
pub fn fenced_blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// The compiler, not yet started.
pub fn aacsc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_aacsc"))
}

/// The name of a program for this system.
pub fn program_name(stem: &str) -> String {
    format!("{stem}{}", std::env::consts::EXE_SUFFIX)
}

/// The output and exit status of a finished process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
    pub status: i32,
}

/// Runs a command to its end. Panics if it hangs, dies by a signal or prints what is not UTF-8.
#[track_caller]
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    or_panic(try_run(command, input.as_ref()))
}

#[track_caller]
fn or_panic<T>(result: Result<T, String>) -> T {
    match result {
        Ok(value) => value,
        Err(problem) => panic!("{problem}"),
    }
}

fn try_run(command: &mut Command, input: &[u8]) -> Result<Outcome, String> {
    // Files rather than pipes, so that neither side can block the other.
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().map_err(|error| format!("cannot start {command:?}: {error}"))?;
    let status = wait(&mut child).ok_or_else(|| format!("{command:?} did not end in {TIME_LIMIT:?}"))?;
    let [stdout, stderr] = [stdout, stderr].map(|mut file| {
        let mut text = String::new();
        file.rewind().and_then(|()| file.read_to_string(&mut text)).map(|_| text)
    });
    let unreadable = |error| format!("the output of {command:?}: {error}");
    let (stdout, stderr) = (stdout.map_err(unreadable)?, stderr.map_err(unreadable)?);
    let status = status.code().ok_or_else(|| format!("{command:?} died: {status}\n{stderr}"))?;
    Ok(Outcome { stdout, stderr, status })
}

/// Waits for a process to end, or kills it at the time limit.
pub fn wait(child: &mut Child) -> Option<ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < TIME_LIMIT {
        if let Some(status) = child.try_wait().unwrap() {
            return Some(status);
        }
        thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(200), Duration::from_millis(20)));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    None
}

/// A temporary folder, removed when dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    /// A new folder with these files in it.
    pub fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Folder {
        let folder = Folder::new();
        files.iter().for_each(|(name, contents)| drop(folder.write(name, contents)));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and any folders on the way to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// Runs `aacsc` in this folder, with no input.
    #[track_caller]
    pub fn aacsc(&self, arguments: &[&str]) -> Outcome {
        run(aacsc().current_dir(self.path()).args(arguments), "")
    }
}

/// A script to be played every way: compiled, compiled with `-O0`, and interpreted.
pub struct Script {
    path: PathBuf,
    scratch: Folder,
    input: Vec<u8>,
    flags: Vec<String>,
}

impl Script {
    /// An AACS script, called `script.aacs`.
    pub fn new(source: impl AsRef<[u8]>) -> Script {
        Script::named("script.aacs", source)
    }

    pub fn named(file_name: &str, source: impl AsRef<[u8]>) -> Script {
        let mut script = Script::at("");
        script.path = script.scratch.write(file_name, source);
        script
    }

    /// A file or folder that is already there.
    pub fn at(path: impl Into<PathBuf>) -> Script {
        Script { path: path.into(), scratch: Folder::new(), input: Vec::new(), flags: Vec::new() }
    }

    pub fn input(mut self, input: impl AsRef<[u8]>) -> Script {
        self.input = input.as_ref().to_vec();
        self
    }

    /// Adds player flags. The seed is 1 unless they give another.
    pub fn flags(mut self, flags: &[&str]) -> Script {
        self.flags.extend(flags.iter().map(|&flag| flag.to_owned()));
        self
    }

    /// Asserts that all ways agree. The result's `stderr` is the player's, without the compiler's warnings.
    #[track_caller]
    pub fn play(&self) -> Outcome {
        or_panic(self.try_play())
    }

    /// As [`Script::play`], but describes a disagreement instead of panicking.
    pub fn try_play(&self) -> Result<Outcome, String> {
        let executable = self.scratch.path().join(program_name("built"));
        let mut interpreter = aacsc();
        let mut interpreted = self.start_player(interpreter.arg("run").arg(self.file_name()))?;
        for (way, options) in [("-O0", &["-O0"][..]), ("optimised", &[])] {
            let mut compiler = aacsc();
            compiler.current_dir(self.folder()).arg(self.file_name()).args(options);
            let build = try_run(compiler.arg("-o").arg(&executable), b"")?;
            if build.status != 0 {
                return Err(format!("the {way} build ended with status {}:\n{}", build.status, build.stderr));
            }
            let compiled = self.start_player(Command::new(&executable).env("AACS_AUDIT_STRINGS", "1"))?;
            // `aacsc run` first prints the warnings that a build prints.
            if let Some(warnings) = interpreted.stderr.strip_suffix(&compiled.stderr)
                && build.stderr.starts_with(warnings)
            {
                interpreted.stderr = compiled.stderr.clone();
            }
            if let Some(difference) = difference(&interpreted, &compiled) {
                return Err(format!("the {way} executable differs from the interpreter: {difference}"));
            }
        }
        Ok(interpreted)
    }

    /// One way only: `compiler` writes the program `name`, and `start` makes a command of its path.
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    pub fn try_built(
        &self,
        mut compiler: Command,
        name: &str,
        start: impl Fn(&Path) -> Command,
    ) -> Result<Outcome, String> {
        let program = self.scratch.path().join(name);
        let build =
            try_run(compiler.current_dir(self.folder()).arg(self.file_name()).arg("-o").arg(&program), b"")?;
        if build.status != 0 {
            return Err(format!("{compiler:?} ended with status {}:\n{}", build.status, build.stderr));
        }
        self.start_player(start(&program).env("AACS_AUDIT_STRINGS", "1"))
    }

    fn start_player(&self, command: &mut Command) -> Result<Outcome, String> {
        if !self.flags.iter().any(|flag| flag.starts_with("--seed")) {
            command.args(["--seed", "1"]);
        }
        try_run(command.current_dir(self.folder()).args(&self.flags), &self.input)
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap()
    }

    fn file_name(&self) -> &OsStr {
        self.path.file_name().unwrap()
    }
}

pub fn difference(expected: &Outcome, actual: &Outcome) -> Option<String> {
    if expected.status != actual.status {
        return Some(format!("status {}, expected {}\n{}", actual.status, expected.status, actual.stderr));
    }
    let stdout = first_difference(&expected.stdout, &actual.stdout).map(|place| format!("stdout {place}"));
    stdout
        .or_else(|| first_difference(&expected.stderr, &actual.stderr).map(|place| format!("stderr {place}")))
}

/// Shows the first line at which two texts differ.
pub fn first_difference(expected: &str, actual: &str) -> Option<String> {
    let [mut expected, mut actual] = [expected, actual].map(|text| text.split_inclusive('\n'));
    let (line, (expected, actual)) = (1..)
        .map(|line: usize| (line, (expected.next(), actual.next())))
        .find(|(_, (expected, actual))| expected != actual || expected.is_none())?;
    let show = |text: Option<&str>| text.map_or("the end".to_owned(), |text| format!("{text:?}"));
    (expected != actual)
        .then(|| format!("line {line}\n  expected {:.400}\n     found {:.400}", show(expected), show(actual)))
}

/// Checks every item, on all cores, and panics with the failures. Stops early after `most_failures`.
#[track_caller]
pub fn check_all<T: Sync>(
    items: &[T],
    most_failures: usize,
    check: impl Fn(&T) -> Result<(), String> + Sync,
) {
    assert!(!items.is_empty(), "there is nothing to check");
    let (next, failures) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while failures.lock().unwrap().len() < most_failures
                    && let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed))
                {
                    if let Err(failure) = check(item) {
                        failures.lock().unwrap().push(failure);
                    }
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{} failed:\n\n{}", failures.len(), failures.join("\n\n"));
}
