//! Runs of dialogue that the plain transcript prints again and again, flattened to bytes and the
//! variables between them. Stage instructions and speech codes cost nothing from then on.

use std::ops::Range;

use aacs_core::speech::Piece;
use aacs_core::story::{ActionId, ActionKind, Arg, Say, Slot, Story, Words};
use aacs_core::value::{Scratch, Value};

use super::output::Output;

const CHUNK: usize = 32;

#[derive(Default)]
pub(super) struct Templates {
    /// By the run's first action: `UNSEEN`, `SEEN_ONCE`, or `FIRST_MADE` plus a place in `made`.
    states: Vec<u32>,
    made: Vec<Template>,
}

const UNSEEN: u32 = 0;
const SEEN_ONCE: u32 = 1;
const FIRST_MADE: u32 = 2;

impl Templates {
    /// Most of a case is shown once, so a template is made only when its run comes round again.
    #[inline]
    pub fn get(&mut self, story: &Story, run: Range<ActionId>) -> Option<&Template> {
        let state = match self.states.get(run.start.index()) {
            Some(&state @ FIRST_MADE..) => state,
            _ => self.meet(story, &run),
        };
        let template = self.made.get(state.checked_sub(FIRST_MADE)? as usize)?;
        (template.actions <= run.end.0 - run.start.0).then_some(template)
    }

    #[cold]
    fn meet(&mut self, story: &Story, run: &Range<ActionId>) -> u32 {
        if self.states.is_empty() {
            self.states = vec![UNSEEN; story.actions.len()];
        }
        let state = &mut self.states[run.start.index()];
        if *state == UNSEEN {
            *state = SEEN_ONCE;
        } else {
            *state = FIRST_MADE + self.made.len() as u32;
            self.made.push(Template::new(story, run));
        }
        *state
    }
}

#[derive(Default)]
pub(super) struct Template {
    /// How many actions it stands for.
    actions: u32,
    steps: Vec<Step>,
    /// The first step, when the line before is closed and when it is open.
    starts: [usize; 2],
}

/// Text, of a fixed size so that it is copied without a branch, and then perhaps a variable.
#[derive(Default)]
struct Step {
    text: [u8; CHUNK],
    length: u8,
    then: Then,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Then {
    #[default]
    Nothing,
    Value(Slot),
    Speaker(Slot),
}

impl Template {
    fn new(story: &Story, run: &Range<ActionId>) -> Template {
        let mut template = Template::default();
        for action in &story.actions[run.start.index()..run.end.index()] {
            match &action.kind {
                ActionKind::Say(say) => match (&say.words, keeps(say)) {
                    (Words::Scanned(pieces), Some(keep)) if !(keep && story.line_based) => {
                        template.add_speech(&say.speaker, pieces, keep);
                    }
                    _ => break,
                },
                other if other.only_shows() => {}
                _ => break,
            }
            template.actions += 1;
        }
        template
    }

    fn add_speech(&mut self, speaker: &Arg, pieces: &[Piece], keep: bool) {
        match (self.steps.is_empty(), keep) {
            (true, true) => {
                self.add_speaker(speaker);
                self.starts = [0, self.cut()];
            }
            (true, false) => {
                self.add_text("\n");
                self.starts = [self.cut(), 0];
                self.add_speaker(speaker);
            }
            (false, true) => {}
            (false, false) => {
                self.add_text("\n");
                self.add_speaker(speaker);
            }
        }
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.add_text(text),
                Piece::Insert(slot) => self.open_step().then = Then::Value(*slot),
                Piece::Color(_) | Piece::Wait(_) | Piece::Speed(_) | Piece::WordByWord => {}
            }
        }
    }

    fn add_speaker(&mut self, speaker: &Arg) {
        match speaker {
            Arg::Variable(slot) => self.open_step().then = Then::Speaker(*slot),
            Arg::Text(name) if !name.is_empty() => self.add_text(&format!("{name}: ")),
            Arg::Number(number) => self.add_text(&format!("{number}: ")),
            Arg::Boolean(truth) => self.add_text(&format!("{truth}: ")),
            Arg::Absent | Arg::Text(_) => {}
        }
    }

    fn add_text(&mut self, text: &str) {
        for &byte in text.as_bytes() {
            if usize::from(self.open_step().length) == CHUNK {
                self.cut();
            }
            let step = self.open_step();
            step.text[usize::from(step.length)] = byte;
            step.length += 1;
        }
    }

    /// Starts a new step, and gives its place.
    fn cut(&mut self) -> usize {
        self.steps.push(Step::default());
        self.steps.len() - 1
    }

    fn open_step(&mut self) -> &mut Step {
        let is_open = self.steps.last().is_some_and(|step| step.then == Then::Nothing);
        let place = if is_open { self.steps.len() - 1 } else { self.cut() };
        &mut self.steps[place]
    }

    /// Gives how many actions that was.
    #[inline]
    pub fn print(&self, out: &mut Output, line_is_open: &mut bool, values: &[Value]) -> u32 {
        for step in &self.steps[self.starts[usize::from(*line_is_open)]..] {
            out.push_with(|room| {
                *room = step.text;
                step.length.into()
            });
            match step.then {
                Then::Nothing => {}
                Then::Value(slot) => out.push_value(&values[slot.index()]),
                Then::Speaker(slot) => {
                    let mut scratch = Scratch::default();
                    let name = values[slot.index()].spoken(&mut scratch);
                    if !name.is_empty() {
                        out.push(name);
                        out.push(": ");
                    }
                }
            }
        }
        *line_is_open |= !self.steps.is_empty();
        self.actions
    }
}

/// Whether a speech goes on with the last one's line; `None` if variables decide how it is shown.
fn keeps(say: &Say) -> Option<bool> {
    let Some(manner) = &say.manner else { return Some(false) };
    let flags = [&manner.still, &manner.typewriter, &manner.keep, &manner.silent];
    flags.iter().all(|flag| matches!(flag, Arg::Boolean(_))).then(|| manner.keep == Arg::Boolean(true))
}
