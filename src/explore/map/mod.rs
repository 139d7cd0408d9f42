//! A game's frames and sequences, and the ways between them.

mod formats;

use aacs_core::instructions::Op;
use aacs_core::ir::{ActionId, Callee, FunctionId, Role};
use aacs_core::story::{ActionKind, Arg, Body, ContainerKind, Weakness};
use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::Unreached;
use super::model::sequence_of;
use super::world::World;
use crate::diagnostic::{counted, shortened};

pub struct Map {
    /// The definitions, then the chapters, then any chapter menu.
    places: Vec<Place>,
    ways: Vec<Way>,
}

struct Place {
    /// `None` where play starts.
    kind: Option<ContainerKind>,
    /// Its label's lines.
    lines: Vec<String>,
    is_unreached: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    from: usize,
    to: usize,
    label: String,
}

struct Survey<'w> {
    world: &'w World<'w>,
    frames: FxHashMap<FunctionId, usize>,
    ways: Vec<Way>,
    /// Ways by an ID that could be anything. They are drawn only to what no other way leads to.
    guesses: Vec<Way>,
    from: usize,
    chapter: usize,
}

impl Map {
    /// Nothing is marked without `unreached`.
    pub(super) fn new(world: &World<'_>, unreached: Option<&Unreached>) -> Map {
        let story = world.story;
        let mut owners: Vec<_> = (story.definitions.iter())
            .map(|definition| {
                let container = &story.containers[definition.container.index()];
                (Some(container.kind), &*container.id, definition.body.functions())
            })
            .collect();
        for chapter in &story.chapters {
            owners.push((
                None,
                if world.has_chapter_menu { &chapter.name } else { "Start" },
                vec![chapter.entry],
            ));
        }
        let frames = owners.iter().enumerate().filter(|(_, owner)| owner.0 == Some(ContainerKind::Frame));
        let frames = frames.map(|(place, (_, _, functions))| (functions[0], place)).collect();
        let mut survey = Survey { world, frames, ways: Vec::new(), guesses: Vec::new(), from: 0, chapter: 0 };
        let mut places = Vec::new();
        for (place, (kind, name, functions)) in owners.into_iter().enumerate() {
            survey.place(place, name, &functions);
            let is_unreached =
                unreached.is_some_and(|unreached| unreached.is_unplayed.get(place) == Some(&true));
            let unshown: usize =
                functions.iter().filter_map(|function| unreached?.unshown_lines.get(function)).sum();
            let mut lines = vec![shortened(name)];
            lines
                .extend(kind.filter(|&kind| kind != ContainerKind::Frame).map(|kind| kind.noun().to_owned()));
            lines.extend(is_unreached.then(|| "(unreached)".to_owned()));
            lines.extend((unshown > 0).then(|| format!("({} unreached)", counted(unshown, "line"))));
            places.push(Place { kind, lines, is_unreached });
        }
        if world.has_chapter_menu {
            let chapters = story.definitions.len()..places.len();
            survey.ways.extend(chapters.map(|to| Way { from: places.len(), to, label: String::new() }));
            places.push(Place { kind: None, lines: vec!["Chapter menu".to_owned()], is_unreached: false });
        }
        let Survey { mut ways, guesses, .. } = survey;
        let led_to: FxHashSet<_> = ways.iter().map(|way| way.to).collect();
        ways.extend(
            guesses.into_iter().filter(|way| !led_to.contains(&way.to) && !places[way.to].is_unreached),
        );
        let mut drawn = FxHashSet::default();
        ways.retain(|way| drawn.insert(way.clone()));
        Map { places, ways }
    }

    fn is_unreached(&self, way: &Way) -> bool {
        self.places[way.from].is_unreached || self.places[way.to].is_unreached
    }
}

impl Survey<'_> {
    fn place(&mut self, place: usize, name: &str, functions: &[FunctionId]) {
        let world = self.world;
        let definition = world.story.definitions.get(place);
        self.from = place;
        self.chapter = match definition {
            Some(_) => world.names.chapter_of_definition[place],
            None => place - world.story.definitions.len(),
        };
        let is_sequence = definition.is_some_and(|definition| !matches!(definition.body, Body::Frame(_)));
        for function in functions.iter().map(|function| &world.program.functions[function.index()]) {
            // A slot's function is named after its sequence and itself.
            let slot = function
                .name
                .strip_prefix(&shortened(name))
                .filter(|_| is_sequence)
                .unwrap_or_default()
                .trim();
            for block in &function.blocks {
                block
                    .insts
                    .iter()
                    .flat_map(|inst| inst.actions())
                    .for_each(|action| self.action(action, slot));
                match block.exit.callee() {
                    Some(Callee::Action(action)) => self.action(action, slot),
                    Some(Callee::Function(frame)) => {
                        self.ways.push(Way { from: place, to: self.frames[&frame], label: slot.to_owned() });
                    }
                    None => {}
                }
            }
        }
        if let Some(Body::Testimony(testimony)) = definition.map(|definition| &definition.body) {
            for (number, statement) in (1..).zip(&testimony.statements) {
                if let Some(Weakness::Evidence(pick)) = statement.weakness {
                    self.action(pick, &format!("S{number}"));
                }
            }
        }
    }

    fn action(&mut self, action: ActionId, slot: &str) {
        let ActionKind::Instruction { op, args } = &self.world.story.action(action).kind else { return };
        let special = |id: &str| Arg::Text(id.into());
        let mut kind = ContainerKind::Frame;
        let ways: Vec<(String, Arg)> = match op {
            Op::PlayFrame => vec![(String::new(), args[0].clone())],
            Op::ButtonChoice => {
                let buttons = args[..4].iter().zip(&args[4..]).filter(|(label, _)| **label != Arg::Absent);
                buttons.map(|(label, frame)| (self.spelled(label), frame.clone())).collect()
            }
            Op::PickEvidence => {
                vec![(self.spelled(&args[0]), args[2].clone()), ("wrong".into(), args[3].clone())]
            }
            Op::SelectSpot => {
                vec![("the spot".into(), args[3].clone()), ("elsewhere".into(), args[4].clone())]
            }
            Op::MakeTaskList => vec![("tasks done".into(), args[2].clone())],
            Op::SetTimer => vec![("time up".into(), args[2].clone())],
            Op::GameOver | Op::DecreaseHealth | Op::DestroyBadges => {
                vec![("game over".into(), special("GameOver"))]
            }
            Op::PsycheDamage => vec![("psyche at 0".into(), special("PsycheOver"))],
            Op::PlayCrossExam | Op::PlayMoodMatrix | Op::PlayInvestigation | Op::StartInvestigation => {
                kind = sequence_of(*op);
                vec![(String::new(), args[0].clone())]
            }
            _ => return,
        };
        let names = &self.world.names;
        for (label, id) in ways {
            let label = if slot.is_empty() || label.is_empty() {
                [slot, &label].concat()
            } else {
                format!("{slot}: {label}")
            };
            let definitions =
                names.containers(kind, &id).into_iter().flat_map(|id| names.definitions(self.chapter, id));
            let ways = definitions.map(|definition| Way {
                from: self.from,
                to: definition.index(),
                label: label.clone(),
            });
            if names.may_be_anything(&id) { &mut self.guesses } else { &mut self.ways }.extend(ways);
        }
    }

    fn spelled(&self, arg: &Arg) -> String {
        match arg {
            Arg::Text(text) => shortened(text),
            Arg::Variable(slot) if let Role::Named(name) = &self.world.story.variables[slot.index()].role => {
                format!("#({name})")
            }
            _ => String::new(),
        }
    }
}
