//! What actions can do, for the compiler to plan around.

use rustc_hash::FxHashSet;

use super::{ActionKind, Arg, Body, FunctionId, Say, Story, Words};
use crate::instructions::{Kind, Op};
use crate::speech::Piece;

impl ActionKind {
    /// Whether it may prompt, play something or end the game, and so must be called rather than
    /// performed. `timed` says whether the story ever sets a timer that has a frame.
    pub fn may_play(&self, timed: bool) -> bool {
        match self {
            ActionKind::Say(say) => timed && say.may_wait(),
            ActionKind::Instruction { op: Op::Pause | Op::SetTimer, .. } => timed,
            ActionKind::Instruction { op, .. } => matches!(
                op,
                Op::AddBadges
                    | Op::ButtonChoice
                    | Op::DecreaseHealth
                    | Op::DestroyBadges
                    | Op::FinishTask
                    | Op::GameOver
                    | Op::IncreaseHealth
                    | Op::PickEvidence
                    | Op::PlayCrossExam
                    | Op::PlayFrame
                    | Op::PlayInvestigation
                    | Op::PlayMoodMatrix
                    | Op::PsycheDamage
                    | Op::PsycheHeal
                    | Op::SelectSpot
                    | Op::StartInvestigation
            ),
            ActionKind::PickRecord { .. } | ActionKind::ChapterMenu | ActionKind::ReadLine { .. } => true,
            ActionKind::Define(_) | ActionKind::Draw { .. } => false,
        }
    }

    /// Whether it changes nothing, as long as no timer is running.
    pub fn only_shows(&self) -> bool {
        match self {
            ActionKind::Say(_) | ActionKind::Instruction { op: Op::Break | Op::Pause, .. } => true,
            ActionKind::Instruction { op, .. } => op.describe().kind == Kind::Stage,
            _ => false,
        }
    }

    /// The arguments that name frames.
    pub fn frame_args(&self) -> &[Arg] {
        let ActionKind::Instruction { op, args } = self else { return &[] };
        let first = match op {
            Op::PlayFrame => 0,
            Op::PickEvidence | Op::MakeTaskList | Op::SetTimer => 2,
            Op::SelectSpot => 3,
            Op::ButtonChoice => 4,
            _ => args.len(),
        };
        &args[first..]
    }
}

impl Story {
    /// The functions that the rules may ask for, as opposed to those that only code calls.
    pub fn playable_functions(&self) -> Vec<FunctionId> {
        let mut named = FxHashSet::from_iter(["GameOver", "PsycheOver"]);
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
    fn may_wait(&self) -> bool {
        match &self.words {
            Words::Scanned(pieces) => pieces.iter().any(|piece| matches!(piece, Piece::Wait(_))),
            Words::Variable(_) => true,
        }
    }
}
