//! Investigations: one loop serves all the open ones, so walking between rooms takes no stack.

use super::{Activity, MarkKind, Outcome, Room, Step, Submenu, Turn, View, Visit, VisitPhase, option};
use crate::ending::{Ending, Fault};
use crate::instructions::TextArg;
use crate::prompt::{Answer, Command, Prompt, PromptKind, PromptOption, Spot, Subject};
use crate::story::{
    Arg, Body, ContainerId, ContainerKind, DefinitionId, FirstAndLater, Handler, Investigation, ItemKind,
    Site,
};
use crate::wording::shortened;

pub const MOST_MOVES: usize = 4;
pub const MOST_TOPICS: usize = 5;

impl Submenu {
    fn command(self) -> Command {
        match self {
            Submenu::Examine => Command::Examine,
            Submenu::Move => Command::Move,
            Submenu::Talk => Command::Talk,
            Submenu::Present => Command::Present,
        }
    }
}

/// An open investigation, with its definition as it is bound now.
#[derive(Clone, Copy)]
struct OpenRoom<'s> {
    id: ContainerId,
    definition: DefinitionId,
    site: Site,
    room: &'s Investigation,
}

impl<'s> OpenRoom<'s> {
    fn of(rules: &super::Rules<'s>, view: View<'_>, id: ContainerId) -> OpenRoom<'s> {
        let bound = view.bound(id).expect("an ID is never unbound again");
        let definition = &rules.story.definitions[bound.index()];
        let Body::Investigation(room) = &definition.body else { unreachable!("a room is an investigation") };
        OpenRoom { id, definition: bound, site: definition.site, room }
    }

    fn submenus(self) -> impl Iterator<Item = Submenu> {
        let room = self.room;
        let offered = [room.can_examine, !room.moves.is_empty(), !room.topics.is_empty(), room.can_present];
        let all = [Submenu::Examine, Submenu::Move, Submenu::Talk, Submenu::Present];
        all.into_iter().zip(offered).filter_map(|(submenu, offered)| offered.then_some(submenu))
    }
}

impl<'a> View<'a> {
    fn shown(self, open: OpenRoom<'a>, kind: MarkKind, index: usize, starts_hidden: &Arg) -> bool {
        !self.game.mark(open.id, kind, index).or_else(|| self.boolean(starts_hidden)).unwrap_or(false)
    }

    fn moves(self, open: OpenRoom<'a>) -> impl Iterator<Item = usize> {
        let moves = &open.room.moves;
        (0..moves.len())
            .filter(move |&index| self.shown(open, MarkKind::MoveHidden, index, &moves[index].starts_hidden))
            .take(MOST_MOVES)
    }

    fn topics(self, open: OpenRoom<'a>) -> impl Iterator<Item = usize> {
        let topics = &open.room.topics;
        (0..topics.len())
            .filter(move |&index| {
                self.shown(open, MarkKind::TopicHidden, index, &topics[index].starts_hidden)
            })
            .take(MOST_TOPICS)
    }

    /// A point whose coordinates come from variables that hold no numbers is left out.
    fn points(self, open: OpenRoom<'a>) -> impl Iterator<Item = (usize, Spot)> {
        let points = open.room.points.iter().enumerate();
        points.filter_map(move |(index, point)| {
            Some((
                index,
                Spot {
                    x: self.number(&point.x)?,
                    y: self.number(&point.y)?,
                    offset: self.number(&point.offset)?,
                },
            ))
        })
    }

    fn all_examined(self, open: OpenRoom<'a>) -> bool {
        !open.room.points.is_empty()
            && self
                .points(open)
                .all(|(index, _)| self.game.mark(open.id, MarkKind::PointSeen, index).is_some())
    }

