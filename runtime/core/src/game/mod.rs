//! The rules of the game. Nothing here knows of terminals, JSON or how code is run.
//!
//! The rules never call code. Each action, answer or resumption gives a [`Step`] that tells the
//! caller what comes next, and what is under way is kept as data in [`Game::activities`]. So the
//! same rules serve executables, the interpreter and the explorer, which clones them at will.

mod bars;
mod chapters;
mod choices;
mod instructions;
mod investigation;
mod random;
mod record;
mod rules;
mod speaking;
mod state;
mod tasks;
mod testimony;
mod timer;
mod visibility;

use std::borrow::Cow;

use crate::ending::{Ending, Fault, MAX_DEPTH};
use crate::event::{Event, Host, Notice, Status};
pub use crate::instructions::{SELECTED_POINT_VARIABLES, SELECTED_RECORD_VARIABLES};
use crate::prompt::{Answer, Prompt, PromptKind, Reply, Subject};
use crate::story::{ActionId, ActionKind, Arg, FunctionId, Site};
use crate::value::Value;
use crate::variables::Variables;
pub use investigation::{MOST_MOVES, MOST_TOPICS};
pub use rules::Rules;
pub use state::*;
pub use testimony::EMOTIONS;

pub type Outcome = Result<Step, Ending>;

/// A game as it stands, for reading.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub rules: &'a Rules<'a>,
    pub game: &'a Game,
    pub variables: &'a Variables,
}

/// A game with all that it needs to go on.
pub struct Turn<'a> {
    pub rules: &'a Rules<'a>,
    pub game: &'a mut Game,
    pub variables: &'a mut Variables,
    pub host: &'a mut dyn Host,
}

impl<'a> View<'a> {
    /// The prompt that the last [`Step::Ask`] called for.
    pub fn prompt(self) -> Prompt<'a> {
        match self.game.activities.last() {
            Some(Activity::Question(action)) => self.question_prompt(*action),
            Some(Activity::Testimony(state)) => self.testimony_prompt(state),
            Some(Activity::Visit(visit)) => self.visit_prompt(visit),
            Some(Activity::ChapterMenu(site)) => self.chapter_prompt(*site),
            Some(Activity::GameOver | Activity::Interrupted(_)) | None => {
                unreachable!("nothing is being asked")
            }
        }
    }

    pub fn status(self) -> Status<'a> {
        let game = self.game;
        Status {
            health: game.health,
            psyche: game.psyche,
            badges: game.badges,
            record: game.record.iter().map(|held| self.item(held.kind, &held.name)).collect(),
            timer: game.timer.as_ref().map(|timer| timer.left),
            statement: match game.activities.last() {
                Some(Activity::Testimony(state)) => Some(self.place_among_visible(state)),
                _ => None,
            },
            variables: self.variables,
        }
    }

    #[inline(always)]
    fn values(self) -> &'a [Value] {
        &self.variables.slots
    }

    #[inline(always)]
    fn text(self, arg: &'a Arg) -> Cow<'a, str> {
        arg.text(self.values())
    }

    fn number(self, arg: &Arg) -> Option<i32> {
        arg.number(self.values())
    }

    fn boolean(self, arg: &Arg) -> Option<bool> {
        arg.boolean(self.values())
    }

    fn question_prompt(self, id: ActionId) -> Prompt<'a> {
        let action = self.rules.story.action(id);
        match action.kind {
            ActionKind::ReadLine { .. } => Prompt {
                site: action.site,
                kind: PromptKind::Line,
                subject: Subject::Action(id),
                options: Vec::new(),
            },
            _ => self.choice_prompt(id),
        }
    }
}

