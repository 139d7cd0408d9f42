//! Standard input, a line at a time. A line ends with LF, CRLF or CR.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Read};

use aacs_core::answer::MAX_ANSWER_BYTES;
use aacs_core::ending::Ending;

use super::harmless::complain;
use super::output::{Output, wait_if_busy};
use super::utf16::Utf16;
use aacs_core::encoding::decode_line;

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
    /// Whether the last line ended with CR. An LF may yet follow, but waiting for one could block for ever.
    after_cr: bool,
    knows_encoding: bool,
    utf16: Option<Utf16>,
    is_terminal: Option<bool>,
}

impl Input {
    pub fn is_terminal(&mut self) -> bool {
        *self.is_terminal.get_or_insert_with(|| io::stdin().is_terminal())
    }

    /// The next line without its ending, or `None` at the end of input. Flushes `output` only if it
    /// must wait, so answers that were piped in beforehand cost no system call each.
    pub fn line(&mut self, output: &mut Output) -> Result<Option<Cow<'_, str>>, Ending> {
        // Most answers are one digit, and need no search.
        if let [b' '..=b'~', b'\n', ..] = self.buffer[self.start..self.end] {
            (self.start, self.after_cr) = (self.start + 2, false);
            return Ok(Some(decode_line(&self.buffer[self.start - 2..self.start - 1])));
        }
        let mut searched = 0;
        loop {
            self.finish_line_break();
            let unused = &self.buffer[self.start..self.end];
            let line_break = find_line_break(&unused[searched..]).map(|at| searched + at);
            let length = line_break.unwrap_or(unused.len());
            if length > MAX_ANSWER_BYTES {
                self.refuse_line(output)?;
                searched = 0;
            } else if line_break.is_some() || (self.ended && length > 0) {
                let start = self.start;
                self.skip_line(length);
                return Ok(Some(decode_line(&self.buffer[start..start + length])));
            } else if self.ended {
                return Ok(None);
            } else {
                searched = length;
                output.flush()?;
                self.fill();
            }
        }
    }

    fn skip_line(&mut self, length: usize) {
        self.after_cr = self.buffer[self.start..self.end].get(length) == Some(&b'\r');
        self.start = self.end.min(self.start + length + 1);
    }

    /// Skips the rest of a CRLF, or of the CR CR LF that converting one again makes.
    fn finish_line_break(&mut self) {
        if self.start < self.end && std::mem::take(&mut self.after_cr) {
            self.start += match self.buffer[self.start..self.end] {
                [b'\n', ..] => 1,
                [b'\r', b'\n', ..] => 2,
                _ => 0,
            };
        }
    }

    #[cold]
    fn refuse_line(&mut self, output: &mut Output) -> Result<(), Ending> {
        output.flush()?;
        complain(&format!("That answer is too long: the limit is {} MiB.", MAX_ANSWER_BYTES >> 20));
        let mut skipped = 0;
        loop {
            if let Some(at) = find_line_break(&self.buffer[self.start..self.end]) {
                self.skip_line(at);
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
        let old_end = self.end;
        self.read();
        if !std::mem::replace(&mut self.knows_encoding, true) {
            // A whole line is needed anyway, and is enough to tell the encoding.
            while !self.ended && self.end < BLOCK && find_line_break(&self.buffer[..self.end]).is_none() {
                self.read();
            }
            self.utf16 = Utf16::detect(&self.buffer[..self.end]);
        }
        if let Some(decoder) = &mut self.utf16 {
            let text = decoder.decode(&self.buffer[old_end..self.end]);
            self.buffer.truncate(old_end);
            self.buffer.extend_from_slice(text.as_bytes());
            self.end = self.buffer.len();
        }
    }

    /// From a Windows console, the standard library reads UTF-16 and gives UTF-8, whatever the code page.
    fn read(&mut self) {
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

fn find_line_break(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}
