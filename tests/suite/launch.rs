//! Starts a game as a process that a test talks to, compiled and through `aacsc run`.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::support::{Folder, Outcome, aacsc, program_name, run, wait};

/// One way to play a script, in a folder of its own.
pub struct Game {
    pub folder: Folder,
    is_compiled: bool,
}

/// Runs `test` with the executable, and again with the interpreter.
pub fn both_ways(source: &str, test: impl Fn(&Game)) {
    for is_compiled in [true, false] {
        println!("compiled: {is_compiled}");
        let game = Game { folder: Folder::new(), is_compiled };
        game.edit(source);
        test(&game);
    }
}

impl Game {
    /// For what only `aacsc run` can do.
    pub fn interpreted(source: &str) -> Game {
        Game { folder: Folder::with(&[("case.aacs", source)]), is_compiled: false }
    }

    pub fn edit(&self, source: &str) {
        self.folder.write("case.aacs", source);
        if self.is_compiled {
            let build = self.folder.aacsc(&["case.aacs", "-o", &program_name("case")]);
            assert_eq!(build.status, 0, "{}", build.stderr);
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, flags: &[&str]) -> Command {
        let mut command =
            if self.is_compiled { Command::new(self.path(&program_name("case"))) } else { aacsc() };
        if !self.is_compiled {
            command.args(["run", "case.aacs"]);
        }
        command.current_dir(self.folder.path()).args(flags);
        command
    }

    #[track_caller]
    pub fn play(&self, flags: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        run(&mut self.command(flags), input)
    }

    pub fn on_pipes(&self, flags: &[&str]) -> Conversation {
        Conversation::start(&mut self.command(flags))
    }
}

/// A game on pipes. It is killed when dropped.
pub struct Conversation {
    child: Child,
    output: Option<BufReader<ChildStdout>>,
}

impl Conversation {
    pub fn start(command: &mut Command) -> Conversation {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Conversation { output: child.stdout.take().map(BufReader::new), child }
    }

    #[track_caller]
    pub fn read_to(&mut self, wanted: &str) {
        let mut lines = self.output.as_mut().unwrap().lines();
        assert!(lines.any(|line| line.unwrap().contains(wanted)), "output ended before {wanted:?}");
    }

    pub fn say(&mut self, line: &str) {
        self.send(format!("{line}\n").as_bytes());
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// Stops reading, and gives the exit status and standard error.
    pub fn hang_up(&mut self) -> (Option<i32>, String) {
        self.output = None;
        let status = wait(&mut self.child).expect("the game goes on with nobody reading");
        (status.code(), std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap())
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
