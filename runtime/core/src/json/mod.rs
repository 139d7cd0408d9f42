//! Events as JSON objects, for `--json` and the stage. `docs/json.md` is the promise that this file keeps.
//!
//! Each function leaves its object open, so that the stage can add fields of its own.

mod writer;

use crate::ending::{Ending, RunError};
use crate::event::{Event, Item, Notice, Speech, Status};
use crate::prompt::{Answer, Prompt};
use crate::segments::{Segment, Segmenter};
use crate::speech::Color;
use crate::story::Story;
use crate::translation::Wording;
use crate::value::Value;
pub use writer::{Json, Object};

/// `None` for an event that has no object of its own.
pub fn event<'a>(out: &'a mut String, segmenter: &mut Segmenter, event: &Event<'_>) -> Option<Object<'a>> {
    Some(match event {
        Event::TimerSet { .. } => return None,
        Event::Speech(said) => speech(out, said, &segmenter.segments(said)),
        Event::Stage { op, args } => {
            let instruction = op.describe();
            let object = Object::event(out, "stage").field("instruction", instruction.name);
            let names = instruction.parameters.iter().map(|parameter| parameter.name);
            match instruction.repeats() {
                true => object.nested("parameters", names.zip([*args])),
                false => object.nested("parameters", names.zip(*args)),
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
    })
}

fn speech<'a>(out: &'a mut String, speech: &Speech<'_>, segments: &[Segment]) -> Object<'a> {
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
    fn write(&self, out: &mut String) {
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

pub fn prompt<'a>(
    out: &'a mut String,
    prompt: &Prompt<'_>,
    status: &Status<'_>,
    wording: Wording<'_>,
) -> Object<'a> {
    Object::event(out, "prompt")
        .field("kind", prompt.kind.name())
        .field("title", wording.title(prompt))
        .field("options", &*Vec::from_iter(prompt.options.iter().map(|option| wording.label(option))))
        .field("takes_point", prompt.kind.takes_point())
        .field("health", status.health)
        .field("psyche", status.psyche)
        .field("badges", status.badges)
        .field("timer", status.timer)
        .field("record", &*record(status, wording))
}

pub(crate) fn record<'a>(status: &Status<'a>, wording: Wording<'a>) -> Vec<Item<'a>> {
    status.record.iter().map(|&item| wording.item(item)).collect()
}

pub fn answer<'a>(
    out: &'a mut String,
    prompt: &Prompt<'_>,
    answer: &Answer,
    replayed: bool,
    wording: Wording<'_>,
) -> Object<'a> {
    let number = if let Answer::Option(place) = answer { Some(place + 1) } else { None };
    Object::event(out, "answer")
        .field("label", wording.answer(prompt, answer))
        .field("number", number)
        .field("replayed", replayed)
}

/// A message that play goes on from.
pub fn remark<'a>(out: &'a mut String, event: &str, message: &str) -> Object<'a> {
    Object::event(out, event).field("message", message)
}

pub fn error<'a>(out: &'a mut String, error: &RunError, story: &Story) -> Object<'a> {
    Object::event(out, "error")
        .field("message", &*error.fault.to_string())
        .field("file", story.file(error.site))
        .field("line", error.site.line)
        .field("help", error.fault.help())
}

/// An error that has no place in the script.
pub fn failure<'a>(out: &'a mut String, message: &str) -> Object<'a> {
    let object = Object::event(out, "error").field("message", message);
    ["file", "line", "help"].into_iter().fold(object, |object, name| object.field(name, None::<u32>))
}

pub fn end<'a>(
    out: &'a mut String,
    ending: &Ending,
    status: u8,
    variables: Option<&[(&str, &Value)]>,
) -> Object<'a> {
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
}
