//! Standard input, a line at a time.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Read};

use aacs_core::answer::MAX_ANSWER_BYTES;
use aacs_core::ending::Ending;

use super::harmless::complain;
use super::output::{Output, wait_if_busy};

/// How far to look for the end of a refused line before giving up on the input.
const MAX_SKIPPED_BYTES: usize = 512 << 20;
const BLOCK: usize = 64 << 10;

#[derive(Default)]
pub(super) struct Input {
    buffer: Vec<u8>,
    /// The part of the buffer that was read but not yet used.
    start: usize,
    end: usize,
    ended: bool,
    is_terminal: Option<bool>,
}

impl Input {
    pub fn is_terminal(&mut self) -> bool {
        *self.is_terminal.get_or_insert_with(|| io::stdin().is_terminal())
    }

    /// The next line without its ending, or `None` at the end of input. Flushes `output` only if it
    /// must wait, so answers that were piped in beforehand cost no system call each.
    pub fn line(&mut self, output: &mut Output) -> Result<Option<Cow<'_, str>>, Ending> {
        let mut searched = 0;
        loop {
            let unused = &self.buffer[self.start..self.end];
            // Most answers are one digit, and are found before a vector search has started.
            let line_break = match unused {
                [first, b'\n', ..] if *first != b'\n' => Some(1),
                _ => memchr::memchr(b'\n', &unused[searched..]).map(|at| searched + at),
            };
            let length = line_break.unwrap_or(unused.len());
            if length > MAX_ANSWER_BYTES {
                self.refuse_line(output)?;
                searched = 0;
            } else if line_break.is_some() || (self.ended && length > 0) {
                let start = self.start;
                self.start = self.end.min(start + length + 1);
                return Ok(Some(decode(&self.buffer[start..start + length])));
            } else if self.ended {
                return Ok(None);
            } else {
                searched = length;
                output.flush()?;
                self.fill();
            }
        }
    }

    #[cold]
    fn refuse_line(&mut self, output: &mut Output) -> Result<(), Ending> {
        output.flush()?;
        complain(&format!("That answer is too long: the limit is {} MiB.", MAX_ANSWER_BYTES >> 20));
        let mut skipped = 0;
        loop {
            if let Some(at) = memchr::memchr(b'\n', &self.buffer[self.start..self.end]) {
                self.start += at + 1;
                return Ok(());
            }
            skipped += self.end - self.start;
            self.start = self.end;
            self.ended |= skipped > MAX_SKIPPED_BYTES;
            if self.ended {
                return Ok(());
            }
            self.fill();
        }
    }

    fn fill(&mut self) {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        if self.buffer.len() < self.end + BLOCK {
            self.buffer.resize(self.end + BLOCK, 0);
        }
        let count = loop {
            match io::stdin().read(&mut self.buffer[self.end..]).map_err(wait_if_busy) {
                Ok(count) => break count,
                Err(Ok(())) => {}
                Err(Err(error)) => {
                    complain(&format!("error: cannot read the input: {error}"));
                    break 0;
                }
            }
        };
        self.end += count;
        self.ended = count == 0;
    }
}

/// Windows tools end lines with CRLF, and start files with a byte-order mark.
fn decode(line: &[u8]) -> Cow<'_, str> {
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Cow::Borrowed)
}
