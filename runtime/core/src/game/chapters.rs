//! The chapter menu.

use super::{Activity, Game, Outcome, Step, Turn, View};
use crate::prompt::{Command, Prompt, PromptKind, PromptOption, Subject};
use crate::story::Site;

impl<'a> View<'a> {
    pub(super) fn chapter_prompt(self, site: Site) -> Prompt<'a> {
        let chapter =
            |&index: &usize| PromptOption::Chapter { index, name: &self.rules.story.chapters[index].name };
        let options = self.game.unlocked.iter().map(chapter).chain([Command::Quit.into()]).collect();
        Prompt { site, kind: PromptKind::Chapter, subject: Subject::Chapters, options }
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

    pub(super) fn set_chapter_unlocked(&mut self, number: i32, unlocked: bool) -> Outcome {
        let Some(index) = self.rules.story.chapter_index(number) else { return Ok(Step::Done) };
        if unlocked {
            self.game.unlocked.insert(index);
        } else {
            self.game.unlocked.remove(&index);
        }
        Ok(Step::Done)
    }
}
