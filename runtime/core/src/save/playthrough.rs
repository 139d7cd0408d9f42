//! One play of a game: what has happened in it, and what a loaded save has yet to give.

use rustc_hash::FxHashSet;

use super::draws::Positions;
use super::entry::{self, Cue, Draws, Entry, PromptId, Save, SavedAnswer};
use super::index::Index;
use super::replay::{Replay, Replayed};
use super::translate::translate;
use crate::event::Speech;
use crate::prompt::{Prompt, Reply};
use crate::random::Random;
use crate::speech::Piece;
use crate::story::{ActionId, Anchor, Digest};
use crate::value::Value;
use crate::wording::{counted, shortened};

/// Between two prompts, draws past this many runs are saved as one, so that a loop cannot fill the disk.
const MOST_DRAW_RUNS: usize = 200;
/// How much of the speech between two prompts is remembered as possible cues.
const MOST_HEARD: usize = 1_024;

pub struct Playthrough<'s> {
    pub index: Index<'s>,
    seed: u64,
    entries: Vec<Entry>,
    /// How many of the entries come before the draws since the last prompt.
    settled: usize,
    replay: Replay,
    positions: Positions,
    /// The speech since the save last answered, and how much of it came before the player last did.
    heard: Vec<Digest>,
    heard_before: usize,
    /// The sequences and choices that the player was told the save has no answer for.
    announced: FxHashSet<(Box<str>, Option<usize>)>,
    has_lost_answers: bool,
    has_given_up: bool,
    /// What the player should be told, oldest first.
    pub remarks: Vec<String>,
}

