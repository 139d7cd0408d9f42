//! What each option of a prompt is, so that the page need not guess from its label.

use crate::json::{Json, Object};
use crate::prompt::{Prompt, PromptOption, Spot, Subject};
use crate::story::Chapter;
use crate::translation::{TextKind, Wording};

pub(super) struct Detail<'a> {
    option: &'a PromptOption<'a>,
    caption: Option<&'a str>,
    wording: Wording<'a>,
}

pub(super) fn details<'a>(
    prompt: &'a Prompt<'a>,
    chapter: &'a Chapter,
    wording: Wording<'a>,
) -> Vec<Detail<'a>> {
    let caption = |option: &PromptOption<'_>| match (prompt.subject, option) {
        (Subject::Investigation { id, .. }, PromptOption::Spot { spot, .. }) => {
            chapter.caption(id, (spot.x, spot.y)).map(|caption| wording.text(TextKind::Place, caption))
        }
        _ => None,
    };
    prompt.options.iter().map(|option| Detail { option, caption: caption(option), wording }).collect()
}

impl Json for Detail<'_> {
    fn write(&self, out: &mut String) {
        let role = |out, role: &str| Object::new(out).field("role", role);
        match *self.option {
            PromptOption::Command(command) => role(out, command.name()),
            PromptOption::Button { .. } => role(out, "button"),
            PromptOption::Item(item) => role(out, "item").field("item", self.wording.item(item)),
            PromptOption::Emotion(name) => role(out, "emotion").field("emotion", name),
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
