//! Gives a save's answers to the prompts that they belong to. Each prompt has a queue of its own, so
//! that prompts may be added, taken away or moved without disturbing the others.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::entry::{Cue, Pick, PromptId, SavedAnswer};
use super::index::Index;
use super::navigation::Navigator;
use super::translate::Step;
use crate::prompt::{Answer, Command, Prompt, PromptKind, Reply};
use crate::story::Digest;

pub(super) enum Replayed {
    Reply(Reply),
    /// The save has nothing for this prompt.
    Nothing,
    /// This answer of the file cannot be given.
    Misfit {
        number: usize,
        label: String,
        reason: &'static str,
    },
}

#[derive(Default)]
pub(super) struct Replay {
    /// `None` once used.
    steps: Vec<Option<Step>>,
    queues: FxHashMap<PromptId, Queue>,
    /// The step after the last one that was used.
    pub position: usize,
    /// No step before this is unused.
    first_unused: usize,
    unused_answers: usize,
    /// Answers that were dropped because their turn had passed.
    pub passed_over: usize,
}

#[derive(Default)]
struct Queue {
    steps: VecDeque<usize>,
    has_been_used: bool,
    navigator: Navigator,
}

/// All the prompts of a testimony share a queue, since their order there matters.
fn queue_id(id: &PromptId) -> PromptId {
    match id.group.kind.is_testimony() {
        true => PromptId { kind: PromptKind::Statement, group: id.group.clone(), member: None },
        false => id.clone(),
    }
}

impl Replay {
    pub fn new(steps: Vec<Step>) -> Replay {
        let mut replay = Replay::default();
        for (index, step) in steps.iter().enumerate() {
            replay.unused_answers += usize::from(step.answer.is_some());
            if let Some(id) = &step.id {
                replay.queues.entry(queue_id(id)).or_default().steps.push_back(index);
            }
        }
        Replay { steps: steps.into_iter().map(Some).collect(), ..replay }
    }

    pub fn unused_answers(&self) -> usize {
        self.unused_answers
    }

