//! Sends each instruction of the table to its rule.

use super::{Activity, Outcome, Step, Turn};
use crate::event::{Event, Given};
use crate::instructions::{Arg, Arguments, Bar, List, Op, ParameterType};
use crate::story::ContainerKind::{CrossExamination, MoodMatrix};
use crate::story::{ActionId, ItemKind, Site};
use crate::value::Value;

impl Turn<'_> {
    #[inline]
    pub(super) fn instruction(&mut self, action: ActionId, op: Op, args: &[Arg], site: Site) -> Outcome {
        // The commonest instructions take only text, so they skip the check and the dispatch.
        match op {
            Op::PlayFrame => self.apply(action, Op::PlayFrame, args, site),
            Op::Break => self.apply(action, Op::Break, args, site),
            Op::ButtonChoice => self.apply(action, Op::ButtonChoice, args, site),
            _ if !op.describe().fits(args, &self.variables.slots) => Ok(Step::Done),
            _ => self.apply_any(action, op, args, site),
        }
    }

    #[inline(never)]
    fn apply_any(&mut self, action: ActionId, op: Op, args: &[Arg], site: Site) -> Outcome {
        self.apply(action, op, args, site)
    }

    /// Where `op` is a constant, this compiles to that one rule.
    #[inline(always)]
    fn apply(&mut self, action: ActionId, op: Op, args: &[Arg], site: Site) -> Outcome {
        use Arguments::*;
        let view = self.view();
        match Arguments::read(op, args, view.values()) {
            Stage => self.stage(op, args),
            Break {} => self.host.show(&Event::Break).map(|()| Step::Done),
            DisplayText { .. } => unreachable!("speech has an action of its own"),
            PlayFrame { id } => view.frame(&id.read(view.values()), site).map(Step::Finally),
            ButtonChoice { .. } if view.buttons(args).next().is_none() => Ok(Step::Done),
            ButtonChoice { .. } | PickEvidence { .. } | SelectSpot { .. } => {
                Ok(self.ask(Activity::Question(action)))
            }
            GenerateRandom { variable, first, second } => {
                self.generate_random(action, variable, first, second)
            }

            IncreaseHealth { amount } => self.change_bar(Bar::Health, amount.into()),
            DecreaseHealth { amount } => self.change_bar(Bar::Health, -i64::from(amount)),
            AddBadges { amount } => self.change_bar(Bar::Badges, amount.into()),
            DestroyBadges { amount } => self.change_bar(Bar::Badges, -i64::from(amount)),
            PsycheHeal { amount } => self.change_bar(Bar::Psyche, amount.into()),
            PsycheDamage { amount } => self.change_bar(Bar::Psyche, -i64::from(amount)),
            GameOver {} => self.game_over(),

            RevealRecord { name } => self.add_item(ItemKind::Evidence, name),
            RevealProfile { name } => self.add_item(ItemKind::Profile, name),
            HideRecord { name } => self.remove_item(ItemKind::Evidence, name),
            HideProfile { name } => self.remove_item(ItemKind::Profile, name),

            Pause { duration } => self.pause(duration),
            SetTimer { duration, format, frame } => self.set_timer(duration, format, frame),
            StopTimer {} => self.stop_timer(),
            MakeTaskList { list, count, frame } => self.make_task_list(list, count, frame),
            FinishTask { list, index } => self.finish_task(list, index, site),
            UnlockChapter { chapter } => self.set_chapter_unlocked(chapter, true),
            LockChapter { chapter } => self.set_chapter_unlocked(chapter, false),

            PlayCrossExam { id } => self.play_testimony(CrossExamination, id, site),
            PlayMoodMatrix { id } => self.play_testimony(MoodMatrix, id, site),
            FinishCrossExam {} => self.finish_testimony(CrossExamination),
            FinishMoodMatrix {} => self.finish_testimony(MoodMatrix),
            PlayInvestigation { id } => self.play_investigation(id, site),
            StartInvestigation { id } => self.start_investigation(id, site),
            FinishInvestigation { id } => self.finish_investigation(id),
            FinishAllInvestigation {} => self.finish_all_investigations(),

            HideStatement { id, index } => self.set_hidden(List::Statements, id, index, true),
            RevealStatement { id, index } => self.set_hidden(List::Statements, id, index, false),
            HideMoodStatement { id, index } => self.set_hidden(List::MoodStatements, id, index, true),
            RevealMoodStatement { id, index } => self.set_hidden(List::MoodStatements, id, index, false),
            HideTopic { id, index } => self.set_hidden(List::Topics, id, index, true),
            RevealTopic { id, index } => self.set_hidden(List::Topics, id, index, false),
            HideMove { id, index } => self.set_hidden(List::Moves, id, index, true),
            RevealMove { id, index } => self.set_hidden(List::Moves, id, index, false),
        }
    }

    fn stage(&mut self, op: Op, args: &[Arg]) -> Outcome {
        let (parameters, values) = (op.describe().parameters, &self.variables.slots[..]);
        let given = args.iter().enumerate().map(|(index, arg)| {
            given(parameters.get(index).map_or(ParameterType::Text, |parameter| parameter.ty), arg, values)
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
}

fn given<'a>(ty: ParameterType, arg: &'a Arg, values: &'a [Value]) -> Given<'a> {
    match ty {
        _ if *arg == Arg::Absent => Given::Absent,
        ParameterType::Text => Given::Text(arg.text(values)),
        ParameterType::Number => arg.number(values).map_or(Given::Absent, Given::Number),
        ParameterType::Boolean => arg.boolean(values).map_or(Given::Absent, Given::Boolean),
    }
}
