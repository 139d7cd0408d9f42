//! Lists the choices to try at a prompt or a random draw.

use aacs_core::game::{Game, Turn};
use aacs_core::instructions::{ParameterRole, SELECTED_POINT_VARIABLES};
use aacs_core::interp::Machine;
use aacs_core::ir::{ActionId, Site};
use aacs_core::prompt::{Answer, PromptKind, PromptOption, Reply};
use aacs_core::value::Value;
use aacs_core::variables::Variables;
use fixedbitset::FixedBitSet;

use super::chapters::ChapterPicker;
use super::dice::{Choice, Dice};
use super::samples::Samples;
use super::waits;
use crate::explore::context::Context;
use crate::explore::limits::Doubt;
use crate::explore::model::Cell;
use crate::explore::state::{Pause, Paused, Position};

/// A random range with more numbers than this is sampled.
const MAX_RANGE: u64 = 256;
const RANDOM_NUMBERS: usize = 32;
const RANDOM_STRINGS: u64 = 16;
/// For each axis.
const RANDOM_COORDINATES: usize = 4;
const COORDINATES: [i64; 2] = [-2_000, 4_000];

pub struct Choices {
    pub all: Vec<Choice>,
    pub site: Site,
    /// Why they are only a sample, if they are.
    pub doubt: Option<Doubt>,
}

pub struct Chooser<'w> {
    context: &'w Context<'w>,
    /// The cells that are being told apart.
    cells: FixedBitSet,
    /// The blocks whose draw may change one.
    pub drawing: FixedBitSet,
    pub chapters: ChapterPicker,
    samples: Samples,
    live: FixedBitSet,
}

