//! `--json`: one object a line. `docs/json.md` is the promise that this file keeps.
//!
//! Objects are written field by field, so that speech is not copied into a tree first.

use std::borrow::Cow;

use aacs_core::ending::{Ending, RunError};
use aacs_core::event::{Event, Given, Item, Notice, Speech, Status};
use aacs_core::instructions::Op;
use aacs_core::prompt::{Answer, Prompt};
use aacs_core::speech::Color;
use aacs_core::story::{ItemKind, Story};
use aacs_core::value::{Scratch, Value};
use aacs_core::{answer, wording};

use super::output::Output;
use super::segments::{Segment, Segmenter};

trait Json {
    fn write(&self, out: &mut Output);
}

impl Json for str {
    fn write(&self, out: &mut Output) {
        if self.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
            ["\"", self, "\""].into_iter().for_each(|part| out.push(part));
        } else {
            out.push(&wording::json_string(self));
        }
    }
}

impl Json for Cow<'_, str> {
    fn write(&self, out: &mut Output) {
        (**self).write(out);
    }
}

impl Json for bool {
    fn write(&self, out: &mut Output) {
        out.push(if *self { "true" } else { "false" });
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Json for $integer {
            fn write(&self, out: &mut Output) {
                out.push_number(*self);
            }
        }
    )*};
}
integers!(u8 i32 u32 usize);

impl<T: Json + ?Sized> Json for &T {
    fn write(&self, out: &mut Output) {
        (**self).write(out);
    }
}

impl<T: Json> Json for Option<T> {
    fn write(&self, out: &mut Output) {
        match self {
            Some(value) => value.write(out),
            None => out.push("null"),
        }
    }
}

impl<T: Json> Json for [T] {
    fn write(&self, out: &mut Output) {
        out.push("[");
        for (place, element) in self.iter().enumerate() {
            out.push(if place == 0 { "" } else { "," });
            element.write(out);
        }
        out.push("]");
    }
}

impl Json for Given<'_> {
    fn write(&self, out: &mut Output) {
        match self {
            Given::Absent => out.push("null"),
            Given::Text(text) => text.write(out),
            Given::Number(number) => number.write(out),
            Given::Boolean(truth) => truth.write(out),
        }
    }
}

impl Json for Value {
    fn write(&self, out: &mut Output) {
        match self {
            Value::Text(text) => text.as_str().write(out),
            Value::Float(float) if !float.is_finite() => out.push("null"),
            _ => out.push(self.as_text(&mut Scratch::default())),
        }
    }
}

impl Json for Item<'_> {
    fn write(&self, out: &mut Output) {
        Object::new(out).item(self).close();
    }
}

struct Object<'a> {
    out: &'a mut Output,
    is_empty: bool,
}

impl<'a> Object<'a> {
    fn new(out: &'a mut Output) -> Self {
        out.push("{");
        Object { out, is_empty: true }
    }

    fn event(out: &'a mut Output, name: &str) -> Self {
        Object::new(out).field("event", name)
    }

    fn key(&mut self, name: &str) {
        self.out.push(if std::mem::take(&mut self.is_empty) { "" } else { "," });
        name.write(self.out);
        self.out.push(":");
    }

    fn field(mut self, name: &str, value: impl Json) -> Self {
        self.key(name);
        value.write(self.out);
        self
    }

    fn nested<'n>(mut self, name: &str, fields: impl Iterator<Item = (&'n str, impl Json)>) -> Self {
        self.key(name);
        fields.fold(Object::new(self.out), |object, (name, value)| object.field(name, value)).close();
        self
    }

    fn item(self, item: &Item<'_>) -> Self {
        self.field("type", if item.kind == ItemKind::Evidence { "evidence" } else { "profile" })
            .field("name", item.name)
            .field("display", item.display)
            .field("description", item.description)
    }

    fn close(self) {
        self.out.push("}");
    }

    fn end_line(self) {
        self.out.push("}\n");
    }
}

