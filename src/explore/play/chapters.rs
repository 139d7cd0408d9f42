//! Which chapters are worth picking at the menu.
//!
//! Chapters share nothing but their locks, so neither replaying them nor every order needs a search.

use std::collections::BTreeSet;

use aacs_core::instructions::{Effect, ParameterRole};
use aacs_core::story::Arg;

use crate::explore::context::Context;

pub struct ChapterPicker {
    /// What each may do: whether it unlocks or locks, and which chapter, if that is a literal.
    changes: Vec<Vec<(bool, Option<usize>)>>,
    /// The chapters that were already tried, and so are offered only when it is their turn.
    pub entered: Vec<bool>,
}

impl ChapterPicker {
    pub fn new(context: &Context<'_>) -> ChapterPicker {
        let count = context.story.chapters.len();
        let mut changes = vec![Vec::new(); count];
        for (block, (function, _)) in
            context.model.blocks.iter().enumerate().filter(|_| context.has_chapter_menu)
        {
            for action in context.model.actions_in(context.program, block) {
                let action = &context.story.action(action).kind;
                let Some(number) = action.with_role(ParameterRole::Chapter) else { continue };
                let chapter = match *number {
                    Arg::Number(number) => match context.story.chapter_index(number) {
                        None => continue,
                        index => index,
                    },
                    _ => None,
                };
                changes[context.names.chapter_of_function[function.index()]]
                    .push((action.effects().contains(&Effect::UnlocksChapter), chapter));
            }
        }
        ChapterPicker { changes, entered: vec![false; count] }
    }

    /// The options to try, with `Quit` last.
    pub fn options(&mut self, unlocked: &BTreeSet<usize>, finished: &BTreeSet<usize>) -> Vec<usize> {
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
