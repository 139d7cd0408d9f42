//! Cross-examinations and mood matrices, which differ only in how a statement is challenged.

use std::collections::BTreeSet;

use super::TestimonyPhase::{self, AskChallenge, AskStatement, End, First, Next, Pressed, Repeat};
use super::choices::Asked;
use super::{Activity, MarkKind, Outcome, Rules, Step, TestimonyState, Turn, View};
use crate::ending::Ending;
use crate::instructions::TextArg;
use crate::prompt::{Command, Prompt, PromptKind, PromptOption, Subject};
use crate::story::{Body, ContainerKind, DefinitionId, Handler, Site, Testimony, Weakness};

pub const EMOTIONS: [&str; 4] = ["Happy", "Angry", "Sad", "Surprised"];

const CROSS_EXAMINATION_MENU: &[Command] = &[Command::Next, Command::Back, Command::Press, Command::Present];
const MOOD_MATRIX_MENU: &[Command] = &[Command::Next, Command::Back, Command::Pinpoint];

impl<'s> Rules<'s> {
    fn testimony(&self, definition: DefinitionId) -> &'s Testimony {
        match &self.story.definitions[definition.index()].body {
            Body::Testimony(testimony) => testimony,
            _ => unreachable!("only a testimony is played as one"),
        }
    }

    fn kind_of(&self, state: &TestimonyState) -> ContainerKind {
        self.story.containers[self.story.definitions[state.definition.index()].container.index()].kind
    }

    fn is_mood(&self, state: &TestimonyState) -> bool {
        self.kind_of(state) == ContainerKind::MoodMatrix
    }

    fn menu(&self, state: &TestimonyState) -> &'static [Command] {
        if self.is_mood(state) { MOOD_MATRIX_MENU } else { CROSS_EXAMINATION_MENU }
    }
}

impl<'a> View<'a> {
    /// The first of `places` whose statement is visible.
    fn visible(self, state: &TestimonyState, mut places: impl Iterator<Item = usize>) -> Option<usize> {
        let container = self.definition(state.definition).container;
        places.find(|&place| self.game.mark(container, MarkKind::StatementHidden, place).is_none())
    }

    pub(super) fn place_among_visible(self, state: &TestimonyState) -> [usize; 2] {
        let count =
            |end: usize| (0..end).filter(|&index| self.visible(state, index..=index).is_some()).count();
        [count(state.at + 1), count(self.rules.testimony(state.definition).statements.len())]
    }

    pub(super) fn testimony_prompt(self, state: &TestimonyState) -> Prompt<'a> {
        let (kind, options) = if state.phase == AskStatement {
            (PromptKind::Statement, self.rules.menu(state).iter().map(|&command| command.into()).collect())
        } else if self.rules.is_mood(state) {
            let emotions = EMOTIONS.into_iter().map(PromptOption::Emotion);
            (PromptKind::Emotion, emotions.chain([Command::Cancel.into()]).collect())
        } else {
            (PromptKind::Present, self.record_or_cancel())
        };
        let subject = Subject::Statement { testimony: state.definition, index: state.at };
        Prompt { site: self.definition(state.definition).site, kind, subject, options }
    }
}

