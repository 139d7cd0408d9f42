//! What actions can do, for the compiler to plan around.

use rustc_hash::FxHashSet;

use super::{ActionKind, Arg, Body, ContainerKind, FunctionId, Say, Story, Words};
use crate::instructions::{Effect, ParameterRole, SPECIAL_FRAMES, Trigger};
use crate::speech::Piece;

impl ActionKind {
    /// Whether it may prompt, play something or end the game, and so must be called rather than
    /// performed. `timed` says whether the story ever sets a timer that has a frame.
    pub fn may_play(&self, timed: bool) -> bool {
        match self {
            ActionKind::Say(say) => timed && say.may_wait(),
            ActionKind::Instruction { op, .. } => {
                op.describe().effects.iter().any(|effect| effect.may_play(timed))
            }
            ActionKind::PickRecord { .. } | ActionKind::ChapterMenu | ActionKind::ReadLine { .. } => true,
            ActionKind::Define(_) | ActionKind::Draw { .. } => false,
        }
    }

    /// Whether it changes nothing, as long as no timer is running.
    pub fn only_shows(&self) -> bool {
        match self {
            ActionKind::Say(_) => true,
            ActionKind::Instruction { op, .. } => {
                op.describe().effects.iter().all(|effect| *effect == Effect::TakesTime)
            }
            _ => false,
        }
    }

    /// Each argument of an instruction of the table, with its role.
    pub fn roles(&self) -> impl Iterator<Item = (ParameterRole, &Arg)> {
        let roles = match self {
            ActionKind::Instruction { op, args } => Some(op.describe().roles(args)),
            _ => None,
        };
        roles.into_iter().flatten()
    }

    /// The ID of the frame that it plays at once, if playing that is all that it does.
    pub fn played_frame(&self) -> Option<&Arg> {
        let ActionKind::Instruction { op, args } = self else { return None };
        let row = op.describe();
        let id = row.with_role(ParameterRole::Plays(ContainerKind::Frame, Trigger::Now), args);
        id.filter(|_| row.effects == [Effect::PlaysNow])
    }

    /// The first argument with this role.
    pub fn with_role(&self, role: ParameterRole) -> Option<&Arg> {
        self.roles().find(|(found, _)| *found == role).map(|(_, arg)| arg)
    }

    /// Empty unless it is an instruction of the table.
    pub fn effects(&self) -> &'static [Effect] {
        if let ActionKind::Instruction { op, .. } = self { op.describe().effects } else { &[] }
    }

    /// The arguments that name frames.
    pub fn frame_args(&self) -> impl Iterator<Item = &Arg> {
        let frames =
            self.roles().filter(|(role, _)| matches!(role, ParameterRole::Plays(ContainerKind::Frame, _)));
        frames.map(|(_, arg)| arg)
    }
}

impl Story {
    /// The functions that the rules may ask for, as opposed to those that only code calls.
    pub fn playable_functions(&self) -> Vec<FunctionId> {
        let mut named = FxHashSet::from_iter(SPECIAL_FRAMES);
        let mut any_frame = false;
        for arg in self.actions.iter().flat_map(|action| action.kind.frame_args()) {
            match arg {
                Arg::Absent => {}
                Arg::Text(id) => drop(named.insert(id)),
                _ => any_frame = true,
            }
        }
        let playable = self.definitions.iter().filter(|definition| {
            !matches!(definition.body, Body::Frame(_))
                || any_frame
                || named.contains(&*self.containers[definition.container.index()].id)
        });
        let mut functions: Vec<_> = playable.flat_map(|definition| definition.body.functions()).collect();
        if self.actions.iter().any(|action| matches!(action.kind, ActionKind::ChapterMenu)) {
            functions.extend(self.chapters.iter().map(|chapter| chapter.entry));
        }
        functions
    }
}

impl Say {
    pub fn may_wait(&self) -> bool {
        match &self.words {
            Words::Scanned(pieces) => pieces.iter().any(|piece| matches!(piece, Piece::Wait(_))),
            Words::Variable(_) => true,
        }
    }
}
