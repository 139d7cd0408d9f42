//! Hiding and revealing statements, topics and moves.

use super::{Mark, MarkKind, Outcome, Step, Turn};
use crate::instructions::{List, TextArg};

impl Turn<'_> {
    pub(super) fn set_hidden(&mut self, list: List, id: TextArg<'_>, number: i32, hidden: bool) -> Outcome {
        let container = self.rules.container(list.container(), &id.read(&self.variables.slots));
        let index = usize::try_from(i64::from(number) - i64::from(list.first_index()));
        let (Some(container), Ok(index)) = (container, index) else { return Ok(Step::Done) };
        let kind = match list {
            List::Statements | List::MoodStatements => MarkKind::StatementHidden,
            List::Topics => MarkKind::TopicHidden,
            List::Moves => MarkKind::MoveHidden,
        };
        let mark = Mark { container, kind, index };
        // Statements start visible, so a revealed one needs no mark.
        if kind == MarkKind::StatementHidden && !hidden {
            self.game.marks.remove(&mark);
        } else {
            self.game.marks.insert(mark, hidden);
        }
        Ok(Step::Done)
    }
}
