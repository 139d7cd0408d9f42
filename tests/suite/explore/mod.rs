//! `aacsc explore`. Every path that it reports is played through the compiled game to confirm it.

mod causes;
mod example;
mod faults;
mod files;
mod from;
mod large;
#[path = "../../../benches/speed/large_games.rs"]
mod large_games;
mod limits;
mod random;
mod scale;

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde::Deserialize;

use crate::support::{Folder, Outcome, run};

#[derive(Debug, Deserialize)]
struct Report {
    complete: bool,
    shortest: bool,
    states: usize,
    findings: Vec<Finding>,
    walkthrough: Option<Vec<String>>,
    seed: Option<u64>,
    waits: Option<Vec<u32>>,
    doubts: Vec<Doubt>,
}

#[derive(Debug, Deserialize)]
struct Finding {
    kind: String,
    file: String,
    line: usize,
    message: String,
    help: Option<String>,
    answers: Vec<String>,
    seed: Option<u64>,
    waits: Option<Vec<u32>>,
}

#[derive(Debug, Deserialize)]
struct Doubt {
    line: Option<usize>,
    message: String,
}

impl Report {
    fn kinds(&self) -> Vec<(&str, usize)> {
        self.findings.iter().map(|finding| (&*finding.kind, finding.line)).collect()
    }

    fn faults(&self) -> Vec<&Finding> {
        self.findings.iter().filter(|finding| finding.kind != "unreached").collect()
    }

    #[track_caller]
    fn walkthrough(&self) -> &[String] {
        self.walkthrough.as_deref().expect("there is no walkthrough")
    }

    /// The one reason why the search is incomplete.
    #[track_caller]
    fn doubt(&self) -> (Option<usize>, &str) {
        assert!(!self.complete && self.doubts.len() == 1, "{self:?}");
        (self.doubts[0].line, &self.doubts[0].message)
    }
}

/// A folder `case`, and the game built from it.
struct Case(Folder);

impl Case {
    fn new(source: &str) -> Case {
        Case::of_files([("Prelude.aacs", source)])
    }

    fn of_files(files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>) -> Case {
        let folder = Folder::new();
        files
            .into_iter()
            .for_each(|(name, text)| drop(folder.write(&format!("case/{}", name.as_ref()), text)));
        let built = folder.aacsc(&["case", "-O0", "-o", "game"]);
        assert_eq!(built.status, 0, "{}", built.stderr);
        Case(folder)
    }

    fn run_explorer(&self, flags: &[&str]) -> Outcome {
        self.0.aacsc(&[&["explore", "case"], flags].concat())
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.0.path().join("game"));
        command.current_dir(self.0.path());
        command
    }

    #[track_caller]
    fn explore(&self) -> Report {
        self.explore_with(&[])
    }

    /// Also checks that each path has a seed, and ends as the report says.
    #[track_caller]
    fn explore_with(&self, flags: &[&str]) -> Report {
        let report = self.report(flags);
        assert_eq!(report.seed.is_some(), report.walkthrough.is_some());
        assert!(report.faults().iter().all(|finding| finding.seed.is_some()), "{report:?}");
        self.confirm_all(&report, flags);
        report
    }

    #[track_caller]
    fn report(&self, flags: &[&str]) -> Report {
        let explored = self.run_explorer(&[&["--format", "json"], flags].concat());
        let report: Report =
            serde_json::from_str(&explored.stdout).unwrap_or_else(|_| panic!("{explored:?}"));
        assert_eq!(explored.status, i32::from(!report.faults().is_empty()), "{report:?}");
        assert_eq!(report.complete, report.doubts.is_empty());
        report
    }

    #[track_caller]
    fn confirm_all(&self, report: &Report, flags: &[&str]) {
        if let (Some(answers), Some(seed)) = (&report.walkthrough, report.seed) {
            let (mut command, input) = self.replay(answers, seed, &report.waits, flags);
            let played = run(&mut command, input);
            assert_eq!((played.status, &*played.stderr), (0, ""), "{}", played.stdout);
            assert!(!played.stdout.contains("[Game over]"), "{}", played.stdout);
            assert_eq!(echoes(&played.stdout), answers.len(), "{}", played.stdout);
        }
        for (number, finding) in (1..).zip(report.faults()) {
            let Some(seed) = finding.seed else { continue };
            let number = format!("--finding={number}");
            let flags = [flags, &[&number]].concat();
            self.confirm(finding, self.replay(&finding.answers, seed, &finding.waits, &flags));
        }
    }

    /// The command and the input that play a path. Only a save can wait for a timer.
    fn replay(
        &self,
        answers: &[String],
        seed: u64,
        waits: &Option<Vec<u32>>,
        flags: &[&str],
    ) -> (Command, String) {
        let mut command = self.command();
        command.args(["--seed", &seed.to_string()]);
        let Some(waits) = waits else { return (command, lines(answers)) };
        assert_eq!(waits.len(), answers.len());
        self.run_explorer(&[&["--save", "waiting.save", "--overwrite"], flags].concat());
        command.args(["--replay", "waiting.save"]);
        (command, String::new())
    }

    #[track_caller]
    fn confirm(&self, finding: &Finding, (mut command, input): (Command, String)) {
        if finding.kind == "hang" {
            // A game that came to another prompt would end at once, for want of input.
            let input = File::open(self.0.write("answers", input)).unwrap();
            let mut child = command.stdin(input).stdout(Stdio::null()).spawn().unwrap();
            std::thread::sleep(Duration::from_millis(300));
            let ended = child.try_wait().unwrap();
            let _ = child.kill().and_then(|()| child.wait());
            return assert_eq!(ended, None, "{finding:?}");
        }
        let played = run(&mut command, input);
        assert_eq!(echoes(&played.stdout), finding.answers.len(), "{finding:?}\n{played:?}");
        let name = finding.file.trim_start_matches("case/");
        let is_confirmed = match &*finding.kind {
            "error" => {
                played.stderr.starts_with(&format!("{name}:{}: error: {}", finding.line, finding.message))
            }
            "soft-lock" => played.status == 3,
            _ => played.status != 0 || played.stdout.ends_with("[Game over]\n"),
        };
        assert!(is_confirmed, "{finding:?}\n{played:?}");
    }
}

fn lines(answers: &[String]) -> String {
    answers.iter().map(|answer| format!("{answer}\n")).collect()
}

fn echoes(transcript: &str) -> usize {
    transcript.lines().filter(|line| line.starts_with("> ")).count()
}
