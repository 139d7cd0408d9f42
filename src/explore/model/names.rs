//! Which definitions an ID may stand for, even where it comes from a variable.

use std::collections::BTreeSet;

use aacs_core::game::Rules;
use aacs_core::instructions::{Effect, INSTRUCTIONS, Instruction, ParameterRole, Question, Trigger};
use aacs_core::ir::{BinaryOp, Inst, Literal, Program, Slot, UnaryOp};
use aacs_core::story::{ActionKind, Arg, ContainerId, ContainerKind, DefinitionId};
use aacs_core::value::{Scratch, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether an action starts a timer that may play a frame.
pub fn sets_alarm(action: &ActionKind) -> bool {
    let frame = action.with_role(ParameterRole::Plays(ContainerKind::Frame, Trigger::TimeUp));
    frame.is_some_and(|frame| *frame != Arg::Absent)
}

/// Text that a variable may hold.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Pattern {
    Exactly(String),
    StartingWith(String),
}

#[derive(Clone, Copy)]
enum Assignment {
    CopyOf(Slot),
    AddedTo(Slot),
    Unknown,
}

pub struct NameAnalysis<'s> {
    program: &'s Program,
    rules: &'s Rules<'s>,
    assignments: FxHashMap<Slot, Vec<Assignment>>,
    /// By chapter, since each has its own frames.
    definitions: FxHashMap<(usize, ContainerId), Vec<DefinitionId>>,
    rebound: FxHashSet<ContainerId>,
    /// The investigations that may be finished one by one.
    finishable: FxHashSet<ContainerId>,
    pub chapter_of_function: Vec<usize>,
    pub chapter_of_definition: Vec<usize>,
    /// The list and the frame of each `MakeTaskList`.
    task_lists: Vec<(&'s Arg, &'s Arg)>,
    pub names_tasks_by_variable: bool,
    /// The variables that `GenerateRandom` may name.
    pub drawn: FxHashSet<Slot>,
    /// Whether a timer may ever play a frame.
    pub timed: bool,
}

