//! What each game instruction reads, writes and plays.

use aacs_core::game::{FULL_BAR, SELECTED_POINT_VARIABLES, SELECTED_RECORD_VARIABLES};
use aacs_core::instructions::{Kind, Op};
use aacs_core::ir::{ActionId, Slot};
use aacs_core::speech::Piece;
use aacs_core::story::ContainerKind::{self, CrossExamination, Frame, Investigation, MoodMatrix};
use aacs_core::story::{ActionKind, Arg, Body, ItemKind, Say, Words};

use super::{Builder, Cell, CellId};

/// Drawing a string this long may run into the limit on length.
const RISKY_LENGTH: i32 = 1 << 28;

impl<'s> Builder<'s, '_> {
    pub(super) fn action(&mut self, id: ActionId) {
        let story = &self.program.story;
        match &story.action(id).kind {
            ActionKind::Say(say) => self.say(say),
            ActionKind::Instruction { op: Op::GenerateRandom, args } => {
                self.model.draws.insert(self.node, id);
                self.draw(args);
            }
            ActionKind::Instruction { op, .. } if op.describe().kind == Kind::Stage => {}
            ActionKind::Instruction { op, args } => self.instruction(*op, args),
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

    /// Fixed waits are let go: timers are sampled anyway, and every mark before a pause would count.
    fn take_time(&mut self, sources: Vec<CellId>) {
        if self.names.timed && !sources.is_empty() {
            self.write(Cell::Progress, sources, false);
        }
    }

    fn draw(&mut self, args: &'s [Arg]) {
        let given = self.variables(args);
        let targets: Vec<Slot> = match &args[0] {
            Arg::Text(name) => self.rules.variable(name).into_iter().collect(),
            _ => self.names.drawn.iter().copied().collect(),
        };
        for slot in targets {
            let flag = self.program.story.variables[slot.index()].used_flag;
            let mut sources = given.clone();
            sources.push(self.cell(Cell::TypeOf(slot)));
            sources.extend(flag.map(|flag| self.cell(Cell::Variable(flag))));
            if matches!(args[1..], [Arg::Number(RISKY_LENGTH..), Arg::Absent]) {
                self.steer(sources.clone());
            }
            self.write(Cell::Variable(slot), sources.clone(), given.is_empty());
            self.write(Cell::TypeOf(slot), sources, false);
        }
    }

    fn instruction(&mut self, op: Op, args: &'s [Arg]) {
        let given = self.variables(args);
        match op {
            Op::Break => {}
            Op::Pause => self.take_time(given),
            Op::SetTimer | Op::StopTimer if !self.names.timed => {}
            Op::PlayFrame | Op::ButtonChoice | Op::SetTimer => {
                self.steer(given);
                let frames = if op == Op::ButtonChoice { &args[4..] } else { &args[args.len() - 1..] };
                frames.iter().for_each(|frame| self.may_play(Frame, frame));
            }
            Op::PickEvidence => self.pick_evidence(args),
            Op::SelectSpot => {
                if !args[..3].iter().all(|arg| matches!(arg, Arg::Number(_))) {
                    self.set_by_names(&SELECTED_POINT_VARIABLES, &[], given.is_empty());
                }
                self.steer(given);
                args[3..].iter().for_each(|frame| self.may_play(Frame, frame));
            }
            Op::PlayCrossExam | Op::PlayMoodMatrix | Op::PlayInvestigation | Op::StartInvestigation => {
                self.steer(given);
                self.may_play(sequence_of(op), &args[0]);
            }
            Op::GameOver => self.may_lose(given),
            Op::IncreaseHealth | Op::PsycheHeal if matches!(args[0], Arg::Number(FULL_BAR..)) => {
                self.write(if op == Op::PsycheHeal { Cell::Psyche } else { Cell::Health }, Vec::new(), true);
            }
            Op::IncreaseHealth | Op::DecreaseHealth | Op::AddBadges | Op::DestroyBadges => {
                let is_health = matches!(op, Op::IncreaseHealth | Op::DecreaseHealth);
                let sources = self.change(if is_health { Cell::Health } else { Cell::Badges }, given);
                let adds = matches!(op, Op::IncreaseHealth | Op::AddBadges);
                if !(adds && matches!(args[0], Arg::Number(1..))) {
                    self.may_lose(sources);
                }
            }
            Op::PsycheDamage | Op::PsycheHeal => {
                let sources = self.change(Cell::Psyche, given);
                self.may_play_one_of(sources, &[&Arg::Text("PsycheOver".into())], false);
            }
            Op::MakeTaskList => {
                let overwrites = given.is_empty() && !self.names.names_tasks_by_variable;
                self.write(self.task_list(&args[0]), given, overwrites);
            }
            Op::FinishTask => {
                let sources = self.change(self.task_list(&args[0]), given);
                self.may_play_one_of(sources, &self.names.task_frames(&args[0]), true);
            }
            Op::RevealRecord | Op::RevealProfile if let Arg::Text(name) = &args[0] => {
                let kind = if op == Op::RevealRecord { ItemKind::Evidence } else { ItemKind::Profile };
                self.write(Cell::Item(name), Vec::new(), false);
                self.write(Cell::SpareItems(kind), Vec::new(), false);
            }
            Op::RevealRecord | Op::RevealProfile | Op::HideRecord | Op::HideProfile => {
                let item = self.item(&args[0]);
                self.model.writers.push((item, self.witness));
                // Whether a spare item is left afterwards depends on which are held now.
                let hidden = matches!(op, Op::HideRecord | Op::HideProfile).then_some(item);
                self.write(Cell::Progress, given.into_iter().chain(hidden).collect(), false);
            }
            Op::HideStatement
            | Op::RevealStatement
            | Op::HideMoodStatement
            | Op::RevealMoodStatement
            | Op::HideTopic
            | Op::RevealTopic
            | Op::HideMove
            | Op::RevealMove => {
                for container in self.names.containers(sequence_of(op), &args[0]) {
                    self.write(Cell::Hidden(container), given.clone(), false);
                }
            }
            Op::FinishInvestigation => {
                let earlier = self.cell(Cell::EarlierRooms);
                self.write(Cell::Progress, given.into_iter().chain([earlier]).collect(), false);
            }
            Op::FinishAllInvestigation
            | Op::FinishCrossExam
            | Op::FinishMoodMatrix
            | Op::StopTimer
            | Op::LockChapter
            | Op::UnlockChapter => self.write(Cell::Progress, given, false),
            _ => unreachable!("{op:?} is not a game instruction"),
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

    pub(super) fn pick_evidence(&mut self, args: &'s [Arg]) {
        let mut sources = self.variables(args);
        sources.extend((args[0] != Arg::Absent).then(|| self.item(&args[0])));
        self.steer(sources);
        args[2..].iter().for_each(|frame| self.may_play(Frame, frame));
    }

    pub(super) fn select_record(&mut self, overwrites: bool) {
        let record = [self.cell(Cell::EveryItem)];
        self.set_by_names(&SELECTED_RECORD_VARIABLES, &record, overwrites);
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
        self.may_play(Frame, &Arg::Text("GameOver".into()));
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

/// The kind of sequence that an instruction names.
pub fn sequence_of(op: Op) -> ContainerKind {
    match op {
        Op::PlayCrossExam | Op::HideStatement | Op::RevealStatement => CrossExamination,
        Op::PlayMoodMatrix | Op::HideMoodStatement | Op::RevealMoodStatement => MoodMatrix,
        _ => Investigation,
    }
}
