//! What actions can do, for the compiler to plan around.

use super::{ActionKind, Say, Words};
use crate::instructions::Op;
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
}

impl Say {
    fn may_wait(&self) -> bool {
        match &self.words {
            Words::Scanned(pieces) => pieces.iter().any(|piece| matches!(piece, Piece::Wait(_))),
            Words::Variable(_) => true,
        }
    }
}