impl<'s> Playthrough<'s> {
    /// Starts a play that gives the answers of `save`, which the index has [accepted](Index::accept).
    pub fn new(index: Index<'s>, save: &Save) -> Playthrough<'s> {
        let translated = translate(save, &index);
        let mut play = Playthrough {
            index,
            seed: save.seed,
            entries: Vec::new(),
            settled: 0,
            replay: Replay::new(translated.steps),
            positions: Positions::new(translated.draws),
            heard: Vec::new(),
            heard_before: 0,
            announced: FxHashSet::default(),
            has_lost_answers: false,
            has_given_up: false,
            remarks: Vec::new(),
        };
        play.report_passed_over(translated.passed_over);
        play
    }

    /// Prepares to play `save` from the start.
    pub fn restart(&mut self, save: &Save) {
        let remarks = std::mem::take(&mut self.remarks);
        *self = Playthrough::new(Index::new(self.index.story), save);
        self.remarks.splice(..0, remarks);
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// What has happened so far. Only the draws since the last prompt may still change.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn last_answer(&self) -> Option<&SavedAnswer> {
        entry::answers(&self.entries).next_back()
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.unused_answers() > 0
    }

    /// Whether the replay has come to the save's last answer.
    pub fn has_caught_up(&self) -> bool {
        !self.has_given_up && !self.replay.goes_on()
    }

    /// Whether the save that was loaded holds answers that this play will not.
    pub fn has_lost_answers(&self) -> bool {
        self.has_lost_answers
    }

    /// Notes that a copy of that save has been kept.
    pub fn forget_lost_answers(&mut self) {
        self.has_lost_answers = false;
    }

    /// The play so far, followed by what the loaded save has yet to give.
    pub fn save(&self) -> Save {
        let mut entries = self.entries.clone();
        if self.is_replaying() {
            entries.pop_if(|last| matches!(last, Entry::Prompt { .. }));
            let mut draws = self.positions.unused().into_iter().peekable();
            for (index, step) in self.replay.unused_steps() {
                entries.extend(
                    std::iter::from_fn(|| draws.next_if(|(before, _)| *before <= index))
                        .map(|(_, draws)| Entry::Draws(draws)),
                );
                entries.extend(step.id.clone().map(|id| Entry::Prompt { id, cue: step.cue }));
                entries.extend(step.answer.clone().map(Entry::Answer));
            }
            entries.extend(draws.map(|(_, draws)| Entry::Draws(draws)));
        }
        self.index.save(self.seed, entries)
    }

    /// The play up to its last answer, without that.
    pub fn before_last_answer(&self) -> Option<Save> {
        let last = self.entries.iter().rposition(|entry| matches!(entry, Entry::Answer(_)))?;
        Some(self.index.save(self.seed, self.entries[..last].to_vec()))
    }

    pub fn draw(&mut self, action: ActionId) -> u64 {
        let by = self.index.member(Anchor::Draw(action));
        let position = self.positions.take(by, self.replay.position);
        let by = by.filter(|_| self.entries.len() - self.settled < MOST_DRAW_RUNS);
        match self.entries[self.settled..].last_mut() {
            Some(Entry::Draws(run)) if run.by == by && run.first.wrapping_add(run.count) == position => {
                run.count += 1
            }
            _ => self.entries.push(Entry::Draws(Draws { by, first: position, count: 1 })),
        }
        Random(self.seed).after(position).draw()
    }

    pub fn hear(&mut self, speech: &Speech<'_>) {
        if self.heard.len() >= 2 * MOST_HEARD {
            self.heard.drain(..MOST_HEARD);
            self.heard_before = self.heard_before.saturating_sub(MOST_HEARD);
        }
        for piece in speech.pieces {
            if let Piece::Insert(slot) = piece
                && let Value::Text(text) = &speech.values[slot.index()]
            {
                self.heard.push(Digest::of(text.as_str()));
            }
        }
        self.heard.push(Digest::of_speech(speech.pieces));
    }

    /// Notes that a prompt has come, and gives the save's answer to it, which is noted too.
    pub fn arrive(&mut self, prompt: &Prompt<'_>) -> Option<Reply> {
        let id = self.index.prompt_id(prompt);
        if let Some(id) = id.clone() {
            let cues = self.index.cues(&id);
            let cue = self.heard[self.heard_before..]
                .iter()
                .rev()
                .copied()
                .find(|heard| cues.binary_search(heard).is_ok());
            self.entries.push(Entry::Prompt { id, cue: cue.map(|words| Cue { words, of: cues.len() }) });
        }
        self.settled = self.entries.len();
        let replayed = self.replay.answer(&self.index, prompt, id.as_ref(), &|cue| self.heard.contains(&cue));
        let passed_over = std::mem::take(&mut self.replay.passed_over);
        self.report_passed_over(passed_over);
        match replayed {
            Replayed::Reply(reply) => {
                self.heard.clear();
                self.note(prompt, &reply);
                return Some(reply);
            }
            Replayed::Nothing if self.replay.goes_on() && id.is_some_and(|id| self.is_news(id)) => {
                let place = self.place(prompt);
                self.remarks.push(format!("The save has no answer for {place}. After it, the save goes on where it can."));
            }
            Replayed::Nothing => {}
            Replayed::Misfit { number, label, reason } => self.give_up(format!(
                "The save no longer fits this game: its answer {number}, \"{label}\", {reason} at {}. Play goes on from here.",
                self.place(prompt),
            )),
        }
        None
    }

    /// Notes the answer to the prompt that has come.
    pub fn note(&mut self, prompt: &Prompt<'_>, reply: &Reply) {
        self.entries.push(Entry::Answer(self.index.saved_answer(prompt, reply)));
        self.settled = self.entries.len();
        self.heard_before = self.heard.len();
    }

    /// Notes that the game is over, perhaps before the save was.
    pub fn close(&mut self) {
        self.settled = self.entries.len();
        if self.is_replaying() {
            let unused = counted(self.replay.unused_answers(), "answer");
            self.give_up(format!("The save no longer fits this game, which ended with {unused} unused."));
        }
    }

    /// The player is told once for a whole sequence, and once for each choice.
    fn is_news(&mut self, id: PromptId) -> bool {
        let choice = id.member.filter(|_| !id.group.kind.has_id());
        self.announced.insert((id.group.id, choice))
    }

    fn place(&self, prompt: &Prompt<'_>) -> String {
        format!(
            "\"{}\" ({}:{})",
            shortened(&prompt.title()),
            self.index.story.file(prompt.site),
            prompt.site.line
        )
    }

    fn give_up(&mut self, remark: String) {
        self.remarks.push(remark);
        self.replay = Replay::default();
        self.positions.forget_saved();
        self.has_given_up = true;
        self.has_lost_answers = true;
    }

    fn report_passed_over(&mut self, count: usize) {
        if count > 0 {
            let answers = counted(count, "answer");
            self.remarks.push(format!("The game has changed, and no longer asks for {answers} of the save."));
            self.has_lost_answers = true;
        }
    }
}
