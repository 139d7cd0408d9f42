//! Cross-examinations, mood matrices and investigations as nodes that call their slots.

use aacs_core::game::{Mark, MarkKind};
use aacs_core::ir::{Callee, Exit};
use aacs_core::story::{
    ActionKind, Arg, Body, ContainerId, DefinitionId, FirstAndLater, Handler, Investigation, ItemKind,
    Testimony, Weakness,
};

use super::{Cell, CellId, ModelBuilder};

impl<'s> ModelBuilder<'s, '_> {
    pub(super) fn definitions(&mut self) {
        self.witness = None;
        for (index, definition) in self.program.story.definitions.iter().enumerate() {
            self.node = self.model.definition(DefinitionId::new(index));
            self.chapter = self.names.chapter_of_definition[index];
            match &definition.body {
                Body::Frame(function) => {
                    self.may_run([Some(*function)]);
                    continue;
                }
                Body::Testimony(testimony) => self.testimony(testimony),
                Body::Investigation(room) => self.investigation(definition.container, room),
            }
            self.steer_by(Cell::Hidden(definition.container));
            self.steer_by(Cell::Binding(definition.container));
        }
    }

    fn testimony(&mut self, testimony: &'s Testimony) {
        let mut read = self.variables([&testimony.mode]);
        self.may_run([testimony.after_last, testimony.on_miss]);
        for statement in &testimony.statements {
            self.may_run([statement.say, statement.press]);
            match &statement.weakness {
                None => {}
                Some(Weakness::Emotion { emotion, found }) => {
                    read.extend(self.variables([emotion]));
                    self.may_run([*found]);
                }
                Some(Weakness::Evidence(pick)) => match &self.program.story.action(*pick).kind {
                    ActionKind::PickRecord { .. } => self.select_record(false),
                    action => self.ask_for_item(action),
                },
            }
        }
        self.steer(read);
    }

    fn investigation(&mut self, id: ContainerId, room: &'s Investigation) {
        let hiding = room.topics.iter().map(|topic| &topic.starts_hidden);
        let read = self.variables(hiding.chain(room.moves.iter().map(|entry| &entry.starts_hidden)));
        self.steer(read);
        self.may_run(
            room.moves.iter().map(|entry| entry.slot).chain([room.second_entrance, room.point_default]),
        );
        self.once(id, MarkKind::Entered, 0, FirstAndLater { first: room.first_entrance, later: None });
        for (index, topic) in room.topics.iter().enumerate() {
            self.once(id, MarkKind::TopicSeen, index, topic.slots);
        }
        self.points(id, room);
        self.reactions(id, room);
    }

    fn points(&mut self, container: ContainerId, room: &'s Investigation) {
        let places = self.variables(room.points.iter().flat_map(|point| [&point.x, &point.y, &point.offset]));
        // Among points that stay as they are, which have been seen tells no more than how many.
        let are_fixed = places.is_empty() && self.names.definitions(self.chapter, container).len() == 1;
        self.steer(places);
        let mut deciders = Vec::new();
        for (index, point) in room.points.iter().enumerate() {
            let mark = Mark { container, kind: MarkKind::PointSeen, index };
            // If all must be examined, it matters whether this is still to do, even if it always does the same.
            match room.all_examined.or(room.already_examined) {
                Some(_) => self.first_or_later(mark, point.slots),
                None => self.once(container, mark.kind, index, point.slots),
            }
            let seen = self.cell(if are_fixed { Cell::PointsSeen(container) } else { Cell::Seen(mark) });
            self.note_first_time(seen, point.slots);
            deciders.push(seen);
        }
        self.decide(deciders, |builder| builder.may_run([room.all_examined, room.already_examined]));
    }

    fn reactions(&mut self, id: ContainerId, room: &'s Investigation) {
        let mut items =
            [ItemKind::Evidence, ItemKind::Profile].map(|kind| self.cell(Cell::SpareItems(kind))).to_vec();
        for (index, reaction) in room.reactions.iter().enumerate() {
            let item = self.item(&reaction.name);
            if let Arg::Variable(_) = reaction.name {
                let name = self.variables([&reaction.name]);
                self.steer([name, vec![item]].concat());
            }
            self.decide(vec![item], |builder| {
                builder.once(id, MarkKind::ReactionSeen, index, reaction.slots)
            });
            items.push(item);
        }
        self.decide(items, |builder| builder.may_run([room.default_evidence, room.default_profile]));
    }

    fn decide(&mut self, deciders: Vec<CellId>, fill: impl FnOnce(&mut Self)) {
        self.callee(|builder| {
            builder.current().deciders = deciders;
            fill(builder);
        });
    }

    /// Something that plays one slot the first time and another later.
    fn once(&mut self, container: ContainerId, kind: MarkKind, index: usize, slots: FirstAndLater) {
        match self.only_plays(slots.first) {
            Some(frame) if Some(frame) == self.only_plays(slots.later) => {
                self.may_run([slots.first, slots.later])
            }
            _ => self.first_or_later(Mark { container, kind, index }, slots),
        }
    }

    fn first_or_later(&mut self, mark: Mark, slots: FirstAndLater) {
        let seen = self.cell(Cell::Seen(mark));
        self.note_first_time(seen, slots);
        self.decide(vec![seen], |builder| builder.may_run([slots.first, slots.later]));
    }

    fn note_first_time(&mut self, cell: CellId, slots: FirstAndLater) {
        let witness = slots.first.map(|first| self.model.entry(first));
        self.model.writers.push((cell, witness));
    }

    /// The frame that a slot plays, if it does nothing else.
    fn only_plays(&self, slot: Handler) -> Handler {
        let start = &self.program.functions[slot?.index()].blocks[0];
        match start.exit {
            Exit::TailCall(Callee::Function(frame)) if start.insts.is_empty() => Some(frame),
            _ => None,
        }
    }
}
