//! Cross-examinations and mood matrices, which differ only in how a statement is challenged.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::HearingPhase::{self, AskChallenge, AskStatement, End, First, Next, Pressed, Repeat};
use super::{Activity, Hearing, MarkKind, Outcome, Rules, Step, Turn, View};
use crate::ending::{Ending, Fault, MAX_DEPTH};
use crate::event::{Prompt, PromptKind};
use crate::story::{ActionKind, Arg, Body, Code, ContainerKind, DefinitionId, Site, Testimony, Weakness};

pub const EMOTIONS: [&str; 4] = ["Happy", "Angry", "Sad", "Surprised"];

#[derive(Clone, Copy)]
enum Command {
    Next,
    Back,
    Press,
    Challenge,
}

const CROSS_EXAMINATION_MENU: &[(&str, Command)] = &[
    ("Next", Command::Next),
    ("Back", Command::Back),
    ("Press", Command::Press),
    ("Present", Command::Challenge),
];
const MOOD_MATRIX_MENU: &[(&str, Command)] =
    &[("Next", Command::Next), ("Back", Command::Back), ("Pinpoint", Command::Challenge)];

fn statement_title(place: usize) -> Cow<'static, str> {
    const USUAL: [&str; 9] = [
        "Statement 1",
        "Statement 2",
        "Statement 3",
        "Statement 4",
        "Statement 5",
        "Statement 6",
        "Statement 7",
        "Statement 8",
        "Statement 9",
    ];
    USUAL.get(place).map_or_else(|| format!("Statement {}", place + 1).into(), |&title| title.into())
}

impl<'s> Rules<'s> {
    fn testimony(&self, definition: DefinitionId) -> &'s Testimony {
        match &self.story.definitions[definition.index()].body {
            Body::Testimony(testimony) => testimony,
            _ => unreachable!("a hearing is of a testimony"),
        }
    }

    fn kind_of(&self, hearing: &Hearing) -> ContainerKind {
        self.story.containers[self.story.definitions[hearing.definition.index()].container.index()].kind
    }

    fn is_mood(&self, hearing: &Hearing) -> bool {
        self.kind_of(hearing) == ContainerKind::MoodMatrix
    }

    fn menu(&self, hearing: &Hearing) -> &'static [(&'static str, Command)] {
        if self.is_mood(hearing) { MOOD_MATRIX_MENU } else { CROSS_EXAMINATION_MENU }
    }
}

impl<'a> View<'a> {
    /// The first of `places` whose statement is visible.
    fn visible(self, hearing: &Hearing, mut places: impl Iterator<Item = usize>) -> Option<usize> {
        let container = self.definition(hearing.definition).container;
        places.find(|&place| self.game.mark(container, MarkKind::StatementHidden, place).is_none())
    }

    pub(super) fn hearing_prompt(self, hearing: &Hearing) -> Prompt<'a> {
        let (kind, title, options) = if hearing.phase == AskStatement {
            let options = self.rules.menu(hearing).iter().map(|&(label, _)| label.into()).collect();
            (PromptKind::Statement, statement_title(hearing.at), options)
        } else if self.rules.is_mood(hearing) {
            (
                PromptKind::Emotion,
                "Emotion".into(),
                EMOTIONS.into_iter().chain(["Cancel"]).map(Into::into).collect(),
            )
        } else {
            (PromptKind::Present, "Present".into(), self.record_or_cancel())
        };
        Prompt { site: self.definition(hearing.definition).site, kind, title, options }
    }
}

