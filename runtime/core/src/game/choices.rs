//! The instructions that ask one question: `ButtonChoice`, `PickEvidence` and `SelectSpot`.

use std::borrow::Cow;

use super::{Held, Outcome, Step, Turn, View, option};
use crate::event::{Answer, Prompt, PromptKind};
use crate::instructions::Op;
use crate::story::{Action, ActionKind, Arg, ItemKind};
use crate::value::Value;

/// What the one-parameter `PickEvidence` sets.
pub const SELECTED_RECORD_VARIABLES: [&str; 3] =
    ["Sys_SelectedRecord", "Sys_SelectedRecordDisplay", "Sys_SelectedRecordIsEvidence"];

/// What `SelectSpot` sets when it has no spot.
pub const SELECTED_POINT_VARIABLES: [&str; 2] = ["Sys_SelectedPointX", "Sys_SelectedPointY"];

/// A square on the screen.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    x: i32,
    y: i32,
    offset: i32,
}

impl Spot {
    pub(super) fn label(self) -> Cow<'static, str> {
        format!("{},{}", self.x, self.y).into()
    }

    pub(super) fn contains(self, x: i32, y: i32) -> bool {
        i64::from(self.x.abs_diff(x).max(self.y.abs_diff(y))) <= self.offset.into()
    }
}

impl<'a> View<'a> {
    pub(super) fn spot(self, x: &Arg, y: &Arg, offset: &Arg) -> Option<Spot> {
        Some(Spot { x: self.number(x)?, y: self.number(y)?, offset: self.number(offset)? })
    }

    /// Each label that has both text and a frame, with that frame.
    #[inline(always)]
    pub(super) fn buttons(self, args: &'a [Arg]) -> impl Iterator<Item = (&'a Arg, &'a Arg)> {
        let (labels, frames) = args.split_at(args.len() / 2);
        labels.iter().zip(frames).filter(
            #[inline(always)]
            move |(label, frame)| self.is_filled(label) && self.is_filled(frame),
        )
    }

    fn offered(self, action: &ActionKind) -> &'a [Held] {
        match action {
            ActionKind::PickRecord { mode } => self.record_in_mode(self.number(mode)),
            ActionKind::Instruction { args, .. } => self.record_in_mode(self.number(&args[1])),
            _ => unreachable!("only PickEvidence offers the record"),
        }
    }

    /// Whether a pick is the one that a `PickEvidence` names, and the frame that it leads to.
    pub(super) fn judge_pick(self, args: &'a [Arg], pick: Option<&Held>) -> (bool, &'a Arg) {
        let right = args[0] != Arg::Absent && pick.is_some_and(|held| *held.name == *self.text(&args[0]));
        (right, &args[if right { 2 } else { 3 }])
    }

    pub(super) fn choice_prompt(self, action: &'a Action) -> Prompt<'a> {
        let (kind, title, options) = match &action.kind {
            ActionKind::Instruction { op: Op::ButtonChoice, args } => {
                let mut labels = Vec::with_capacity(args.len() / 2);
                for (label, _) in self.buttons(args) {
                    labels.push(self.text(label));
                }
                (PromptKind::Choose, "Choose", labels)
            }
            ActionKind::Instruction { op: Op::SelectSpot, args } => {
                let spot = self.spot(&args[0], &args[1], &args[2]);
                (
                    PromptKind::Point,
                    "Point",
                    spot.map_or(Vec::new(), |spot| vec![spot.label(), "Elsewhere".into()]),
                )
            }
            pick => match self.offered(pick) {
                [] => (PromptKind::Present, "Present", vec!["Nothing".into()]),
                items => (PromptKind::Present, "Present", self.labels(items).collect()),
            },
        };
        Prompt { site: action.site, kind, title: title.into(), options }
    }
}

impl Turn<'_> {
    pub(super) fn answer_choice(&mut self, action: &Action, answer: &Answer) -> Outcome {
        let view = self.view();
        let frame = match &action.kind {
            ActionKind::Instruction { op: Op::ButtonChoice, args } => {
                view.buttons(args).nth(option(answer)).map_or(&Arg::Absent, |(_, frame)| frame)
            }
            ActionKind::Instruction { op: Op::SelectSpot, args } => {
                let right = match (view.spot(&args[0], &args[1], &args[2]), answer) {
                    (Some(spot), Answer::Point(x, y)) => spot.contains(*x, *y),
                    (None, Answer::Point(x, y)) => {
                        self.set_by_names(SELECTED_POINT_VARIABLES, [*x, *y].map(Value::Number));
                        return Ok(Step::Done);
                    }
                    _ => option(answer) == 0,
                };
                &args[if right { 3 } else { 4 }]
            }
            ActionKind::Instruction { args, .. } => {
                view.judge_pick(args, view.offered(&action.kind).get(option(answer))).1
            }
            pick => {
                self.set_selected_record(view.offered(pick).get(option(answer)).cloned());
                return Ok(Step::Done);
            }
        };
        view.finally_play(frame, action.site)
    }

    pub(super) fn set_selected_record(&mut self, pick: Option<Held>) {
        let values = pick.map(|held| {
            let item = self.view().item(held.kind, &held.name);
            [item.name.into(), item.display.into(), (held.kind == ItemKind::Evidence).into()]
        });
        self.set_by_names(SELECTED_RECORD_VARIABLES, values.unwrap_or_default());
    }

    pub(super) fn set_by_names<const N: usize>(&mut self, names: [&str; N], values: [Value; N]) {
        for (name, value) in names.into_iter().zip(values) {
            match self.rules.variable(name) {
                Some(slot) => self.variables.slots[slot.index()] = value,
                None => drop(self.variables.unlisted.insert(name.into(), value)),
            }
        }
    }
}
