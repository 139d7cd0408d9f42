//! The instructions that ask one question: `ButtonChoice`, `PickEvidence` and `SelectSpot`.

use super::{Held, Outcome, Step, Turn, View, option};
use crate::instructions::{Arg, Arguments, Op, SELECTED_POINT_VARIABLES, SELECTED_RECORD_VARIABLES, TextArg};
use crate::prompt::{Answer, Command, Prompt, PromptKind, PromptOption, Spot, Subject};
use crate::story::{ActionId, ActionKind, ItemKind};
use crate::value::Value;

/// What an action asks, with its arguments read.
pub(super) enum Asked<'a> {
    Button(&'a [Arg]),
    /// With no target, the pick goes into variables.
    Item {
        kind: Option<ItemKind>,
        target: Option<(TextArg<'a>, Frames<'a>)>,
    },
    /// With no target, the point goes into variables.
    Point(Option<(Spot, Frames<'a>)>),
}

#[derive(Clone, Copy)]
pub(super) struct Frames<'a> {
    right: TextArg<'a>,
    wrong: TextArg<'a>,
}

impl<'a> Frames<'a> {
    pub(super) fn after(self, is_right: bool) -> TextArg<'a> {
        if is_right { self.right } else { self.wrong }
    }
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(super) fn asked(self, id: ActionId) -> Asked<'a> {
        let (op, args) = match &self.rules.story.action(id).kind {
            ActionKind::Instruction { op: Op::ButtonChoice, args } => return Asked::Button(args),
            ActionKind::Instruction { op, args } => (*op, args),
            ActionKind::PickRecord { mode } => {
                return Asked::Item { kind: self.number(mode).and_then(ItemKind::of_mode), target: None };
            }
            _ => unreachable!("that action asks nothing"),
        };
        match Arguments::read(op, args, self.values()) {
            Arguments::PickEvidence { name, mode, right, wrong } => {
                Asked::Item { kind: ItemKind::of_mode(mode), target: Some((name, Frames { right, wrong })) }
            }
            Arguments::SelectSpot { x: Some(x), y: Some(y), offset: Some(offset), right, wrong } => {
                Asked::Point(Some((Spot { x, y, offset }, Frames { right, wrong })))
            }
            Arguments::SelectSpot { .. } => Asked::Point(None),
            _ => unreachable!("that instruction asks nothing"),
        }
    }

    /// Each label of a `ButtonChoice` that has both text and a frame, with that frame.
    #[inline(always)]
    pub(super) fn buttons(self, args: &'a [Arg]) -> impl Iterator<Item = (TextArg<'a>, TextArg<'a>)> {
        let values = self.values();
        let Arguments::ButtonChoice { label1, label2, label3, label4, frame1, frame2, frame3, frame4 } =
            Arguments::read(Op::ButtonChoice, args, values)
        else {
            unreachable!("it was read as one")
        };
        [(label1, frame1), (label2, frame2), (label3, frame3), (label4, frame4)].into_iter().filter(
            #[inline(always)]
            move |(label, frame)| label.is_filled(values) && frame.is_filled(values),
        )
    }

    /// Whether a pick is the item that a `PickEvidence` names.
    pub(super) fn is_item(self, pick: &Held, name: TextArg<'a>) -> bool {
        !name.is_absent() && *pick.name == *name.read(self.values())
    }

    pub(super) fn choice_prompt(self, id: ActionId) -> Prompt<'a> {
        let values = self.values();
        let (kind, options) = match self.asked(id) {
            Asked::Button(args) => {
                let mut options = Vec::with_capacity(args.len() / 2);
                for (label, frame) in self.buttons(args) {
                    options
                        .push(PromptOption::Button { label: label.read(values), frame: frame.read(values) });
                }
                (PromptKind::Choose, options)
            }
            Asked::Item { kind, .. } => match self.items_of_kind(kind) {
                [] => (PromptKind::Present, vec![Command::Nothing.into()]),
                items => (PromptKind::Present, self.item_options(items).collect()),
            },
            Asked::Point(None) => (PromptKind::Point, Vec::new()),
            Asked::Point(Some((spot, _))) => {
                let spot = PromptOption::Spot { index: 0, spot, seen: false };
                (PromptKind::Point, vec![spot, Command::Elsewhere.into()])
            }
        };
        Prompt { site: self.rules.story.action(id).site, kind, subject: Subject::Action(id), options }
    }
}

impl Turn<'_> {
    pub(super) fn answer_choice(&mut self, id: ActionId, answer: &Answer) -> Outcome {
        let view = self.view();
        let frame = match (view.asked(id), answer) {
            (Asked::Button(args), _) => view.buttons(args).nth(option(answer)).map(|(_, frame)| frame),
            (Asked::Point(Some((spot, frames))), &Answer::Point(x, y)) => {
                Some(frames.after(spot.contains(x, y)))
            }
            (Asked::Point(Some((_, frames))), _) => Some(frames.after(option(answer) == 0)),
            (Asked::Point(None), &Answer::Point(x, y)) => {
                self.set_by_names(SELECTED_POINT_VARIABLES, [x, y].map(Value::Number));
                return Ok(Step::Done);
            }
            (Asked::Point(None), _) => None,
            (Asked::Item { kind, target }, _) => {
                let pick = view.items_of_kind(kind).get(option(answer));
                let Some((name, frames)) = target else {
                    self.set_selected_record(pick.cloned());
                    return Ok(Step::Done);
                };
                Some(frames.after(pick.is_some_and(|pick| view.is_item(pick, name))))
            }
        };
        let Some(frame) = frame else { return Ok(Step::Done) };
        Ok(view.optional_frame(frame, self.rules.story.action(id).site)?.map_or(Step::Done, Step::Finally))
    }

    pub(super) fn set_selected_record(&mut self, pick: Option<Held>) {
        let values = pick.map(|held| {
            let item = self.view().item(held.kind, &held.name);
            [item.name.into(), item.display.into(), (held.kind == ItemKind::Evidence).into()]
        });
        self.set_by_names(SELECTED_RECORD_VARIABLES, values.unwrap_or_default());
    }

    fn set_by_names<const N: usize>(&mut self, names: [&str; N], values: [Value; N]) {
        for (name, value) in names.into_iter().zip(values) {
            match self.rules.variable(name) {
                Some(slot) => self.variables.slots[slot.index()] = value,
                None => drop(self.variables.unlisted.insert(name.into(), value)),
            }
        }
    }
}