impl Turn<'_> {
    pub(super) fn play_testimony(&mut self, kind: ContainerKind, id: TextArg<'_>, site: Site) -> Outcome {
        self.check_depth(site)?;
        let view = self.view();
        let definition = view.to_play(kind, &id.read(view.values()), site)?;
        let pressed = (view.number(&self.rules.testimony(definition).mode) == Some(1)).then(BTreeSet::new);
        self.resume_testimony(TestimonyState { definition, at: 0, pressed, finished: false, phase: First })
    }

    pub(super) fn finish_testimony(&mut self, kind: ContainerKind) -> Outcome {
        let innermost = self.game.activities.iter_mut().rev().find_map(|activity| match activity {
            Activity::Testimony(state) if self.rules.kind_of(state) == kind => Some(state),
            _ => None,
        });
        if let Some(state) = innermost {
            state.finished = true;
        }
        Ok(Step::Done)
    }

    fn run_slot(&mut self, mut state: TestimonyState, slot: Handler, then: TestimonyPhase) -> Outcome {
        state.phase = then;
        match slot {
            Some(function) => Ok(self.call(function, Activity::Testimony(state))),
            None => self.resume_testimony(state),
        }
    }

    pub(super) fn resume_testimony(&mut self, state: TestimonyState) -> Outcome {
        let testimony = self.rules.testimony(state.definition);
        let view = self.view();
        let count = testimony.statements.len();
        let from = match state.phase {
            _ if state.finished => return Ok(Step::Done),
            End => return Ok(Step::Done),
            AskStatement | AskChallenge => return Ok(self.ask(Activity::Testimony(state))),
            First => 0,
            Repeat => state.at,
            Next => state.at + 1,
            Pressed => {
                if let Some(pressed) = &state.pressed
                    && view.visible(&state, (0..count).filter(|place| !pressed.contains(place))).is_none()
                {
                    return Ok(Step::Done);
                }
                state.at + 1
            }
        };
        match view.visible(&state, from..count) {
            Some(at) => {
                self.run_slot(TestimonyState { at, ..state }, testimony.statements[at].say, AskStatement)
            }
            None if view.visible(&state, 0..from).is_none() => Ok(Step::Done),
            None => self.run_slot(state, testimony.after_last, First),
        }
    }

    pub(super) fn answer_testimony(&mut self, mut state: TestimonyState, option: usize) -> Outcome {
        if state.phase == AskChallenge {
            let (slot, then) = if self.rules.is_mood(&state) {
                self.pinpoint(&state, option)
            } else {
                self.present(&state, option)?
            };
            return self.run_slot(state, slot, then);
        }
        match self.rules.menu(&state)[option] {
            Command::Next => self.run_slot(state, None, Next),
            Command::Back => {
                state.at = self.view().visible(&state, (0..state.at).rev()).unwrap_or(state.at);
                self.run_slot(state, None, Repeat)
            }
            Command::Press => {
                if let Some(pressed) = &mut state.pressed {
                    pressed.insert(state.at);
                }
                let press = self.rules.testimony(state.definition).statements[state.at].press;
                self.run_slot(state, press, Pressed)
            }
            _ => self.run_slot(state, None, AskChallenge),
        }
    }

    fn pinpoint(&self, state: &TestimonyState, option: usize) -> (Handler, TestimonyPhase) {
        let testimony = self.rules.testimony(state.definition);
        let Some(picked) = EMOTIONS.get(option) else { return (None, AskStatement) };
        match &testimony.statements[state.at].weakness {
            Some(Weakness::Emotion { emotion, found })
                if self.view().text(emotion).eq_ignore_ascii_case(picked) =>
            {
                (*found, End)
            }
            _ => (testimony.on_miss, Repeat),
        }
    }

    fn present(
        &mut self,
        state: &TestimonyState,
        option: usize,
    ) -> Result<(Handler, TestimonyPhase), Ending> {
        let testimony = self.rules.testimony(state.definition);
        let Some(pick) = self.game.record.get(option) else { return Ok((None, AskStatement)) };
        let Some(Weakness::Evidence(action)) = testimony.statements[state.at].weakness else {
            return Ok((testimony.on_miss, Repeat));
        };
        let view = self.view();
        let Asked::Item { kind, target: Some((name, frames)) } = view.asked(action) else {
            self.set_selected_record(Some(pick.clone()));
            return Ok((testimony.on_miss, if testimony.on_miss.is_some() { Repeat } else { Next }));
        };
        let right = view.is_item(pick, name) && kind.is_none_or(|kind| kind == pick.kind);
        let then = match right {
            false => Repeat,
            true if state.pressed.is_some() => Next,
            true => End,
        };
        Ok((view.optional_frame(frames.after(right), self.rules.story.action(action).site)?, then))
    }
}
