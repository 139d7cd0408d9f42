//! Sends each instruction of the table to its rule.

use super::{Activity, Mark, MarkKind, Outcome, Step, Turn, View};
use crate::event::{Event, Given};
use crate::instructions::{Kind, Op, ParameterType};
use crate::story::ContainerKind::{CrossExamination, Investigation, MoodMatrix};
use crate::story::{ActionId, Arg, ContainerKind, ItemKind, Site};

/// The least that a `Pause` waits, in milliseconds.
const SHORTEST_PAUSE: i32 = 10;

impl Turn<'_> {
    #[inline]
    pub(super) fn instruction(&mut self, id: ActionId, op: Op, args: &[Arg], site: Site) -> Outcome {
        let view = self.view();
        match op {
            Op::PlayFrame => Ok(Step::Finally(view.frame(&view.text(&args[0]), site)?)),
            Op::Break => self.host.show(&Event::Break).map(|()| Step::Done),
            Op::ButtonChoice if view.buttons(args).next().is_none() => Ok(Step::Done),
            Op::ButtonChoice => Ok(self.ask(Activity::Question(id))),
            _ if !view.fit(op, args) => Ok(Step::Done),
            Op::GenerateRandom => self.generate_random(args, site),
            _ if op.describe().kind == Kind::Stage => self.stage(op, args),
            _ => self.game_instruction(id, op, args, site),
        }
    }

    fn stage(&mut self, op: Op, args: &[Arg]) -> Outcome {
        let view = View { rules: self.rules, game: self.game, variables: self.variables };
        let parameters = op.describe().parameters;
        let given = args.iter().enumerate().map(|(index, arg)| {
            view.given(parameters.get(index).map_or(ParameterType::Text, |parameter| parameter.ty), arg)
        });
        // Most have so few arguments that they need no allocation.
        let mut few: [Given<'_>; 4] = Default::default();
        if args.len() <= few.len() {
            few.iter_mut().zip(given).for_each(|(place, value)| *place = value);
            self.host.show(&Event::Stage { op, args: &few[..args.len()] })?;
        } else {
            self.host.show(&Event::Stage { op, args: &given.collect::<Vec<_>>() })?;
        }
        Ok(Step::Done)
    }

    fn game_instruction(&mut self, id: ActionId, op: Op, args: &[Arg], site: Site) -> Outcome {
        let number = |index: usize| args.get(index).and_then(|arg| self.view().number(arg)).unwrap_or(0);
        let (first, second) = (i64::from(number(0)), number(1));
        match op {
            Op::Pause => return self.pause(number(0).max(SHORTEST_PAUSE).unsigned_abs()),
            Op::SetTimer => return Ok(self.set_timer(number(0), &args[2])),
            Op::PickEvidence | Op::SelectSpot => {
                return Ok(self.ask(Activity::Question(id)));
            }
            Op::IncreaseHealth => return self.change_health(first),
            Op::DecreaseHealth => return self.change_health(-first),
            Op::AddBadges => return self.change_badges(first),
            Op::DestroyBadges => return self.change_badges(-first),
            Op::PsycheHeal => return self.change_psyche(first),
            Op::PsycheDamage => return self.change_psyche(-first),
            Op::GameOver => return self.game_over(),
            Op::FinishTask => return self.finish_task(&args[0], second, site),
            Op::PlayCrossExam => return self.play_testimony(CrossExamination, &args[0], site),
            Op::PlayMoodMatrix => return self.play_testimony(MoodMatrix, &args[0], site),
            Op::PlayInvestigation | Op::StartInvestigation => return self.play_investigation(&args[0], site),
            Op::StopTimer => self.game.timer = None,
            Op::MakeTaskList => self.make_task_list(&args[0], second, &args[2]),
            Op::RevealRecord => self.add_item(ItemKind::Evidence, &args[0])?,
            Op::RevealProfile => self.add_item(ItemKind::Profile, &args[0])?,
            Op::HideRecord => self.remove_item(ItemKind::Evidence, &args[0])?,
            Op::HideProfile => self.remove_item(ItemKind::Profile, &args[0])?,
            Op::FinishCrossExam => self.finish_hearing(CrossExamination),
            Op::FinishMoodMatrix => self.finish_hearing(MoodMatrix),
            Op::FinishInvestigation => self.finish_investigation(&args[0]),
            Op::FinishAllInvestigation => self.game.rooms.clear(),
            Op::UnlockChapter | Op::LockChapter => {
                self.set_chapter_unlocked(number(0), op == Op::UnlockChapter)
            }
            Op::HideStatement | Op::RevealStatement => {
                self.set_hidden(CrossExamination, MarkKind::StatementHidden, args, op == Op::HideStatement);
            }
            Op::HideMoodStatement | Op::RevealMoodStatement => {
                self.set_hidden(MoodMatrix, MarkKind::StatementHidden, args, op == Op::HideMoodStatement);
            }
            Op::HideTopic | Op::RevealTopic => {
                self.set_hidden(Investigation, MarkKind::TopicHidden, args, op == Op::HideTopic);
            }
            Op::HideMove | Op::RevealMove => {
                self.set_hidden(Investigation, MarkKind::MoveHidden, args, op == Op::HideMove);
            }
            _ => unreachable!("{op:?} has an action of its own, or is a stage instruction"),
        }
        Ok(Step::Done)
    }

    /// Statements count from 0 and start visible; topics and moves count from 1 and may not.
    fn set_hidden(&mut self, sequence: ContainerKind, kind: MarkKind, args: &[Arg], hidden: bool) {
        let view = self.view();
        let is_statement = kind == MarkKind::StatementHidden;
        let index = view.number(&args[1]).and_then(|index| usize::try_from(index).ok());
        let Some(index) = index.and_then(|index| index.checked_sub(usize::from(!is_statement))) else {
            return;
        };
        let Some(container) = self.rules.container(sequence, &view.text(&args[0])) else { return };
        let mark = Mark { container, kind, index };
        if is_statement && !hidden {
            self.game.marks.remove(&mark);
        } else {
            self.game.marks.insert(mark, hidden);
        }
    }
}
