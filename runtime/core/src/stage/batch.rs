//! The events that the page has not been sent yet, and the place among them where a replay gives way
//! to live play.

use crate::json::Object;
use crate::save::Bookmark;
use crate::story::Digest;

/// Past this, play waits for the page to ask for more, so that an endless loop cannot fill memory.
const FULL_BYTES: usize = 1 << 20;
const LIVE: &str = r#"{"event":"live"},"#;

#[derive(Default)]
pub(super) struct Batch {
    /// Objects, each followed by a comma.
    pub text: String,
    /// Whether the page is folding events in silence, and is still owed a `live`.
    pub is_silent: bool,
    /// The words of each speech since the last answer, and where it starts if it is still in `text`.
    speeches: Vec<(Digest, Option<usize>)>,
    /// Where the events since the last answer start.
    start: usize,
}

impl Batch {
    pub fn push(&mut self, write: impl FnOnce(&mut String) -> Object<'_>) {
        write(&mut self.text).close();
        self.text.push(',');
    }

    pub fn is_full(&self) -> bool {
        self.text.len() > FULL_BYTES
    }

    /// Call it before the speech is written.
    pub fn note_speech(&mut self, words: Digest) {
        self.speeches.push((words, Some(self.text.len())));
    }

    /// Call it after the answer is written.
    pub fn note_answer(&mut self) {
        self.speeches.clear();
        self.start = self.text.len();
    }

    pub fn bookmark(&self, count: usize) -> Bookmark {
        let count = count.min(self.speeches.len());
        Bookmark { count, words: count.checked_sub(1).map_or(Digest::NONE, |last| self.speeches[last].0) }
    }

    pub fn has_reached(&self, bookmark: Bookmark) -> bool {
        self.speeches.len() >= bookmark.count
    }

    /// Ends the silence before the bookmarked speech, or with no bookmark after all that has been written.
    pub fn go_live(&mut self, bookmark: Option<Bookmark>) {
        if !std::mem::take(&mut self.is_silent) {
            return;
        }
        let at = match bookmark {
            None => self.text.len(),
            Some(Bookmark { count: 0, .. }) => self.start,
            Some(Bookmark { count, words }) => {
                // An edit may have added speech before that one, or reworded it.
                let same = (0..self.speeches.len()).filter(|&index| self.speeches[index].0 == words);
                let index = same.min_by_key(|index| index.abs_diff(count - 1)).unwrap_or(count - 1);
                self.speeches
                    .get(index)
                    .or(self.speeches.last())
                    .map_or(self.text.len(), |(_, at)| at.unwrap_or(0))
            }
        };
        self.text.insert_str(at, LIVE);
    }

    /// As a reply to the page.
    pub fn take(&mut self) -> String {
        let reply = format!(r#"{{"events":[{}]}}"#, self.text.trim_end_matches(','));
        self.text.clear();
        self.start = 0;
        self.speeches.iter_mut().rev().take_while(|(_, at)| at.is_some()).for_each(|(_, at)| *at = None);
        reply
    }
}
