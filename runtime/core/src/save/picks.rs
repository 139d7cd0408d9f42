//! From an answer to the identity of its option, and back.

use super::entry::{Pick, SavedAnswer};
use super::index::Index;
use crate::answer;
use crate::prompt::{Answer, Command, Prompt, PromptKind, PromptOption, Reply};

impl Index<'_> {
    pub(super) fn saved_answer(&self, prompt: &Prompt<'_>, reply: &Reply) -> SavedAnswer {
        let (pick, point) = match reply.answer {
            Answer::Option(index) => (self.pick(prompt, index), None),
            Answer::Point(x, y) => (
                option_at(prompt, x, y).map_or(Pick::Anywhere, |index| self.pick(prompt, index)),
                Some((x, y)),
            ),
            Answer::Line(ref line) => (Pick::Typed(line.clone()), None),
        };
        SavedAnswer { pick, point, waited: reply.waited }
    }

    fn pick(&self, prompt: &Prompt<'_>, index: usize) -> Pick {
        let option = &prompt.options[index];
        match option {
            PromptOption::Command(command) => Pick::Command(*command),
            PromptOption::Item(item) => Pick::Item(item.kind, item.name.to_owned()),
            PromptOption::Emotion(name) => Pick::Emotion((*name).to_owned()),
            PromptOption::Button { label, frame } => {
                let same = buttons_playing(prompt, frame);
                let nth = same.partition_point(|&other| other < index);
                Pick::Button { label: label.to_string(), frame: frame.to_string(), nth, of: same.len() }
            }
            PromptOption::Spot { .. } if prompt.kind == PromptKind::Point => Pick::Spot,
            PromptOption::Spot { .. }
            | PromptOption::Topic { .. }
            | PromptOption::Move { .. }
            | PromptOption::Chapter { .. } => {
                Pick::Member(self.option_member(prompt, option), option.label().into_owned())
            }
        }
    }

    /// What a saved answer is at this prompt, if that still offers its option.
    pub(super) fn reply(&self, prompt: &Prompt<'_>, saved: &SavedAnswer) -> Option<Reply> {
        let find = |is_it: &dyn Fn(&PromptOption<'_>) -> bool| prompt.options.iter().position(is_it);
        let reply = |answer| Reply { answer, waited: saved.waited };
        let index = match &saved.pick {
            Pick::Typed(line) => return answer::read(prompt, line).map(reply),
            _ if prompt.kind == PromptKind::Line => return None,
            Pick::Anywhere => {
                return saved
                    .point
                    .filter(|_| prompt.kind.takes_point())
                    .map(|(x, y)| reply(Answer::Point(x, y)));
            }
            Pick::Command(command) => prompt.find(*command),
            Pick::Button { label, frame, nth, of } => button(prompt, label, frame, *nth, *of),
            Pick::Item(kind, name) => find(
                &|option| matches!(option, PromptOption::Item(item) if item.kind == *kind && item.name == name),
            ),
            Pick::Emotion(name) => {
                find(&|option| matches!(option, PromptOption::Emotion(emotion) if emotion == name))
            }
            Pick::Member(member, _) => {
                find(&|option| member.is_some() && self.option_member(prompt, option) == *member)
            }
            Pick::Spot => find(&|option| matches!(option, PromptOption::Spot { .. })),
            Pick::Label { label, earlier: 0 } => answer::labelled(prompt, label),
            Pick::Label { label, earlier } => prompt
                .labels()
                .enumerate()
                .filter(|(_, other)| other == label)
                .nth(*earlier)
                .map(|(index, _)| index),
        }?;
        // The point is given as it was, unless the spot has moved from under it.
        Some(reply(match saved.point {
            Some((x, y)) if prompt.kind.takes_point() && option_at(prompt, x, y) == Some(index) => {
                Answer::Point(x, y)
            }
            _ => Answer::Option(index),
        }))
    }
}

/// The option that does what pointing here does.
fn option_at(prompt: &Prompt<'_>, x: i32, y: i32) -> Option<usize> {
    let is_hit =
        |option: &PromptOption<'_>| matches!(option, PromptOption::Spot { spot, .. } if spot.contains(x, y));
    prompt.options.iter().position(is_hit).or_else(|| prompt.find(Command::Elsewhere))
}

fn buttons_playing(prompt: &Prompt<'_>, wanted: &str) -> Vec<usize> {
    let plays = |&index: &usize| matches!(&prompt.options[index], PromptOption::Button { frame, .. } if frame == wanted);
    (0..prompt.options.len()).filter(plays).collect()
}

/// A button is known by its frame. Its label tells it from others with that frame, and finds it if the
/// frame was renamed.
fn button(prompt: &Prompt<'_>, label: &str, frame: &str, nth: usize, of: usize) -> Option<usize> {
    let labelled =
        Vec::from_iter((0..prompt.options.len()).filter(|&index| prompt.options[index].label() == label));
    let playing = buttons_playing(prompt, frame);
    let in_place = playing.get(nth).copied().filter(|_| playing.len() == of);
    let with_both = || playing.iter().copied().find(|index| labelled.contains(index));
    let by_label = || labelled.first().copied().filter(|_| labelled.len() == 1);
    let by_frame = if of == 1 { in_place } else { None };
    in_place
        .filter(|index| labelled.contains(index))
        .or_else(with_both)
        .or(by_frame)
        .or_else(by_label)
        .or(in_place)
}
