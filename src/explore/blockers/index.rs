//! What plays each function, and where each variable and each part of the game is changed.

use aacs_core::instructions::{Effect, ParameterRole, Trigger};
use aacs_core::ir::{ActionId, Callee, FunctionId, Inst, Literal, Site, Slot, UnaryOp};
use aacs_core::story::{Action, Body, ContainerKind, DefinitionId, FirstAndLater, Handler, Weakness};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::explore::context::Context;
use crate::explore::model::{NodeId, special_frames};

/// What may play a function or a sequence.
#[derive(Clone, Copy)]
pub enum Caller {
    Block(NodeId),
    /// An action of a block, through a parameter with this trigger.
    Action(NodeId, ActionId, Trigger),
    Slot(DefinitionId, Entry),
}

/// The part of a sequence that a slot belongs to.
#[derive(Clone, Copy)]
pub enum Entry {
    Statement(usize),
    /// The right answer to a statement.
    Objection(usize),
    Topic(usize),
    Move(usize),
    Reaction(usize),
    Other,
}

pub struct Assignment<'w> {
    pub block: NodeId,
    pub site: Site,
    /// `None` if it is computed.
    pub value: Option<&'w Literal>,
}

pub struct Index<'w> {
    /// By the model's node: a function's entry, or a sequence.
    pub callers: FxHashMap<NodeId, Vec<Caller>>,
    pub predecessors: Vec<Vec<NodeId>>,
    /// Every action that has an effect, with its block.
    actions: Vec<(NodeId, &'w Action)>,
    pub assignments: FxHashMap<Slot, Vec<Assignment<'w>>>,
    pub read: FxHashSet<Slot>,
}

impl<'w> Index<'w> {
    pub fn new(context: &'w Context<'w>) -> Index<'w> {
        let mut index = Index {
            callers: FxHashMap::default(),
            predecessors: vec![Vec::new(); context.model.blocks.len()],
            actions: Vec::new(),
            assignments: FxHashMap::default(),
            read: FxHashSet::default(),
        };
        (0..context.model.blocks.len()).for_each(|block| index.add_block(context, block));
        (0..context.story.definitions.len()).for_each(|id| index.add_slots(context, DefinitionId::new(id)));
        index
    }

    /// The actions of a chapter that have an effect.
    pub fn with_effect(
        &self,
        context: &Context<'_>,
        chapter: Option<usize>,
        effect: Effect,
    ) -> Vec<(NodeId, &'w Action)> {
        let fits = |&(block, action): &(NodeId, &Action)| {
            action.kind.effects().contains(&effect)
                && chapter.is_none_or(|chapter| context.chapter_of(block) == chapter)
        };
        self.actions.iter().copied().filter(fits).collect()
    }

    fn add_block(&mut self, context: &'w Context<'w>, block: NodeId) {
        let (program, model) = (context.program, &context.model);
        let code = model.code(program, block);
        code.exit
            .successors()
            .for_each(|next| self.predecessors[model.block(model.blocks[block].0, next)].push(block));
        self.read.extend(code.insts.iter().flat_map(Inst::operands).chain(code.exit.operand()));
        for inst in &code.insts {
            let (target, site, value) = match *inst {
                Inst::Unary { op: UnaryOp::Copy, target, operand, site } => {
                    (target, site, program.constant(operand))
                }
                Inst::Unary { target, site, .. } | Inst::Binary { target, site, .. } => (target, site, None),
                _ => continue,
            };
            self.assignments.entry(target).or_default().push(Assignment { block, site, value });
        }
        if let Some(Callee::Function(callee)) = code.exit.callee() {
            self.callers.entry(model.entry(callee)).or_default().push(Caller::Block(block));
        }
        for id in model.actions_in(program, block) {
            let action = context.story.action(id);
            self.actions.extend((!action.kind.effects().is_empty()).then_some((block, action)));
            for (trigger, callee) in played_by(context, context.chapter_of(block), action) {
                self.callers.entry(callee).or_default().push(Caller::Action(block, id, trigger));
            }
            for frame in special_frames(&action.kind)
                .filter_map(|id| context.rules.container(ContainerKind::Frame, id))
            {
                for &definition in context.names.definitions(context.chapter_of(block), frame) {
                    self.callers.entry(node_of(context, definition)).or_default().push(Caller::Block(block));
                }
            }
        }
    }

    fn add_slots(&mut self, context: &Context<'_>, id: DefinitionId) {
        let mut slots: Vec<(Handler, Entry)> = Vec::new();
        let both = |slots: FirstAndLater, entry| [(slots.first, entry), (slots.later, entry)];
        let body = &context.story.definitions[id.index()].body;
        match body {
            Body::Frame(_) => return,
            Body::Testimony(testimony) => {
                for (index, statement) in testimony.statements.iter().enumerate() {
                    slots
                        .extend([statement.say, statement.press].map(|slot| (slot, Entry::Statement(index))));
                    match statement.weakness {
                        Some(Weakness::Emotion { found, .. }) => slots.push((found, Entry::Statement(index))),
                        Some(Weakness::Evidence(action)) => {
                            let chapter = context.names.chapter_of_definition[id.index()];
                            for (trigger, frame) in played_by(context, chapter, context.story.action(action))
                            {
                                let is_right = matches!(trigger, Trigger::Picked(_));
                                let entry =
                                    if is_right { Entry::Objection(index) } else { Entry::Statement(index) };
                                self.callers.entry(frame).or_default().push(Caller::Slot(id, entry));
                            }
                        }
                        None => {}
                    }
                }
            }
            Body::Investigation(room) => {
                slots.extend(
                    room.topics
                        .iter()
                        .enumerate()
                        .flat_map(|(index, topic)| both(topic.slots, Entry::Topic(index))),
                );
                slots.extend(
                    room.moves.iter().enumerate().map(|(index, entry)| (entry.slot, Entry::Move(index))),
                );
                let reactions = room.reactions.iter().enumerate();
                slots.extend(
                    reactions.flat_map(|(index, reaction)| both(reaction.slots, Entry::Reaction(index))),
                );
            }
        }
        let entries: FxHashMap<FunctionId, Entry> =
            slots.into_iter().filter_map(|(slot, entry)| Some((slot?, entry))).collect();
        for function in body.functions() {
            let entry = entries.get(&function).copied().unwrap_or(Entry::Other);
            self.callers.entry(context.model.entry(function)).or_default().push(Caller::Slot(id, entry));
        }
    }
}

/// A frame's entry, or a sequence's own node.
fn node_of(context: &Context<'_>, id: DefinitionId) -> NodeId {
    match context.story.definitions[id.index()].body {
        Body::Frame(function) => context.model.entry(function),
        _ => context.model.definition(id),
    }
}

/// The node of each container that an action names to be played, and when.
pub fn played_by(context: &Context<'_>, chapter: usize, action: &Action) -> Vec<(Trigger, NodeId)> {
    let mut played = Vec::new();
    for (role, id) in action.kind.roles() {
        let ParameterRole::Plays(kind, trigger) = role else { continue };
        for container in context.names.containers(kind, id) {
            let definitions = context.names.definitions(chapter, container).iter();
            played.extend(definitions.map(|&definition| (trigger, node_of(context, definition))));
        }
    }
    played
}
