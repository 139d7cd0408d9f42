//! The choices at a control, named so that each means the same in every state that offers it.

use aacs_core::game::{Activity, EMOTIONS, Held, Submenu, TestimonyPhase, View, VisitPhase};
use aacs_core::instructions::{Effect, ParameterRole, Question};
use aacs_core::ir::ActionId;
use aacs_core::prompt::Answer;
use aacs_core::story::{Arg, Body, ContainerId, DefinitionId, Investigation, ItemKind, Testimony, Weakness};

use super::control::{At, Control, Region, Regions};
use super::facts::Facts;
use crate::explore::context::Context;
use crate::explore::limits::Doubt;
use crate::explore::model::Cell;
use crate::explore::play::Chooser;
use crate::explore::state::Pause;

/// No menu of buttons or commands is longer.
const MOST_OPTIONS: usize = EMOTIONS.len() + 1;
pub const KINDS: [ItemKind; 2] = [ItemKind::Evidence, ItemKind::Profile];

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Pick {
    GoOn,
    /// By its place, in a menu that no fact of the game changes.
    Option(usize),
    Point(i32, i32),
    /// A topic, a move or a point, by its place as written.
    Entry(usize),
    Item(Held),
    /// Any item of this kind but those that have a pick of their own.
    OtherItem(ItemKind, Vec<Held>),
    /// `Cancel`, or `Nothing` where there is no item to give.
    Decline,
    Elsewhere,
    /// One of the results that a draw has, by its place among them.
    Draw(usize),
    /// Another pick, once the timer has run out.
    Late(Box<Pick>),
    /// Having waited just so long that the timer runs out during this pause.
    RunOut,
}

impl Pick {
    pub fn waits(&self) -> bool {
        matches!(self, Pick::Late(_) | Pick::RunOut)
    }
}

pub fn room<'w>(context: &'w Context<'w>, view: View<'_>, id: ContainerId) -> Option<&'w Investigation> {
    match &context.story.definitions[view.bound(id)?.index()].body {
        Body::Investigation(room) => Some(room),
        _ => None,
    }
}

pub fn testimony<'w>(context: &'w Context<'w>, id: DefinitionId) -> Option<&'w Testimony> {
    if let Body::Testimony(testimony) = &context.story.definitions[id.index()].body {
        Some(testimony)
    } else {
        None
    }
}

pub struct Picker<'a, 'w> {
    pub context: &'w Context<'w>,
    pub chooser: &'a mut Chooser<'w>,
    pub facts: &'a Facts<'w>,
    pub regions: &'a Regions<'w>,
    pub region: &'a Region,
    pub view: View<'a>,
    /// Why the picks are only a sample, if they are.
    pub doubt: Option<Doubt>,
}

impl Picker<'_, '_> {
    /// Some of them may be impossible. A draw's are added once its results are known.
    pub fn picks(&mut self, control: &Control) -> Vec<Pick> {
        match control.at {
            At::Pause(Pause::Draw(_)) => vec![Pick::Draw(0)],
            At::Wait(_) => vec![Pick::GoOn, Pick::RunOut],
            At::Pause(Pause::Start) | At::Code(..) | At::Resume => vec![Pick::GoOn],
            At::Pause(Pause::Prompt) => {
                let answers = self.answers(control);
                let late = answers.iter().filter(|_| control.game.timer.is_some());
                let late = Vec::from_iter(late.map(|pick| Pick::Late(Box::new(pick.clone()))));
                [answers, late].concat()
            }
        }
    }

    fn answers(&mut self, control: &Control) -> Vec<Pick> {
        let options = || (0..MOST_OPTIONS).map(Pick::Option).collect();
        let entries = |count| (0..count).map(Pick::Entry).chain([Pick::Elsewhere, Pick::Decline]).collect();
        match control.game.activities.last() {
            Some(Activity::Question(action)) => self.question(*action).unwrap_or_else(options),
            Some(Activity::Testimony(state)) if state.phase == TestimonyPhase::AskChallenge => {
                let statement =
                    testimony(self.context, state.definition).map(|all| &all.statements[state.at]);
                let items = match statement.and_then(|statement| statement.weakness.as_ref()) {
                    Some(Weakness::Evidence(action)) => self.question(*action).unwrap_or_default(),
                    _ => self.items([]),
                };
                items.into_iter().chain((0..EMOTIONS.len()).map(Pick::Option)).collect()
            }
            Some(Activity::Visit(visit))
                if let (VisitPhase::AskSubmenu(submenu), Some(room)) =
                    (visit.phase, room(self.context, self.view, visit.here)) =>
            {
                match submenu {
                    Submenu::Examine => entries(room.points.len()),
                    Submenu::Move => entries(room.moves.len()),
                    Submenu::Talk => entries(room.topics.len()),
                    Submenu::Present => self.items(room.reactions.iter().map(|reaction| &reaction.name)),
                }
            }
            Some(Activity::ChapterMenu(_)) => {
                let options = self.chooser.chapters.options(&control.game.unlocked, &control.finished);
                options.into_iter().map(Pick::Option).collect()
            }
            _ => options(),
        }
    }

    /// `None` if its options are a plain menu.
    fn question(&mut self, id: ActionId) -> Option<Vec<Pick>> {
        let action = self.context.story.action(id);
        let mut coordinates = action.kind.roles().filter(|(role, _)| *role == ParameterRole::Coordinate);
        match action.kind.effects() {
            [Effect::Asks(Question::Button)] => None,
            [Effect::Asks(Question::Point)] if coordinates.all(|(_, arg)| matches!(arg, Arg::Number(_))) => {
                None
            }
            [Effect::Asks(Question::Point)] => {
                let (points, is_sample) = self.chooser.points();
                self.doubt = is_sample.then_some(Doubt::FreePoint(action.site));
                let points = points.into_iter().filter_map(|point| match point {
                    Answer::Point(x, y) => Some(Pick::Point(x, y)),
                    _ => None,
                });
                Some(points.chain([Pick::Option(0), Pick::Option(1)]).collect())
            }
            _ => Some(self.items(action.kind.with_role(ParameterRole::Item(None)))),
        }
    }

    /// Each item that the prompt may name, and one of each kind for all the rest.
    fn items<'n>(&self, names: impl IntoIterator<Item = &'n Arg>) -> Vec<Pick> {
        let names = Vec::from_iter(names);
        let is_any_named = self.context.has(&self.region.live, Cell::EveryItem)
            && (names.is_empty() || names.iter().any(|name| !matches!(name, Arg::Text(_))));
        let is_named = |held: &Held| {
            is_any_named || names.iter().any(|name| matches!(name, Arg::Text(name) if **name == *held.name))
        };
        let named = self
            .regions
            .items
            .iter()
            .filter(|(held, fact)| is_named(held) && self.facts.is_live(*fact, &self.region.live));
        let named = Vec::from_iter(named.map(|(held, _)| held.clone()));
        let others = KINDS.map(|kind| Pick::OtherItem(kind, named.clone()));
        named.into_iter().map(Pick::Item).chain(others).chain([Pick::Decline]).collect()
    }
}
