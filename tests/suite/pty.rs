//! A real pseudo-terminal, with an emulator that shows what a person would see on it.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, Winsize};

use crate::support::wait;

const TIMEOUT: Duration = Duration::from_secs(60);
const SCROLLBACK: usize = 1_000;
/// Written after the game has ended, to tell when all of its output has been read.
const END_MARKER: &str = "\x1b]2;ended\x07";

pub struct Terminal {
    child: Child,
    controller: File,
    device: File,
    settings_before: String,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    /// Every byte that the game has written.
    pub written: Vec<u8>,
}

impl Terminal {
    pub fn start(command: &mut Command) -> Terminal {
        Terminal::sized(command, 24, 80)
    }

    pub fn sized(command: &mut Command, rows: u16, columns: u16) -> Terminal {
        let controller = File::from(pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        rustix::io::fcntl_setfd(&controller, rustix::io::FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&controller).and_then(|()| pty::unlockpt(&controller)).unwrap();
        let name = pty::ptsname(&controller, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let device = File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap());
        set_size(&device, rows, columns);
        let settings_before = settings(&device);

        if !command.get_envs().any(|(name, _)| name == "NO_COLOR") {
            command.env_remove("NO_COLOR");
        }
        let end = || device.try_clone().unwrap();
        let child = command.env("TERM", "xterm").stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();

        let (sender, output) = mpsc::channel();
        let mut reader = controller.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut block)
                && sender.send(block[..count].to_vec()).is_ok()
            {}
        });
        let emulator = vt100::Parser::new(rows, columns, SCROLLBACK);
        Terminal { child, controller, device, settings_before, output, emulator, written: Vec::new() }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.controller.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Holds a key down, and lets it go. Repeats come in pairs, so that a busy machine cannot part them all.
    pub fn hold(&mut self, key: &str) -> &mut Self {
        self.press(key);
        std::thread::sleep(Duration::from_millis(300));
        for _ in 0..10 {
            self.press(&key.repeat(2));
            std::thread::sleep(Duration::from_millis(50));
        }
        self
    }

    /// As a terminal that does not fold its rows again.
    pub fn resize(&mut self, rows: u16, columns: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(rows, columns);
        set_size(&self.device, rows, columns);
        self.signal(Signal::WINCH)
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        rustix::process::kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    /// The rows that have scrolled off the top.
    pub fn scrollback(&self) -> Vec<String> {
        let mut screen = self.screen().clone();
        screen.set_scrollback(SCROLLBACK);
        let top_row = |back| {
            screen.set_scrollback(back);
            screen.rows(0, u16::MAX).next().unwrap()
        };
        let mut oldest = self.screen().clone();
        oldest.set_scrollback(SCROLLBACK);
        (1..=oldest.scrollback()).rev().map(top_row).collect()
    }

    /// Waits until the screen shows `wanted`.
    #[track_caller]
    pub fn see(&mut self, wanted: &str) -> &mut Self {
        self.read_until(wanted, |terminal| terminal.text().contains(wanted))
    }

    #[track_caller]
    fn read_until(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + TIMEOUT;
        while !is_done(self) {
            let Ok(bytes) = self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                panic!("waited in vain for {what:?} on this screen:\n{}", self.text());
            };
            self.emulator.process(&bytes);
            self.written.extend(bytes);
        }
        self
    }

    /// Waits until Wine has taken the terminal over, as it does at a program's first read. An Enter that
    /// came earlier would reach the program as a line feed.
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    #[track_caller]
    pub fn await_reader(&mut self) -> &mut Self {
        let deadline = Instant::now() + TIMEOUT;
        while settings(&self.device) == self.settings_before {
            assert!(Instant::now() < deadline, "nothing reads the terminal at:\n{}", self.text());
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(self.child.try_wait().unwrap().is_none(), "the program has ended");
        self
    }

    /// Waits for the game to end.
    pub fn status(&mut self) -> Option<i32> {
        wait(&mut self.child).and_then(|status| status.code())
    }

    /// Waits for the game to end, asserts that it left the terminal as it was, and gives its exit status.
    #[track_caller]
    pub fn end(&mut self) -> i32 {
        let status = self.status();
        self.device.write_all(END_MARKER.as_bytes()).unwrap();
        self.read_until("the end", |terminal| terminal.written.ends_with(END_MARKER.as_bytes()));
        self.written.truncate(self.written.len() - END_MARKER.len());
        assert_eq!(settings(&self.device), self.settings_before);
        assert!(
            !self.screen().hide_cursor() && !self.screen().bold() && self.screen().cursor_position().1 == 0
        );
        assert!(!self.screen().bracketed_paste());
        status.unwrap_or_else(|| panic!("it hung or was killed at:\n{}", self.text()))
    }
}

fn set_size(device: &File, rows: u16, columns: u16) {
    termios::tcsetwinsize(device, Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 })
        .unwrap();
}

fn settings(device: &File) -> String {
    format!("{:?}", termios::tcgetattr(device).unwrap())
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
