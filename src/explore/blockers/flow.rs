//! Works back through the script from a block that cannot run to the gates in front of it.

use aacs_core::game::Activity;
use aacs_core::instructions::{Effect, Question, Trigger};
use aacs_core::ir::{Callee, Exit, FunctionId};
use aacs_core::story::{Action, Body, ContainerKind, DefinitionId, Weakness};

use super::index::{Caller, Entry, played_by};
use super::{Cause, Inquiry, likeliest};
use crate::explore::model::NodeId;
use crate::explore::state::Paused;

impl Inquiry<'_, '_> {
    pub(super) fn why_no_win(&mut self) -> Option<Cause> {
        let (context, position) = (self.context, &self.past.position);
        let unfinished =
            (0..context.story.chapters.len()).filter(|chapter| !position.finished.contains(chapter));
        let causes = unfinished.map(|chapter| {
            let entry = context.story.chapters[chapter].entry;
            let is_under_way = chapter == position.game().chapter && !position.is_at_chapter_menu();
            match is_under_way || self.can_run(context.model.entry(entry)) {
                true => self.why_no_return(entry),
                false => self.lacks_chapter(chapter),
            }
        });
        likeliest(causes)
    }

    /// Also takes a sequence's node.
    pub(super) fn why_not_run(&mut self, node: NodeId) -> Option<Cause> {
        if self.can_run(node) || self.asked[0].put(node) {
            return None;
        }
        let index = self.index;
        let before = index.predecessors.get(node).into_iter().flatten();
        let after_blocks = likeliest(before.map(|&block| self.why_not_after(block, node)));
        let callers = index.callers.get(&node).into_iter().flatten();
        likeliest([after_blocks, likeliest(callers.map(|&caller| self.why_not_called(caller, node)))])
    }

    fn why_not_after(&mut self, block: NodeId, next: NodeId) -> Option<Cause> {
        let model = &self.context.model;
        match model.code(self.context.program, block).exit {
            _ if !self.can_run(block) && !self.returns.contains(next) => self.why_not_run(block),
            Exit::Branch { then, .. } => {
                self.why_never(block, model.block(model.blocks[block].0, then) == next)
            }
            _ => self.why_callee_stays(block),
        }
    }

    fn why_not_called(&mut self, caller: Caller, callee: NodeId) -> Option<Cause> {
        let context = self.context;
        match caller {
            Caller::Block(block) => self.why_not_run(block),
            Caller::Action(block, id, trigger) => {
                let action = context.story.action(id);
                let is_asking = self.past.position.game().activities.contains(&Activity::Question(id));
                match trigger {
                    Trigger::TasksDone if self.can_run(block) || self.last_run(block).is_some() => {
                        self.lacks_tasks(block, action)
                    }
                    _ if !self.can_run(block) && !is_asking => self.why_not_run(block),
                    Trigger::Picked(_) => self.lacks_item_for(context.chapter_of(block), action),
                    _ => None,
                }
            }
            Caller::Slot(id, _) if !self.is_in_play(id) => self.why_not_run(context.model.definition(id)),
            Caller::Slot(id, entry) => self.lacks_for_entry(id, entry, context.function_of(callee).site),
        }
    }

    fn is_in_play(&self, id: DefinitionId) -> bool {
        let (definition, game) = (&self.context.story.definitions[id.index()], self.past.position.game());
        let is_it =
            |activity: &Activity| matches!(activity, Activity::Testimony(state) if state.definition == id);
        let is_played = |caller: &Caller| matches!(caller, Caller::Action(block, ..) if self.can_run(*block));
        game.activities.iter().any(is_it)
            || game.rooms.last().is_some_and(|room| room.container == definition.container)
            || self
                .index
                .callers
                .get(&self.context.model.definition(id))
                .is_some_and(|all| all.iter().any(is_played))
            || definition
                .body
                .functions()
                .into_iter()
                .any(|slot| self.can_run(self.context.model.entry(slot)))
    }

