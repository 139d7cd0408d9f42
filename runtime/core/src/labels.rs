//! The words in which players show prompts. The rules never read them.

use std::borrow::Cow;

use crate::prompt::{Command, Prompt, PromptKind, PromptOption, Subject};

impl<'a> Prompt<'a> {
    #[inline]
    pub fn title(&self) -> Cow<'a, str> {
        Cow::Borrowed(match (self.kind, self.subject) {
            (PromptKind::Statement, Subject::Statement { index, .. }) => return statement_title(index),
            (PromptKind::Investigation, Subject::Investigation { id, .. }) => id,
            (PromptKind::Choose, _) => "Choose",
            (PromptKind::Present, _) => "Present",
            (PromptKind::Point, _) => "Point",
            (PromptKind::Emotion, _) => "Emotion",
            (PromptKind::Examine, _) => "Examine",
            (PromptKind::Move, _) => "Move",
            (PromptKind::Talk, _) => "Talk",
            (PromptKind::Chapter, _) => "Chapter",
            (PromptKind::Line | PromptKind::Statement | PromptKind::Investigation, _) => "",
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.options.iter().map(PromptOption::label)
    }
}

impl PromptOption<'_> {
    #[inline(always)]
    pub fn label(&self) -> Cow<'_, str> {
        Cow::Borrowed(match self {
            PromptOption::Command(command) => command.label(),
            PromptOption::Button { label, .. }
            | PromptOption::Topic { label, .. }
            | PromptOption::Move { label, .. } => label,
            PromptOption::Item(item) => item.display,
            PromptOption::Emotion(name) => name,
            PromptOption::Chapter { name, .. } => name,
            PromptOption::Spot { spot, .. } => return format!("{},{}", spot.x, spot.y).into(),
        })
    }
}

impl Command {
    pub fn label(self) -> &'static str {
        match self {
            Command::Next => "Next",
            Command::Back => "Back",
            Command::Press => "Press",
            Command::Present => "Present",
            Command::Pinpoint => "Pinpoint",
            Command::Examine => "Examine",
            Command::Move => "Move",
            Command::Talk => "Talk",
            Command::Elsewhere => "Elsewhere",
            Command::Nothing => "Nothing",
            Command::Cancel => "Cancel",
            Command::Quit => "Quit",
        }
    }
}

/// The usual titles need no allocation.
fn statement_title(index: usize) -> Cow<'static, str> {
    macro_rules! titles {
        ($($number:literal)*) => { [$(concat!("Statement ", $number)),*] };
    }
    let usual = titles!(1 2 3 4 5 6 7 8 9).get(index).copied();
    usual.map_or_else(|| format!("Statement {}", index + 1).into(), Cow::Borrowed)
}