    pub fn unused_steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        let steps = self.steps.iter().enumerate().skip(self.first_unused);
        steps.filter_map(|(index, step)| Some((index, step.as_ref()?)))
    }

    /// Whether the save has more to give after the last answer that it gave.
    pub fn goes_on(&self) -> bool {
        self.steps[self.position..].iter().flatten().any(|step| step.answer.is_some())
    }

    /// `heard` is the speech since the save last answered.
    pub fn answer(
        &mut self,
        index: &Index<'_>,
        prompt: &Prompt<'_>,
        id: Option<&PromptId>,
        heard: &dyn Fn(Digest) -> bool,
    ) -> Replayed {
        if let Some(Some(Step { id: None, .. })) = self.steps.get(self.first_unused) {
            return self.give(self.first_unused, index, prompt);
        }
        let Some(id) = id.filter(|_| self.first_unused < self.steps.len()) else { return Replayed::Nothing };
        let replayed = match id.group.kind.is_testimony() {
            true => self.in_testimony(index, prompt, id),
            false => self.at_prompt(index, prompt, id, heard),
        };
        if matches!(replayed, Replayed::Nothing) && !self.goes_on() {
            self.drop_overtaken();
        }
        replayed
    }

    fn step(&self, index: usize) -> &Step {
        self.steps[index].as_ref().expect("a queue holds only unused steps")
    }

    fn at_prompt(
        &mut self,
        index: &Index<'_>,
        prompt: &Prompt<'_>,
        id: &PromptId,
        heard: &dyn Fn(Digest) -> bool,
    ) -> Replayed {
        let cues = index.cues(id);
        while let Some(queue) = self.queues.get(id) {
            // Where questions share a frame, an answer waits for its own, unless that has only been reworded.
            let first_with = |fits: &dyn Fn(Option<Cue>) -> bool| {
                queue.steps.iter().copied().find(|&step| fits(self.step(step).cue))
            };
            let cued = first_with(&|cue| cue.is_none_or(|cue| cues.is_empty() || heard(cue.words)));
            let Some(step) = cued.or_else(|| {
                // A question that has been passed was not reworded into this one, but taken away.
                let is_reworded = |cue: Cue| cue.of == cues.len() && cues.binary_search(&cue.words).is_err();
                queue
                    .steps
                    .iter()
                    .copied()
                    .find(|&step| step >= self.position && self.step(step).cue.is_some_and(is_reworded))
            }) else {
                break;
            };
            if !self.opens_missing_submenu(step, prompt) {
                return self.give(step, index, prompt);
            }
            self.take(step);
            // The answer that was given in the submenu.
            if self.steps.get(step + 1).is_some_and(Option::is_some) {
                self.take(step + 1);
            }
        }
        Replayed::Nothing
    }

    /// Whether it picks a section of an investigation that has lost all its entries.
    fn opens_missing_submenu(&self, step: usize, prompt: &Prompt<'_>) -> bool {
        let Some(SavedAnswer { pick: Pick::Command(command), .. }) = self.step(step).answer else {
            return false;
        };
        prompt.kind == PromptKind::Investigation && command != Command::Move && prompt.find(command).is_none()
    }

    fn in_testimony(&mut self, index: &Index<'_>, prompt: &Prompt<'_>, id: &PromptId) -> Replayed {
        let key = queue_id(id);
        let Some(queue) = self.queues.get_mut(&key) else { return Replayed::Nothing };
        queue.navigator.arrive(id.member.unwrap_or(0));
        while let Some(queue) = self.queues.get_mut(&key)
            && let Some(&next) = queue.steps.front()
            && let Some(step @ Step { id: Some(wanted), .. }) = &self.steps[next]
        {
            let there = wanted.member.unwrap_or(0);
            let is_taken_back = step.answer.is_none() && next + 1 < self.steps.len();
            if wanted == id && !is_taken_back {
                return self.give(next, index, prompt);
            }
            if prompt.kind != PromptKind::Statement || !index.statements_around(prompt).contains(&there) {
                break;
            }
            if wanted.kind == PromptKind::Statement && !is_taken_back {
                if let Some(option) =
                    queue.navigator.toward(there, step.after_wrap).and_then(|way| prompt.find(way))
                {
                    return Replayed::Reply(Reply { answer: Answer::Option(option), waited: 0 });
                }
                let is_move = |answer: &&SavedAnswer| {
                    matches!(answer.pick, Pick::Command(Command::Next | Command::Back))
                };
                if let Some(answer) = step.answer.as_ref().filter(|answer| !is_move(answer)) {
                    let reason = "is for a statement that is hidden";
                    return Replayed::Misfit { number: step.number, label: answer.label(), reason };
                }
            }
            self.take(next);
        }
        Replayed::Nothing
    }

    fn give(&mut self, step: usize, index: &Index<'_>, prompt: &Prompt<'_>) -> Replayed {
        let Step { answer: Some(answer), number, .. } = self.step(step) else {
            self.take(step);
            return Replayed::Nothing;
        };
        let Some(reply) = index.reply(prompt, answer) else {
            return Replayed::Misfit { number: *number, label: answer.label(), reason: "is not an option" };
        };
        self.take(step);
        Replayed::Reply(reply)
    }

    /// Marks a step as used.
    fn take(&mut self, index: usize) {
        self.remove(index);
        self.position = index + 1;
    }

    fn remove(&mut self, index: usize) {
        let Some(step) = self.steps[index].take() else { return };
        self.unused_answers -= usize::from(step.answer.is_some());
        if let Some(queue) = step.id.and_then(|id| self.queues.get_mut(&queue_id(&id))) {
            let place = queue.steps.partition_point(|&other| other < index);
            queue.steps.remove(place);
            queue.has_been_used = true;
            queue.navigator.next_step();
        }
        while self.steps.get(self.first_unused).is_some_and(Option::is_none) {
            self.first_unused += 1;
        }
    }

    /// At the save's end, what is left for prompts that have had their turn is no longer wanted. What is
    /// left for the others is kept, since they may only have moved further on.
    fn drop_overtaken(&mut self) {
        let used = self.queues.values().filter(|queue| queue.has_been_used);
        let before = self.unused_answers;
        for step in Vec::from_iter(used.flat_map(|queue| &queue.steps).copied()) {
            self.remove(step);
        }
        self.passed_over += before - self.unused_answers;
    }
}