    fn why_no_return(&mut self, function: FunctionId) -> Option<Cause> {
        let (context, entry) = (self.context, self.context.model.entry(function));
        let blocks = (entry..).zip(&context.program.functions[function.index()].blocks);
        let causes = blocks.map(|(node, block)| match block.exit {
            Exit::TailCall(_) if self.can_run(node) || self.last_run(node).is_some() => {
                likeliest([self.why_callee_stays(node), self.why_not_run(node)])
            }
            Exit::Return | Exit::TailCall(_) => self.why_not_run(node),
            _ => None,
        });
        likeliest(causes)
    }

    fn why_callee_stays(&mut self, block: NodeId) -> Option<Cause> {
        let context = self.context;
        if self.asked[1].put(block) {
            return None;
        }
        let action = match context.model.code(context.program, block).exit.callee()? {
            Callee::Function(function) => return self.why_no_return(function),
            Callee::Action(id) => context.story.action(id),
        };
        let chapter = context.chapter_of(block);
        let item = self.lacks_item_for(chapter, action);
        let callees = played_by(context, chapter, action).into_iter().map(|(_, node)| {
            match node.checked_sub(context.model.blocks.len()) {
                Some(sequence) => self.why_sequence_stays(DefinitionId::new(sequence), action),
                None => self.why_no_return(context.model.blocks[node].0),
            }
        });
        likeliest([item, likeliest(callees)])
    }

    fn why_sequence_stays(&mut self, id: DefinitionId, player: &Action) -> Option<Cause> {
        let context = self.context;
        let (definition, chapter) =
            (&context.story.definitions[id.index()], context.names.chapter_of_definition[id.index()]);
        let kind = context.story.containers[definition.container.index()].kind;
        let mut causes = Vec::new();
        if let Body::Testimony(testimony) = &definition.body {
            for (index, statement) in testimony.statements.iter().enumerate() {
                match statement.weakness {
                    Some(Weakness::Evidence(action)) => {
                        let action = context.story.action(action);
                        causes.push(self.lacks_for_entry(id, Entry::Objection(index), action.site));
                        let rights = played_by(context, chapter, action)
                            .into_iter()
                            .filter(|(trigger, _)| matches!(trigger, Trigger::Picked(_)));
                        causes.extend(
                            rights.map(|(_, frame)| self.why_no_return(context.model.blocks[frame].0)),
                        );
                    }
                    Some(Weakness::Emotion { found, .. }) => {
                        let site = found
                            .map_or(definition.site, |found| context.program.functions[found.index()].site);
                        causes.push(self.lacks_for_entry(id, Entry::Statement(index), site));
                        causes.extend(found.map(|found| self.why_no_return(found)));
                    }
                    None => {}
                }
            }
        }
        let inside = context.model.all_run_by(context.model.definition(id));
        let ends = self.index.with_effect(context, Some(chapter), Effect::Finishes(kind));
        let ends = Vec::from_iter(ends.into_iter().filter(|(block, _)| inside.contains(*block)));
        causes.extend(ends.iter().map(|&(block, _)| self.why_not_run(block)));
        if ends.is_empty() && kind == ContainerKind::Investigation {
            causes.push(Some(self.no_way_out(definition, player.site)));
        }
        // A slot may itself be where the player is stuck.
        let slots = self.past.position.returns(context).flatten().filter(|&block| inside.contains(block));
        causes.extend(slots.map(|block| self.why_not_run(block)));
        if kind == ContainerKind::Investigation
            && let Some(&Activity::Question(asking)) = self.past.position.game().activities.last()
            && context.story.action(asking).kind.effects() == [Effect::Asks(Question::Item)]
            && context.model.actions.get(&asking).is_some_and(|&node| inside.contains(node))
        {
            causes.insert(0, self.lacks_item_for(chapter, context.story.action(asking)));
        }
        likeliest(causes)
    }
}