impl Turn<'_> {
    #[inline]
    pub fn view(&self) -> View<'_> {
        View { rules: self.rules, game: self.game, variables: self.variables }
    }

    /// Performs actions that cannot prompt or play: see [`ActionKind::may_play`].
    #[inline]
    pub fn perform(&mut self, first: ActionId, count: u32) -> Result<(), Ending> {
        let (mut next, end) = (first, ActionId(first.0 + count));
        while next < end {
            if self.game.timer.is_none() {
                next.0 += self.host.show_run(next..end, &self.variables.slots)?;
                if next == end {
                    break;
                }
            }
            let step = self.act(next)?;
            debug_assert_eq!(step, Step::Done);
            next.0 += 1;
        }
        Ok(())
    }

    /// Begins any action.
    #[inline]
    pub fn start(&mut self, id: ActionId) -> Outcome {
        let step = self.act(id)?;
        self.unless_game_over(step)
    }

    /// Goes on after the function of a [`Step::Call`] has returned.
    pub fn resume(&mut self) -> Outcome {
        if matches!(self.game.game_over, GameOverPhase::Pending { depth } if self.game.activities.len() <= depth)
        {
            return self.play_game_over();
        }
        let step = match self.game.activities.pop() {
            Some(Activity::Testimony(state)) => self.resume_testimony(state)?,
            Some(Activity::Visit(visit)) => self.resume_visit(visit)?,
            Some(Activity::ChapterMenu(site)) => self.offer_chapters(site),
            Some(Activity::GameOver) => return self.end_in_game_over(),
            Some(Activity::Interrupted(step)) => step,
            Some(Activity::Question(_)) | None => unreachable!("nothing is waiting for a function"),
        };
        self.unless_game_over(step)
    }

    /// Goes on after a [`Step::Ask`], with a reply that fits its prompt.
    pub fn answer(&mut self, reply: &Reply) -> Outcome {
        let alarm = self.advance_clock(reply.waited.into());
        let answer = &reply.answer;
        let step = match self.game.activities.pop() {
            Some(Activity::Question(action)) => self.answer_question(action, answer)?,
            Some(Activity::Testimony(state)) => self.answer_testimony(state, option(answer))?,
            Some(Activity::Visit(visit)) => self.answer_visit(visit, answer)?,
            Some(Activity::ChapterMenu(site)) => self.answer_chapter(site, option(answer)),
            Some(Activity::GameOver | Activity::Interrupted(_)) | None => {
                unreachable!("nothing is being asked")
            }
        };
        match alarm {
            // Before the answer's own frame, which would usually stop the timer.
            Some(frame) => Ok(self.call(frame, Activity::Interrupted(step))),
            None => self.unless_game_over(step),
        }
    }

    #[inline]
    fn act(&mut self, id: ActionId) -> Outcome {
        let action = self.rules.story.action(id);
        match &action.kind {
            ActionKind::Say(say) => self.say(id, say, action.site),
            ActionKind::Instruction { op, args } => self.instruction(id, *op, args, action.site),
            ActionKind::PickRecord { mode } if self.view().number(mode).is_none() => Ok(Step::Done),
            ActionKind::PickRecord { .. } | ActionKind::ReadLine { .. } => {
                Ok(self.ask(Activity::Question(id)))
            }
            ActionKind::Define(definition) => {
                self.rules.bind(self.game, *definition);
                Ok(Step::Done)
            }
            ActionKind::ChapterMenu => Ok(self.offer_chapters(action.site)),
            ActionKind::Draw { into, low, high } => {
                self.variables.slots[into.index()] = self.draw_between(id, (*low).into(), (*high).into());
                Ok(Step::Done)
            }
        }
    }

    fn answer_question(&mut self, id: ActionId, answer: &Answer) -> Outcome {
        let action = self.rules.story.action(id);
        if let (ActionKind::ReadLine { into }, Answer::Line(line)) = (&action.kind, answer) {
            self.variables.slots[into.index()] = Value::from(line.as_str());
            return Ok(Step::Done);
        }
        self.answer_choice(id, answer)
    }

    /// Sequences inside one another count as nested plays.
    fn check_depth(&self, site: Site) -> Result<(), Ending> {
        if self.game.activities.len() < MAX_DEPTH as usize { Ok(()) } else { Err(Fault::TooDeep.at(site)) }
    }

    fn ask(&mut self, activity: Activity) -> Step {
        self.game.activities.push(activity);
        Step::Ask
    }

    fn call(&mut self, function: FunctionId, then: Activity) -> Step {
        self.game.activities.push(then);
        Step::Call(function)
    }

    /// A pending game over comes before any prompt.
    #[inline]
    fn unless_game_over(&mut self, step: Step) -> Outcome {
        match (step, self.game.game_over) {
            (Step::Ask, GameOverPhase::Pending { .. }) => self.play_game_over(),
            _ => Ok(step),
        }
    }

    fn notify(&mut self, notice: Notice<'_>) -> Result<(), Ending> {
        self.host.show(&Event::Notice(notice))
    }
}

/// The option that an answer names; past every option if it names none.
fn option(answer: &Answer) -> usize {
    match answer {
        Answer::Option(index) => *index,
        Answer::Point(..) | Answer::Line(_) => usize::MAX,
    }
}
