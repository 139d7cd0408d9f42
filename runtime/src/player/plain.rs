//! The plain transcript. Nothing on the way of speech, notices or prompts allocates.

use std::ops::Range;

use aacs_core::event::{Event, Notice, Speech};
use aacs_core::prompt::{Answer, Prompt, PromptKind};
use aacs_core::speech::Piece;
use aacs_core::story::{ActionId, Story};
use aacs_core::translation::{Wording, words};
use aacs_core::value::{Scratch, Value};

use super::output::Output;
use super::template::Templates;
use super::wording;

pub(super) struct Plain {
    shows_stage: bool,
    /// Whether the program ends its own lines, by printing line breaks with `keep`.
    line_based: bool,
    /// Whether the last speech still lacks its line break, so that `keep` can continue it.
    line_is_open: bool,
    scratch: Scratch,
    templates: Templates,
}

impl Plain {
    pub fn new(shows_stage: bool, line_based: bool) -> Plain {
        Plain {
            shows_stage,
            line_based,
            line_is_open: false,
            scratch: Scratch::default(),
            templates: Templates::default(),
        }
    }

    #[inline]
    pub fn show(&mut self, out: &mut Output, event: &Event<'_>, wording: Wording<'_>) {
        match event {
            Event::Speech(speech) => self.speech(out, speech),
            Event::Notice(notice) => self.notice(out, notice, wording),
            Event::Stage { op, args } if self.shows_stage => self.line(out, &wording::stage_line(*op, args)),
            Event::Break if self.shows_stage => self.line(out, "[Break]"),
            Event::Stage { .. } | Event::Break | Event::Pause(_) | Event::TimerSet { .. } => {}
        }
    }

    /// See [`aacs_core::event::Host::show_run`].
    #[inline]
    pub fn show_run(
        &mut self,
        out: &mut Output,
        story: &Story,
        run: Range<ActionId>,
        values: &[Value],
    ) -> u32 {
        if self.shows_stage || out.is_terminal() {
            return 0;
        }
        self.templates
            .get(story, run)
            .map_or(0, |template| template.print(out, &mut self.line_is_open, values))
    }

    #[inline]
    fn speech(&mut self, out: &mut Output, speech: &Speech<'_>) {
        if !(speech.manner.keep && self.line_is_open) {
            self.end_line(out);
            if !speech.speaker.is_empty() {
                out.push(speech.speaker);
                out.push(": ");
            }
        }
        let ends_itself = self.line_based && speech.manner.keep;
        self.line_is_open |= !ends_itself;
        for piece in speech.pieces {
            let text = match piece {
                Piece::Text(text) => text,
                Piece::Insert(slot) if !ends_itself => {
                    out.push_value(&speech.values[slot.index()]);
                    continue;
                }
                Piece::Insert(slot) => speech.values[slot.index()].spoken(&mut self.scratch),
                Piece::Color(_) | Piece::Wait(_) | Piece::Speed(_) | Piece::WordByWord => continue,
            };
            out.push(text);
            if ends_itself && !text.is_empty() {
                self.line_is_open = !text.ends_with('\n');
            }
        }
    }

    fn notice(&mut self, out: &mut Output, notice: &Notice<'_>, wording: Wording<'_>) {
        self.end_line(out);
        out.push("[");
        match notice {
            Notice::Added(item) | Notice::Removed(item) => {
                out.push(wording.word(words::record_change(item.kind, matches!(notice, Notice::Added(_)))));
                out.push(": ");
                out.push(item.display);
            }
            Notice::Health(value) => gauge(out, wording.word(words::HEALTH), *value),
            Notice::Psyche(value) => gauge(out, wording.word(words::PSYCHE), *value),
            Notice::Badges(value) => gauge(out, wording.word(words::BADGES), *value),
            Notice::GameOver => out.push(wording.word(words::GAME_OVER)),
        }
        out.push("]\n");
    }

    pub fn prompt(&mut self, out: &mut Output, prompt: &Prompt<'_>, wording: Wording<'_>) {
        self.end_line(out);
        if prompt.kind == PromptKind::Line {
            return;
        }
        out.push("? ");
        out.push(&wording.title(prompt));
        for (place, option) in prompt.options.iter().enumerate() {
            if let Ok(place @ ..9) = u8::try_from(place) {
                out.push_with(|room| {
                    *room = [b'\n', b' ', b' ', b'1' + place, b')', b' '];
                    room.len()
                });
            } else {
                out.push("\n  ");
                out.push_number(place + 1);
                out.push(") ");
            }
            out.push(&wording.label(option));
        }
        out.push("\n");
    }

    #[inline]
    pub fn echo(&mut self, out: &mut Output, prompt: &Prompt<'_>, answer: &Answer, wording: Wording<'_>) {
        if prompt.kind != PromptKind::Line {
            out.push("> ");
            out.push(&wording.answer(prompt, answer));
            out.push("\n");
        }
    }

    pub fn end(&mut self, out: &mut Output, variables: &[(&str, &Value)]) {
        self.end_line(out);
        for (name, value) in variables {
            wording::variable_line(name, value, |part| out.push(part));
            out.push("\n");
        }
    }

    fn line(&mut self, out: &mut Output, line: &str) {
        self.end_line(out);
        out.push(line);
        out.push("\n");
    }

    #[inline]
    fn end_line(&mut self, out: &mut Output) {
        if std::mem::take(&mut self.line_is_open) {
            out.push("\n");
        }
    }
}

fn gauge(out: &mut Output, name: &str, value: i32) {
    out.push(name);
    out.push(" ");
    out.push_number(value);
}