impl Turn<'_> {
    pub(super) fn play_testimony(&mut self, kind: ContainerKind, id: &Arg, site: Site) -> Outcome {
        if self.game.activities.len() >= MAX_DEPTH as usize {
            return Err(Fault::TooDeep.at(site));
        }
        let view = self.view();
        let definition = view.to_play(kind, &view.text(id), site)?;
        let pressed = (view.number(&self.rules.testimony(definition).mode) == Some(1)).then(BTreeSet::new);
        self.resume_hearing(Hearing { definition, at: 0, pressed, finished: false, phase: First })
    }

    pub(super) fn finish_hearing(&mut self, kind: ContainerKind) {
        let innermost = self.game.activities.iter_mut().rev().find_map(|activity| match activity {
            Activity::Hearing(hearing) if self.rules.kind_of(hearing) == kind => Some(hearing),
            _ => None,
        });
        if let Some(hearing) = innermost {
            hearing.finished = true;
        }
    }

    fn run_slot(&mut self, mut hearing: Hearing, slot: Code, then: HearingPhase) -> Outcome {
        hearing.phase = then;
        match slot {
            Some(function) => Ok(self.call(function, Activity::Hearing(hearing))),
            None => self.resume_hearing(hearing),
        }
    }

    pub(super) fn resume_hearing(&mut self, hearing: Hearing) -> Outcome {
        let testimony = self.rules.testimony(hearing.definition);
        let view = self.view();
        let count = testimony.statements.len();
        let from = match hearing.phase {
            _ if hearing.finished => return Ok(Step::Done),
            End => return Ok(Step::Done),
            AskStatement | AskChallenge => return Ok(self.ask(Activity::Hearing(hearing))),
            First => 0,
            Repeat => hearing.at,
            Next => hearing.at + 1,
            Pressed => {
                if let Some(pressed) = &hearing.pressed
                    && view.visible(&hearing, (0..count).filter(|place| !pressed.contains(place))).is_none()
                {
                    return Ok(Step::Done);
                }
                hearing.at + 1
            }
        };
        match view.visible(&hearing, from..count) {
            Some(at) => self.run_slot(Hearing { at, ..hearing }, testimony.statements[at].say, AskStatement),
            None if view.visible(&hearing, 0..from).is_none() => Ok(Step::Done),
            None => self.run_slot(hearing, testimony.after_last, First),
        }
    }

    pub(super) fn answer_hearing(&mut self, mut hearing: Hearing, option: usize) -> Outcome {
        if hearing.phase == AskChallenge {
            let (slot, then) = if self.rules.is_mood(&hearing) {
                self.pinpoint(&hearing, option)
            } else {
                self.present(&hearing, option)?
            };
            return self.run_slot(hearing, slot, then);
        }
        match self.rules.menu(&hearing)[option].1 {
            Command::Next => self.run_slot(hearing, None, Next),
            Command::Back => {
                hearing.at = self.view().visible(&hearing, (0..hearing.at).rev()).unwrap_or(hearing.at);
                self.run_slot(hearing, None, Repeat)
            }
            Command::Press => {
                if let Some(pressed) = &mut hearing.pressed {
                    pressed.insert(hearing.at);
                }
                let press = self.rules.testimony(hearing.definition).statements[hearing.at].press;
                self.run_slot(hearing, press, Pressed)
            }
            Command::Challenge => self.run_slot(hearing, None, AskChallenge),
        }
    }

    fn pinpoint(&self, hearing: &Hearing, option: usize) -> (Code, HearingPhase) {
        let testimony = self.rules.testimony(hearing.definition);
        let Some(picked) = EMOTIONS.get(option) else { return (None, AskStatement) };
        match &testimony.statements[hearing.at].weakness {
            Some(Weakness::Emotion { emotion, found })
                if self.view().text(emotion).eq_ignore_ascii_case(picked) =>
            {
                (*found, End)
            }
            _ => (testimony.on_miss, Repeat),
        }
    }

    fn present(&mut self, hearing: &Hearing, option: usize) -> Result<(Code, HearingPhase), Ending> {
        let testimony = self.rules.testimony(hearing.definition);
        let Some(pick) = self.game.record.get(option) else { return Ok((None, AskStatement)) };
        let Some(Weakness::Evidence(action)) = testimony.statements[hearing.at].weakness else {
            return Ok((testimony.on_miss, Repeat));
        };
        let action = self.rules.story.action(action);
        let ActionKind::Instruction { args, .. } = &action.kind else {
            self.set_selected_record(Some(pick.clone()));
            return Ok((testimony.on_miss, if testimony.on_miss.is_some() { Repeat } else { Next }));
        };
        let view = self.view();
        let (right, frame) = view.judge_pick(args, Some(pick));
        let then = match right {
            false => Repeat,
            true if hearing.pressed.is_some() => Next,
            true => End,
        };
        Ok((view.optional_frame(frame, action.site)?, then))
    }
}
