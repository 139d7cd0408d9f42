//! The words in which players show prompts, in the original language. The rules never read them.

use std::borrow::Cow;

use crate::prompt::{Command, Prompt, PromptKind, PromptOption, Subject};
use crate::translation::words::{self, Word};

impl<'a> Prompt<'a> {
    #[inline]
    pub fn title(&self) -> Cow<'a, str> {
        Cow::Borrowed(match (self.kind, self.subject) {
            (PromptKind::Statement, Subject::Statement { index, .. }) => return statement_title(index),
            (PromptKind::Investigation, Subject::Investigation { id, .. }) => id,
            (kind, _) => kind.title().map_or("", |title| title.0),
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

impl PromptKind {
    /// `None` if the title depends on what asks.
    pub fn title(self) -> Option<Word> {
        Some(match self {
            PromptKind::Choose => words::CHOOSE,
            PromptKind::Present => words::PRESENT,
            PromptKind::Point => words::POINT,
            PromptKind::Emotion => words::EMOTION,
            PromptKind::Examine => words::EXAMINE,
            PromptKind::Move => words::MOVE,
            PromptKind::Talk => words::TALK,
            PromptKind::Chapter => words::CHAPTER,
            PromptKind::Line | PromptKind::Statement | PromptKind::Investigation => return None,
        })
    }
}

impl Command {
    pub fn label(self) -> &'static str {
        self.word().0
    }

    pub fn word(self) -> Word {
        match self {
            Command::Next => words::NEXT,
            Command::Back => words::BACK,
            Command::Press => words::PRESS,
            Command::Present => words::PRESENT,
            Command::Pinpoint => words::PINPOINT,
            Command::Examine => words::EXAMINE,
            Command::Move => words::MOVE,
            Command::Talk => words::TALK,
            Command::Elsewhere => words::ELSEWHERE,
            Command::Nothing => words::NOTHING,
            Command::Cancel => words::CANCEL,
            Command::Quit => words::QUIT,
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
