//! What each effect in the instruction table reads, writes and plays.

use aacs_core::instructions::{Bar, Effect, GAME_OVER_FRAME, Kind, ParameterRole, Question};
use aacs_core::ir::{ActionId, Slot};
use aacs_core::speech::Piece;
use aacs_core::story::ContainerKind::{self, Frame, Investigation};
use aacs_core::story::{ActionKind, Arg, Body, Say, Words};

use super::{Cell, CellId, ModelBuilder};

/// Drawing a string this long may run into the limit on length.
const RISKY_LENGTH: i32 = 1 << 28;

impl<'s> ModelBuilder<'s, '_> {
    pub(super) fn action(&mut self, id: ActionId) {
        let story = &self.program.story;
        let action = &story.action(id).kind;
        match action {
            ActionKind::Say(say) => self.say(say),
            ActionKind::Instruction { op, .. } if op.describe().kind == Kind::Stage => {}
            ActionKind::Instruction { args, .. } => {
                for &effect in action.effects() {
                    let given = self.variables(args);
                    self.effect(effect, id, given);
                }
            }
            ActionKind::PickRecord { mode } => {
                let sources = self.variables([mode]);
                self.select_record(sources.is_empty());
                self.steer(sources);
            }
            ActionKind::Define(definition) => {
                self.write(Cell::Binding(story.definitions[definition.index()].container), Vec::new(), true);
            }
            ActionKind::ChapterMenu => self.steer(Vec::new()),
            ActionKind::ReadLine { .. } | ActionKind::Draw { .. } => unreachable!("only games are explored"),
        }
    }

    /// Speech counts only for the time that it takes off a timer.
    fn say(&mut self, say: &Say) {
        let mut sources = match &say.words {
            _ if !self.names.timed => return,
            Words::Variable(slot) => vec![self.cell(Cell::Variable(*slot))],
            Words::Scanned(pieces) if pieces.iter().any(|piece| matches!(piece, Piece::Wait(_))) => {
                Vec::new()
            }
            Words::Scanned(_) => return,
        };
        if let Some(manner) = &say.manner {
            sources.extend(self.variables([&manner.still, &manner.typewriter, &manner.keep, &manner.silent]));
        }
        self.take_time(sources);
    }

    /// Whether that steers depends on whether a timer can be running, which only the whole model shows.
    fn take_time(&mut self, sources: Vec<CellId>) {
        if self.names.timed {
            self.waits.push((self.node, self.witness, sources));
        }
    }

    /// `given` are the variables among the instruction's arguments.
    fn effect(&mut self, effect: Effect, id: ActionId, given: Vec<CellId>) {
        let action = &self.program.story.action(id).kind;
        let arg = |role| action.with_role(role).unwrap_or(&Arg::Absent);
        match effect {
            Effect::TakesTime => self.take_time(given),
            Effect::StartsTimer | Effect::StopsTimer if !self.names.timed => {}
            Effect::PlaysNow | Effect::StartsTimer | Effect::Asks(Question::Button) => {
                self.play(action, given)
            }
            Effect::Asks(Question::Item) => self.ask_for_item(action),
            Effect::Asks(question @ Question::Point) => {
                let mut coordinates = action.roles().filter(|(role, _)| *role == ParameterRole::Coordinate);
                if !coordinates.all(|(_, arg)| matches!(arg, Arg::Number(_))) {
                    self.set_by_names(question.variables(), &[], given.is_empty());
                }
                self.play(action, given);
            }
            Effect::Randomises => {
                self.model.draws.insert(self.node, id);
                self.draw(action, given);
            }
            Effect::LosesGame => self.may_lose(given),
            Effect::Raises(bar) if fills(bar, arg(ParameterRole::Amount)) => {
                self.write(Cell::Bar(bar), Vec::new(), true)
            }
            Effect::Raises(bar) | Effect::Lowers(bar) => {
                let sources = self.change(Cell::Bar(bar), given);
                let only_rises =
                    effect == Effect::Raises(bar) && matches!(arg(ParameterRole::Amount), Arg::Number(1..));
                if !bar.loses_at_zero() {
                    self.may_play_one_of(sources, &[&Arg::Text(bar.frame_at_zero().into())], false);
                } else if !only_rises {
                    self.may_lose(sources);
                }
            }
            Effect::MakesTasks => {
                let overwrites = given.is_empty() && !self.names.names_tasks_by_variable;
                self.write(self.task_list(arg(ParameterRole::TaskList)), given, overwrites);
            }
            Effect::FinishesTask => {
                let list = arg(ParameterRole::TaskList);
                let sources = self.change(self.task_list(list), given);
                self.may_play_one_of(sources, &self.names.task_frames(list), true);
            }
            Effect::AddsItem | Effect::RemovesItem => self.change_record(action, effect, given),
            Effect::Hides(list) | Effect::Reveals(list) => {
                let kind = list.container();
                for container in self.names.containers(kind, arg(ParameterRole::Names(kind))) {
                    self.write(Cell::Hidden(container), given.clone(), false);
                }
            }
            // Closing one investigation returns to the one before it.
            Effect::Finishes(Investigation) if *arg(ParameterRole::Names(Investigation)) != Arg::Absent => {
                let earlier = self.cell(Cell::EarlierRooms);
                self.write(Cell::Progress, given.into_iter().chain([earlier]).collect(), false);
            }
            Effect::Finishes(_) | Effect::StopsTimer | Effect::LocksChapter | Effect::UnlocksChapter => {
                self.write(Cell::Progress, given, false)
            }
        }
    }

    fn draw(&mut self, action: &'s ActionKind, given: Vec<CellId>) {
        let targets: Vec<Slot> = match action.with_role(ParameterRole::VariableName) {
            Some(Arg::Text(name)) => self.rules.variable(name).into_iter().collect(),
            _ => self.names.drawn.iter().copied().collect(),
        };
        // With one bound rather than two, the bound may be a string's length.
        let may_fail = action.roles().any(|(_, arg)| matches!(arg, Arg::Number(RISKY_LENGTH..)))
            && action.roles().any(|(_, arg)| *arg == Arg::Absent);
        for slot in targets {
            let flag = self.program.story.variables[slot.index()].used_flag;
            let mut sources = given.clone();
            sources.push(self.cell(Cell::TypeOf(slot)));
            sources.extend(flag.map(|flag| self.cell(Cell::Variable(flag))));
            if may_fail {
                self.steer(sources.clone());
            }
            self.write(Cell::Variable(slot), sources.clone(), given.is_empty());
            self.write(Cell::TypeOf(slot), sources, false);
        }
    }

    fn change_record(&mut self, action: &'s ActionKind, effect: Effect, given: Vec<CellId>) {
        for (role, name) in action.roles() {
            match (role, name) {
                (ParameterRole::Item(Some(kind)), Arg::Text(name)) if effect == Effect::AddsItem => {
                    self.write(Cell::Item(name), Vec::new(), false);
                    self.write(Cell::SpareItems(kind), Vec::new(), false);
                }
                (ParameterRole::Item(_), _) => {
                    let item = self.item(name);
                    self.model.writers.push((item, self.witness));
                    // Whether a spare item is left afterwards depends on which are held now.
                    let removed = (effect == Effect::RemovesItem).then_some(item);
                    self.write(Cell::Progress, given.iter().copied().chain(removed).collect(), false);
                }
                _ => {}
            }
        }
    }

    /// May play any container that the action names, as `sources` and the player decide.
    fn play(&mut self, action: &ActionKind, sources: Vec<CellId>) {
        self.steer(sources);
        for (role, id) in action.roles() {
            if let ParameterRole::Plays(kind, _) = role {
                self.may_play(kind, id);
            }
        }
    }

    /// Changes a cell from its old value, and gives what the new one depends on.
    fn change(&mut self, cell: Cell<'s>, mut sources: Vec<CellId>) -> Vec<CellId> {
        sources.push(self.cell(cell));
        self.write(cell, sources.clone(), false);
        sources
    }

    fn task_list(&self, name: &'s Arg) -> Cell<'s> {
        match name {
            Arg::Text(name) if !self.names.names_tasks_by_variable => Cell::Tasks(Some(name)),
            _ => Cell::Tasks(None),
        }
    }

    pub(super) fn item(&mut self, name: &'s Arg) -> CellId {
        self.cell(if let Arg::Text(name) = name { Cell::Item(name) } else { Cell::EveryItem })
    }

    pub(super) fn ask_for_item(&mut self, action: &'s ActionKind) {
        let mut sources = self.variables(action.roles().map(|(_, arg)| arg));
        let wanted = action.with_role(ParameterRole::Item(None)).filter(|name| **name != Arg::Absent);
        sources.extend(wanted.map(|name| self.item(name)));
        self.play(action, sources);
    }

    pub(super) fn select_record(&mut self, overwrites: bool) {
        let record = [self.cell(Cell::EveryItem)];
        self.set_by_names(Question::Item.variables(), &record, overwrites);
    }

    fn set_by_names(&mut self, names: &[&str], sources: &[CellId], overwrites: bool) {
        for name in names {
            if let Some(slot) = self.rules.variable(name) {
                self.assign(slot, sources.to_vec(), overwrites);
            }
        }
    }

    fn may_lose(&mut self, sources: Vec<CellId>) {
        self.steer(sources);
        self.may_play(Frame, &Arg::Text(GAME_OVER_FRAME.into()));
    }

    /// Plays a frame if the deciders say so, which matters only if the frame does or may be missing.
    fn may_play_one_of(&mut self, deciders: Vec<CellId>, frames: &[&Arg], must_exist: bool) {
        self.current().deciders.extend(deciders);
        self.callee(|builder| {
            for frame in frames {
                if must_exist && !builder.is_bound_from_start(frame) {
                    builder.steer(Vec::new());
                }
                builder.may_play(Frame, frame);
            }
        });
    }

    fn is_bound_from_start(&self, frame: &Arg) -> bool {
        let Arg::Text(id) = frame else { return false };
        let Some(container) = self.rules.container(Frame, id) else { return false };
        let bindings = &self.program.story.chapters[self.chapter].bindings;
        self.names.definitions(self.chapter, container).iter().any(|definition| bindings.contains(definition))
    }

    fn may_play(&mut self, kind: ContainerKind, id: &Arg) {
        for container in self.names.containers(kind, id) {
            let definitions = self.names.definitions(self.chapter, container);
            if self.names.is_rebound(container) {
                self.steer_by(Cell::Binding(container));
            }
            for &definition in definitions {
                let callee = match self.program.story.definitions[definition.index()].body {
                    Body::Frame(function) => self.model.entry(function),
                    _ => self.model.definition(definition),
                };
                self.current().calls.push(callee);
            }
        }
    }
}

/// The frames that an action may play though it does not name them, as a bar that it empties does.
pub fn special_frames(action: &ActionKind) -> impl Iterator<Item = &'static str> {
    let only_adds = move |effect: &Effect| {
        matches!(
            (effect, action.with_role(ParameterRole::Amount)),
            (Effect::Raises(_), Some(Arg::Number(1..))) | (Effect::Lowers(_), Some(Arg::Number(..0)))
        )
    };
    action
        .effects()
        .iter()
        .filter(move |effect| !only_adds(effect))
        .filter_map(|effect| effect.special_frame())
}

/// Whether raising a bar by this amount fills it, whatever its level.
fn fills(bar: Bar, amount: &Arg) -> bool {
    matches!(amount, Arg::Number(amount) if *amount >= bar.maximum())
}
