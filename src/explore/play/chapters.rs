//! Which chapters are worth picking at the menu.
//!
//! Chapters share nothing but their locks, so neither replaying them nor every order needs a search.

use aacs_core::instructions::Op;
use aacs_core::story::{ActionKind, Arg};

use crate::explore::state::Position;
use crate::explore::world::World;

pub struct Chapters {
    /// What each may do: whether it unlocks or locks, and which chapter, if that is a literal.
    changes: Vec<Vec<(bool, Option<usize>)>>,
    /// Those that need no trying out of turn.
    pub entered: Vec<bool>,
}

impl Chapters {
    pub fn new(world: &World<'_>) -> Chapters {
        let count = world.story.chapters.len();
        let mut changes = vec![Vec::new(); count];
        for (block, (function, _)) in world.model.blocks.iter().enumerate().filter(|_| world.has_chapter_menu)
        {
            for action in world.model.actions_in(world.program, block) {
                let ActionKind::Instruction { op: op @ (Op::UnlockChapter | Op::LockChapter), args } =
                    &world.story.action(action).kind
                else {
                    continue;
                };
                let chapter = match args[0] {
                    Arg::Number(number) if (1..=count as i32).contains(&number) => Some(number as usize - 1),
                    Arg::Number(_) => continue,
                    _ => None,
                };
                changes[world.names.chapter_of_function[function.index()]]
                    .push((*op == Op::UnlockChapter, chapter));
            }
        }
        Chapters { changes, entered: vec![false; count] }
    }

    /// The options to try, with `Quit` last.
    pub fn options(&mut self, position: &Position) -> Vec<usize> {
        let (unlocked, finished) = (&position.game().unlocked, &position.finished);
        let order_matters = self.changes.iter().flatten().any(|&(unlocks, _)| !unlocks);
        let next = unlocked.difference(finished).next();
        let mut options = Vec::new();
        for (option, chapter) in unlocked.iter().enumerate() {
            let is_change = |&(unlocks, other): &(bool, Option<usize>)| {
                other.is_none_or(|other| unlocked.contains(&other) != unlocks)
            };
            let is_wanted = match finished.contains(chapter) {
                true => self.changes[*chapter].iter().any(is_change),
                false => order_matters || next == Some(chapter),
            };
            let is_new = !std::mem::replace(&mut self.entered[*chapter], true);
            options.extend((is_wanted || is_new).then_some(option));
        }
        options.push(unlocked.len());
        options
    }
}