impl<'w> Chooser<'w> {
    pub fn new(context: &'w Context<'w>, cells: &FixedBitSet) -> Chooser<'w> {
        let (chapters, samples) = (ChapterPicker::new(context), Samples::default());
        let drawing = super::draws_that_change(context, cells);
        Chooser { context, cells: cells.clone(), drawing, chapters, samples, live: context.no_cells() }
    }

    /// Has the next chapter menu offer those for which `is_wanted`, even out of turn.
    pub fn want_chapters(&mut self, is_wanted: impl Fn(usize) -> bool) {
        self.chapters
            .entered
            .iter_mut()
            .enumerate()
            .for_each(|(chapter, entered)| *entered = !is_wanted(chapter));
    }

    /// The choices when the player answers at once.
    pub fn at(&mut self, position: &Position) -> Choices {
        match position.pause {
            Pause::Start => Choices { all: vec![Choice::GoOn], site: Site::default(), doubt: None },
            Pause::Draw(block) => {
                let Machine { mut game, mut variables, .. } = position.machine.clone();
                self.draws(&mut game, &mut variables, self.context.model.draws[&block])
            }
            Pause::Prompt => self.answers(position),
        }
    }

    /// The answers again, after each wait that makes a difference. Empty if no timer may play a frame.
    pub fn after_waiting(&mut self, position: &Position) -> Choices {
        let mut late = Choices { all: Vec::new(), site: Site::default(), doubt: None };
        let timer = position.game().timer.as_ref().filter(|timer| timer.frame.is_some());
        let Some(timer) = timer.filter(|_| position.pause == Pause::Prompt) else { return late };
        let Choices { all, site, .. } = self.answers(position);
        for choice in all {
            let Choice::Answer(reply) = choice else { continue };
            let (mut waits, is_exact) = waits::that_run_out_later(self.context, self, position, &reply);
            waits.retain(|&wait| 0 < wait && wait < timer.left);
            late.doubt = late.doubt.or((!is_exact).then_some(Doubt::Timer(site)));
            let waits = std::iter::once(timer.left).chain(waits);
            late.all.extend(waits.map(|waited| Choice::Answer(Reply { waited, ..reply.clone() })));
        }
        Choices { site, ..late }
    }

    fn answers(&mut self, position: &Position) -> Choices {
        let prompt = position.prompt(self.context);
        let (mut doubt, count) = (None, prompt.options.len());
        let answers: Vec<_> = match prompt.kind {
            PromptKind::Point if count == 0 => {
                let (points, is_sample) = self.points();
                doubt = is_sample.then_some(Doubt::FreePoint(prompt.site));
                points
            }
            PromptKind::Chapter => {
                let options = self.chapters.options(&position.game().unlocked, &position.finished);
                options.into_iter().map(Answer::Option).collect()
            }
            PromptKind::Present => {
                self.items(position, &prompt.options).into_iter().map(Answer::Option).collect()
            }
            // Any typed point does what one of the options does.
            _ => (0..count).map(Answer::Option).collect(),
        };
        let all = answers.into_iter().map(|answer| Choice::Answer(Reply { answer, waited: 0 })).collect();
        Choices { all, site: prompt.site, doubt }
    }

    /// Of the items that nothing will ask for by name, one of each kind stands for all.
    fn items(&mut self, position: &Position, options: &[PromptOption<'_>]) -> Vec<usize> {
        let context = self.context;
        position.find_live(context, &context.analysis.deciding_live, &mut self.live);
        let mut has_spare = [false; 2];
        let is_wanted = |&index: &usize| match &options[index] {
            PromptOption::Item(item) => {
                context.has_item(&self.live, item.name)
                    || !std::mem::replace(&mut has_spare[item.kind as usize], true)
            }
            _ => true,
        };
        (0..options.len()).filter(is_wanted).collect()
    }

    /// The points to try where any may be given, and whether they are only a sample.
    pub fn points(&mut self) -> (Vec<Answer>, bool) {
        let context = self.context;
        let [xs, ys] = SELECTED_POINT_VARIABLES.map(|name| {
            match context.rules.variable(name).filter(|&slot| context.has(&self.cells, Cell::Variable(slot)))
            {
                None => vec![0],
                slot => {
                    let mut samples = self.samples.of(context.program, slot, COORDINATES, RANDOM_COORDINATES);
                    // Points that are likely to be on the screen come first, and so end up in reports.
                    samples.rotate_left(2);
                    samples
                }
            }
        });
        let points = xs.iter().flat_map(|&x| ys.iter().map(move |&y| Answer::Point(x as i32, y as i32)));
        (points.collect(), xs.len() * ys.len() > 1)
    }

    /// Asks the rules what a draw does here, by letting them make the lowest one.
    pub fn draws(&mut self, game: &mut Game, variables: &mut Variables, action: ActionId) -> Choices {
        let context = self.context;
        let site = context.story.action(action).site;
        let name = context.story.action(action).kind.with_role(ParameterRole::VariableName);
        let target = name.and_then(|name| context.rules.variable(&name.text(&variables.slots)));
        let old = target.map(|slot| variables.slots[slot.index()].clone());
        let mut dice = Dice::for_choice(&Choice::Draw(0));
        let drawn = Turn { rules: context.rules, game, variables, host: &mut dice }.perform(action, 1);
        let lowest =
            target.zip(old).map(|(slot, old)| std::mem::replace(&mut variables.slots[slot.index()], old));
        let lowest = lowest.filter(|_| drawn.is_ok());
        let bound = dice.first_bound;
        let (results, is_sample): (Vec<_>, _) = match lowest {
            None => (vec![0], false),
            Some(Value::True | Value::False) => (vec![0, bound - 1], false),
            _ if dice.draws > 1 => ((0..RANDOM_STRINGS).collect(), true),
            Some(Value::Number(low)) if bound > MAX_RANGE => {
                let low = i64::from(low.unsigned_abs());
                let numbers =
                    self.samples.of(context.program, target, [low, low + bound as i64 - 1], RANDOM_NUMBERS);
                (numbers.into_iter().map(|number| number.abs_diff(low)).collect(), true)
            }
            Some(_) => ((0..bound).collect(), false),
        };
        let all = results.into_iter().map(Choice::Draw).collect();
        Choices { all, site, doubt: is_sample.then_some(Doubt::LargeRange(site)) }
    }
}
