//! Lets the game's own rules take a step on a trial's state.
//!
//! A control's game has no marks, record or tasks. Before a step, it is given those that the step may
//! read, or stand-ins that the rules cannot tell from them. What the step changes is then written back.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use aacs_core::game::{
    Activity, Held, Mark, MarkKind, Outcome, Step, TaskList, TestimonyPhase, TestimonyState, Turn, View,
};
use aacs_core::instructions::{Bar, Effect, List, ParameterRole};
use aacs_core::ir::{ActionId, FunctionId};
use aacs_core::story::{ActionKind, Arg, ContainerId, ContainerKind, DefinitionId, Words};

use super::control::At;
use super::facts::{self, Fact, Meaning, level_code, level_of, mark_code, value_of_type};
use super::picks::testimony;
use super::run::{Run, Stop};
use crate::explore::play::{Choice, Dice};
use crate::explore::state::Pause;

/// A longer list would take a fact for each task, though few can be finished.
const MAX_TASKS: i32 = 10_000;

impl<'w> Run<'_, 'w> {
    pub fn view(&self) -> View<'_> {
        View { rules: self.trial.context.rules, game: &self.control.game, variables: self.trial.variables }
    }

    /// Takes a step, writes back the marks, and leaves the rest of the game to be looked at.
    fn step(&mut self, dice: &mut Dice, step: impl FnOnce(&mut Turn<'_>) -> Outcome) -> Result<Step, Stop> {
        let game = &mut self.control.game;
        let marks = game.marks.clone();
        let pressing = Vec::from_iter(
            facts::testimonies(game).map(|state| state.pressed.as_ref().map(|_| state.definition)),
        );
        let rules = self.trial.context.rules;
        let outcome = step(&mut Turn { rules, game, variables: self.trial.variables, host: dice });
        let step = outcome.map_err(|ending| self.end(ending))?;

        let game = &self.control.game;
        let changed: BTreeMap<_, _> = (marks.keys().chain(game.marks.keys()))
            .map(|mark| (*mark, game.marks.get(mark).copied()))
            .filter(|(mark, now)| *now != marks.get(mark).copied())
            .collect();
        changed.into_iter().for_each(|(mark, now)| self.trial.write(Fact::Mark(mark), mark_code(now)));
        let ended = pressing.into_iter().enumerate().skip(facts::testimonies(game).count());
        for (nesting, id) in ended.filter_map(|(nesting, id)| Some((nesting, id?))) {
            for index in 0..self.statements_in(id) {
                self.trial.write(Fact::Pressed { testimony: id, nesting, index }, 0);
            }
        }
        Ok(step)
    }

    /// A step that can change nothing but marks and what is under way.
    pub fn plain_step(&mut self, step: impl FnOnce(&mut Turn<'_>) -> Outcome) -> Result<Step, Stop> {
        let step = self.step(&mut Dice::seeded(0), step);
        self.control.drop_facts();
        step
    }

    pub fn resume(&mut self) -> Result<Step, Stop> {
        match self.control.game.activities.last().cloned() {
            Some(Activity::Testimony(state)) if !state.finished => match state.phase {
                TestimonyPhase::End | TestimonyPhase::AskStatement | TestimonyPhase::AskChallenge => {}
                phase => self.load_testimony(&state, phase == TestimonyPhase::Pressed, None),
            },
            Some(Activity::Visit(visit)) => self.load_entrance(visit.here),
            _ => {}
        }
        self.plain_step(|turn| turn.resume())
    }

    pub fn load_mark(&mut self, container: ContainerId, kind: MarkKind, index: usize) -> Option<bool> {
        let mark = Mark { container, kind, index };
        let value = self.trial.read_mark(mark);
        self.control.game.marks.extend(value.map(|value| (mark, value)));
        value
    }

    /// Whether the room that comes next was entered before, if that is another or is played anew.
    pub fn load_entrance(&mut self, here: ContainerId) {
        if let Some(&next) = self.control.game.rooms.last().filter(|next| next.anew || next.container != here)
        {
            self.load_mark(next.container, MarkKind::Entered, 0);
        }
    }

    fn statements_in(&self, id: DefinitionId) -> usize {
        testimony(self.trial.context, id).map_or(0, |testimony| testimony.statements.len())
    }

    /// Gives the statements that are visible.
    fn load_statements(&mut self, id: DefinitionId) -> Vec<usize> {
        let container = self.trial.context.story.definitions[id.index()].container;
        let all = 0..self.statements_in(id);
        all.filter(|&index| self.load_mark(container, MarkKind::StatementHidden, index).is_none()).collect()
    }

    /// Loads the innermost testimony. The rules ask only whether all its statements are pressed, which
    /// one that is about to be does not affect.
    pub fn load_testimony(&mut self, state: &TestimonyState, with_presses: bool, but: Option<usize>) {
        let visible = self.load_statements(state.definition);
        if !with_presses || state.pressed.is_none() {
            return;
        }
        let nesting = facts::testimonies(&self.control.game).count() - 1;
        let fact = |index| Fact::Pressed { testimony: state.definition, nesting, index };
        if self.trial.are_all_set(visible.iter().copied().filter(|&index| Some(index) != but).map(fact))
            && let Some(Activity::Testimony(state)) = self.control.game.activities.last_mut()
        {
            state.pressed = Some(visible.into_iter().collect());
        }
        but.into_iter().for_each(|index| self.trial.write(fact(index), 1));
    }

    pub fn load_arguments(&mut self, action: &ActionKind) {
        match action {
            ActionKind::Say(say) => {
                if let Words::Variable(slot) = say.words {
                    self.trial.load(slot);
                }
                for manner in say.manner.iter() {
                    self.trial.load_args([&manner.still, &manner.typewriter, &manner.keep, &manner.silent]);
                }
            }
            ActionKind::Instruction { args, .. } => self.trial.load_args(args),
            ActionKind::PickRecord { mode } => self.trial.load_args([mode]),
            _ => {}
        }
    }

    fn text(&self, action: &ActionKind, role: ParameterRole) -> Rc<str> {
        Rc::from(action.with_role(role).unwrap_or(&Arg::Absent).text(&self.trial.variables.slots))
    }

    fn container(
        &self,
        action: &ActionKind,
        kind: ContainerKind,
        role: ParameterRole,
    ) -> Option<ContainerId> {
        self.trial.context.rules.container(kind, &self.text(action, role))
    }

    pub fn act(&mut self, id: ActionId) -> Result<Step, Stop> {
        let action = &self.trial.context.story.action(id).kind;
        if action.effects().contains(&Effect::Randomises) {
            return self.draw(id, None).map(|()| Step::Done);
        }
        // Variables and marks that change together then get their places in the order as they are written.
        self.store_assigned();
        self.load_arguments(action);
        action.effects().iter().try_for_each(|&effect| self.load_for(effect, action))?;
        let game = &self.control.game;
        let (record, lists) = (game.record.clone(), game.task_lists.clone());
        let step = self.step(&mut Dice::seeded(0), |turn| turn.start(id))?;

        for effect in action.effects() {
            if let &(Effect::Raises(bar) | Effect::Lowers(bar)) = effect {
                self.trial.write(Fact::Bar(bar), level_code(bar, facts::level(&self.control.game, bar)));
            }
        }
        for held in record.iter().filter(|held| !self.control.game.record.contains(held)) {
            self.trial.write(Fact::Item(held.clone()), 0);
        }
        for held in
            std::mem::take(&mut self.control.game.record).into_iter().filter(|held| !record.contains(held))
        {
            self.give(held)?;
        }
        self.store_tasks(action, &lists);
        if action.effects().contains(&Effect::StartsTimer) && self.fits(action) {
            self.control.may_be_late = false;
        }
        self.control.drop_facts();
        Ok(step)
    }

    /// Whether an instruction's variables have the types that it needs to do anything.
    fn fits(&self, action: &ActionKind) -> bool {
        matches!(action, ActionKind::Instruction { op, args } if op.describe().fits(args, &self.trial.variables.slots))
    }

    fn load_for(&mut self, effect: Effect, action: &ActionKind) -> Result<(), Stop> {
        match effect {
            Effect::Raises(bar) | Effect::Lowers(bar) => {
                let level = level_of(bar, self.trial.read(Fact::Bar(bar)));
                facts::set_level(&mut self.control.game, bar, level);
            }
            Effect::RemovesItem => {
                for (role, _) in action.roles() {
                    if let ParameterRole::Item(Some(kind)) = role {
                        let name = self.text(action, role);
                        self.control.game.record.push(Held { kind, name });
                    }
                }
            }
            // The rules reveal a statement by taking its mark away.
            Effect::Reveals(list @ (List::Statements | List::MoodStatements)) => {
                let kind = list.container();
                let container = self.container(action, kind, ParameterRole::Names(kind));
                let number = action
                    .with_role(ParameterRole::Index(list))
                    .and_then(|arg| arg.number(&self.trial.variables.slots));
                let index =
                    number.and_then(|number| usize::try_from(number.checked_sub(list.first_index())?).ok());
                let mark = container.zip(index).map(|(container, index)| Mark {
                    container,
                    kind: MarkKind::StatementHidden,
                    index,
                });
                self.control.game.marks.extend(mark.map(|mark| (mark, true)));
            }
            Effect::MakesTasks | Effect::FinishesTask => self.load_tasks(action)?,
            Effect::PlaysNow => self.load_played(action),
            Effect::Asks(_)
            | Effect::Finishes(_)
            | Effect::TakesTime
            | Effect::StartsTimer
            | Effect::StopsTimer
            | Effect::LosesGame
            | Effect::AddsItem
            | Effect::Hides(_)
            | Effect::Reveals(_)
            | Effect::UnlocksChapter
            | Effect::LocksChapter
            | Effect::Randomises => {}
        }
        Ok(())
    }

    fn load_played(&mut self, action: &ActionKind) {
        for (role, _) in action.roles() {
            let ParameterRole::Plays(kind, _) = role else { continue };
            let Some(container) = self.container(action, kind, role) else { continue };
            let Some(id) = self.view().bound(container) else { continue };
            if let Some(testimony) = testimony(self.trial.context, id) {
                self.trial.load_args([&testimony.mode]);
                self.load_statements(id);
            } else if kind == ContainerKind::Investigation {
                self.load_mark(container, MarkKind::Entered, 0);
            }
        }
    }

    fn task_index(&self, action: &ActionKind) -> Option<i32> {
        action.with_role(ParameterRole::TaskIndex)?.number(&self.trial.variables.slots)
    }

    /// The rules ask only whether all the other tasks are finished.
    fn load_tasks(&mut self, action: &ActionKind) -> Result<(), Stop> {
        let name = self.text(action, ParameterRole::TaskList);
        let Some(fact) = self.trial.facts.id(Fact::TaskList(name.clone())) else { return Ok(()) };
        let code = self.trial.read_id(fact);
        let list = (code > 0).then(|| self.trial.facts.meaning(fact, code).cloned());
        let Some(Meaning::Tasks { count, frame }) = list.flatten() else { return Ok(()) };
        if count > MAX_TASKS {
            return Err(Stop::Unsuited);
        }
        let mut finished = BTreeSet::new();
        if let Some(index) = self.task_index(action).filter(|index| (0..count).contains(index)) {
            let others = (0..count).filter(|&other| other != index);
            if self.trial.are_all_set(others.clone().map(|other| Fact::Task(name.clone(), other))) {
                finished.extend(others);
            }
        }
        self.control.game.task_lists.insert(name, TaskList { count, finished, frame });
        Ok(())
    }

    fn store_tasks(&mut self, action: &ActionKind, before: &BTreeMap<Rc<str>, TaskList>) {
        if action.with_role(ParameterRole::TaskList).is_none() || !self.fits(action) {
            return;
        }
        let name = self.text(action, ParameterRole::TaskList);
        let Some(fact) = self.trial.facts.id(Fact::TaskList(name.clone())) else { return };
        let now = self.control.game.task_lists.remove(&name);
        if now.is_none() || action.effects().contains(&Effect::MakesTasks) {
            let count = before.get(&name).map_or(0, |list| list.count);
            (0..count).for_each(|index| self.trial.write(Fact::Task(name.clone(), index), 0));
        }
        let Some(TaskList { count, finished, frame }) = now else { return self.trial.write_id(fact, 0) };
        let code = self.trial.facts.code(fact, Meaning::Tasks { count, frame });
        self.trial.write_id(fact, code);
        finished.into_iter().for_each(|index| self.trial.write(Fact::Task(name.clone(), index), 1));
    }

    fn give(&mut self, held: Held) -> Result<(), Stop> {
        if !self.trial.context.has_item(&self.regions.all[self.region].live, &held.name) {
            self.trial.write(Fact::Spare(held.kind), 1);
        } else if self.regions.knows(&held) {
            self.trial.write(Fact::Item(held), 1);
        } else {
            return Err(Stop::NewItem(held));
        }
        Ok(())
    }

    /// Writes the facts that a chapter starts with. All are 0 until then.
    pub fn start_chapter(&mut self, entry: FunctionId) -> Result<(), Stop> {
        let context = self.trial.context;
        let chapter = &context.story.chapters[self.control.game.chapter];
        let mut start = self.control.clone();
        start.at = At::Pause(Pause::Draw(context.model.entry(entry)));
        self.region = self.regions.at(&start, self.trial.facts);
        let bar = Bar::Badges;
        self.trial.write(Fact::Bar(bar), level_code(bar, chapter.badges));
        chapter
            .record
            .iter()
            .try_for_each(|(kind, name)| self.give(Held { kind: *kind, name: Rc::from(&**name) }))
    }

    /// Makes a random draw: this one of its results, or any if none can make a difference.
    pub fn draw(&mut self, id: ActionId, result: Option<usize>) -> Result<(), Stop> {
        let context = self.trial.context;
        let action = &context.story.action(id).kind;
        self.store_assigned();
        self.load_arguments(action);
        let Some(slot) = context.rules.variable(&self.text(action, ParameterRole::VariableName)) else {
            return Ok(());
        };
        if !context.is_among(&self.trial.facts.tracked, slot) || !self.fits(action) {
            return Ok(());
        }
        context.story.variables[slot.index()].used_flag.into_iter().for_each(|flag| self.trial.load(flag));
        if !self.trial.is_loaded(slot) {
            self.trial.variables.slots[slot.index()] = value_of_type(self.trial.read(Fact::TypeOf(slot)));
        }
        let mut choice = Choice::GoOn;
        if let Some(result) = result {
            let choices = self.chooser.draws(&mut self.control.game, self.trial.variables, id);
            (self.results, self.doubt) = (choices.all.len(), choices.doubt);
            choice = choices.all.into_iter().nth(result).ok_or(Stop::Impossible)?;
        }
        self.step(&mut Dice::for_choice(&choice), |turn| turn.start(id))?;
        self.assign(slot)
    }
}