    fn room_name(self, id: ContainerId) -> &'a str {
        &self.rules.story.containers[id.index()].id
    }

    pub(super) fn visit_prompt(self, visit: &Visit) -> Prompt<'a> {
        let open = OpenRoom::of(self.rules, self, visit.here);
        let is_seen = |kind, index| self.game.mark(open.id, kind, index).is_some();
        let cancel = [Command::Cancel.into()];
        let (kind, options) = match visit.phase {
            VisitPhase::AskSubmenu(Submenu::Examine) => {
                let spots = self.points(open).map(|(index, spot)| PromptOption::Spot {
                    index,
                    spot,
                    seen: is_seen(MarkKind::PointSeen, index),
                });
                (PromptKind::Examine, spots.chain([Command::Elsewhere.into()]).chain(cancel).collect())
            }
            VisitPhase::AskSubmenu(Submenu::Move) => {
                let moves = self.moves(open).map(|index| PromptOption::Move {
                    index,
                    label: self.text(&open.room.moves[index].label),
                });
                (PromptKind::Move, moves.chain(cancel).collect())
            }
            VisitPhase::AskSubmenu(Submenu::Talk) => {
                let topics = self.topics(open).map(|index| PromptOption::Topic {
                    index,
                    label: self.text(&open.room.topics[index].label),
                    seen: is_seen(MarkKind::TopicSeen, index),
                });
                (PromptKind::Talk, topics.chain(cancel).collect())
            }
            VisitPhase::AskSubmenu(Submenu::Present) => (PromptKind::Present, self.record_or_cancel()),
            _ => {
                (PromptKind::Investigation, open.submenus().map(|submenu| submenu.command().into()).collect())
            }
        };
        let subject = Subject::Investigation { definition: open.definition, id: self.room_name(open.id) };
        Prompt { site: open.site, kind, subject, options }
    }
}