pub(super) fn show(out: &mut Output, segmenter: &mut Segmenter, event: &Event<'_>) {
    match event {
        Event::Speech(said) => speech(out, said, &segmenter.segments(said)),
        Event::Stage { op, args } => {
            let instruction = op.describe();
            let object = Object::event(out, "stage").field("instruction", instruction.name);
            let names = instruction.parameters.iter().map(|parameter| parameter.name);
            match op {
                Op::LoadScene => object.nested("parameters", names.zip([*args])),
                _ => object.nested("parameters", names.zip(*args)),
            }
        }
        Event::Break => Object::event(out, "break"),
        Event::Pause(duration) => Object::event(out, "pause").field("duration", duration),
        Event::Notice(notice) => {
            let object = Object::event(out, "notice");
            match notice {
                Notice::Added(item) => object.field("kind", "added").item(item),
                Notice::Removed(item) => object.field("kind", "removed").item(item),
                Notice::Health(value) => object.field("kind", "health").field("value", value),
                Notice::Psyche(value) => object.field("kind", "psyche").field("value", value),
                Notice::Badges(value) => object.field("kind", "badges").field("value", value),
                Notice::GameOver => object.field("kind", "game_over"),
            }
        }
    }
    .end_line();
}

fn speech<'a>(out: &'a mut Output, speech: &Speech<'_>, segments: &[Segment]) -> Object<'a> {
    let text: String = segments.iter().map(|segment| &*segment.text).collect();
    Object::event(out, "speech")
        .field("speaker", Some(speech.speaker).filter(|speaker| !speaker.is_empty()))
        .field("text", &*text)
        .field("segments", segments)
        .field("keep", speech.manner.keep)
        .field("still", speech.manner.still)
        .field("typewriter", speech.manner.typewriter)
        .field("silent", speech.manner.silent)
        .field("position", &speech.manner.position)
}

impl Json for Segment {
    fn write(&self, out: &mut Output) {
        let color = self.color.map(|color| match color {
            Color::Green => "green",
            Color::Red => "red",
            Color::Blue => "blue",
            Color::White => "white",
            Color::Yellow => "yellow",
            Color::Purple => "purple",
        });
        Object::new(out)
            .field("text", &*self.text)
            .field("color", color)
            .field("wait", self.wait)
            .field("speed", self.speed)
            .field("word_by_word", self.word_by_word)
            .close();
    }
}

pub(super) fn prompt(out: &mut Output, prompt: &Prompt<'_>, status: &Status<'_>) {
    Object::event(out, "prompt")
        .field("kind", prompt.kind.name())
        .field("title", prompt.title())
        .field("options", &*Vec::from_iter(prompt.labels()))
        .field("takes_point", prompt.kind.takes_point())
        .field("health", status.health)
        .field("psyche", status.psyche)
        .field("badges", status.badges)
        .field("timer", status.timer)
        .field("record", &*status.record)
        .end_line();
}

pub(super) fn answer(out: &mut Output, prompt: &Prompt<'_>, answer: &Answer, replayed: bool) {
    let number = if let Answer::Option(place) = answer { Some(place + 1) } else { None };
    Object::event(out, "answer")
        .field("label", answer::label(prompt, answer))
        .field("number", number)
        .field("replayed", replayed)
        .end_line();
}

/// Something that was also said on standard error, and that play goes on from.
pub(super) fn remark(out: &mut Output, event: &str, message: &str) {
    Object::event(out, event).field("message", message).end_line();
}

pub(super) fn error(out: &mut Output, error: &RunError, story: &Story) {
    Object::event(out, "error")
        .field("message", &*error.fault.to_string())
        .field("file", story.file(error.site))
        .field("line", error.site.line)
        .field("help", error.fault.help())
        .end_line();
}

/// An error that has no place in the script.
pub(super) fn failure(out: &mut Output, message: &str) {
    let object = Object::event(out, "error").field("message", message);
    ["file", "line", "help"]
        .into_iter()
        .fold(object, |object, name| object.field(name, None::<u32>))
        .end_line();
}

pub(super) fn end(out: &mut Output, ending: &Ending, status: u8, variables: Option<&[(&str, &Value)]>) {
    let reason = match ending {
        Ending::Finished => "finished",
        Ending::GameOver => "game_over",
        Ending::InputEnded => "input_ended",
        Ending::Error(_) | Ending::Left | Ending::Restart => "error",
    };
    let object = Object::event(out, "end").field("reason", reason).field("status", status);
    match variables {
        Some(variables) => object.nested("variables", variables.iter().copied()),
        None => object,
    }
    .end_line();
}
