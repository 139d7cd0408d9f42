//! The diagram of `--graph`: a game's frames and sequences, and what plays what.

mod dot;
mod mermaid;

use aacs_core::instructions::{GAME_OVER_FRAME, ParameterRole, Trigger};
use aacs_core::ir::{ActionId, Callee, FunctionId, Role};
use aacs_core::story::{ActionKind, Arg, Body, ContainerKind, Weakness};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::findings::Unreached;
use super::model::special_frames;
use crate::diagnostic::{counted, shortened};

pub use mermaid::PART_HEADER;

pub struct Diagram {
    /// The definitions, then the chapters, then any chapter menu.
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
}

struct Vertex {
    /// `None` where play starts.
    kind: Option<ContainerKind>,
    /// Its label's lines.
    lines: Vec<String>,
    is_unreached: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Edge {
    from: usize,
    to: usize,
    label: String,
}

struct EdgeFinder<'w> {
    context: &'w Context<'w>,
    frames: FxHashMap<FunctionId, usize>,
    edges: Vec<Edge>,
    /// Edges for an ID that could be anything. They are drawn only to what no other edge leads to.
    uncertain: Vec<Edge>,
    from: usize,
    chapter: usize,
}

impl Diagram {
    /// Nothing is marked without `unreached`.
    pub(super) fn new(context: &Context<'_>, unreached: Option<&Unreached>) -> Diagram {
        let story = context.story;
        let mut owners: Vec<_> = (story.definitions.iter())
            .map(|definition| {
                let container = &story.containers[definition.container.index()];
                (Some(container.kind), &*container.id, definition.body.functions())
            })
            .collect();
        for chapter in &story.chapters {
            owners.push((
                None,
                if context.has_chapter_menu { &chapter.name } else { "Start" },
                vec![chapter.entry],
            ));
        }
        let frames = owners.iter().enumerate().filter(|(_, owner)| owner.0 == Some(ContainerKind::Frame));
        let frames = frames.map(|(vertex, (_, _, functions))| (functions[0], vertex)).collect();
        let mut finder =
            EdgeFinder { context, frames, edges: Vec::new(), uncertain: Vec::new(), from: 0, chapter: 0 };
        let mut vertices = Vec::new();
        for (vertex, (kind, name, functions)) in owners.into_iter().enumerate() {
            finder.vertex(vertex, name, &functions);
            let is_unreached =
                unreached.is_some_and(|unreached| unreached.is_unplayed.get(vertex) == Some(&true));
            let unshown: usize =
                functions.iter().filter_map(|function| unreached?.unshown_lines.get(function)).sum();
            let mut lines = vec![shortened(name)];
            lines
                .extend(kind.filter(|&kind| kind != ContainerKind::Frame).map(|kind| kind.noun().to_owned()));
            lines.extend(is_unreached.then(|| "(unreached)".to_owned()));
            lines.extend((unshown > 0).then(|| format!("({} unreached)", counted(unshown, "line"))));
            vertices.push(Vertex { kind, lines, is_unreached });
        }
        if context.has_chapter_menu {
            let chapters = story.definitions.len()..vertices.len();
            finder.edges.extend(chapters.map(|to| Edge { from: vertices.len(), to, label: String::new() }));
            vertices.push(Vertex { kind: None, lines: vec!["Chapter menu".to_owned()], is_unreached: false });
        }
        let EdgeFinder { mut edges, uncertain, .. } = finder;
        let targets: FxHashSet<_> = edges.iter().map(|edge| edge.to).collect();
        edges.extend(
            uncertain
                .into_iter()
                .filter(|edge| !targets.contains(&edge.to) && !vertices[edge.to].is_unreached),
        );
        let mut drawn = FxHashSet::default();
        edges.retain(|edge| drawn.insert(edge.clone()));
        Diagram { vertices, edges }
    }

    fn is_unreached(&self, edge: &Edge) -> bool {
        self.vertices[edge.from].is_unreached || self.vertices[edge.to].is_unreached
    }
}

impl EdgeFinder<'_> {
    fn vertex(&mut self, vertex: usize, name: &str, functions: &[FunctionId]) {
        let context = self.context;
        let definition = context.story.definitions.get(vertex);
        self.from = vertex;
        self.chapter = match definition {
            Some(_) => context.names.chapter_of_definition[vertex],
            None => vertex - context.story.definitions.len(),
        };
        let is_sequence = definition.is_some_and(|definition| !matches!(definition.body, Body::Frame(_)));
        for function in functions.iter().map(|function| &context.program.functions[function.index()]) {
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
                        self.edges.push(Edge {
                            from: vertex,
                            to: self.frames[&frame],
                            label: slot.to_owned(),
                        });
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
        let action = &self.context.story.action(action).kind;
        let ActionKind::Instruction { op, args } = action else { return };
        let instruction = op.describe();
        // With no spot, a point goes into variables, and no frame plays.
        if action.roles().any(|(role, arg)| role == ParameterRole::Coordinate && *arg == Arg::Absent) {
            return;
        }
        let mut targets = Vec::new();
        for (role, id) in instruction.roles(args) {
            let ParameterRole::Plays(kind, trigger) = role else { continue };
            let label = match trigger {
                Trigger::Now => String::new(),
                Trigger::Picked(parameter) => match instruction.named(parameter, args) {
                    None | Some(Arg::Absent) => continue,
                    Some(Arg::Text(text)) if text.is_empty() => continue,
                    Some(picked) => self.describe(picked),
                },
                Trigger::Outcome(outcome) => outcome.to_owned(),
                Trigger::TasksDone => "tasks done".to_owned(),
                Trigger::TimeUp => "time up".to_owned(),
            };
            targets.push((label, kind, id.clone()));
        }
        for frame in special_frames(action) {
            let label = if frame == GAME_OVER_FRAME { "game over" } else { "psyche at 0" };
            targets.push((label.to_owned(), ContainerKind::Frame, Arg::Text(frame.into())));
        }
        let names = &self.context.names;
        for (label, kind, id) in targets {
            let label = if slot.is_empty() || label.is_empty() {
                [slot, &label].concat()
            } else {
                format!("{slot}: {label}")
            };
            let definitions =
                names.containers(kind, &id).into_iter().flat_map(|id| names.definitions(self.chapter, id));
            let edges = definitions.map(|definition| Edge {
                from: self.from,
                to: definition.index(),
                label: label.clone(),
            });
            if names.may_be_anything(&id) { &mut self.uncertain } else { &mut self.edges }.extend(edges);
        }
    }

    fn describe(&self, arg: &Arg) -> String {
        match arg {
            Arg::Text(text) => shortened(text),
            Arg::Variable(slot)
                if let Role::Named(name) = &self.context.story.variables[slot.index()].role =>
            {
                format!("#({})", shortened(name))
            }
            _ => String::new(),
        }
    }
}
