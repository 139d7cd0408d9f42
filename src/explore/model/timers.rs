//! Which pauses may come while a timer is running. Whether those are played steers the game.

use aacs_core::instructions::{Effect, ParameterRole, Question, SPECIAL_FRAMES, Trigger};
use aacs_core::story::{ActionKind, Arg, Body, ContainerKind, Definition};
use fixedbitset::FixedBitSet;

use super::{Cell, ModelBuilder, NodeId, sets_alarm};

impl ModelBuilder<'_, '_> {
    pub(super) fn steer_by_timed_waits(&mut self) {
        if self.waits.is_empty() {
            return;
        }
        let timed = self.timed_nodes();
        for (node, witness, sources) in std::mem::take(&mut self.waits) {
            if timed.contains(node) {
                (self.node, self.witness) = (node, witness);
                self.write(Cell::Progress, sources, false);
            }
        }
    }

    /// The nodes that may begin with a timer running.
    fn timed_nodes(&self) -> FixedBitSet {
        let (model, story) = (&self.model, &self.program.story);
        let count = model.nodes.len();
        let mut users = vec![Vec::new(); count];
        for (id, node) in model.nodes.iter().enumerate() {
            node.next.iter().chain(&node.calls).for_each(|&used| users[used].push(id));
        }
        let alarms = model.actions.iter().filter(|(action, _)| sets_alarm(&story.action(**action).kind));
        let alarms: Vec<_> = alarms.map(|(_, &node)| node).collect();
        // From these, a timer may be set before their function returns.
        let may_set = closure(count, alarms.clone(), |node, _| users[node].clone());

        // From these, it is stopped by then, unless another is set.
        let stops_itself = |block: NodeId| {
            let mut actions = model.actions_in(self.program, block).into_iter();
            actions.any(|action| story.action(action).kind.effects().contains(&Effect::StopsTimer))
        };
        let sure_to_call: FixedBitSet = (model.actions.iter())
            .filter(|(action, _)| self.is_sure_to_play(&story.action(**action).kind))
            .map(|(_, &node)| node)
            .chain((0..count).filter(|&node| model.nodes[node].always_calls))
            .collect();
        let all_in = |nodes: &[NodeId], set: &FixedBitSet| {
            !nodes.is_empty() && nodes.iter().all(|&node| set.contains(node))
        };
        let calls_stop = |id: NodeId, stops: &FixedBitSet| {
            sure_to_call.contains(id) && all_in(&model.nodes[id].calls, stops)
        };
        let stopping: FixedBitSet = (0..model.blocks.len()).filter(|&block| stops_itself(block)).collect();
        let stops = closure(count, stopping.ones().collect(), |node, stops| {
            let is_sure = |&user: &NodeId| calls_stop(user, stops) || all_in(&model.nodes[user].next, stops);
            users[node].iter().copied().filter(is_sure).collect()
        });

        let sets_in_call = |id: NodeId| model.nodes[id].calls.iter().any(|&callee| may_set.contains(callee));
        let mut starts: Vec<_> =
            (0..count).filter(|&id| sets_in_call(id)).flat_map(|id| model.nodes[id].next.clone()).collect();
        let definitions = || story.definitions.iter().zip(model.blocks.len()..);
        let is_room = |definition: &Definition| matches!(definition.body, Body::Investigation(_));
        let is_set_in_room =
            definitions().any(|(definition, node)| is_room(definition) && sets_in_call(node));
        for (definition, node) in definitions() {
            let is_timed = match definition.body {
                // The game plays these at moments that the model does not show.
                Body::Frame(_) => {
                    SPECIAL_FRAMES.contains(&&*story.containers[definition.container.index()].id)
                }
                // One slot's timer may be running in any other, and in any room that is open.
                Body::Testimony(_) => sets_in_call(node),
                Body::Investigation(_) => is_set_in_room,
            };
            starts.extend(is_timed.then_some(node));
        }
        // A timer's frame that sets another may do so anywhere.
        if alarms.iter().any(|&node| sets_in_call(node)) {
            starts = (0..count).collect();
        }
        closure(count, starts, |id, _| {
            let node = &model.nodes[id];
            let is_stopped = stopping.contains(id);
            let goes_on = !is_stopped && !calls_stop(id, &stops);
            let calls = node.calls.iter().filter(|_| !is_stopped);
            calls.chain(node.next.iter().filter(|_| goes_on)).copied().collect()
        })
    }

    /// Whether an action always plays one of the frames that it names, or else fails.
    fn is_sure_to_play(&self, action: &ActionKind) -> bool {
        let is_text = |arg: &Arg| matches!(arg, Arg::Text(text) if !text.is_empty());
        let is_literal = action.roles().all(|(_, arg)| !matches!(arg, Arg::Variable(_)));
        let mut frames = action.roles().filter_map(|(role, arg)| match role {
            ParameterRole::Plays(ContainerKind::Frame, trigger) => Some((trigger, arg)),
            _ => None,
        });
        let is_button = |(trigger, frame): (Trigger, &Arg)| {
            let ActionKind::Instruction { op, args } = action else { return false };
            let Trigger::Picked(label) = trigger else { return false };
            let place = op.describe().parameters.iter().position(|parameter| parameter.name == label);
            is_text(frame) && place.is_some_and(|place| is_text(&args[place]))
        };
        is_literal
            && match action.effects() {
                [Effect::Asks(Question::Button)] => frames.any(is_button),
                [Effect::Asks(Question::Item)] => frames.all(|(_, frame)| is_text(frame)),
                _ => false,
            }
    }
}

/// The least set that holds `starts`, and what `more` gives for each member, which sees the set so far.
fn closure(
    count: usize,
    mut starts: Vec<NodeId>,
    more: impl Fn(NodeId, &FixedBitSet) -> Vec<NodeId>,
) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(count);
    while let Some(node) = starts.pop() {
        if !set.put(node) {
            starts.extend(more(node, &set));
        }
    }
    set
}
