//! What each option of a prompt is, so that the page need not guess from its label.

use crate::json::{Json, Object};
use crate::prompt::{Prompt, PromptOption, Spot, Subject};
use crate::story::Chapter;

pub(super) struct Detail<'a> {
    option: &'a PromptOption<'a>,
    caption: Option<&'a str>,
}

pub(super) fn details<'a>(prompt: &'a Prompt<'a>, chapter: &'a Chapter) -> Vec<Detail<'a>> {
    let caption = |option: &PromptOption<'_>| match (prompt.subject, option) {
        (Subject::Investigation { id, .. }, PromptOption::Spot { spot, .. }) => {
            chapter.caption(id, (spot.x, spot.y))
        }
        _ => None,
    };
    prompt.options.iter().map(|option| Detail { option, caption: caption(option) }).collect()
}

impl Json for Detail<'_> {
    fn write(&self, out: &mut String) {
        let role = |out, role: &str| Object::new(out).field("role", role);
        match *self.option {
            PromptOption::Command(command) => role(out, command.name()),
            PromptOption::Button { .. } => role(out, "button"),
            PromptOption::Item(item) => role(out, "item").field("item", item),
            PromptOption::Emotion(_) => role(out, "emotion"),
            PromptOption::Topic { seen, .. } => role(out, "topic").field("seen", seen),
            PromptOption::Move { .. } => role(out, "place"),
            PromptOption::Spot { spot: Spot { x, y, offset }, seen, .. } => role(out, "spot")
                .field("spot", &[x, y, offset][..])
                .field("caption", self.caption)
                .field("seen", seen),
            PromptOption::Chapter { .. } => role(out, "chapter"),
        }
        .close();
    }
}
