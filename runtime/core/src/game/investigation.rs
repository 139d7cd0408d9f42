//! Investigations: one loop serves all the open ones, so walking between rooms takes no stack.

use std::borrow::Cow;

use super::choices::Spot;
use super::{Activity, MarkKind, Outcome, Room, Step, Submenu, Turn, View, Visit, VisitPhase, option};
use crate::ending::Fault;
use crate::event::{Answer, Prompt, PromptKind};
use crate::story::{
    Arg, Body, Code, ContainerId, ContainerKind, FirstAndLater, Investigation, ItemKind, Site,
};
use crate::wording::shortened;

const MOST_MOVES: usize = 4;
const MOST_TOPICS: usize = 5;

impl Submenu {
    fn title(self) -> (&'static str, PromptKind) {
        match self {
            Submenu::Examine => ("Examine", PromptKind::Examine),
            Submenu::Move => ("Move", PromptKind::Move),
            Submenu::Talk => ("Talk", PromptKind::Talk),
            Submenu::Present => ("Present", PromptKind::Present),
        }
    }
}

/// An open investigation, with its definition as it is bound now.
#[derive(Clone, Copy)]
struct Place<'s> {
    id: ContainerId,
    site: Site,
    room: &'s Investigation,
}

impl<'s> Place<'s> {
    fn of(rules: &super::Rules<'s>, view: View<'_>, id: ContainerId) -> Place<'s> {
        let definition =
            &rules.story.definitions[view.bound(id).expect("an ID is never unbound again").index()];
        let Body::Investigation(room) = &definition.body else { unreachable!("a room is an investigation") };
        Place { id, site: definition.site, room }
    }

    fn submenus(self) -> impl Iterator<Item = Submenu> {
        let room = self.room;
        let offered = [room.can_examine, !room.moves.is_empty(), !room.topics.is_empty(), room.can_present];
        let all = [Submenu::Examine, Submenu::Move, Submenu::Talk, Submenu::Present];
        all.into_iter().zip(offered).filter_map(|(submenu, offered)| offered.then_some(submenu))
    }
}

impl<'a> View<'a> {
    fn shown(self, place: Place<'a>, kind: MarkKind, index: usize, starts_hidden: &Arg) -> bool {
        !self.game.mark(place.id, kind, index).or_else(|| self.boolean(starts_hidden)).unwrap_or(false)
    }

    fn moves(self, place: Place<'a>) -> impl Iterator<Item = usize> {
        let moves = &place.room.moves;
        (0..moves.len())
            .filter(move |&index| self.shown(place, MarkKind::MoveHidden, index, &moves[index].starts_hidden))
            .take(MOST_MOVES)
    }

    fn topics(self, place: Place<'a>) -> impl Iterator<Item = usize> {
        let topics = &place.room.topics;
        (0..topics.len())
            .filter(move |&index| {
                self.shown(place, MarkKind::TopicHidden, index, &topics[index].starts_hidden)
            })
            .take(MOST_TOPICS)
    }

    /// A point whose coordinates come from variables that hold no numbers is left out.
    fn points(self, place: Place<'a>) -> impl Iterator<Item = (usize, Spot)> {
        let points = place.room.points.iter().enumerate();
        points.filter_map(move |(index, point)| Some((index, self.spot(&point.x, &point.y, &point.offset)?)))
    }

    fn all_examined(self, place: Place<'a>) -> bool {
        !place.room.points.is_empty()
            && self
                .points(place)
                .all(|(index, _)| self.game.mark(place.id, MarkKind::PointSeen, index).is_some())
    }

    fn room_name(self, id: ContainerId) -> &'a str {
        &self.rules.story.containers[id.index()].id
    }

    pub(super) fn visit_prompt(self, visit: &Visit) -> Prompt<'a> {
        let place = Place::of(self.rules, self, visit.here);
        let Place { site, room, .. } = place;
        let VisitPhase::AskSubmenu(submenu) = visit.phase else {
            let options = place.submenus().map(|submenu| submenu.title().0.into()).collect();
            return Prompt {
                site,
                kind: PromptKind::Investigation,
                title: self.room_name(place.id).into(),
                options,
            };
        };
        let cancel = [Cow::Borrowed("Cancel")];
        let options = match submenu {
            Submenu::Examine => self
                .points(place)
                .map(|(_, spot)| spot.label())
                .chain(["Elsewhere".into()])
                .chain(cancel)
                .collect(),
            Submenu::Move => {
                self.moves(place).map(|index| self.text(&room.moves[index].label)).chain(cancel).collect()
            }
            Submenu::Talk => {
                self.topics(place).map(|index| self.text(&room.topics[index].label)).chain(cancel).collect()
            }
            Submenu::Present => self.record_or_cancel(),
        };
        let (title, kind) = submenu.title();
        Prompt { site, kind, title: title.into(), options }
    }
}

