//! The terminal device: raw keys in, and its settings put back on every way out.
//!
//! Keys and signals are watched on threads of their own, so Ctrl-C also stops a script that is
//! stuck in a loop and never comes back to the player.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use aacs_core::ending::Ending;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

/// How long the main thread has to end the game after an interrupt.
const INTERRUPT_GRACE: Duration = Duration::from_millis(500);
/// How often to look whether the terminal is still there, since it may vanish without a signal.
const HANG_UP_CHECK: Duration = Duration::from_millis(500);
/// What shells report for Ctrl-C.
const INTERRUPTED: u8 = 130;

static IS_RAW: AtomicBool = AtomicBool::new(false);
/// The exit status that an interrupt asks for, or 0.
static INTERRUPT: AtomicU8 = AtomicU8::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Character(char),
    Enter,
    Escape,
    Tab,
    Backspace,
    ClearLine,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    EndOfInput,
    /// The window changed, or some time went by.
    Redraw,
    /// Ctrl-Z.
    #[cfg(unix)]
    Suspend,
}

pub(super) struct Tty {
    keys: Receiver<Key>,
    put_back: Option<Key>,
}

impl Tty {
    pub fn open() -> io::Result<Tty> {
        let (sender, keys) = mpsc::channel();
        #[cfg(unix)]
        watch_signals(sender.clone())?;
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            previous_hook(panic);
        }));
        enter_raw_mode()?;
        let tty = Tty { keys, put_back: None };
        thread::Builder::new().spawn(move || watch_keys(&sender))?;
        Ok(tty)
    }

    /// The next key, or `Redraw` once `deadline` has passed.
    pub fn key(&mut self, deadline: Option<Instant>) -> Result<Key, Ending> {
        loop {
            check_interrupt()?;
            let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            let wait = left.map_or(HANG_UP_CHECK, |left| left.min(HANG_UP_CHECK));
            let key = self.put_back.take().or_else(|| self.keys.recv_timeout(wait).ok());
            check_interrupt()?;
            match key {
                Some(Key::EndOfInput) => return Err(Ending::InputEnded),
                Some(key) => return Ok(key),
                None if left == Some(wait) => return Ok(Key::Redraw),
                None if !io::stdin().is_terminal() => return Err(Ending::InputEnded),
                None => {}
            }
        }
    }

    /// Drops an Enter that was sent together with the last key, as by a paste.
    pub fn drop_attached_enter(&mut self) {
        let next = self.keys.recv_timeout(Duration::from_millis(25)).ok();
        self.put_back = next.filter(|&key| key != Key::Enter);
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
    #[cfg(windows)]
    if !crossterm::ansi_support::supports_ansi() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    IS_RAW.store(true, Ordering::SeqCst);
    crossterm::terminal::enable_raw_mode().inspect_err(|_| IS_RAW.store(false, Ordering::SeqCst))?;
    write_now("\x1b[?25l");
    Ok(())
}

pub(super) fn restore() {
    if IS_RAW.swap(false, Ordering::SeqCst) {
        let _ = crossterm::terminal::disable_raw_mode();
        write_now("\x1b[?25h");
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
fn interrupt(status: u8, keys: &Sender<Key>) -> ! {
    INTERRUPT.store(status, Ordering::Relaxed);
    let _ = keys.send(Key::Redraw);
    thread::sleep(INTERRUPT_GRACE);
    if IS_RAW.load(Ordering::SeqCst) {
        restore();
        write_now("\n");
    }
    std::process::exit(status.into())
}

#[cfg(unix)]
fn watch_signals(keys: Sender<Key>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            interrupt(128 + signal as u8, &keys);
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

fn watch_keys(keys: &Sender<Key>) {
    while let Ok(event) = crossterm::event::read() {
        let key = match event {
            Event::Resize(..) => Some(Key::Redraw),
            Event::Key(key) if key.kind != KeyEventKind::Release => translate(key, keys),
            _ => None,
        };
        if key.is_some_and(|key| keys.send(key).is_err()) {
            return;
        }
    }
    let _ = keys.send(Key::EndOfInput);
}

fn translate(key: KeyEvent, keys: &Sender<Key>) -> Option<Key> {
    Some(match key.code {
        KeyCode::Char(letter) if key.modifiers == KeyModifiers::CONTROL => match letter {
            'c' => interrupt(INTERRUPTED, keys),
            'd' => Key::EndOfInput,
            'h' => Key::Backspace,
            'j' => Key::Enter,
            'u' => Key::ClearLine,
            #[cfg(unix)]
            'z' => Key::Suspend,
            _ => return None,
        },
        KeyCode::Char(character) => Key::Character(character),
        KeyCode::F(1) => Key::Character('?'),
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Escape,
        KeyCode::Tab => Key::Tab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Home | KeyCode::PageUp => Key::Home,
        KeyCode::End | KeyCode::PageDown => Key::End,
        _ => return None,
    })
}