impl<'s> NameAnalysis<'s> {
    pub fn new(program: &'s Program, rules: &'s Rules<'s>) -> NameAnalysis<'s> {
        let story = &program.story;
        let flagged = (0..story.variables.len()).filter(|&slot| story.variables[slot].used_flag.is_some());
        let mut names = NameAnalysis {
            program,
            rules,
            assignments: FxHashMap::default(),
            definitions: FxHashMap::default(),
            rebound: FxHashSet::default(),
            finishable: FxHashSet::default(),
            chapter_of_function: vec![0; program.functions.len()],
            chapter_of_definition: vec![0; story.definitions.len()],
            task_lists: Vec::new(),
            names_tasks_by_variable: false,
            drawn: flagged.map(Slot::new).collect(),
            timed: story.actions.iter().any(|action| sets_alarm(&action.kind)),
        };
        (0..story.chapters.len()).for_each(|chapter| names.gather_chapter(chapter));
        names.gather_assignments();
        for action in story.actions.iter().map(|action| &action.kind) {
            if action.effects().contains(&Effect::Finishes(ContainerKind::Investigation))
                && let Some(id) = action.with_role(ParameterRole::Names(ContainerKind::Investigation))
            {
                names.finishable.extend(names.containers(ContainerKind::Investigation, id));
            }
            if let Some(list) = action.with_role(ParameterRole::TaskList) {
                names.names_tasks_by_variable |= !matches!(list, Arg::Text(_));
                let frame = action.with_role(ParameterRole::Plays(ContainerKind::Frame, Trigger::TasksDone));
                names.task_lists.extend(frame.map(|frame| (list, frame)));
            }
        }
        names
    }

    fn gather_chapter(&mut self, chapter: usize) {
        let story = &self.program.story;
        let mut definitions = story.chapters[chapter].bindings.clone();
        let mut functions = vec![story.chapters[chapter].entry];
        let mut seen = FxHashSet::default();
        loop {
            for id in definitions.drain(..).filter(|&id| seen.insert(id)) {
                let definition = &story.definitions[id.index()];
                self.chapter_of_definition[id.index()] = chapter;
                self.definitions.entry((chapter, definition.container)).or_default().push(id);
                functions.extend(definition.body.functions());
            }
            let Some(function) = functions.pop() else { return };
            self.chapter_of_function[function.index()] = chapter;
            let insts = self.program.functions[function.index()].blocks.iter().flat_map(|block| &block.insts);
            for action in insts.flat_map(Inst::actions) {
                if let ActionKind::Define(id) = story.action(action).kind {
                    self.rebound.insert(story.definitions[id.index()].container);
                    definitions.push(id);
                }
            }
        }
    }

    fn gather_assignments(&mut self) {
        let blocks = self.program.functions.iter().flat_map(|function| &function.blocks);
        for inst in blocks.flat_map(|block| &block.insts) {
            let (target, assignment) = match *inst {
                Inst::Unary { op: UnaryOp::Copy, target, operand, .. } => {
                    (target, Assignment::CopyOf(operand))
                }
                Inst::Binary { op: BinaryOp::Add, target, left, .. } => (target, Assignment::AddedTo(left)),
                Inst::Unary { target, .. } | Inst::Binary { target, .. } => (target, Assignment::Unknown),
                _ => continue,
            };
            self.assignments.entry(target).or_default().push(assignment);
        }
        let selected = INSTRUCTIONS.iter().filter_map(Instruction::question).flat_map(Question::variables);
        for slot in selected.filter_map(|name| self.rules.variable(name)).chain(self.drawn.iter().copied()) {
            self.assignments.entry(slot).or_default().push(Assignment::Unknown);
        }
    }

    fn patterns(&self, variable: Slot) -> BTreeSet<Pattern> {
        let mut patterns = BTreeSet::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(variable, false)];
        while let Some((slot, is_extended)) = pending.pop() {
            if !seen.insert((slot, is_extended)) {
                continue;
            }
            match (&self.program.story.variables[slot.index()].initial, is_extended) {
                (literal, false) => {
                    let text = Value::from(literal).spoken(&mut Scratch::default()).to_owned();
                    patterns.insert(Pattern::Exactly(text));
                }
                (Literal::Text(text), true) => _ = patterns.insert(Pattern::StartingWith(text.to_string())),
                (Literal::Undefined, true) => patterns.extend([
                    Pattern::StartingWith("null".to_owned()),
                    Pattern::Exactly("Undefined".to_owned()),
                ]),
                _ => _ = patterns.insert(Pattern::StartingWith(String::new())),
            }
            for assignment in self.assignments.get(&slot).into_iter().flatten() {
                match *assignment {
                    Assignment::CopyOf(source) => pending.push((source, is_extended)),
                    Assignment::AddedTo(source) => pending.push((source, true)),
                    Assignment::Unknown => _ = patterns.insert(Pattern::StartingWith(String::new())),
                }
            }
        }
        patterns
    }

    /// Whether nothing is known of what an ID may be.
    pub fn may_be_anything(&self, id: &Arg) -> bool {
        matches!(id, Arg::Variable(slot) if self.patterns(*slot).contains(&Pattern::StartingWith(String::new())))
    }

    pub fn containers(&self, kind: ContainerKind, id: &Arg) -> BTreeSet<ContainerId> {
        let slot = match id {
            Arg::Text(id) => return self.rules.container(kind, id).into_iter().collect(),
            Arg::Variable(slot) => *slot,
            _ => return BTreeSet::new(),
        };
        let mut found = BTreeSet::new();
        for pattern in self.patterns(slot) {
            match pattern {
                Pattern::Exactly(id) => found.extend(self.rules.container(kind, &id)),
                Pattern::StartingWith(start) => {
                    let all = self.program.story.containers.iter().enumerate();
                    let fitting = all.filter(|(_, other)| other.kind == kind && other.id.starts_with(&start));
                    found.extend(fitting.map(|(index, _)| ContainerId::new(index)));
                }
            }
        }
        found
    }

    pub fn definitions(&self, chapter: usize, container: ContainerId) -> &[DefinitionId] {
        self.definitions.get(&(chapter, container)).map_or(&[], Vec::as_slice)
    }

    /// Whether running past a definition ever binds this ID.
    pub fn is_rebound(&self, container: ContainerId) -> bool {
        self.rebound.contains(&container)
    }

    pub fn may_be_finished(&self, room: ContainerId) -> bool {
        self.finishable.contains(&room)
    }

    /// The frames that finishing a task of this list may play.
    pub fn task_frames(&self, list: &Arg) -> Vec<&'s Arg> {
        let made = self.task_lists.iter().filter(|(name, _)| self.names_tasks_by_variable || *name == list);
        made.map(|&(_, frame)| frame).collect()
    }
}
