//! Gives a pick as the answer to a prompt, with the facts that the rules need to act on it.

use std::rc::Rc;

use aacs_core::game::{
    Activity, Held, MOST_MOVES, MOST_TOPICS, Mark, MarkKind, Step, Submenu, TestimonyPhase, TestimonyState,
    Visit, VisitPhase,
};
use aacs_core::instructions::Question;
use aacs_core::prompt::{Answer, Command, PromptKind, PromptOption, Reply};
use aacs_core::story::{Arg, ContainerId, Investigation, ItemKind, Weakness};
use aacs_core::value::Value;

use super::control::counts_points;
use super::facts::{Fact, mark_code};
use super::picks::{KINDS, Pick, room, testimony};
use super::run::{Run, Stop};
use super::zdd::Literal;

/// Stands for any item that the prompt does not name. No script can spell it.
const OTHER_ITEM: &str = "\0";
/// Stands in a variable that an answer may set, to show whether it did. No game has such a value.
const UNSET: Value = Value::Float(0.0);

impl Run<'_, '_> {
    pub fn answer(&mut self, pick: &Pick) -> Result<Step, Stop> {
        let context = self.trial.context;
        let (pick, waited) = match (pick, &self.control.game.timer) {
            (Pick::Late(pick), Some(timer)) => (&**pick, timer.left),
            _ => (pick, 0),
        };
        self.control.may_be_late = self.control.game.timer.is_some();
        self.load_item(pick)?;
        let activity = self.control.game.activities.last().cloned();
        match &activity {
            Some(Activity::Question(action)) => {
                self.load_arguments(&context.story.action(*action).kind);
                if *pick == Pick::Decline {
                    KINDS.into_iter().for_each(|kind| _ = self.load_other_item(kind, &[]));
                }
            }
            Some(Activity::Testimony(state)) => self.load_statement(state, pick),
            Some(Activity::Visit(visit)) => self.load_visit(*visit, pick)?,
            _ => {}
        }
        let reply = Reply { answer: self.find(pick).ok_or(Stop::Impossible)?, waited };

        let names = Question::ALL.into_iter().flat_map(Question::variables);
        let selected = Vec::from_iter(names.filter_map(|name| context.rules.variable(name)));
        for &slot in &selected {
            if !self.trial.is_loaded(slot) {
                self.trial.variables.slots[slot.index()] = UNSET;
            }
        }
        let step = self.plain_step(|turn| turn.answer(&reply))?;
        for slot in selected {
            if self.trial.variables.slots[slot.index()] != UNSET
                && !matches!(activity, Some(Activity::ChapterMenu(_)))
            {
                self.assign(slot)?;
            }
        }
        if let (Some(Activity::ChapterMenu(_)), Step::Call(entry)) = (activity, step) {
            self.start_chapter(entry)?;
        }
        Ok(step)
    }

