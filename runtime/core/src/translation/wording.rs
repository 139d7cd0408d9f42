//! Events and prompts in the language that the player has chosen.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use super::words::{self, Word};
use super::{TextKind, Translation};
use crate::answer;
use crate::event::{Event, Item, Notice, Speech};
use crate::instructions::SELECTED_RECORD_VARIABLES;
use crate::prompt::{Answer, Prompt, PromptKind, PromptOption, Subject};
use crate::speech::{self, Piece};
use crate::story::{ActionKind, Role, Say, Slot, Story, Words};
use crate::value::Value;

/// By default, the original.
#[derive(Clone, Copy, Default)]
pub struct Wording<'s>(pub Option<&'s Translation>);

impl<'s> Wording<'s> {
    #[inline]
    pub fn is_original(self) -> bool {
        self.0.is_none()
    }

    #[inline(never)]
    fn look_up(self, kind: TextKind, original: &str) -> Option<&'s str> {
        let texts = &self.0?.texts;
        let index =
            texts.binary_search_by(|text| (text.kind, &*text.original).cmp(&(kind, original))).ok()?;
        Some(&texts[index].translated)
    }

    /// A text of the script's, which may have come through a variable.
    #[inline]
    pub fn text<'a>(self, kind: TextKind, original: &'a str) -> &'a str
    where
        's: 'a,
    {
        if self.is_original() {
            return original;
        }
        self.look_up(kind, original).or_else(|| self.look_up(TextKind::Value, original)).unwrap_or(original)
    }

    #[inline]
    pub fn word(self, Word(english): Word) -> &'s str {
        self.0.and_then(|_| self.look_up(TextKind::Interface, english)).unwrap_or(english)
    }

    /// A word with values in the places of its `{names}`, given in the order that the English has them.
    #[inline(never)]
    pub fn phrase(self, word: Word, values: &[&dyn Display]) -> String {
        let (mut rest, mut filled) = (self.word(word), String::new());
        while let Some((before, after)) = rest.split_once('{') {
            filled += before;
            let mut given = words::placeholders(word.0).zip(values);
            let found =
                given.find_map(|(name, value)| Some((after.strip_prefix(name)?.strip_prefix('}')?, *value)));
            let (after, value) = found.unwrap_or((after, &'{'));
            _ = write!(filled, "{value}");
            rest = after;
        }
        filled + rest
    }

    pub fn item<'a>(self, item: Item<'a>) -> Item<'a>
    where
        's: 'a,
    {
        let description = item.description.map(|description| self.text(TextKind::Record, description));
        Item { display: self.text(TextKind::Record, item.display), description, ..item }
    }

    #[inline]
    pub fn title<'a>(self, prompt: &Prompt<'a>) -> Cow<'a, str>
    where
        's: 'a,
    {
        match (prompt.kind, prompt.subject) {
            _ if self.is_original() => prompt.title(),
            (PromptKind::Statement, Subject::Statement { index, .. }) => {
                self.phrase(words::STATEMENT, &[&(index + 1)]).into()
            }
            (PromptKind::Investigation, Subject::Investigation { id, .. }) => {
                self.text(TextKind::Place, id).into()
            }
            (kind, _) => kind.title().map_or("", |title| self.word(title)).into(),
        }
    }

    #[inline(always)]
    pub fn label<'a>(self, option: &'a PromptOption<'_>) -> Cow<'a, str>
    where
        's: 'a,
    {
        if self.is_original() { option.label() } else { self.translated_label(option) }
    }

    #[inline(never)]
    fn translated_label<'a>(self, option: &'a PromptOption<'_>) -> Cow<'a, str>
    where
        's: 'a,
    {
        Cow::Borrowed(match option {
            PromptOption::Command(command) => self.word(command.word()),
            PromptOption::Button { label, .. }
            | PromptOption::Topic { label, .. }
            | PromptOption::Move { label, .. } => self.text(TextKind::Label, label),
            PromptOption::Item(item) => self.text(TextKind::Record, item.display),
            PromptOption::Emotion(name) => self.text(TextKind::Interface, name),
            PromptOption::Chapter { name, .. } => self.text(TextKind::Title, name),
            PromptOption::Spot { .. } => return option.label(),
        })
    }

    /// As [`answer::label`].
    #[inline(always)]
    pub fn answer<'a>(self, prompt: &'a Prompt<'_>, answer: &'a Answer) -> Cow<'a, str>
    where
        's: 'a,
    {
        match answer {
            Answer::Option(place) => self.label(&prompt.options[*place]),
            _ => answer::label(prompt, answer),
        }
    }

    /// As [`answer::read`], with the labels that are shown before the original ones.
    #[inline(always)]
    pub fn read(self, prompt: &Prompt<'_>, line: &str) -> Option<Answer> {
        if self.is_original() || answer::numbered(line, prompt.options.len()).is_some() {
            return answer::read(prompt, line);
        }
        let shown = prompt.options.iter().map(|option| self.label(option));
        answer::matching(shown, line).map(Answer::Option).or_else(|| answer::read(prompt, line))
    }

    /// Calls `show` with the event as it is to be shown.
    #[inline(never)]
    pub fn event<T>(self, story: &Story, event: &Event<'_>, show: &mut dyn FnMut(&Event<'_>) -> T) -> T {
        match *event {
            _ if self.is_original() => show(event),
            Event::Speech(ref speech) => {
                let (speaker, pieces) =
                    (self.text(TextKind::Speaker, speech.speaker), &self.pieces(story, speech));
                show(&Event::Speech(Speech { speaker, pieces, ..*speech }))
            }
            Event::Notice(Notice::Added(item)) => show(&Event::Notice(Notice::Added(self.item(item)))),
            Event::Notice(Notice::Removed(item)) => show(&Event::Notice(Notice::Removed(self.item(item)))),
            _ => show(event),
        }
    }

    fn pieces(self, story: &Story, speech: &Speech<'_>) -> Vec<Piece> {
        let is_called = |slot: Slot, name: &str| matches!(&story.variables[slot.index()].role, Role::Named(own) if **own == *name);
        let [_, picked_item, _] = SELECTED_RECORD_VARIABLES;
        let held = |slot: Slot| match &speech.values[slot.index()] {
            Value::Text(text) if is_called(slot, picked_item) => {
                self.look_up(TextKind::Record, text.as_str())
            }
            Value::Text(text) => self.look_up(TextKind::Value, text.as_str()),
            _ => None,
        };
        let translated = match &story.action(speech.action).kind {
            ActionKind::Say(Say { words: Words::Variable(slot), .. }) => held(*slot),
            _ => self.0.and_then(|Translation { speech: all, .. }| {
                Some(&*all[all.binary_search_by_key(&speech.action, |(action, _)| *action).ok()?].1)
            }),
        };
        // Compiled code keeps only the variables of the original current, so no other may be shown.
        let mut fits = true;
        let scanned = translated.map(|translated| {
            speech::scan(translated, |name| {
                let insert = speech
                    .pieces
                    .iter()
                    .find(|piece| matches!(piece, Piece::Insert(slot) if is_called(*slot, name)))
                    .cloned();
                fits &= insert.is_some();
                insert.unwrap_or(Piece::WordByWord)
            })
        });
        let mut pieces = scanned.filter(|_| fits).unwrap_or_else(|| speech.pieces.to_vec());
        for piece in &mut pieces {
            if let Piece::Insert(slot) = piece
                && let Some(text) = held(*slot)
            {
                *piece = Piece::Text(text.into());
            }
        }
        pieces
    }
}
