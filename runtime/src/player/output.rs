//! Standard output, buffered in large blocks and without the standard library's line buffer.

use std::fs::File;
use std::io::{self, IsTerminal, Write};

use aacs_core::ending::Ending;
use aacs_core::value::{Scratch, Value, bytes};

use super::harmless::harmless;

/// The size of a pipe on Linux, and small enough to stay in the processor's cache.
const BLOCK: usize = 64 << 10;

type Sink = Box<dyn Write>;

pub(super) struct Output {
    buffer: Box<[u8; BLOCK]>,
    filled: usize,
    /// Holds the error after a failed write, and later output is dropped.
    sink: io::Result<Sink>,
    is_terminal: bool,
    /// Whether control characters are made visible on the way out.
    escapes_controls: bool,
}

impl Output {
    pub fn standard() -> Output {
        ignore_write_signals();
        let is_terminal = io::stdout().is_terminal();
        let buffer = vec![0; BLOCK].try_into().expect("it has that length");
        Output { buffer, filled: 0, sink: open_sink(is_terminal), is_terminal, escapes_controls: is_terminal }
    }

    /// For a writer that sends escape sequences of its own, and sanitises the script's text itself.
    pub fn raw(self) -> Output {
        Output { escapes_controls: false, ..self }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        match self.buffer.get_mut(self.filled..self.filled + text.len()) {
            Some(space) => {
                bytes::copy(text.as_bytes(), space);
                self.filled += text.len();
            }
            None => self.push_past_block(text),
        }
    }

    #[cold]
    fn push_past_block(&mut self, text: &str) {
        self.drain();
        if text.len() < BLOCK {
            self.push(text)
        } else {
            send(&mut self.sink, self.escapes_controls, text.as_bytes())
        }
    }

    /// Lets `write` fill some of the next `N` bytes; it says how many count.
    #[inline(always)]
    pub fn push_with<const N: usize>(&mut self, write: impl FnOnce(&mut [u8; N]) -> usize) {
        if self.filled > BLOCK - N {
            self.drain();
        }
        let space = self.buffer[self.filled..].first_chunk_mut().expect("room has just been made");
        self.filled += write(space);
    }

    #[inline]
    pub fn push_number(&mut self, number: impl itoa::Integer) {
        self.push(itoa::Buffer::new().format(number));
    }

    /// A value as speech shows it.
    #[inline(always)]
    pub fn push_value(&mut self, value: &Value) {
        match value {
            Value::Number(number) => self.push_with(|space| bytes::spell_number(*number, space)),
            Value::Text(text) => self.push(text.as_str()),
            _ => self.push_formatted(value),
        }
    }

    #[inline(never)]
    fn push_formatted(&mut self, value: &Value) {
        self.push(value.spoken(&mut Scratch::default()));
    }

    /// Called after each event. Flushes if output is a terminal, and fails once the reader has gone.
    #[inline]
    pub fn settle(&mut self) -> Result<(), Ending> {
        if self.is_terminal {
            self.drain();
        }
        self.check()
    }

    pub fn flush(&mut self) -> Result<(), Ending> {
        self.drain();
        self.check()
    }

    /// Why output was lost, unless it is only that the reader has gone.
    pub fn failure(&self) -> Option<&io::Error> {
        self.sink.as_ref().err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    }

    #[inline]
    fn check(&self) -> Result<(), Ending> {
        if self.sink.is_ok() { Ok(()) } else { Err(Ending::Left) }
    }

    #[cold]
    fn drain(&mut self) {
        let filled = std::mem::take(&mut self.filled);
        send(&mut self.sink, self.escapes_controls, &self.buffer[..filled]);
    }
}

fn send(sink: &mut io::Result<Sink>, escapes_controls: bool, bytes: &[u8]) {
    let Ok(file) = sink else { return };
    let written = if escapes_controls {
        write_all_retrying(file, harmless(&String::from_utf8_lossy(bytes)).as_bytes())
    } else {
        write_all_retrying(file, bytes)
    };
    if let Err(error) = written {
        *sink = Err(error);
    }
}

/// Some parents, Node among them, hand down a pipe that refuses a write instead of blocking.
fn write_all_retrying(file: &mut Sink, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.write(bytes) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) => wait_if_busy(error)?,
        }
    }
    file.flush()
}

/// Returns if the read or write that gave `error` is worth trying again.
pub(super) fn wait_if_busy(error: io::Error) -> io::Result<()> {
    match error.kind() {
        io::ErrorKind::Interrupted => {}
        io::ErrorKind::WouldBlock => std::thread::sleep(std::time::Duration::from_millis(2)),
        _ => return Err(error),
    }
    Ok(())
}

/// A Windows console reads plain bytes in its code page, which is seldom UTF-8. The standard library's
/// `Stdout` writes UTF-16 to it instead.
fn open_sink(is_terminal: bool) -> io::Result<Sink> {
    Ok(if cfg!(windows) && is_terminal { Box::new(io::stdout()) } else { Box::new(duplicate_stdout()?) })
}

#[cfg(unix)]
fn duplicate_stdout() -> io::Result<File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate_stdout() -> io::Result<File> {
    std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned().map(File::from)
}

/// Makes a closed pipe or a file past its size limit an error from `write`, not a fatal signal.
fn ignore_write_signals() {
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGPIPE, signal_hook::consts::SIGXFSZ] {
        let _ = signal_hook::flag::register(signal, std::sync::Arc::default());
    }
}