    /// The answer that a pick is, among the options that the rules offer.
    fn find(&self, pick: &Pick) -> Option<Answer> {
        let prompt = self.view().prompt();
        let is_it = |option: &PromptOption<'_>| match (pick, option) {
            (Pick::Item(_) | Pick::OtherItem(..), PromptOption::Item(_)) => true,
            (Pick::Decline, PromptOption::Command(Command::Cancel | Command::Nothing)) => true,
            (Pick::Elsewhere, PromptOption::Command(Command::Elsewhere)) => true,
            (
                Pick::Entry(entry),
                PromptOption::Topic { index, .. }
                | PromptOption::Move { index, .. }
                | PromptOption::Spot { index, .. },
            ) => entry == index,
            _ => false,
        };
        match *pick {
            Pick::Point(x, y) => prompt.options.is_empty().then_some(Answer::Point(x, y)),
            Pick::Option(index) => (index < prompt.options.len() && prompt.kind != PromptKind::Present)
                .then_some(Answer::Option(index)),
            _ => prompt.options.iter().position(is_it).map(Answer::Option),
        }
    }

    /// Leaves the record with only the item that is picked, if one is.
    fn load_item(&mut self, pick: &Pick) -> Result<(), Stop> {
        let is_held = match pick {
            Pick::Item(held) => {
                self.control.game.record.push(held.clone());
                self.trial.read(Fact::Item(held.clone())) == 1
            }
            Pick::OtherItem(kind, named) => self.load_other_item(*kind, named),
            _ => true,
        };
        if is_held { Ok(()) } else { Err(Stop::Impossible) }
    }

    fn load_other_item(&mut self, kind: ItemKind, named: &[Held]) -> bool {
        let is_held = self.trial.read(Fact::Spare(kind)) == 1 || {
            let is_named =
                |fact| matches!(self.trial.facts.fact(fact), Fact::Item(held) if named.contains(held));
            let others =
                self.regions.all[self.region].items[kind as usize].iter().filter(|&&fact| !is_named(fact));
            let literals = Vec::from_iter(others.map(|&fact| Literal::equal(fact, 1)));
            !self.trial.at_most(0, literals)
        };
        self.control.game.record.extend(is_held.then(|| Held { kind, name: Rc::from(OTHER_ITEM) }));
        is_held
    }

    fn load_statement(&mut self, state: &TestimonyState, pick: &Pick) {
        let context = self.trial.context;
        let press = self.view().prompt().find(Command::Press).map(Pick::Option);
        let is_pressed = state.phase == TestimonyPhase::AskStatement && press.as_ref() == Some(pick);
        self.load_testimony(state, is_pressed, is_pressed.then_some(state.at));
        match testimony(context, state.definition).and_then(|all| all.statements[state.at].weakness.as_ref())
        {
            _ if state.phase != TestimonyPhase::AskChallenge => {}
            Some(Weakness::Evidence(action)) => self.load_arguments(&context.story.action(*action).kind),
            Some(Weakness::Emotion { emotion, .. }) => self.trial.load_args([emotion]),
            None => {}
        }
    }

    fn load_visit(&mut self, visit: Visit, pick: &Pick) -> Result<(), Stop> {
        let here = visit.here;
        let room = room(self.trial.context, self.view(), here).expect("an open room is bound");
        self.load_entrance(here);
        match (visit.phase, pick) {
            (VisitPhase::AskSubmenu(Submenu::Move), &Pick::Entry(index)) => {
                let hiding = room.moves[..=index].iter().map(|entry| &entry.starts_hidden);
                self.load_entry(here, MarkKind::MoveHidden, hiding.collect(), MOST_MOVES)?;
            }
            (VisitPhase::AskSubmenu(Submenu::Talk), &Pick::Entry(index)) => {
                let hiding = room.topics[..=index].iter().map(|entry| &entry.starts_hidden);
                self.load_entry(here, MarkKind::TopicHidden, hiding.collect(), MOST_TOPICS)?;
                self.load_mark(here, MarkKind::TopicSeen, index);
            }
            (VisitPhase::AskSubmenu(Submenu::Examine), &Pick::Entry(index)) => {
                let is_seen = self.load_mark(here, MarkKind::PointSeen, index).is_some();
                self.load_points(here, room, (!is_seen).then_some(Some(index)));
            }
            (VisitPhase::AskSubmenu(Submenu::Examine), _) => self.load_points(here, room, None),
            (VisitPhase::AskSubmenu(Submenu::Present), Pick::Item(_) | Pick::OtherItem(..)) => {
                self.trial.load_args(room.reactions.iter().map(|reaction| &reaction.name));
                for (index, reaction) in room.reactions.iter().enumerate() {
                    if *reaction.name.text(&self.trial.variables.slots) == *self.control.game.record[0].name {
                        self.load_mark(here, MarkKind::ReactionSeen, index);
                    }
                }
            }
            (VisitPhase::AskMenu, &Pick::Option(index))
                if self.view().prompt().find(Command::Examine) == Some(index) =>
            {
                self.load_points(here, room, room.already_examined.map(|_| None));
            }
            _ => {}
        }
        Ok(())
    }

    /// Fails unless the last of some entries is shown, and fewer than `most` before it are. Those are then hidden.
    fn load_entry(
        &mut self,
        container: ContainerId,
        kind: MarkKind,
        hiding: Vec<&Arg>,
        most: usize,
    ) -> Result<(), Stop> {
        let last = hiding.len() - 1;
        let mut is_shown = |index: usize| {
            self.trial.load_args([hiding[index]]);
            let starts_hidden = hiding[index].boolean(&self.trial.variables.slots).unwrap_or(false);
            let fact = self
                .trial
                .facts
                .id(Fact::Mark(Mark { container, kind, index }))
                .expect("what is hidden steers");
            let literal = Literal::equal(fact, mark_code(Some(!starts_hidden)));
            if starts_hidden { literal } else { literal.negated() }
        };
        let earlier = Vec::from_iter((0..last).filter(|_| last >= most).map(&mut is_shown));
        let own = is_shown(last);
        if !own.holds(self.trial.read_id(own.fact)) || !self.trial.at_most(most - 1, earlier) {
            return Err(Stop::Impossible);
        }
        self.control
            .game
            .marks
            .extend((0..=last).map(|index| (Mark { container, kind, index }, index != last)));
        Ok(())
    }

    /// Loads where the points are. With `all_but`, also whether all have been examined, but for that one.
    fn load_points(&mut self, container: ContainerId, room: &Investigation, all_but: Option<Option<usize>>) {
        self.trial.load_args(room.points.iter().flat_map(|point| [&point.x, &point.y, &point.offset]));
        let chapter = self.control.game.chapter;
        let Some(but) =
            all_but.filter(|_| counts_points(self.trial.context, self.trial.facts, chapter, container))
        else {
            return;
        };
        let is_there = |&index: &usize| {
            let point = &room.points[index];
            [&point.x, &point.y, &point.offset]
                .iter()
                .all(|arg| arg.number(&self.trial.variables.slots).is_some())
        };
        let others = (0..room.points.len()).filter(is_there).filter(|&index| Some(index) != but);
        let marks = Vec::from_iter(others.map(|index| Mark { container, kind: MarkKind::PointSeen, index }));
        if self.trial.are_all_set(marks.iter().copied().map(Fact::Mark)) {
            self.control.game.marks.extend(marks.into_iter().map(|mark| (mark, true)));
        }
    }
}
