//! The terminal device: raw keys in, and its settings put back on every way out.
//!
//! Keys and signals are watched on threads of their own, so Ctrl-C also stops a script that is
//! stuck in a loop and never comes back to the player.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use aacs_core::ending::Ending;

use super::keyboard::Keyboard;
use super::keys::Key;
use super::reader::{self, Press};

/// How long the main thread has to end the game after an interrupt.
const INTERRUPT_GRACE: Duration = Duration::from_millis(500);
/// How often to look whether the terminal is still there, since it may vanish without a signal.
const HANG_UP_CHECK: Duration = Duration::from_millis(500);
/// What shells report for Ctrl-C.
const INTERRUPTED: u8 = 130;
/// Hides the cursor and asks for bracketed paste, which crossterm can read only on Unix.
const ENTER_MODES: &str = if cfg!(unix) { "\x1b[?25l\x1b[?2004h" } else { "\x1b[?25l" };
const LEAVE_MODES: &str = "\x1b[?25h\x1b[?2004l";

static IS_RAW: AtomicBool = AtomicBool::new(false);
/// The exit status that an interrupt asks for, or 0.
static INTERRUPT: AtomicU8 = AtomicU8::new(0);

pub(super) struct Tty {
    pub keyboard: Keyboard,
}

impl Tty {
    pub fn open() -> io::Result<Tty> {
        let (sender, presses) = mpsc::channel();
        #[cfg(unix)]
        watch_signals(sender.clone())?;
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            previous_hook(panic);
        }));
        enter_raw_mode()?;
        let tty = Tty { keyboard: Keyboard::new(presses) };
        reader::discard_pending()?;
        thread::Builder::new().spawn(move || watch_keys(&sender))?;
        Ok(tty)
    }

    /// The next key, or `Redraw` once `deadline` has passed.
    pub fn key(&mut self, deadline: Option<Instant>) -> Result<Key, Ending> {
        loop {
            check_interrupt()?;
            let next_check = Instant::now() + HANG_UP_CHECK;
            let deadline = deadline.filter(|&deadline| deadline <= next_check);
            let key = self.keyboard.next(deadline.unwrap_or(next_check));
            check_interrupt()?;
            match key {
                Some(Key::EndOfInput) => return Err(Ending::InputEnded),
                Some(key) => return Ok(key),
                None if deadline.is_some() => return Ok(Key::Redraw),
                None if !io::stdin().is_terminal() => return Err(Ending::InputEnded),
                None => {}
            }
        }
    }
}

impl Drop for Tty {
    fn drop(&mut self) {
        restore();
    }
}

pub(super) fn check_interrupt() -> Result<(), Ending> {
    interrupt_status().map_or(Ok(()), |_| Err(Ending::Left))
}

pub(super) fn interrupt_status() -> Option<u8> {
    Some(INTERRUPT.load(Ordering::Relaxed)).filter(|&status| status != 0)
}

/// Columns and rows.
pub(super) fn size() -> (usize, usize) {
    #[cfg(unix)]
    let size = rustix::termios::tcgetwinsize(io::stdout()).map(|size| (size.ws_col, size.ws_row));
    #[cfg(not(unix))]
    let size = crossterm::terminal::size();
    match size {
        Ok((columns @ 1.., rows @ 1..)) => (columns.into(), rows.into()),
        _ => (80, 24),
    }
}

fn enter_raw_mode() -> io::Result<()> {
    if !crate::player::window::obeys_escapes() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    IS_RAW.store(true, Ordering::SeqCst);
    crossterm::terminal::enable_raw_mode().inspect_err(|_| IS_RAW.store(false, Ordering::SeqCst))?;
    write_now(ENTER_MODES);
    Ok(())
}

pub(super) fn restore() {
    if IS_RAW.swap(false, Ordering::SeqCst) {
        let _ = crossterm::terminal::disable_raw_mode();
        write_now(LEAVE_MODES);
    }
}

/// Stops the process, and returns once the shell has let it go on.
#[cfg(unix)]
pub(super) fn suspend() -> io::Result<()> {
    restore();
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    enter_raw_mode()
}

fn write_now(text: &str) {
    let mut out = io::stdout();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
}

/// Asks the main thread to end the game, and exits the process if it has not done so in time.
fn interrupt(status: u8, keys: &Sender<Press>) -> ! {
    INTERRUPT.store(status, Ordering::Relaxed);
    let _ = keys.send(Press::now(Key::Redraw));
    thread::sleep(INTERRUPT_GRACE);
    if IS_RAW.load(Ordering::SeqCst) {
        restore();
        write_now("\n");
    }
    std::process::exit(status.into())
}

#[cfg(unix)]
fn watch_signals(keys: Sender<Press>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            interrupt(128 + signal as u8, &keys);
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

fn watch_keys(keys: &Sender<Press>) {
    let _ = reader::read_keys(|press| match press.key {
        Key::Interrupt => interrupt(INTERRUPTED, keys),
        _ => drop(keys.send(press)),
    });
    let _ = keys.send(Press::now(Key::EndOfInput));
}
