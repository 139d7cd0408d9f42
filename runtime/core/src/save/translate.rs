//! Restates a save in terms of the game as it is now, leaving out what refers to parts that are gone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::align::align;
use super::entry::*;
use super::index::Index;
use crate::prompt::{Command, PromptKind};
use crate::story::Digest;

/// A prompt of the saved play, with its answer unless play stood there.
pub(super) struct Step {
    /// `None` for an answer that goes to whichever prompt comes.
    pub id: Option<PromptId>,
    pub cue: Option<Cue>,
    pub answer: Option<SavedAnswer>,
    /// Which answer of the file it is, from 1.
    pub number: usize,
    /// Whether the player came to this statement by going past the last one.
    pub after_wrap: bool,
}

#[derive(Default)]
pub(super) struct Translated {
    pub steps: Vec<Step>,
    /// Each with the index of the step that it comes before.
    pub draws: Vec<(usize, Draws)>,
    /// How many answers were to prompts or entries that are gone.
    pub passed_over: usize,
}

pub(super) fn translate(save: &Save, index: &Index<'_>) -> Translated {
    let containers =
        FxHashSet::from_iter(index.story.containers.iter().map(|container| Digest::of(&container.id)));
    let partners = save.outlines.iter().map(|(group, old)| {
        (
            group,
            align(
                old,
                &index.outline(group),
                matches!(group.kind, GroupKind::Choices | GroupKind::Draws),
                &|id| containers.contains(&id),
            ),
        )
    });
    let mut translator = Translator {
        index,
        partners: partners.collect(),
        done: Translated::default(),
        last_statements: FxHashMap::default(),
    };
    let (mut asked, mut number) = (None, 1);
    for entry in &save.entries {
        match entry {
            Entry::Draws(draws) => translator.draws(*draws),
            Entry::Prompt { id, cue } => asked = Some((id, *cue)),
            Entry::Answer(answer) => {
                translator.step(asked.take(), Some(answer), number);
                number += 1;
            }
        }
    }
    if asked.is_some() {
        translator.step(asked, None, number);
    }
    translator.done
}

struct Translator<'a> {
    index: &'a Index<'a>,
    partners: FxHashMap<&'a Group, Vec<Option<usize>>>,
    done: Translated,
    /// For each testimony, its last step at a statement, and that statement's index in the save.
    last_statements: FxHashMap<&'a Group, (usize, usize)>,
}

impl<'a> Translator<'a> {
    fn partner(&self, group: &Group, member: usize) -> Option<usize> {
        *self.partners.get(group)?.get(member)?
    }

    fn draws(&mut self, draws: Draws) {
        let by = draws.by.map(|by| self.partner(&GroupKind::Draws.with(""), by));
        if by != Some(None) {
            self.done.draws.push((self.done.steps.len(), Draws { by: by.flatten(), ..draws }));
        }
    }

    fn step(
        &mut self,
        asked: Option<(&'a PromptId, Option<Cue>)>,
        answer: Option<&SavedAnswer>,
        number: usize,
    ) {
        let mut step = Step { id: None, cue: None, answer: answer.cloned(), number, after_wrap: false };
        if let Some((old, cue)) = asked {
            let Some(id) = self.prompt(old) else {
                self.done.passed_over += usize::from(answer.is_some());
                return;
            };
            if let Some(answer) = &mut step.answer {
                self.option(&id, answer);
            }
            if let (PromptKind::Statement, Some(before), Some(now)) = (id.kind, old.member, id.member) {
                step.after_wrap = self.arrive_at_statement(&old.group, before, now);
            }
            (step.id, step.cue) = (Some(id), cue);
        }
        self.done.steps.push(step);
    }

    fn prompt(&self, old: &PromptId) -> Option<PromptId> {
        let member = match old.member {
            Some(member) => Some(self.partner(&old.group, member)?),
            None if old.group.kind.has_id() && !self.index.has_investigation(&old.group.id) => return None,
            None => None,
        };
        Some(PromptId { member, ..old.clone() })
    }

    fn option(&mut self, id: &PromptId, answer: &mut SavedAnswer) {
        let Pick::Member(member, _) = &mut answer.pick else { return };
        *member = member.and_then(|member| self.partner(&id.group, member));
        // Play can go on without a topic or a point, but not without a way to the next place.
        if member.is_none() && matches!(id.kind, PromptKind::Talk | PromptKind::Examine) {
            (answer.pick, answer.point) = (Pick::Command(Command::Cancel), None);
            self.done.passed_over += 1;
        }
    }

    /// Says whether the player came here past the last statement. If statements have changed places,
    /// the move that led here would now lead away, and so is taken back.
    fn arrive_at_statement(&mut self, testimony: &'a Group, before: usize, now: usize) -> bool {
        let last = self.last_statements.insert(testimony, (self.done.steps.len(), before));
        let Some((last, last_before)) = last else { return false };
        let last = &mut self.done.steps[last];
        let last_now = last.id.as_ref().and_then(|id| id.member).unwrap_or(0);
        let Some(SavedAnswer { pick: Pick::Command(command), .. }) = last.answer else { return false };
        let keeps_order = before.cmp(&last_before) == now.cmp(&last_now);
        if !keeps_order && matches!(command, Command::Next | Command::Back) {
            last.answer = None;
        }
        keeps_order && before <= last_before && matches!(command, Command::Next | Command::Press)
    }
}
