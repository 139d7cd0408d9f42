//! Frames and sequences: each body and each slot is a function of its own.

use std::borrow::Cow;

use aacs_core::ir::{FunctionId, Site};
use aacs_core::story::{
    self, ActionKind, Arg, Container, ContainerId, ContainerKind, DefinitionId, FirstAndLater, Handler,
    ItemKind, Weakness,
};

use super::{Id, Lowerer};
use crate::diagnostic::shortened;
use crate::lang::aacs::script::*;

impl<'a> Lowerer<'a> {
    pub(super) fn id_of(&self, definition: &Definition) -> Id<'a> {
        (definition.kind, definition.name(self.sources))
    }

    /// The body of a frame whose ID is bound from the start and never changes.
    pub(super) fn fixed_frame(&mut self, id: Cow<'a, str>) -> Option<FunctionId> {
        let id = (ContainerKind::Frame, id);
        let usage = self.ids.get_mut(&id).filter(|usage| usage.is_fixed())?;
        Some(*usage.function.get_or_insert_with(|| self.program.declare(shortened(&id.1), usage.site)))
    }

    pub(super) fn definition(&mut self, definition: &'a Definition) {
        let (id, site) = (self.id_of(definition), self.site(definition.id.span));
        let name = shortened(&id.1);
        let body = match &definition.body {
            Body::Frame(block) => {
                let function =
                    self.fixed_frame(id.1.clone()).unwrap_or_else(|| self.program.declare(name, site));
                self.fill(function, block);
                story::Body::Frame(function)
            }
            Body::Testimony(testimony) => {
                story::Body::Testimony(Box::new(self.testimony(testimony, &name, site)))
            }
            Body::Investigation(room) => {
                story::Body::Investigation(Box::new(self.investigation(room, &name, site)))
            }
        };
        let story = &mut self.program.story;
        let container = *self.containers.entry(id.clone()).or_insert_with(|| {
            story.containers.push(Container { kind: id.0, id: (*id.1).into() });
            ContainerId::new(story.containers.len() - 1)
        });
        let defined = DefinitionId::new(story.definitions.len());
        story.definitions.push(story::Definition { container, site, body });
        let usage = self.ids.get_mut(&id).expect("every definition was counted");
        if self.at_top_level && !std::mem::replace(&mut usage.is_bound, true) {
            self.bindings.push(defined);
        }
        if !usage.is_fixed() {
            self.act(site, ActionKind::Define(defined));
        }
    }

    fn fill(&mut self, function: FunctionId, block: &'a Block) {
        let (outer_code, outer_calls) = (std::mem::take(&mut self.code), self.calls);
        self.block(block);
        self.program.define(function, std::mem::replace(&mut self.code, outer_code));
        self.calls = outer_calls;
    }

    fn slot(&mut self, block: &'a Block, name: String, container: Site) -> Handler {
        let site = match block.first()? {
            Statement::Instruction(instruction) => self.site(instruction.span),
            Statement::Set(assignment) => self.site(assignment.span),
            _ => container,
        };
        let function = self.program.declare(name, site);
        self.fill(function, block);
        Some(function)
    }

    fn testimony(&mut self, testimony: &'a Testimony, name: &str, site: Site) -> story::Testimony {
        let mut statements = Vec::new();
        let mut has_pick = false;
        for (number, claim) in (1..).zip(&testimony.claims) {
            let say = self.slot(&claim.say, format!("{name} S{number}"), site);
            let press = self.slot(&claim.press, format!("{name} S{number} press"), site);
            let weakness = match (claim.emotion, claim.pick.first()) {
                (Some(emotion), _) => Some(Weakness::Emotion {
                    emotion: self.arg(&EMOTION, Some(emotion)),
                    found: self.slot(&claim.found, format!("{name} S{number} found"), site),
                }),
                (None, Some(Statement::Instruction(pick))) if !std::mem::replace(&mut has_pick, true) => {
                    let action = self.action(pick);
                    Some(Weakness::Evidence(self.program.action(self.site(pick.span), action)))
                }
                _ => None,
            };
            statements.push(story::Statement { say, press, weakness });
        }
        story::Testimony {
            mode: self.arg(&MODE, testimony.mode),
            statements,
            after_last: self.slot(&testimony.after_last, format!("{name} SCO"), site),
            on_miss: self.slot(&testimony.on_miss, format!("{name} miss"), site),
        }
    }

    fn investigation(
        &mut self,
        investigation: &'a Investigation,
        name: &str,
        site: Site,
    ) -> story::Investigation {
        let mut room = story::Investigation {
            first_entrance: self.slot(&investigation.first_entrance, format!("{name} FirstEntrance"), site),
            second_entrance: self.slot(
                &investigation.second_entrance,
                format!("{name} SecondEntrance"),
                site,
            ),
            ..story::Investigation::default()
        };
        for entry in &investigation.entries {
            self.entry(entry, &mut room, name, site);
        }
        room
    }

    fn entry(&mut self, entry: &'a Entry, room: &mut story::Investigation, room_name: &str, site: Site) {
        let form = entry.form;
        let label = entry.values.first().and_then(|label| label.text(self.sources)).unwrap_or_default();
        let name = format!("{room_name} {} {}", form.name, shortened(&label));
        let name = name.trim_end();
        let mut slot = |place, name| self.slot(entry.slots.get(place)?, name, site);
        let slots =
            FirstAndLater { first: slot(0, name.to_owned()), later: slot(1, format!("{name} again")) };
        let mut args = value_parameters(form.fields).enumerate();
        let mut arg = || {
            args.next().map_or(Arg::Absent, |(place, value)| self.arg(&value, given(&entry.values, place)))
        };
        room.can_examine |= form.section == Section::Examining;
        room.can_present |= form.section == Section::Presenting;
        match form.kind {
            EntryKind::Topic => room.topics.push(story::Topic { label: arg(), slots, starts_hidden: arg() }),
            EntryKind::Move => {
                room.moves.push(story::Move { label: arg(), slot: slots.first, starts_hidden: arg() })
            }
            EntryKind::Evidence => {
                room.reactions.push(story::Reaction { kind: ItemKind::Evidence, name: arg(), slots })
            }
            EntryKind::Profile => {
                room.reactions.push(story::Reaction { kind: ItemKind::Profile, name: arg(), slots })
            }
            EntryKind::Point => room.points.push(story::Point { x: arg(), y: arg(), offset: arg(), slots }),
            EntryKind::DefaultEvidence => room.default_evidence = slots.first,
            EntryKind::DefaultProfile => room.default_profile = slots.first,
            EntryKind::PointDefault => room.point_default = slots.first,
            EntryKind::AllExamined => room.all_examined = slots.first,
            EntryKind::AlreadyExamined => room.already_examined = slots.first,
        }
    }
}