impl<'a> Turn<'a> {
    fn place(&self, id: ContainerId) -> Place<'a> {
        Place::of(self.rules, self.view(), id)
    }

    pub(super) fn play_investigation(&mut self, id: &Arg, site: Site) -> Outcome {
        let view = self.view();
        let container =
            view.definition(view.to_play(ContainerKind::Investigation, &view.text(id), site)?).container;
        self.game.rooms.retain(|room| room.container != container);
        self.game.rooms.push(Room { container, anew: true });
        if self.game.activities.iter().any(|activity| matches!(activity, Activity::Visit(_))) {
            return Ok(Step::Done);
        }
        self.go_round(container)
    }

    pub(super) fn finish_investigation(&mut self, id: &Arg) {
        let container = self.rules.container(ContainerKind::Investigation, &self.view().text(id));
        self.game.rooms.retain(|room| Some(room.container) != container);
    }

    fn run_in(&mut self, here: ContainerId, slot: Code, phase: VisitPhase) -> Outcome {
        match slot {
            Some(function) => Ok(self.call(function, Activity::Visit(Visit { here, phase }))),
            None => self.resume_visit(Visit { here, phase }),
        }
    }

    pub(super) fn resume_visit(&mut self, visit: Visit) -> Outcome {
        let here = visit.here;
        let room = self.place(here).room;
        let still_here = self.game.rooms.last().is_some_and(|room| room.container == here);
        match visit.phase {
            VisitPhase::SecondEntrance if still_here => {
                self.run_in(here, room.second_entrance, VisitPhase::GoRound)
            }
            VisitPhase::Examine if still_here => {
                self.run_in(here, None, VisitPhase::AskSubmenu(Submenu::Examine))
            }
            VisitPhase::AllExamined => self.run_in(here, room.all_examined, VisitPhase::GoRound),
            VisitPhase::GoRound | VisitPhase::SecondEntrance | VisitPhase::Examine => self.go_round(here),
            VisitPhase::AskMenu | VisitPhase::AskSubmenu(_) => Ok(self.ask(Activity::Visit(visit))),
        }
    }

    fn go_round(&mut self, last_entered: ContainerId) -> Outcome {
        let Some(current) = self.game.rooms.last_mut() else { return Ok(Step::Done) };
        let (here, anew) = (current.container, std::mem::take(&mut current.anew));
        let place = self.place(here);
        if anew || here != last_entered {
            let first_time = self.game.first_time(here, MarkKind::Entered, 0);
            return self.run_in(
                here,
                place.room.first_entrance.filter(|_| first_time),
                VisitPhase::SecondEntrance,
            );
        }
        if place.submenus().next().is_none() {
            return Err(
                Fault::NothingToDo { investigation: shortened(self.view().room_name(here)) }.at(place.site)
            );
        }
        self.run_in(here, None, VisitPhase::AskMenu)
    }

    pub(super) fn answer_visit(&mut self, visit: Visit, answer: &Answer) -> Outcome {
        let place = self.place(visit.here);
        let picked = option(answer);
        let (slot, then) = match visit.phase {
            VisitPhase::AskSubmenu(Submenu::Examine) => self.examine(place, answer),
            VisitPhase::AskSubmenu(Submenu::Move) => {
                let index = self.view().moves(place).nth(picked);
                (index.and_then(|index| place.room.moves[index].slot), VisitPhase::GoRound)
            }
            VisitPhase::AskSubmenu(Submenu::Talk) => (self.talk(place, picked), VisitPhase::GoRound),
            VisitPhase::AskSubmenu(Submenu::Present) => (self.show_item(place, picked), VisitPhase::GoRound),
            _ => match place.submenus().nth(picked) {
                Some(Submenu::Examine) if self.view().all_examined(place) => {
                    (place.room.already_examined, VisitPhase::Examine)
                }
                submenu => (None, submenu.map_or(VisitPhase::GoRound, VisitPhase::AskSubmenu)),
            },
        };
        self.run_in(place.id, slot, then)
    }

    fn first_or_later(
        &mut self,
        place: Place<'_>,
        kind: MarkKind,
        index: usize,
        slots: FirstAndLater,
    ) -> Code {
        if self.game.first_time(place.id, kind, index) { slots.first } else { slots.later }
    }

    fn examine(&mut self, place: Place<'_>, answer: &Answer) -> (Code, VisitPhase) {
        let view = self.view();
        let found = match *answer {
            Answer::Point(x, y) => view.points(place).find(|(_, spot)| spot.contains(x, y)),
            // Past the points and Elsewhere comes Cancel.
            _ if option(answer) > view.points(place).count() => return (None, VisitPhase::GoRound),
            _ => view.points(place).nth(option(answer)),
        };
        let Some((index, _)) = found else { return (place.room.point_default, VisitPhase::GoRound) };
        let was_complete = view.all_examined(place);
        let slot = self.first_or_later(place, MarkKind::PointSeen, index, place.room.points[index].slots);
        let completes = !was_complete && self.view().all_examined(place);
        (slot, if completes { VisitPhase::AllExamined } else { VisitPhase::GoRound })
    }

    fn talk(&mut self, place: Place<'_>, picked: usize) -> Code {
        let index = self.view().topics(place).nth(picked)?;
        self.first_or_later(place, MarkKind::TopicSeen, index, place.room.topics[index].slots)
    }

    fn show_item(&mut self, place: Place<'_>, picked: usize) -> Code {
        let held = self.game.record.get(picked)?;
        let reactions = &place.room.reactions;
        let view = self.view();
        match reactions
            .iter()
            .position(|entry| entry.kind == held.kind && *view.text(&entry.name) == *held.name)
        {
            Some(index) => self.first_or_later(place, MarkKind::ReactionSeen, index, reactions[index].slots),
            None if held.kind == ItemKind::Evidence => place.room.default_evidence,
            None => place.room.default_profile,
        }
    }
}
