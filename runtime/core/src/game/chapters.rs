//! The chapter menu.

use super::{Activity, Game, Step, Turn, View};
use crate::event::{Prompt, PromptKind};
use crate::story::Site;

impl<'a> View<'a> {
    pub(super) fn chapter_prompt(self, site: Site) -> Prompt<'a> {
        let names = self.game.unlocked.iter().map(|&index| self.rules.story.chapters[index].name.as_str());
        let options = names.chain(["Quit"]).map(Into::into).collect();
        Prompt { site, kind: PromptKind::Chapter, title: "Chapter".into(), options }
    }
}

impl Turn<'_> {
    pub(super) fn offer_chapters(&mut self, site: Site) -> Step {
        // Its frame belongs to the chapter that has ended.
        self.game.timer = None;
        self.ask(Activity::ChapterMenu(site))
    }

    pub(super) fn answer_chapter(&mut self, site: Site, option: usize) -> Step {
        let Some(&chapter) = self.game.unlocked.iter().nth(option) else { return Step::Done };
        let story = self.rules.story;
        *self.game = Game::at_chapter(story, chapter, std::mem::take(&mut self.game.unlocked));
        self.variables.reset(story);
        self.call(story.chapters[chapter].entry, Activity::ChapterMenu(site))
    }

    /// `number` counts from 1.
    pub(super) fn set_chapter_unlocked(&mut self, number: i32, unlocked: bool) {
        let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        let Some(index) = index.filter(|&index| index < self.rules.story.chapters.len()) else { return };
        if unlocked {
            self.game.unlocked.insert(index);
        } else {
            self.game.unlocked.remove(&index);
        }
    }
}