impl<'a> Turn<'a> {
    fn open_room(&self, id: ContainerId) -> OpenRoom<'a> {
        OpenRoom::of(self.rules, self.view(), id)
    }

    /// Makes an investigation the current one.
    fn open(&mut self, id: TextArg<'_>, site: Site) -> Result<ContainerId, Ending> {
        let view = self.view();
        let definition = view.to_play(ContainerKind::Investigation, &id.read(view.values()), site)?;
        let container = view.definition(definition).container;
        self.game.rooms.retain(|room| room.container != container);
        self.game.rooms.push(Room { container, anew: true });
        Ok(container)
    }

    /// Inside an investigation, this leaves the change to the loop that is already running.
    pub(super) fn play_investigation(&mut self, id: TextArg<'_>, site: Site) -> Outcome {
        let container = self.open(id, site)?;
        if self.game.activities.iter().any(|activity| matches!(activity, Activity::Visit(_))) {
            return Ok(Step::Done);
        }
        self.next_turn(container)
    }

    /// Runs a loop of its own, and so returns only once no investigation is open.
    pub(super) fn start_investigation(&mut self, id: TextArg<'_>, site: Site) -> Outcome {
        self.check_depth(site)?;
        let container = self.open(id, site)?;
        self.next_turn(container)
    }

    pub(super) fn finish_investigation(&mut self, id: TextArg<'_>) -> Outcome {
        let container = self.rules.container(ContainerKind::Investigation, &id.read(&self.variables.slots));
        self.game.rooms.retain(|room| Some(room.container) != container);
        Ok(Step::Done)
    }

    pub(super) fn finish_all_investigations(&mut self) -> Outcome {
        self.game.rooms.clear();
        Ok(Step::Done)
    }

    fn run_in(&mut self, here: ContainerId, slot: Handler, phase: VisitPhase) -> Outcome {
        match slot {
            Some(function) => Ok(self.call(function, Activity::Visit(Visit { here, phase }))),
            None => self.resume_visit(Visit { here, phase }),
        }
    }

    pub(super) fn resume_visit(&mut self, visit: Visit) -> Outcome {
        let here = visit.here;
        let room = self.open_room(here).room;
        let still_here = self.game.rooms.last().is_some_and(|room| room.container == here);
        match visit.phase {
            VisitPhase::SecondEntrance if still_here => {
                self.run_in(here, room.second_entrance, VisitPhase::Continue)
            }
            VisitPhase::Examine if still_here => {
                self.run_in(here, None, VisitPhase::AskSubmenu(Submenu::Examine))
            }
            VisitPhase::AllExamined => self.run_in(here, room.all_examined, VisitPhase::Continue),
            VisitPhase::Continue | VisitPhase::SecondEntrance | VisitPhase::Examine => self.next_turn(here),
            VisitPhase::AskMenu | VisitPhase::AskSubmenu(_) => Ok(self.ask(Activity::Visit(visit))),
        }
    }

    fn next_turn(&mut self, last_entered: ContainerId) -> Outcome {
        let Some(current) = self.game.rooms.last_mut() else { return Ok(Step::Done) };
        let (here, anew) = (current.container, std::mem::take(&mut current.anew));
        let open = self.open_room(here);
        if anew || here != last_entered {
            let first_time = self.game.first_time(here, MarkKind::Entered, 0);
            return self.run_in(
                here,
                open.room.first_entrance.filter(|_| first_time),
                VisitPhase::SecondEntrance,
            );
        }
        if open.submenus().next().is_none() {
            return Err(
                Fault::NothingToDo { investigation: shortened(self.view().room_name(here)) }.at(open.site)
            );
        }
        self.run_in(here, None, VisitPhase::AskMenu)
    }

    pub(super) fn answer_visit(&mut self, visit: Visit, answer: &Answer) -> Outcome {
        let open = self.open_room(visit.here);
        let picked = option(answer);
        let (slot, then) = match visit.phase {
            VisitPhase::AskSubmenu(Submenu::Examine) => self.examine(open, answer),
            VisitPhase::AskSubmenu(Submenu::Move) => {
                let index = self.view().moves(open).nth(picked);
                (index.and_then(|index| open.room.moves[index].slot), VisitPhase::Continue)
            }
            VisitPhase::AskSubmenu(Submenu::Talk) => (self.talk(open, picked), VisitPhase::Continue),
            VisitPhase::AskSubmenu(Submenu::Present) => (self.show_item(open, picked), VisitPhase::Continue),
            _ => match open.submenus().nth(picked) {
                Some(Submenu::Examine) if self.view().all_examined(open) => {
                    (open.room.already_examined, VisitPhase::Examine)
                }
                submenu => (None, submenu.map_or(VisitPhase::Continue, VisitPhase::AskSubmenu)),
            },
        };
        self.run_in(open.id, slot, then)
    }

    fn first_or_later(
        &mut self,
        open: OpenRoom<'_>,
        kind: MarkKind,
        index: usize,
        slots: FirstAndLater,
    ) -> Handler {
        if self.game.first_time(open.id, kind, index) { slots.first } else { slots.later }
    }

    fn examine(&mut self, open: OpenRoom<'_>, answer: &Answer) -> (Handler, VisitPhase) {
        let view = self.view();
        let found = match *answer {
            Answer::Point(x, y) => view.points(open).find(|(_, spot)| spot.contains(x, y)),
            // Past the points and Elsewhere comes Cancel.
            _ if option(answer) > view.points(open).count() => return (None, VisitPhase::Continue),
            _ => view.points(open).nth(option(answer)),
        };
        let Some((index, _)) = found else { return (open.room.point_default, VisitPhase::Continue) };
        let was_complete = view.all_examined(open);
        let slot = self.first_or_later(open, MarkKind::PointSeen, index, open.room.points[index].slots);
        let completes = !was_complete && self.view().all_examined(open);
        (slot, if completes { VisitPhase::AllExamined } else { VisitPhase::Continue })
    }

    fn talk(&mut self, open: OpenRoom<'_>, picked: usize) -> Handler {
        let index = self.view().topics(open).nth(picked)?;
        self.first_or_later(open, MarkKind::TopicSeen, index, open.room.topics[index].slots)
    }

    fn show_item(&mut self, open: OpenRoom<'_>, picked: usize) -> Handler {
        let held = self.game.record.get(picked)?;
        let reactions = &open.room.reactions;
        let view = self.view();
        match reactions
            .iter()
            .position(|entry| entry.kind == held.kind && *view.text(&entry.name) == *held.name)
        {
            Some(index) => self.first_or_later(open, MarkKind::ReactionSeen, index, reactions[index].slots),
            None if held.kind == ItemKind::Evidence => open.room.default_evidence,
            None => open.room.default_profile,
        }
    }
}
