//! The players that write a stream of lines and read their answers as lines: plain and JSON.

use std::ops::Range;

use aacs_core::answer;
use aacs_core::ending::Ending;
use aacs_core::event::{Event, Status};
use aacs_core::prompt::{Answer, Prompt, PromptKind, Reply};
use aacs_core::story::{ActionId, Story};
use aacs_core::translation::Wording;
use aacs_core::value::Value;

use super::harmless::complain;
use super::input::Input;
use super::journal::Journal;
use super::json::JsonLines;
use super::output::Output;
use super::plain::Plain;
use super::wording;
use aacs_core::json;

pub(super) enum Format {
    Plain(Plain),
    Json(JsonLines),
}

pub(super) struct Stream<'s> {
    format: Format,
    wording: Wording<'s>,
    out: Output,
    input: Input,
    /// Whether play stopped because an answer could not be recorded.
    has_failed: bool,
}

impl<'s> Stream<'s> {
    pub fn new(format: Format, wording: Wording<'s>, out: Output) -> Stream<'s> {
        Stream { format, wording, out, input: Input::default(), has_failed: false }
    }

    #[inline]
    pub fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        match &mut self.format {
            Format::Plain(plain) => plain.show(&mut self.out, event, self.wording),
            Format::Json(lines) => lines.show(&mut self.out, event),
        }
        self.out.settle()
    }

    #[inline]
    pub fn show_run(&mut self, story: &Story, run: Range<ActionId>, values: &[Value]) -> Result<u32, Ending> {
        let Format::Plain(plain) = &mut self.format else { return Ok(0) };
        let shown = plain.show_run(&mut self.out, story, run, values);
        self.out.settle().map(|()| shown)
    }

    pub fn ask<'a>(
        &mut self,
        prompt: &Prompt<'_>,
        status: &dyn Fn() -> Status<'a>,
        journal: &mut Journal,
    ) -> Result<Reply, Ending> {
        self.prompt(prompt, status)?;
        let (saved, mut recorded) = journal.arrive(prompt);
        self.pass_on_remarks(journal);
        let is_replayed = saved.is_some();
        let reply = match saved {
            Some(reply) => reply,
            None => {
                recorded.map_err(|problem| self.fail(&problem))?;
                let Some(answer) = self.read(prompt)? else {
                    let empty = Reply { answer: Answer::Line(String::new()), waited: 0 };
                    return if prompt.kind == PromptKind::Line { Ok(empty) } else { Err(Ending::InputEnded) };
                };
                let reply = Reply { answer, waited: 0 };
                recorded = journal.note(prompt, &reply);
                reply
            }
        };
        self.echo(prompt, &reply.answer, is_replayed);
        self.pass_on_remarks(journal);
        recorded.map_err(|problem| self.fail(&problem))?;
        Ok(reply)
    }

    fn prompt<'a>(&mut self, prompt: &Prompt<'_>, status: &dyn Fn() -> Status<'a>) -> Result<(), Ending> {
        match &mut self.format {
            Format::Plain(plain) => plain.prompt(&mut self.out, prompt, self.wording),
            Format::Json(lines) => {
                lines.print(&mut self.out, |line| json::prompt(line, prompt, &status(), self.wording))
            }
        }
        self.out.settle()
    }

    /// Reads lines until one answers the prompt, or input ends.
    fn read(&mut self, prompt: &Prompt<'_>) -> Result<Option<Answer>, Ending> {
        while let Some(line) = self.input.line(&mut self.out)? {
            if let Some(answer) = self.wording.read(prompt, &line) {
                return Ok(Some(answer));
            }
            let hint = answer::hint(prompt, &line);
            self.remark("rejected", &hint);
        }
        Ok(None)
    }

    #[inline(always)]
    fn echo(&mut self, prompt: &Prompt<'_>, answer: &Answer, replayed: bool) {
        match &mut self.format {
            // A terminal has already shown what was typed.
            Format::Plain(_) if !replayed && self.input.is_terminal() => {}
            Format::Plain(plain) => plain.echo(&mut self.out, prompt, answer, self.wording),
            Format::Json(lines) => {
                lines.print(&mut self.out, |line| json::answer(line, prompt, answer, replayed, self.wording))
            }
        }
    }

    #[inline(always)]
    pub fn pass_on_remarks(&mut self, journal: &mut Journal) {
        if !journal.remarks.is_empty() {
            journal.remarks.drain(..).for_each(|remark| self.remark("warning", &remark));
        }
    }

    fn fail(&mut self, problem: &str) -> Ending {
        if let Format::Json(lines) = &mut self.format {
            lines.print(&mut self.out, |line| json::failure(line, problem));
        }
        let _ = self.out.flush();
        complain(&format!("error: {problem}"));
        self.has_failed = true;
        Ending::Left
    }

    /// Says something that is no part of the transcript, after the transcript so far.
    fn remark(&mut self, json_event: &str, message: &str) {
        if let Format::Json(lines) = &mut self.format {
            lines.print(&mut self.out, |line| json::remark(line, json_event, message));
        }
        if self.out.flush().is_ok() {
            complain(message);
        }
    }

    /// Ends the transcript, and gives the exit status: `status`, unless output was lost.
    pub fn end(&mut self, story: &Story, ending: &Ending, status: u8, dump: Option<&[(&str, &Value)]>) -> u8 {
        let status = if self.has_failed { super::exit::ERROR } else { status };
        match &mut self.format {
            Format::Plain(plain) => plain.end(&mut self.out, dump.unwrap_or_default()),
            Format::Json(lines) => {
                if let Ending::Error(error) = ending {
                    lines.print(&mut self.out, |line| json::error(line, error, story));
                }
                lines.print(&mut self.out, |line| json::end(line, ending, status, dump));
            }
        }
        let is_read = self.out.flush().is_ok();
        match ending {
            Ending::Error(error) => complain(&wording::run_error(error, story)),
            Ending::InputEnded if is_read => {
                complain("Input ended while the game was waiting for an answer.")
            }
            _ => {}
        }
        match self.out.failure() {
            Some(error) => {
                complain(&format!("error: cannot write the output: {error}"));
                super::exit::ERROR
            }
            None => status,
        }
    }
}
